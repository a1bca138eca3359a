// Which bucket a hit belongs in.

#include output/buckets

// Any query's hit. Its first HIT_KEY_WORDS words tell it from all others.
alias HitWords = array<u32, HIT_WORDS>;
alias Key = array<u32, HIT_KEY_WORDS>;

#bind var<storage, read> hit_words: array<HitWords>;

fn mix_in(state: u32, word: u32) -> u32 {
    let mixed = (state ^ word) * 0x9e3779b1u;
    return (mixed ^ (mixed >> 15u)) * 0x85ebca6bu;
}

fn load_key(hit: u32) -> Key {
    var key: Key;
#unroll i HIT_KEY_WORDS
    key[i] = hit_words[hit][i];
#end
    return key;
}

fn hash_of(key: Key) -> u32 {
    var hash = 1u;
#unroll i HIT_KEY_WORDS
    hash = mix_in(hash, key[i]);
#end
    return hash;
}

fn bucket_of(key: Key) -> u32 {
    return hash_of(key) >> (32u - bucket_bits());
}
