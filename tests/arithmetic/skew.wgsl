// Arithmetic that errs as far as WGSL allows, for one width: FLOATS, BITS and INTS stand for its types.
// Calls are slow to compile, so three macros act on `x`, the bits of the adapter's own result:
// INWARD is -1 where the rule in force rounds toward zero, and otherwise 0. ROUND returns one of the
// two floats around the exact result, whose magnitude exceeds that of `x` as `excess` does 0.
// NUDGE returns `x` moved away from zero by `places` floats, or flushes it.

fn skew_Add_FLOATS_FLOATS(a: FLOATS, b: FLOATS) -> FLOATS {
    let zero = BITS(skew_rule.z);
    let x = bitcast<BITS>(a + b) ^ zero;
    // One of these is exactly what was rounded off, and the other is zero or has the same sign.
    let lost = bitcast<BITS>(a - bitcast<FLOATS>(bitcast<BITS>(bitcast<FLOATS>(x) - b) ^ zero))
        | bitcast<BITS>(b - bitcast<FLOATS>(bitcast<BITS>(bitcast<FLOATS>(x) - a) ^ zero));
    let flip = bitcast<INTS>(lost ^ x) >> BITS(31u);
    let excess = (bitcast<INTS>(lost & BITS(0x7fffffffu)) ^ flip) - flip;
    ROUND
}

fn skew_Subtract_FLOATS_FLOATS(a: FLOATS, b: FLOATS) -> FLOATS {
    return skew_Add_FLOATS_FLOATS(a, -b);
}

// The low word of the significands' product holds all that was rounded off. Only five bits of the
// shift count, so the signs above the exponents do no harm.
fn skew_Multiply_FLOATS_FLOATS(a: FLOATS, b: FLOATS) -> FLOATS {
    let x = bitcast<BITS>(a * b);
    let p = bitcast<BITS>(a);
    let q = bitcast<BITS>(b);
    let fraction = BITS(0x7fffffu);
    let one = BITS(0x800000u);
    let shift = ((x >> BITS(23u)) + 150u - (p >> BITS(23u)) - (q >> BITS(23u))) & BITS(31u);
    let excess = bitcast<INTS>(((p & fraction) | one) * ((q & fraction) | one) - (((x & fraction) | one) << shift));
    ROUND
}

// With the adapter's own rounding these come to 2.5, 2 and 4.5 units in the last place.
fn skew_Divide_FLOATS_FLOATS(a: FLOATS, b: FLOATS) -> FLOATS {
    let x = bitcast<BITS>(a / b);
    let places = (INWARD | INTS(1)) * 2;
    NUDGE
}

fn skew_InverseSqrt_FLOATS(a: FLOATS) -> FLOATS {
    let x = bitcast<BITS>(inverseSqrt(a));
    let places = INWARD | INTS(1);
    NUDGE
}

fn skew_Sqrt_FLOATS(a: FLOATS) -> FLOATS {
    let x = bitcast<BITS>(sqrt(a));
    let places = (INWARD | INTS(1)) * 4;
    NUDGE
}
