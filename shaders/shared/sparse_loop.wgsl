// As `item_loop`, but in a partial pass `visit` is called only for the items for which the kernel's `is_outdated` holds.
//
// It looks at a run of items before it visits any. A software adapter would otherwise pay for a visit at each.

#if !PARTIAL
#include shared/item_loop
#else
#include shared/items

@compute @workgroup_size(WORKGROUP)
fn main(own: Invocation) {
    let items = items_of(own);
    var index = items.first;
    if index >= items.end {
        return;
    }
    var visited = 0u;
    loop {
        let first = index;
        var outdated = 0u;
        var bit = 1u;
        // The branch protects the lanes that have left the loop, as in `elementary.wgsl`.
        loop {
            if index < items.end && bit != 0u {
                let is_due = is_outdated(index) | (params.is_partial == 0u);
                outdated |= select(0u, bit, is_due);
                visited += u32(!is_due);
                index += STRIP;
                bit <<= 1u;
            }
            if index >= items.end || bit == 0u {
                break;
            }
        }
        loop {
            if outdated != 0u {
                visit(first + STRIP * firstTrailingBit(outdated));
                visited += 1u;
            }
            outdated &= outdated - 1u;
            if outdated == 0u {
                break;
            }
        }
        if index >= items.end {
            break;
        }
    }
    count_visits(visited);
}
#end
