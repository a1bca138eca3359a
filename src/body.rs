//! Handles to bodies and elements, and what can be set on a body.

/// A body of a scene. It stays valid until that body is removed or merged into another.
/// It means nothing to another scene, which may take it for a body of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BodyId {
    pub(crate) index: u32,
    pub(crate) generation: u32,
}

impl BodyId {
    /// The body's number in results on the GPU. Numbers count up from 0, and freed ones are reused.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The handle as a number, to keep outside Rust. Its low 32 bits are the index.
    pub fn to_bits(self) -> u64 {
        u64::from(self.generation) << 32 | u64::from(self.index)
    }

    /// Undoes [`to_bits`](Self::to_bits). A number that no handle gave is at worst stale.
    pub fn from_bits(bits: u64) -> Self {
        Self { index: bits as u32, generation: (bits >> 32) as u32 }
    }
}

/// An element of a scene. It stays valid until that element is removed. Like a [`BodyId`], it
/// means nothing to another scene.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ElementId {
    pub(crate) index: u32,
    pub(crate) generation: u32,
}

impl ElementId {
    /// The element's number in results on the GPU. Elements added before the first query, with
    /// none removed, are numbered in order from 0.
    pub fn index(self) -> u32 {
        self.index
    }

    /// The handle as a number, to keep outside Rust. Its low 32 bits are the index.
    pub fn to_bits(self) -> u64 {
        u64::from(self.generation) << 32 | u64::from(self.index)
    }

    /// Undoes [`to_bits`](Self::to_bits). A number that no handle gave is at worst stale.
    pub fn from_bits(bits: u64) -> Self {
        Self { index: bits as u32, generation: (bits >> 32) as u32 }
    }
}

/// What a body collides with, and at what distance. By default, with everything, on touching.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct BodyOptions {
    pub(crate) thickness: f64,
    pub(crate) self_collision: bool,
    pub(crate) fixed: bool,
    pub(crate) groups: u32,
    pub(crate) mask: u32,
    pub(crate) environment: Option<u32>,
    pub(crate) skip_rings: u32,
    pub(crate) skip_within: Option<f64>,
    pub(crate) boundary_only: bool,
}

impl Default for BodyOptions {
    fn default() -> Self {
        Self {
            thickness: 0.0,
            self_collision: true,
            fixed: false,
            groups: u32::MAX,
            mask: u32::MAX,
            environment: None,
            skip_rings: 0,
            skip_within: None,
            boundary_only: false,
        }
    }
}

impl BodyOptions {
    /// How far the body reaches beyond its features. A pair's separation is the query's plus the
    /// thickness of each side, so twice this within one body. Intersections ignore it.
    pub fn thickness(self, thickness: f64) -> Self {
        Self { thickness, ..self }
    }

    /// Whether pairs within the body count.
    pub fn self_collision(self, self_collision: bool) -> Self {
        Self { self_collision, ..self }
    }

    /// Marks a body that no contact can move: pairs within it and with other fixed bodies are left out. Its
    /// positions are still read at every query, so it may be animated.
    pub fn fixed(self, fixed: bool) -> Self {
        Self { fixed, ..self }
    }

    /// Two different bodies collide only if each has a bit of its `groups` in the other's `mask`.
    pub fn groups(self, groups: u32, mask: u32) -> Self {
        Self { groups, mask, ..self }
    }

    /// Bodies in different environments never collide. A body in none collides with all of them.
    pub fn environment(self, environment: u32) -> Self {
        Self { environment: Some(environment), ..self }
    }

    /// Leaves out a pair if a vertex of one feature is within this many rings of a vertex of the
    /// other. The vertices of one element are one ring apart.
    pub fn skip_rings(self, skip_rings: u32) -> Self {
        Self { skip_rings, ..self }
    }

    /// Leaves out the body's own pairs that are within this distance at rest, or within 1e-5 of their
    /// size more. A vertex rests where it was first placed, or where the vertex that it was split from
    /// does, unless [`Edit::place_at_rest`](crate::Edit::place_at_rest) says otherwise. `None` undoes it.
    pub fn skip_within(self, distance: impl Into<Option<f64>>) -> Self {
        Self { skip_within: distance.into(), ..self }
    }

    /// Of the body's solids, only the faces that belong to just one take part, with their edges
    /// and vertices. Vertices inside such a body are not reported as enclosed. In two dimensions, the
    /// solids are triangles and quads, and their faces are edges.
    pub fn boundary_only(self, boundary_only: bool) -> Self {
        Self { boundary_only, ..self }
    }

    /// What [`thickness`](Self::thickness) set.
    pub fn get_thickness(self) -> f64 {
        self.thickness
    }

    /// What [`self_collision`](Self::self_collision) set.
    pub fn get_self_collision(self) -> bool {
        self.self_collision
    }

    /// What [`fixed`](Self::fixed) set.
    pub fn get_fixed(self) -> bool {
        self.fixed
    }

    /// What [`groups`](Self::groups) set.
    pub fn get_groups(self) -> (u32, u32) {
        (self.groups, self.mask)
    }

    /// What [`environment`](Self::environment) set.
    pub fn get_environment(self) -> Option<u32> {
        self.environment
    }

    /// What [`skip_rings`](Self::skip_rings) set.
    pub fn get_skip_rings(self) -> u32 {
        self.skip_rings
    }

    /// What [`skip_within`](Self::skip_within) set.
    pub fn get_skip_within(self) -> Option<f64> {
        self.skip_within
    }

    /// What [`boundary_only`](Self::boundary_only) set.
    pub fn get_boundary_only(self) -> bool {
        self.boundary_only
    }
}
