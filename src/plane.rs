//! An endless floor or wall.

use glam::DVec3;

use crate::error::{Error, Result};
use crate::limits::MAX_COORDINATE;
use crate::pose::Position;

/// The surface of an endless obstacle, which fills all that lies behind it. In two dimensions it is a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    origin: [f64; 3],
    normal: [f64; 3],
    dimensions: usize,
}

impl Plane {
    /// The plane through `origin`. The normal points to the free side, and may have any length but 0.
    pub fn new<P: Position>(origin: P, normal: P) -> Self {
        let both = [origin, normal];
        let pose = P::pose(&both);
        Self { origin: pose.at(0).into(), normal: pose.at(1).into(), dimensions: pose.dimensions() }
    }

    /// As it was given. In two dimensions the last coordinate is 0.
    pub fn origin(self) -> [f64; 3] {
        self.origin
    }

    /// As it was given, likewise.
    pub fn normal(self) -> [f64; 3] {
        self.normal
    }

    pub(crate) fn check(self, expected: usize) -> Result<()> {
        if self.dimensions != expected {
            Err(Error::Dimensions { what: "plane's origin and normal", expected, found: self.dimensions })
        } else if ![self.origin, self.normal].as_flattened().iter().all(|x| x.abs() <= MAX_COORDINATE) {
            Err(Error::BadPlane(
                "the plane's origin or normal has a coordinate that is NaN, infinite or beyond 1e15",
            ))
        } else if self.normal == [0.0; 3] {
            Err(Error::BadPlane("the plane's normal is zero"))
        } else {
            Ok(())
        }
    }

    pub(crate) fn unit_normal(self) -> DVec3 {
        let normal = DVec3::from(self.normal);
        let scaled = normal / normal.abs().max_element();
        scaled / scaled.length()
    }

    /// How far off it can be once a caller who rounds to this unit has moved it, apart from the move's own share.
    pub(crate) fn placing_error(self, unit: f64) -> f64 {
        (HEIGHT_ERROR + 1.5 * unit) * self.unit_normal().abs().dot(DVec3::from(self.origin).abs())
    }

    /// The height of a point that is at `offset` from the origin, and the most that it is off.
    pub(crate) fn height_at(self, offset: DVec3) -> (f64, f64) {
        let normal = self.unit_normal();
        (normal.dot(offset), HEIGHT_ERROR * normal.abs().dot(offset.abs()) + 1e-300)
    }
}

/// The rounding of an offset, of the unit normal and of their product, relative to the product's terms.
pub const HEIGHT_ERROR: f64 = 8.0 * f64::EPSILON;
