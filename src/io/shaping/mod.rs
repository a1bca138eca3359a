//! From a mesh as its files give it to vertices and elements that agree from frame to frame.

pub(crate) mod collapsed;
pub(crate) mod facets;
pub(crate) mod groups;
pub(crate) mod identity;
pub(crate) mod layout;
pub(crate) mod polygons;
pub(crate) mod proximity;
pub(crate) mod ranks;
pub(crate) mod renumbering;
