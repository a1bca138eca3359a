//! Elements in the caller's own layout, and handles to them.

use std::ffi::c_void;

use wgccd::{Element, ElementId, MAX_ELEMENTS};
use WgccdElementKind::*;

use crate::arguments::{check_count, list, meaning, Matrix};
use crate::owned::Store;
use crate::status::{Failure, Outcome};

/// The kinds of element. Solids list their corners in VTK's order.
#[repr(u32)]
#[derive(Clone, Copy)]
pub enum WgccdElementKind {
    /// A particle: one vertex.
    WGCCD_POINT = 0,
    /// A piece of a rod: two vertices.
    WGCCD_SEGMENT = 1,
    /// Three corners.
    WGCCD_TRIANGLE = 2,
    /// Four corners in order around the rim.
    WGCCD_QUAD = 3,
    /// Four corners in any order.
    WGCCD_TETRAHEDRON = 4,
    /// The base in order around its rim, then the apex.
    WGCCD_PYRAMID = 5,
    /// One triangle, then the corners above it in the same order.
    WGCCD_PRISM = 6,
    /// One quad, then the corners above it in the same order.
    WGCCD_HEXAHEDRON = 7,
}

/// Each with an element whose vertices are the numbers of its corners.
const KINDS: [(WgccdElementKind, Element); 8] = [
    (WGCCD_POINT, Element::Point(0)),
    (WGCCD_SEGMENT, Element::Segment([0, 1])),
    (WGCCD_TRIANGLE, Element::Triangle([0, 1, 2])),
    (WGCCD_QUAD, Element::Quad([0, 1, 2, 3])),
    (WGCCD_TETRAHEDRON, Element::Tetrahedron([0, 1, 2, 3])),
    (WGCCD_PYRAMID, Element::Pyramid([0, 1, 2, 3, 4])),
    (WGCCD_PRISM, Element::Prism([0, 1, 2, 3, 4, 5])),
    (WGCCD_HEXAHEDRON, Element::Hexahedron([0, 1, 2, 3, 4, 5, 6, 7])),
];

pub fn kind_of(element: &Element) -> WgccdElementKind {
    let is_like = |model: &Element| std::mem::discriminant(model) == std::mem::discriminant(element);
    KINDS.iter().find(|(_, model)| is_like(model)).expect("C can add no other kind").0
}

/// A view of your elements of one kind. The vertex at corner `k` of element `e` is
/// `e * element_stride + k * corner_stride` bytes after `data`.
#[repr(C)]
pub struct WgccdElements {
    /// The first vertex number of the first element.
    pub data: *const c_void,
    /// The number of elements.
    pub count: usize,
    /// A `WgccdElementKind`.
    pub kind: u32,
    /// The bytes of a vertex number: 2, 4 or 8. It is read as unsigned, so `int` serves too.
    pub index_size: u32,
    /// In bytes. 0 means that each element follows the one before.
    pub element_stride: usize,
    /// In bytes. 0 means that each corner follows the one before.
    pub corner_stride: usize,
}

/// A view of `count` elements of this `WgccdElementKind` that lie one after another.
#[no_mangle]
pub extern "C" fn wgccd_elements(kind: u32, vertices: *const u32, count: usize) -> WgccdElements {
    WgccdElements { data: vertices.cast(), count, kind, index_size: 4, element_stride: 0, corner_stride: 0 }
}

impl WgccdElements {
    unsafe fn append_to(&self, elements: &mut Vec<Element>) -> Outcome<()> {
        let Self { data, count, kind, index_size, element_stride, corner_stride } = *self;
        let model =
            meaning("kind", kind, "WgccdElementKind", KINDS.map(|(kind, model)| (kind as u32, model)))?;
        if !matches!(index_size, 2 | 4 | 8) {
            return Err(Failure::argument(format!("`index_size` is {index_size}, not 2, 4 or 8")));
        }
        check_count("elements", count.saturating_add(elements.len()), MAX_ELEMENTS)?;
        let (counts, strides) = ([count, model.vertices().len()], [element_stride, corner_stride]);
        let matrix = Matrix { data: data.cast(), size: index_size as usize, counts, strides };
        let matrix = matrix.checked("elements")?;
        let vertex = |row, corner| match index_size {
            2 => matrix.at::<u16>(row, corner).into(),
            4 => matrix.at(row, corner),
            // No scene has this vertex.
            _ => matrix.at::<u64>(row, corner).try_into().unwrap_or(u32::MAX),
        };
        elements.extend((0..count).map(|row| model.map(|corner| vertex(row, corner as usize))));
        Ok(())
    }
}

pub unsafe fn gathered(views: *const WgccdElements, view_count: usize) -> Outcome<Vec<Element>> {
    let mut elements = Vec::new();
    for view in list("views", views, view_count, MAX_ELEMENTS)? {
        view.append_to(&mut elements)?;
    }
    Ok(elements)
}

/// An element of a scene. It stays valid until that element is removed, and means nothing to another scene.
/// One that is all zero is never valid.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct WgccdElementId {
    /// Elements added before the first query, with none removed, are numbered in order from 0.
    pub index: u32,
    /// Tells it from others that have had this index.
    pub generation: u32,
}

impl From<ElementId> for WgccdElementId {
    fn from(id: ElementId) -> Self {
        Self { index: id.index(), generation: generation_of(id.to_bits()) }
    }
}

impl From<WgccdElementId> for ElementId {
    fn from(id: WgccdElementId) -> Self {
        Self::from_bits(bits_of(id.index, id.generation))
    }
}

/// In C generations count from 1, so that a handle which was never set is stale.
pub fn generation_of(bits: u64) -> u32 {
    ((bits >> 32) as u32).wrapping_add(1)
}

pub fn bits_of(index: u32, generation: u32) -> u64 {
    u64::from(generation.wrapping_sub(1)) << 32 | u64::from(index)
}

pub unsafe fn element_ids(elements: *const WgccdElementId, count: usize) -> Outcome<Vec<ElementId>> {
    Ok(list("elements", elements, count, MAX_ELEMENTS)?.iter().map(|&id| id.into()).collect())
}

/// A list of elements.
#[repr(C)]
pub struct WgccdElementIds {
    pub ids: *const WgccdElementId,
    pub count: usize,
}

impl WgccdElementIds {
    pub fn new(ids: Vec<ElementId>, store: &mut Store) -> Self {
        Self { count: ids.len(), ids: store.list(ids.into_iter().map(Into::into)) }
    }
}
