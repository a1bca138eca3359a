//! Gives each input to every reader, so that any ordinary file is a seed.
#![no_main]

use wgccd_fuzz::Element;
use wgccd_fuzz::queries::queries_from_bytes;
use wgccd_fuzz::readers::{Format, from_bytes, pvd_from_bytes};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Format::of_contents(bytes);
    let _ = pvd_from_bytes(bytes);
    for query in queries_from_bytes(bytes).unwrap_or_default() {
        assert!([query.start, query.end].as_flattened().as_flattened().iter().all(|x| x.is_finite()));
        assert!(query.rounding_error.is_finite() && query.rounding_error >= 0.0);
    }
    for mesh in Format::ALL.into_iter().filter_map(|format| from_bytes(bytes, format).ok()) {
        let count = mesh.positions().len();
        assert!(mesh.positions().as_flattened().iter().all(|x| x.is_finite()));
        assert!(mesh.elements().iter().flat_map(Element::vertices).all(|&vertex| (vertex as usize) < count));
        assert!(mesh.field_names().flat_map(|name| mesh.field(name)).all(|field| field.len() == count));
        assert!(mesh.loose_vertices().len() <= count);
    }
});
