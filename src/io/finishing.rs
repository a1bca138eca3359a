//! Makes a frame of a mesh, and says what is doubtful about it.

use std::sync::Arc;

use super::assembly::fields;
use super::assembly::mesh::{Cell, Mesh};
use super::assembly::request::{is_like_displacement, is_unlike_displacement, is_zero_when_dead};
use super::error::{ErrorKind, Result, quote};
use super::frame::{Frame, Precedent, Suggestion};
use super::options::Options;
use super::shaping::collapsed::{self, without_repeats};
use super::shaping::layout::Layout;
use super::shaping::polygons::Cutter;
use super::shaping::renumbering::is_renumbered;
use crate::Element;

/// If the mesh has polygons, `other_poses` is asked for positions that their cuts should also suit.
pub(crate) fn finish(
    mut mesh: Mesh,
    options: &Options,
    earlier: Option<&Precedent>,
    other_poses: impl FnOnce(&Layout) -> Vec<Vec<[f64; 3]>>,
) -> Result<Frame> {
    check(&mut mesh, options)?;
    let layout = Layout::arrange(&mut mesh, options.weld, earlier.map(|earlier| &earlier.layout))?;
    let others = if mesh.has_polygons() { other_poses(&layout) } else { Vec::new() };
    let poses: Vec<_> = [&mesh.positions].into_iter().chain(&others).map(Vec::as_slice).collect();
    let mut cutter = Cutter::new(&poses, earlier.map(|earlier| &earlier.cuts));
    let mut elements = Vec::with_capacity(mesh.cells.len());
    mesh.cells.iter().for_each(|cell| add_elements(cell, &mut cutter, &mut elements));
    let Cutter { cuts, strays, .. } = cutter;
    if strays > 0 {
        mesh.warnings.push(format!(
            "quads or polygons cross themselves, or have bent so far that their triangles reach outside their \
             outline ({strays} of them)"
        ));
    }
    let suggestions = if options.alive.is_none() { likely_erosion(&mesh) } else { None };
    let Mesh { positions, fields, mut loose, mut warnings, .. } = mesh;
    if !loose.is_empty() {
        let mut is_loose = vec![false; positions.len()];
        loose.iter().for_each(|&vertex| is_loose[vertex as usize] = true);
        elements.iter().flat_map(Element::vertices).for_each(|&vertex| is_loose[vertex as usize] = false);
        loose = (0..positions.len() as u32).filter(|&vertex| is_loose[vertex as usize]).collect();
    }
    warnings.dedup();
    let (suggestions, precedent) = (Vec::from_iter(suggestions), Arc::new(Precedent { layout, cuts }));
    Ok(Frame { positions, elements, loose, fields, warnings, suggestions, precedent })
}

/// A field need not be in every part: a rigid tool has neither displacement nor erosion.
fn check(mesh: &mut Mesh, options: &Options) -> Result<()> {
    if mesh.has_unknown_cells && mesh.cells.is_empty() {
        return Err(
            ErrorKind::Unsupported.because(format!("no cell can be read: {}", mesh.warnings.join("; ")))
        );
    }
    if mesh.positions.is_empty() {
        return Ok(());
    }
    if let Some((name, _)) = options.request().alive_field()
        && fields::find(&mesh.cell_fields, name).is_none()
    {
        return Err(fields::missing("cell field of one component", name, &mesh.cell_fields));
    }
    if let Some(name) = &options.displacement {
        if !mesh.parts.iter().any(|part| part.is_displaced) {
            return Err(fields::missing("vertex vector field", name, &mesh.fields));
        }
        let still = mesh.parts.iter().filter(|part| !part.is_displaced && part.vertex_count > 0).count();
        if still > 0 {
            mesh.warnings
                .push(format!("parts with no field {} stay at their points ({still} of them)", quote(name)));
        }
    }
    Ok(())
}

fn add_elements(cell: &Cell, cutter: &mut Cutter, elements: &mut Vec<Element>) {
    match (cell.element(), cell.rim()) {
        (_, Some(rim)) if rim.len() > 3 => match without_repeats(rim.to_vec())[..] {
            [a] => elements.push(Element::Triangle([a; 3])),
            [a, b] => elements.push(Element::Triangle([a, b, b])),
            [a, b, c] => elements.push(Element::Triangle([a, b, c])),
            ref rim => cutter.cut(rim, elements),
        },
        (element, _) => match element.as_ref().and_then(collapsed::solids) {
            Some(solids) => elements.extend(solids),
            None => elements.extend(element),
        },
    }
}

fn likely_erosion(mesh: &Mesh) -> Option<Suggestion> {
    mesh.cell_fields.iter().find_map(|(name, tally)| {
        let field = if is_zero_when_dead(name)? { name.clone() } else { format!("not:{name}") };
        let reason =
            format!("the cell field {} seems to mark dead cells, which are checked too", quote(name));
        (tally.zeros > 0 && tally.others > 0).then_some(Suggestion { reason, option: "alive", field })
    })
}

/// Adds what only a pair of frames can show.
pub(crate) fn compare(earlier: &Frame, later: &mut Frame, options: &Options) {
    if earlier.positions.len() != later.positions.len() {
        return;
    }
    let [before, after] = [earlier, &*later].map(|frame| &frame.precedent.layout.ids);
    if !before.is_empty() && !after.is_empty() && before != after {
        later.warnings.push(
            "its nodes have other ids than those of the frame before, so they are matched by order".into(),
        );
    }
    if is_renumbered((&earlier.positions, &earlier.elements), (&later.positions, &later.elements)) {
        later.warnings.push(
            "its elements show that its vertices were renumbered since the frame before; vertices are matched by \
             their order, so this step is probably wrong"
                .into(),
        );
    }
    if options.displacement.is_none() && options.motion.is_none() {
        later.suggestions.extend(likely_motion(earlier, later));
    }
}

/// A field that changes where the points do not.
fn likely_motion(earlier: &Frame, later: &Frame) -> Option<Suggestion> {
    let is_still = earlier.positions == later.positions;
    let changes_alone = |name: &String| {
        let before = |vertex: usize| earlier.fields.get(name).map_or([0.0; 3], |field| field[vertex]);
        let values = later.fields[name].iter().enumerate();
        let mut changed =
            values.filter(|&(vertex, value)| !value[0].is_nan() && *value != before(vertex)).peekable();
        changed.peek().is_some()
            && changed.all(|(vertex, _)| earlier.positions[vertex] == later.positions[vertex])
    };
    let named = later.fields.keys().filter(|name| is_like_displacement(name));
    let others = later.fields.keys().filter(|name| is_still && !is_unlike_displacement(name));
    let field = named.chain(others).find(|name| changes_alone(name))?.clone();
    let reason = format!("the points do not move, but the vertex field {} changes", quote(&field));
    Some(Suggestion { reason, option: "displacement", field })
}

/// One frame alone cannot show whether its points have been displaced.
pub(super) fn doubt_lone_frame(frame: &mut Frame, options: &Options) {
    let moves = |values: &[[f64; 3]]| values.as_flattened().iter().any(|value| value.abs() > 0.0);
    let found = frame.fields.iter().find(|(name, values)| is_like_displacement(name) && moves(values));
    if let Some((name, _)) = found.filter(|_| options.displacement.is_none()) {
        let reason =
            format!("the points may be at rest, with the motion in the vertex field {}", quote(name));
        frame.suggestions.push(Suggestion { reason, option: "displacement", field: name.clone() });
    }
}
