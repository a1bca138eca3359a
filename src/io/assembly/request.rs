//! Which of a file's fields matter: those that were asked for, and those whose names say that they do.

/// What a reader is asked to look for.
#[derive(Clone, Copy, Default)]
pub(crate) struct Request<'a> {
    pub displacement: Option<&'a str>,
    pub alive: Option<&'a str>,
    /// The field that a list of pieces declares to hold the global ids.
    pub ids: Option<&'a str>,
    /// Which of the displacement's time steps, in a file that has several. By default, the last.
    pub step: Option<usize>,
}

impl<'a> Request<'a> {
    /// The field that tells dead cells, and whether it is 0 on them.
    pub fn alive_field(&self) -> Option<(&'a str, bool)> {
        self.alive.map(|name| name.strip_prefix("not:").map_or((name, true), |name| (name, false)))
    }

    pub fn is_displacement(&self, name: &str) -> bool {
        self.displacement.is_some_and(|wanted| wanted.eq_ignore_ascii_case(name))
    }

    pub fn wants_cell_scalar(&self, name: &str) -> bool {
        self.alive_field().is_some_and(|(wanted, _)| wanted.eq_ignore_ascii_case(name))
            || ghost_bits(name).is_some()
            || is_zero_when_dead(name).is_some()
    }

    pub fn wants_vertex_scalar(&self, name: &str) -> bool {
        self.ids == Some(name)
            || id_rank(name).is_some()
            || ghost_bits(name).is_some()
            || name.ends_with(['x', 'y', 'z', 'X', 'Y', 'Z', '0', '1', '2', '3'])
    }
}

/// In lower case, and without spaces or punctuation.
fn plain(name: &str) -> String {
    name.chars().filter(char::is_ascii_alphanumeric).map(|letter| letter.to_ascii_lowercase()).collect()
}

/// If the field marks ghosts, the bits that say that a cell is not to be used.
pub(crate) fn ghost_bits(name: &str) -> Option<u32> {
    const DUPLICATE: u32 = 1;
    const REFINED: u32 = 8;
    const HIDDEN: u32 = 32;
    match name {
        "vtkGhostType" => Some(DUPLICATE | REFINED | HIDDEN),
        "vtkGhostLevels" | "avtGhostZones" => Some(u32::MAX),
        _ => None,
    }
}

/// If the name is a usual one for the ids of nodes, its place among them, the surest first.
pub(crate) fn id_rank(name: &str) -> Option<usize> {
    const NAMES: [&str; 9] = [
        "globalnodeid",
        "globalpointid",
        "vtkglobalpointid",
        "pointglobalid",
        "globalvertexid",
        "globalid",
        "nodeid",
        "pedigreenodeid",
        "vtkoriginalpointid",
    ];
    let name = plain(name);
    NAMES.iter().position(|&known| known == name.strip_suffix('s').unwrap_or(&name))
}

/// If the name suggests that the field tells dead cells from live ones, whether the dead have 0.
pub(crate) fn is_zero_when_dead(name: &str) -> Option<bool> {
    let name = plain(name);
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    if has(&["status", "alive"]) {
        Some(true)
    } else if has(&["eroded", "erosion", "dead", "death", "delet", "failed", "killed", "inactive"]) {
        Some(false)
    } else {
        (name.ends_with("active") || name.starts_with("active") || name == "live").then_some(true)
    }
}

pub(crate) fn is_like_displacement(name: &str) -> bool {
    let name = plain(name);
    ["disp", "deform", "depl", "verschieb"].iter().any(|word| name.contains(word))
        || matches!(name.as_str(), "u" | "d")
}

pub(crate) fn is_unlike_displacement(name: &str) -> bool {
    let name = plain(name);
    ["vel", "acc", "force", "normal", "colo", "coord"].iter().any(|word| name.contains(word))
        || matches!(name.as_str(), "v" | "n" | "uv")
}
