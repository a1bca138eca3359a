// What the front keeps from one query to the next.
//
// Each vertex has an anchor, which stands still or moves along a line, and a leash. The front holds
// every pair of features whose anchors come within their leashes. So while each vertex stays on its
// leash, no other pair can touch. A vertex that does not gets a new anchor and is called fresh, and
// the tree is searched for the pairs that have a fresh vertex.

struct Anchor {
    start: vec3f,
    leash: f32,
    end: vec3f,
    // The number of the query that set it, and above that FRESH if the last search set it, and RENEW if the next is to.
    birth: u32,
}

const RENEW = 1u << 31u;
const FRESH = 1u << 30u;
const BIRTH_MASK = FRESH - 1u;

struct Front {
    // 0 while a search is under way, and if the last one did not finish.
    is_whole: u32,
    count: u32,
    // Which half of `front_pairs` holds them.
    side: u32,
    // The part of its step that the anchors which move go through.
    window: f32,
    // Of the scene at the last query.
    revision: u32,
    epoch: u32,
    // How many there have been.
    queries: u32,
    anchors: array<Anchor>,
}

#bind var<storage, read_write> front: Front;

fn is_lost() -> bool {
    return front.is_whole == 0u || front.epoch != params.epoch;
}
