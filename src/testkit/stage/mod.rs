//! Puts a mesh or a generated sequence into a scene, and keeps the scene up to date with edits.

mod cast;

use std::collections::HashMap;

pub use cast::Cast;

use super::scenes::{Changes, Sequence};
use crate::tuning::Tuning;
use crate::{BodyId, BodyOptions, Budget, Edit, Element, ElementId, Engine, Plane, Position, Result, Scene};

/// Torn lips have parted once they are this far beyond the separation: a tenth of a generated edge.
const PARTED: f64 = 0.1;
/// Edits that touch more than one element in this many give way to a new scene.
const SMALL_CHANGE: usize = 4;

/// A scene whose elements are known by number: their places in a [`Cast`], then in order of creation.
pub struct Stage {
    pub scene: Scene,
    engine: Engine,
    tuning: Tuning,
    budget: Budget,
    planes: Vec<Plane>,
    options: Vec<BodyOptions>,
    bodies: Vec<BodyId>,
    elements: Vec<Option<ElementId>>,
    has_lips: bool,
}

impl Stage {
    /// An empty stage. Every scene put on it gets this tuning and budget.
    pub fn new(engine: &Engine, tuning: Tuning, budget: Budget) -> Result<Self> {
        let mut scene = Scene::new::<[f32; 3]>(engine, &[])?;
        scene.set_tuning(tuning);
        scene.set_budget(budget);
        let (planes, options, bodies, elements) = Default::default();
        Ok(Self {
            scene,
            engine: engine.clone(),
            tuning,
            budget,
            planes,
            options,
            bodies,
            elements,
            has_lips: false,
        })
    }

    /// Every scene put on it gets these planes too, which fixed bodies ignore.
    pub fn with_planes(self, planes: &[Plane]) -> Self {
        Self { planes: planes.to_vec(), ..self }
    }

    /// Replaces the scene by a new one of this cast.
    pub fn set<P: Position>(&mut self, cast: &Cast, positions: &[P]) -> Result<()> {
        if !self.bodies.is_empty() || self.scene.vertex_count() > 0 {
            *self = Self::new(&self.engine, self.tuning, self.budget)?.with_planes(&self.planes);
        }
        (self.bodies, self.elements) = self.scene.edit(|edit| {
            edit.place_vertices(0, positions)?;
            let bodies: Vec<_> =
                cast.bodies.iter().map(|&body| edit.add_body(body)).collect::<Result<_>>()?;
            let elements = add_elements(edit, &bodies, &cast.elements)?;
            for &plane in &self.planes {
                edit.add_plane(plane, BodyOptions::default().fixed(true))?;
            }
            Ok((bodies, elements))
        })?;
        self.options.clone_from(&cast.bodies);
        Ok(())
    }

    /// Makes the scene one of this cast, by edits if few elements differ, and says whether it used edits.
    pub fn follow<P: Position>(&mut self, cast: &Cast, positions: &[P]) -> Result<bool> {
        if cast.bodies != self.options || positions.len() < self.scene.vertex_count() {
            return self.set(cast, positions).map(|()| false);
        }
        let mut unclaimed: HashMap<_, Vec<ElementId>> = HashMap::new();
        for &id in self.elements.iter().flatten() {
            unclaimed.entry(self.scene.element(id)?).or_default().push(id);
        }
        let claim =
            |&(body, element): &(usize, Element)| unclaimed.get_mut(&(self.bodies[body], element))?.pop();
        let mut elements: Vec<_> = cast.elements.iter().map(claim).collect();
        let mut removed: Vec<_> = unclaimed.into_values().flatten().collect();
        removed.sort_unstable();
        let missing = cast.elements.iter().zip(&elements).filter(|(_, id)| id.is_none());
        let added: Vec<_> = missing.map(|(&element, _)| element).collect();
        if SMALL_CHANGE * (removed.len() + added.len()) > cast.elements.len() {
            return self.set(cast, positions).map(|()| false);
        }
        let new_ids = self.edit(&removed, &added, &[], positions)?;
        elements.iter_mut().filter(|id| id.is_none()).zip(new_ids).for_each(|(place, id)| *place = id);
        self.elements = elements;
        Ok(true)
    }

