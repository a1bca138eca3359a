//! One mesh, with its positions in a PC2, MDD or NumPy file.

use std::io::{Cursor, Read, Seek, SeekFrom};

use wgccd::io::{ErrorKind, Options};
use wgccd::testkit::readers::{Cache, Window};

use crate::{Folder, HALVES, assert_says, obj, square, triangles};

fn ordered<const N: usize>(values: impl IntoIterator<Item = [u8; N]>, is_big: bool) -> Vec<u8> {
    let order = |mut bytes: [u8; N]| {
        if is_big {
            bytes.reverse();
        }
        bytes
    };
    values.into_iter().flat_map(order).collect()
}

fn npy(kind: &str, is_fortran: bool, shape: &str, values: &[u8]) -> Vec<u8> {
    let order = if is_fortran { "True" } else { "False" };
    let header = format!("{{'descr': '{kind}', 'fortran_order': {order}, 'shape': ({shape}), }}  \n");
    [b"\x93NUMPY\x01\0", &(header.len() as u16).to_le_bytes()[..], header.as_bytes(), values].concat()
}

/// The square at the heights 1, 2 and 3, under a header that claims this many frames.
fn caches(frames: u32) -> Vec<Vec<u8>> {
    let poses = [1., 2., 3.].map(square);
    let by_row = poses.as_flattened().as_flattened();
    let by_column: Vec<_> = (0..36).map(|k| poses[k % 3][k / 3 % 4][k / 12]).collect();
    let flat_by_column: Vec<_> = (0..36).map(|k| poses[k % 3].as_flattened()[k / 3]).collect();
    let of_order = |is_big: bool| {
        let integers = |values: &[u32]| ordered(values.iter().map(|value| value.to_le_bytes()), is_big);
        let singles =
            |values: &[f64]| ordered(values.iter().map(|&value| (value as f32).to_le_bytes()), is_big);
        let doubles = ordered(by_row.iter().map(|value| value.to_le_bytes()), is_big);
        let (mark, shape) = (if is_big { '>' } else { '<' }, format!("{frames}, 4, 3"));
        [
            [
                b"POINTCACHE2\0".to_vec(),
                integers(&[1, 4]),
                singles(&[0., 1.]),
                integers(&[frames]),
                singles(by_row),
            ]
            .concat(),
            [integers(&[frames, 4]), singles(&[0., 0.5, 1.]), singles(by_row)].concat(),
            npy(&format!("{mark}f8"), false, &shape, &doubles),
            npy(&format!("{mark}f4"), true, &shape, &singles(&by_column)),
            npy(&format!("{mark}f4"), true, &format!("{frames}, 12"), &singles(&flat_by_column)),
        ]
    };
    [of_order(false), of_order(true)].concat()
}

#[test]
fn every_cache_gives_the_same_frames() {
    let folder = Folder::new();
    let options = Options::default().motion(folder.path("cache"));
    for cache in caches(3) {
        folder.write("rest.obj", obj(&square(0.), &HALVES)).write("cache", cache);
        let frames = folder.frames("rest.obj", &options);
        assert_eq!(Vec::from_iter(frames.iter().map(|frame| frame.positions())), [1., 2., 3.].map(square));
        assert_eq!(frames[2].elements(), triangles(&HALVES));
    }
    assert_eq!(
        folder.open("rest.obj", &options).unwrap().files(),
        ["rest.obj", "cache"].map(|name| folder.path(name))
    );
    assert_says(&folder.open("rest.obj rest.obj", &options).unwrap_err(), "one mesh");
    folder.write("rest.obj", obj(&square(0.)[..3], &HALVES[..1]));
    assert_says(&folder.open("rest.obj", &options).unwrap_err(), "the mesh has 3 vertices");
}

#[test]
fn a_cache_holds_exactly_what_it_claims() {
    let refusal = |bytes: &[u8]| Cache::open(&mut Cursor::new(bytes)).unwrap_err();
    caches(4_000_000_000).iter().for_each(|cache| assert_eq!(refusal(cache).kind(), ErrorKind::CutOff));
    caches(2).iter().for_each(|cache| assert_says(&refusal(cache), "header is wrong"));
    for cache in caches(3) {
        (0..cache.len()).for_each(|length| drop(refusal(&cache[..length])));
    }
    assert_says(&refusal(&npy("<f4", false, "2, 3, 4", &[0; 96])), "[2, 3, 4]");
    assert_says(&refusal(&npy("|O", false, "2, 4, 3", &[])), "`|O`");
}

#[test]
fn a_nan_is_named_with_its_frame() {
    let folder = Folder::new();
    let values = ordered([0., 0., 1., f32::NAN].map(f32::to_le_bytes), false);
    folder.write("point.obj", "v 0 0\n").write("a.npy", npy("<f4", false, "2, 1, 2", &values));
    let sequence = folder.open("point.obj", &Options::default().motion(folder.path("a.npy"))).unwrap();
    assert_says(&sequence.read(1).unwrap_err(), "a.npy: frame 1: vertex 0");
}

/// A header, then more than memory could hold of bytes that tell their own place.
struct Endless {
    header: Vec<u8>,
    length: u64,
    at: u64,
}

impl Read for Endless {
    fn read(&mut self, bytes: &mut [u8]) -> std::io::Result<usize> {
        for byte in bytes.iter_mut() {
            let place = self.at.checked_sub(self.header.len() as u64);
            *byte = place.map_or_else(|| self.header[self.at as usize], |place| (place % 251) as u8);
            self.at += 1;
        }
        Ok(bytes.len())
    }
}

impl Seek for Endless {
    fn seek(&mut self, to: SeekFrom) -> std::io::Result<u64> {
        self.at = match to {
            SeekFrom::Start(at) => at,
            SeekFrom::End(_) => self.length,
            SeekFrom::Current(by) => self.at.saturating_add_signed(by),
        };
        Ok(self.at)
    }
}

#[test]
fn a_cache_is_not_read_whole() {
    let (frames, frame) = (1_u64 << 36, (1 << 36) - 9);
    for is_fortran in [false, true] {
        let header = npy("|u1", is_fortran, &format!("{frames}, 2, 3"), &[]);
        let mut file = Endless { length: header.len() as u64 + 6 * frames, header, at: 0 };
        let (cache, mut window) = (Cache::open(&mut file).unwrap(), Window::default());
        for frame in [frame, frame + 1, frame - 1] {
            let place = |vertex: u64, axis: u64| {
                if is_fortran { frame + frames * (vertex + 2 * axis) } else { 6 * frame + 3 * vertex + axis }
            };
            let expected = [0, 1].map(|vertex| [0, 1, 2].map(|axis| (place(vertex, axis) % 251) as f64));
            assert_eq!(cache.positions(&mut file, frame as usize, &mut window).unwrap(), expected);
        }
    }
}
