//! `$NodeData` and `$ElementData`. One field may have a section for each time step and each partition.

use std::collections::BTreeMap;

use crate::io::assembly::builder::Builder;
use crate::io::assembly::fields::{find, not_finite, padded};
use crate::io::assembly::numbering::Numbering;
use crate::io::error::{Result, quote};
use crate::io::syntax::cursor::Cursor;
use crate::io::syntax::scalar::Scalar;
use crate::io::syntax::text;

/// A time, the number of its step, and how many whole sections of the field had those before.
type Moment = (f64, i64, usize);

/// A section whose values have not been read.
pub(super) struct View<'a> {
    name: String,
    on_nodes: bool,
    moment: Moment,
    components: usize,
    count: usize,
    values: Cursor<'a>,
}

impl<'a> View<'a> {
    pub fn start(cursor: &mut Cursor<'a>, on_nodes: bool) -> Result<Option<Self>> {
        let (names, times, integers) = (tags(cursor)?, tags(cursor)?, tags(cursor)?);
        let ([name, ..], [step, components, count, ..]) = (&names[..], &integers[..]) else {
            return Ok(None);
        };
        let time =
            times.first().and_then(|time| text::real::<f64>(time).ok()).filter(|time| time.is_finite());
        let view = Self {
            name: text::name(name).trim_matches('"').to_owned(),
            on_nodes,
            moment: (time.unwrap_or(0.0) + 0.0, text::integer(step)?, 0),
            components: text::integer(components)? as usize,
            count: text::integer(count)? as usize,
            values: cursor.clone(),
        };
        Ok(matches!((on_nodes, view.components), (true, 2 | 3) | (false, 1)).then_some(view))
    }
}

/// A count, then that many lines.
fn tags<'a>(cursor: &mut Cursor<'a>) -> Result<Vec<&'a [u8]>> {
    let count = cursor.count()?;
    cursor.line();
    cursor.check_room(count, 2, "tags")?;
    Ok((0..count).map(|_| cursor.line()).collect())
}

/// Reads each field as it is at the displacement's chosen step, or else at the end.
pub(super) fn read<'a>(
    views: Vec<View<'a>>,
    cursor: &mut Cursor<'a>,
    numbering: &Numbering,
    builder: &mut Builder,
) -> Result<()> {
    let (mut on_nodes, mut on_cells) = (BTreeMap::new(), BTreeMap::new());
    for mut view in views {
        let whole = if view.on_nodes { builder.vertex_count() } else { builder.mesh.cells.len() };
        let fields = if view.on_nodes { &mut on_nodes } else { &mut on_cells };
        let earlier: &mut Vec<View> = fields.entry(view.name.clone()).or_default();
        if let Some(last) =
            earlier.last().filter(|last| (last.moment.0, last.moment.1) == (view.moment.0, view.moment.1))
        {
            view.moment.2 = last.moment.2 + usize::from(view.count >= whole);
        }
        earlier.push(view);
    }
    for views in on_nodes.values_mut().chain(on_cells.values_mut()) {
        views.sort_by(|a, b| {
            a.moment.0.total_cmp(&b.moment.0).then((a.moment.1, a.moment.2).cmp(&(b.moment.1, b.moment.2)))
        });
    }
    let mut now = None;
    if let Some((name, views)) =
        builder.request.displacement.and_then(|name| Some((name, find(&on_nodes, name)?)))
    {
        let moments: Vec<_> =
            views.chunk_by(|a, b| a.moment == b.moment).map(|step| step[0].moment).collect();
        builder.mesh.steps = moments.len();
        now = builder.request.step.and_then(|step| moments.get(step).copied());
        if now.is_none() && moments.len() > 1 {
            builder.warn(format!(
                "field {} has {} time steps, and only the last is used",
                quote(name),
                moments.len()
            ));
        }
    }
    for (name, views) in &on_nodes {
        read_vectors(name, current(views, now), cursor, numbering, builder)?;
    }
    for (name, views) in on_cells {
        let mut values = Vec::new();
        for view in current(&views, now).iter().filter(|_| builder.request.wants_cell_scalar(&name)) {
            *cursor = view.values.clone();
            for _ in 0..view.count {
                values.push((cursor.natural(Scalar::I32)?, cursor.value(Scalar::F64)?));
            }
            cursor.expect("$EndElementData")?;
        }
        // In version 4.0, meshio numbers elements from 0 and their data from 1.
        let cells = &builder.mesh.cells;
        if values.len() == cells.len()
            && cells.iter().zip(&values).all(|(cell, value)| cell.number + 1 == value.0)
        {
            values.iter_mut().for_each(|value| value.0 -= 1);
        }
        builder.fields.cell_scalars.insert(name, values);
    }
    Ok(())
}

/// The sections of the last step that is not after `now`.
fn current<'v, 'a>(views: &'v [View<'a>], now: Option<Moment>) -> &'v [View<'a>] {
    let mut steps = views.chunk_by(|a, b| a.moment == b.moment);
    steps.rfind(|step| now.is_none_or(|now| step[0].moment <= now)).unwrap_or_default()
}

fn read_vectors<'a>(
    name: &str,
    views: &[View<'a>],
    cursor: &mut Cursor<'a>,
    numbering: &Numbering,
    builder: &mut Builder,
) -> Result<()> {
    let (mut entries, is_displacement) = (Vec::new(), builder.request.is_displacement(name));
    for view in views {
        *cursor = view.values.clone();
        for _ in 0..view.count {
            let vertex = numbering.find(cursor.natural(Scalar::I32)?);
            let value = padded(cursor.values(Scalar::F64, view.components)?);
            if let Some(vertex) = vertex.filter(|_| is_displacement && !value.iter().all(|x| x.is_finite())) {
                return Err(not_finite(name, vertex as usize));
            }
            entries.extend(vertex.map(|vertex| (vertex, value)));
        }
        cursor.expect("$EndNodeData")?;
    }
    // Each field costs memory for every vertex, so many that cover few nodes could exhaust it.
    let count = builder.vertex_count();
    if entries.len() >= count
        || builder.fields.vectors.len() < 8
        || builder.request.displacement == Some(name)
    {
        let mut values = vec![[f64::NAN; 3]; count];
        entries.into_iter().for_each(|(vertex, value)| values[vertex as usize] = value);
        builder.fields.vectors.insert(name.to_owned(), values);
    }
    Ok(())
}
