//! The crate's lists, kept as they came. A column is copied out only when Python asks for it.

use pyo3::exceptions::{PyAttributeError, PyValueError};
use pyo3::prelude::*;
use wgccd::{
    BehindPlane, BodyId, Contact, Crossing, Enclosed, Feature, Impact, Inversion, NearPair, Overlap,
    PairKind, RodCrossing, Status,
};

use crate::arrays::{Array, shaped};

/// By the values of Python's `Kind`.
const PAIR_KINDS: [PairKind; 5] = [
    PairKind::VertexFace,
    PairKind::EdgeEdge,
    PairKind::VertexEdge,
    PairKind::VertexVertex,
    PairKind::VertexPlane,
];

pub fn pair_kind(number: u32) -> PyResult<PairKind> {
    let kind = PAIR_KINDS.get(number as usize).copied();
    kind.ok_or_else(|| PyValueError::new_err(format!("the kind is {number}; it must be from 0 to 3")))
}

fn kind_number(kind: PairKind) -> u8 {
    PAIR_KINDS.iter().take_while(|&&other| other != kind).count() as u8
}

pub trait Columns: Send + Sync {
    fn len(&self) -> usize;
    fn column<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py>>;
}

#[pyclass(frozen, module = "wgccd._core")]
pub struct Rows(Box<dyn Columns>);

impl Rows {
    pub fn new(list: impl Columns + 'static) -> Self {
        Self(Box::new(list))
    }
}

#[pymethods]
impl Rows {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn column<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py>> {
        self.0.column(py, name)
    }
}

/// Each column has its name, the shape of a row, and a row's values as a flat array.
macro_rules! columns {
    ($row:ident: $type:ty { $($name:ident $shape:tt => $values:expr,)* }) => {
        impl Columns for Vec<$type> {
            fn len(&self) -> usize {
                self.len()
            }

            #[allow(unused_variables, reason = "a column may be constant")]
            fn column<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Array<'py>> {
                match name {
                    $(stringify!($name) => {
                        let rows: Vec<_> = self.iter().map(|$row| $values).collect();
                        shaped(py, rows.into_flattened(), &$shape)
                    })*
                    _ => Err(PyAttributeError::new_err(name.to_owned())),
                }
            }
        }
    };
}

fn numbers(bodies: [BodyId; 2]) -> [i64; 2] {
    bodies.map(|body| body.index().into())
}

/// Three vertices, of which a short feature repeats its last.
fn spelled(feature: Feature) -> [i64; 3] {
    let vertices = feature.vertices();
    std::array::from_fn(|place| vertices[place.min(vertices.len() - 1)].into())
}

columns!(it: Contact {
    kind [] => [kind_number(it.kind)],
    vertices [4] => it.vertices.map(i64::from),
    bodies [2] => numbers(it.bodies),
    time [] => [it.time],
    distance [] => [it.distance],
    weights [4] => it.weights,
    normal [3] => it.normal,
    unresolved [] => [it.status != Status::Contact],
});

columns!(it: NearPair {
    kind [] => [kind_number(it.kind)],
    vertices [4] => it.vertices.map(i64::from),
    bodies [2] => numbers(it.bodies),
    time [] => [0f64],
    distance [] => [it.distance],
    weights [4] => it.weights,
    normal [3] => it.normal,
    unresolved [] => [it.status != Status::Contact],
});

columns!(it: Option<Impact> {
    hit [] => [it.is_some()],
    time [] => [it.map_or(f64::INFINITY, |it| it.time)],
    distance [] => [it.map_or(f32::NAN, |it| it.distance)],
    weights [4] => it.map_or([f32::NAN; 4], |it| it.weights),
    normal [3] => it.map_or([f32::NAN; 3], |it| it.normal),
    unresolved [] => [it.is_some_and(|it| it.status != Status::Contact)],
});

columns!(it: Inversion {
    element [] => [i64::from(it.element.index())],
    time [] => [it.time],
    unresolved [] => [it.status != Status::Contact],
});

columns!(it: Crossing {
    edge [2] => it.edge.map(i64::from),
    face [3] => it.face.map(i64::from),
    bodies [2] => numbers(it.bodies),
    along [] => [it.along],
});

columns!(it: RodCrossing {
    segments [2, 2] => bytemuck::cast::<_, [u32; 4]>(it.segments).map(i64::from),
    bodies [2] => numbers(it.bodies),
    along [] => [it.along],
});

columns!(it: Overlap {
    features [2, 3] => bytemuck::cast::<_, [i64; 6]>(it.features.map(spelled)),
    body [] => [i64::from(it.body.index())],
});

columns!(it: Enclosed {
    vertex [] => [i64::from(it.vertex)],
    element [] => [i64::from(it.element.index())],
    bodies [2] => numbers(it.bodies),
});

columns!(it: BehindPlane {
    vertex [] => [i64::from(it.vertex)],
    bodies [2] => numbers(it.bodies),
});

/// The fields of Python's `Contact`, in order.
pub type Fields =
    (u8, (u32, u32, u32, u32), (u32, u32), f64, f32, (f32, f32, f32, f32), (f32, f32, f32), bool);

pub fn fields(
    Contact { kind, vertices, bodies, time, distance, weights, normal, status, .. }: Contact,
) -> Fields {
    let (bodies, unresolved) = (bodies.map(BodyId::index).into(), status != Status::Contact);
    (kind_number(kind), vertices.into(), bodies, time, distance, weights.into(), normal.into(), unresolved)
}
