//! Generated scenes of many steps, at any size.
//!
//! Motion is a formula, not physics: nothing responds to a contact, so surfaces that meet pass a little way
//! through each other. The first pose is never crossed. A typical edge is 1 long at every size, and a
//! vertex moves about that far in a step, or less.

mod builder;
mod cloth;
mod cutting;
mod fracture;
mod meander;
mod propeller;
mod sequence;
mod shapes;
mod shells;
mod slivers;
mod solids;
#[cfg(test)]
mod tests;

pub use sequence::{Body, Changes, Sequence, Step};

/// A scene's name, its default number of elements, and what makes it.
type Entry = (&'static str, usize, fn(f32) -> Sequence);

const SCENES: [Entry; 21] = [
    ("flag", 50_000, cloth::flag),
    ("cloth-ball", 20_000, cloth::over_ball),
    ("funnel", 20_000, cloth::funnel),
    ("rods", 80_000, shells::rods),
    ("balls", 64_000, shells::balls),
    ("fold", 8_000, cloth::fold),
    ("calm", 100_000, cloth::calm),
    ("blob", 50_000, shells::blob),
    ("tentacles", 18_000, solids::tentacles),
    ("slug", 12_000, solids::slug),
    ("airbag", 9_000, shells::airbag),
    ("crumple", 120_000, solids::crumple),
    ("walls", 42_000, fracture::walls),
    ("explosion", 250_000, fracture::explosion),
    ("cut", 30_000, cutting::organ),
    ("erosion", 12_000, cutting::erosion),
    ("fan", 5_000, slivers::fan),
    ("cylinder", 4_000, slivers::cylinder),
    ("environments", 100_000, cloth::environments),
    ("solver", 12_000, cloth::solver),
    ("propeller", 20_000, propeller::in_cloth),
];

/// The names that [`by_name`] knows.
pub const NAMES: [&str; SCENES.len()] = {
    let mut names = [""; SCENES.len()];
    let mut i = 0;
    while i < names.len() {
        names[i] = SCENES[i].0;
        i += 1;
    }
    names
};

/// A scene that starts with about `size` elements, or with the few hundred that its shape needs.
pub fn by_name(name: &str, size: Option<usize>) -> Option<Sequence> {
    let (_, default_size, make) = SCENES.iter().find(|entry| entry.0 == name)?;
    Some(make(size.unwrap_or(*default_size) as f32))
}
