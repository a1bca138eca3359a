//! Containers that edits change in place, and that remember what the device has yet to see.

mod lists;
mod marks;
mod mirror;

pub use lists::Lists;
pub use marks::Marks;
pub use mirror::Mirror;