    /// Makes the scene ready for step `index` of a sequence, as if the earlier steps had been played.
    pub fn seek(
        &mut self,
        sequence: &Sequence,
        index: usize,
        options: BodyOptions,
        separation: f64,
    ) -> Result<()> {
        let first = if sequence.changes_topology() { 0 } else { index };
        self.set(&Cast::of_sequence(sequence, 0, options), &sequence.step(first).start)?;
        (first + 1..=index).try_for_each(|index| {
            let step = sequence.step(index);
            self.apply(&step.changes, &step.start, separation)
        })
    }

    /// Makes a step's changes, given its start positions. Call it before every step of a sequence:
    /// the lips of a tear are ignored until a step starts with them parted.
    pub fn apply<P: Position>(&mut self, changes: &Changes, start: &[P], separation: f64) -> Result<()> {
        if !changes.is_empty() {
            let take = |&number: &u32| self.elements.get_mut(number as usize)?.take();
            let removed: Option<Vec<_>> = changes.removed.iter().map(take).collect();
            let removed = removed.ok_or(crate::Error::StaleElement)?;
            let new_ids = self.edit(&removed, &changes.added, &changes.parents, start)?;
            self.elements.extend(new_ids);
            self.has_lips |= !changes.parents.is_empty();
        }
        if self.has_lips {
            self.has_lips = self.scene.release_parted(start, separation + PARTED)? > 0;
        }
        Ok(())
    }

    /// What the scene now holds.
    pub fn cast(&self) -> Result<Cast> {
        let places: HashMap<_, _> = self.bodies.iter().zip(0..).collect();
        let describe = |&id| self.scene.element(id).map(|(body, element)| (places[&body], element));
        let elements = self.elements.iter().flatten().map(describe).collect::<Result<_>>()?;
        Ok(Cast { bodies: self.options.clone(), elements })
    }

    /// The number of each element.
    pub fn numbers(&self) -> HashMap<ElementId, usize> {
        self.elements.iter().enumerate().filter_map(|(number, id)| Some(((*id)?, number))).collect()
    }

    pub fn element_count(&self) -> usize {
        self.elements.iter().flatten().count()
    }

    fn edit<P: Position>(
        &mut self,
        removed: &[ElementId],
        added: &[(usize, Element)],
        parents: &[Option<u32>],
        positions: &[P],
    ) -> Result<Vec<Option<ElementId>>> {
        let (known, has_lips) = (self.scene.vertex_count(), self.has_lips || !parents.is_empty());
        self.scene.edit(|edit| {
            edit.place_vertices(known as u32, positions.get(known..).unwrap_or_default())?;
            // A vertex loses its lips with its last element, but must lose that to change its body.
            let (early, late) = if has_lips { (&[][..], removed) } else { (removed, &[][..]) };
            edit.remove_elements(early)?;
            for (copy, parent) in (known as u32..).zip(parents) {
                parent.map_or(Ok(()), |parent| edit.ignore_lips(parent, copy))?;
            }
            let ids = add_elements(edit, &self.bodies, added)?;
            edit.remove_elements(late).map(|()| ids)
        })
    }
}

fn add_elements(
    edit: &mut Edit,
    bodies: &[BodyId],
    elements: &[(usize, Element)],
) -> Result<Vec<Option<ElementId>>> {
    let mut ids = Vec::with_capacity(elements.len());
    for run in elements.chunk_by(|a, b| a.0 == b.0) {
        ids.extend(
            edit.add_elements(bodies[run[0].0], run.iter().map(|&(_, element)| element))?
                .into_iter()
                .map(Some),
        );
    }
    Ok(ids)
}
