//! Gives each input to every reader, so that any ordinary file is a seed.
#![no_main]

use std::io::Cursor;
use std::path::Path;

use wgccd_fuzz::Element;
use wgccd_fuzz::io::{Frame, Options};
use wgccd_fuzz::queries::queries_from_bytes;
use wgccd_fuzz::readers::{Cache, Format, Window, from_bytes, from_bytes_with, list_from_bytes};

/// What comes after this in an input is the next frame.
const NEXT_FRAME: &[u8] = b"@@@@";

fn check(frame: &Frame) {
    let count = frame.positions().len();
    assert!(frame.positions().as_flattened().iter().all(|x| x.is_finite()));
    assert!(frame.elements().iter().flat_map(Element::vertices).all(|&vertex| (vertex as usize) < count));
    assert!(frame.field_names().flat_map(|name| frame.field(name)).all(|field| field.len() == count));
    assert!(frame.loose_vertices().iter().all(|&vertex| (vertex as usize) < count));
    assert!(frame.seam_width().is_none_or(|width| width >= 0.0));
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let _ = Format::of_contents(bytes);
    if let Ok(list) = list_from_bytes(bytes, Path::new("")) {
        assert!(list.frames.iter().all(|frame| !frame.is_empty()));
    }
    for query in queries_from_bytes(bytes).unwrap_or_default() {
        assert!([query.start, query.end].as_flattened().as_flattened().iter().all(|x| x.is_finite()));
        assert!(query.rounding_error.is_finite() && query.rounding_error >= 0.0);
    }
    if let Ok(cache) = Cache::open(&mut Cursor::new(bytes)) {
        let mut window = Window::default();
        for frame in (0..cache.frame_count).rev() {
            let positions = cache.positions(Cursor::new(bytes), frame, &mut window).unwrap_or_default();
            assert!(positions.as_flattened().iter().all(|x| x.is_finite()));
        }
    }
    let mark = memchr::memmem::find(bytes, NEXT_FRAME);
    let (first, next) = mark.map_or((bytes, bytes), |at| (&bytes[..at], &bytes[at + NEXT_FRAME.len()..]));
    let plain = Options::default;
    for format in Format::ALL.into_iter().filter(|&format| from_bytes(first, format).is_ok()) {
        for options in [plain(), plain().weld(0.5), plain().displacement("u"), plain().alive("status")] {
            let Ok(earlier) = from_bytes_with(first, format, &options, None) else { continue };
            check(&earlier);
            from_bytes_with(next, format, &options, Some(&earlier)).iter().for_each(check);
        }
    }
});
