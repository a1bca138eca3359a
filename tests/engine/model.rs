//! A scene and its plain description, edited side by side at random.

use std::collections::BTreeMap;

use glam::DVec3;
use wgccd::testkit::random::Random;
use wgccd::{BodyId, Element, ElementId, Error, Scene};

use crate::engine;
use crate::shapes::{Solid, block, sheet};
use crate::volumes::any_element;
use crate::world::{Body, PLAIN, Rules, World};

pub struct Model {
    pub scene: Scene,
    pub world: World,
    random: Random,
    solids: bool,
    /// Whether bodies get a thickness, groups and an environment.
    filtered: bool,
    bodies: Vec<BodyId>,
    elements: BTreeMap<ElementId, (BodyId, Element)>,
}

impl Model {
    pub fn new(solids: bool, seed: u64) -> Self {
        Self::with(solids, false, seed)
    }

    /// Begins with plain bodies, so that the first filter comes by an edit.
    pub fn filtered(solids: bool, seed: u64) -> Self {
        Self::with(solids, true, seed)
    }

    fn with(solids: bool, filtered: bool, seed: u64) -> Self {
        let (world, random) = (World::default(), Random::new(seed));
        let scene = Scene::new(engine(), &world.start).unwrap();
        let mut model =
            Self { scene, world, random, solids, filtered, bodies: Vec::new(), elements: BTreeMap::new() };
        (0..2).for_each(|_| model.add_body());
        model
    }

    /// Makes one edit of any kind.
    pub fn edit(&mut self) {
        let body = self.bodies[self.random.below(self.bodies.len())];
        match self.random.below(if self.filtered { 17 } else { 12 }) {
            _ if self.members(body).is_empty() && self.bodies.len() > 1 => self.remove_body(body),
            _ if self.members(body).is_empty() => self.add_body(),
            0 | 1 if self.bodies.len() < 4 => self.add_body(),
            0 if self.bodies.len() > 1 => self.remove_body(body),
            1 | 2 => self.merge_into(body),
            3 => self.split_body(body),
            4 => self.jump(body),
            5 | 12.. => self.set_rules(body),
            6 | 7 => self.add_element(body),
            8 => self.remove_elements(body),
            9 => self.weld(body),
            10 => self.fail(body),
            _ => self.split_vertex(body),
        }
        self.describe();
    }

    /// Begins the next step, in which every vertex moves a little and a few move far.
    pub fn wander(&mut self) {
        let random = &mut self.random;
        let step = |point| {
            let reach = if random.chance(0.03) { 1.5 } else { 0.05 };
            point + DVec3::from(random.point(reach))
        };
        self.world = self.world.clone().advanced().moving(step).single();
    }

    fn describe(&mut self) {
        self.world.bodies.iter_mut().for_each(|body| body.elements.clear());
        for (&id, &(body, element)) in &self.elements {
            assert_eq!(self.scene.element(id), Ok((body, element)));
            self.world.bodies[body.index() as usize].elements.push(element);
        }
        self.bodies.iter().for_each(|&body| assert_eq!(self.scene.elements(body), Ok(self.members(body))));
        assert_eq!(self.scene.vertex_count(), self.world.start.len());
        let owners = self.world.owners();
        self.world.lips.retain(|lips| lips.iter().all(|&lip| owners[lip as usize].is_some()));
    }

    fn members(&self, body: BodyId) -> Vec<ElementId> {
        self.elements.iter().filter(|(_, (owner, _))| *owner == body).map(|(&id, _)| id).collect()
    }

    fn some_vertex(&mut self, body: BodyId) -> u32 {
        let members = self.members(body);
        let (_, element) = self.elements[&members[self.random.below(members.len())]];
        element.vertices()[self.random.below(element.vertices().len())]
    }

    /// The lowest numbers that no element names, which run on past the last vertex.
    fn free_vertices(&self) -> impl Iterator<Item = u32> + use<> {
        let owners = self.world.owners();
        (0..).filter(move |&vertex| owners.get(vertex as usize).is_none_or(Option::is_none))
    }

    fn put_vertex(&mut self, vertex: u32, places: [[f64; 3]; 2]) {
        for (pose, place) in [&mut self.world.start, &mut self.world.end].into_iter().zip(places) {
            pose.resize(pose.len().max(vertex as usize + 1), place);
            pose[vertex as usize] = place;
        }
    }

    fn note_body(&mut self, body: BodyId, rules: Rules) {
        let (index, bodies) = (body.index() as usize, &mut self.world.bodies);
        bodies.resize(bodies.len().max(index + 1), Body { rules, elements: Vec::new() });
        bodies[index].rules = rules;
        self.bodies.push(body);
    }

    fn note_split(&mut self, vertex: u32, copy: u32, elements: &[ElementId]) {
        self.put_vertex(copy, [self.world.start[vertex as usize], self.world.end[vertex as usize]]);
        self.rename(elements, vertex, copy);
    }

    fn rename(&mut self, elements: &[ElementId], from: u32, to: u32) {
        for id in elements {
            let (_, element) = self.elements.get_mut(id).unwrap();
            *element = element.map(|vertex| if vertex == from { to } else { vertex });
        }
    }

    fn add_body(&mut self) {
        let shift = DVec3::from(self.random.point(1.5));
        let mesh = if self.solids { block([2, 2, 1], Solid::Mixed, &mut self.random) } else { sheet(6, 5) };
        let mesh = mesh.placed(|point| point + shift).shaken(0.05, &mut self.random).single();
        let numbers: Vec<u32> = self.free_vertices().take(mesh.start.len()).collect();
        let elements: Vec<_> =
            mesh.elements().iter().map(|element| element.map(|v| numbers[v as usize])).collect();
        let added = self.scene.edit(|edit| {
            numbers
                .iter()
                .zip(&mesh.start)
                .try_for_each(|(&vertex, &point)| edit.place_vertices(vertex, &[point]))?;
            let body = edit.add_body(PLAIN.options())?;
            Ok((body, edit.add_elements(body, elements.clone())?))
        });
        let (body, ids) = added.unwrap();
        numbers
            .iter()
            .enumerate()
            .for_each(|(i, &vertex)| self.put_vertex(vertex, [mesh.start[i], mesh.end[i]]));
        self.note_body(body, PLAIN);
        self.elements.extend(ids.into_iter().zip(elements).map(|(id, element)| (id, (body, element))));
        self.describe();
    }

    fn remove_body(&mut self, body: BodyId) {
        self.scene.edit(|edit| edit.remove_body(body)).unwrap();
        self.bodies.retain(|&other| other != body);
        self.elements.retain(|_, (owner, _)| *owner != body);
    }

    fn merge_into(&mut self, body: BodyId) {
        let other = self.bodies[self.random.below(self.bodies.len())];
        self.scene.edit(|edit| edit.merge_bodies(body, other)).unwrap();
        self.bodies.retain(|&kept| kept == body || kept != other);
        self.elements.values_mut().filter(|(owner, _)| *owner == other).for_each(|(owner, _)| *owner = body);
    }

    fn split_body(&mut self, body: BodyId) {
        let mut leaving = self.members(body);
        leaving.truncate(1 + self.random.below(leaving.len()));
        let (mut free, mut copies) = (self.free_vertices(), Vec::new());
        let copy = |vertex| {
            copies.push((vertex, free.next().unwrap()));
            copies[copies.len() - 1].1
        };
        let piece = self.scene.edit(|edit| edit.split_body(body, &leaving, copy)).unwrap();
        self.note_body(piece, self.world.bodies[body.index() as usize].rules);
        leaving.iter().for_each(|id| self.elements.get_mut(id).unwrap().0 = piece);
        copies.into_iter().for_each(|(vertex, copy)| self.note_split(vertex, copy, &leaving));
    }

    fn jump(&mut self, body: BodyId) {
        let (shift, owners) = (DVec3::from(self.random.point(2.0)), self.world.owners());
        for vertex in (0..owners.len()).filter(|&vertex| owners[vertex] == Some(body.index())) {
            let places = [self.world.start[vertex], self.world.end[vertex]];
            self.put_vertex(
                vertex as u32,
                places.map(|place| (DVec3::from(place) + shift).as_vec3().as_dvec3().into()),
            );
        }
        self.scene.edit(|edit| edit.move_body(body)).unwrap();
    }

    fn set_rules(&mut self, body: BodyId) {
        let random = &mut self.random;
        let rules = match self.solids {
            true => Rules { boundary_only: random.chance(0.7), ..PLAIN },
            false => Rules { rings: random.below(3) as u32, fixed: random.chance(0.3), ..PLAIN },
        };
        // One option at a time, so that no other change hides what it must outdate.
        let old = self.world.bodies[body.index() as usize].rules;
        let rules = match self.filtered.then(|| random.below(8)) {
            None | Some(0) => rules,
            Some(1 | 2) => Rules { thickness: random.below(4) as f64 / 32.0, ..old },
            Some(3 | 4) => Rules { groups: 1 << random.below(2), mask: random.below(4) as u32, ..old },
            Some(5 | 6) => Rules { environment: random.chance(0.8).then_some(random.below(2) as u32), ..old },
            Some(_) => Rules { self_collision: !old.self_collision, ..old },
        };
        self.scene.edit(|edit| edit.set_options(body, rules.options())).unwrap();
        self.world.bodies[body.index() as usize].rules = rules;
    }

    fn add_element(&mut self, body: BodyId) {
        let kind = self.random.below(if self.solids { 8 } else { 4 });
        let element = any_element(kind, |_| self.some_vertex(body));
        let ids = self.scene.edit(|edit| edit.add_elements(body, [element])).unwrap();
        self.elements.insert(ids[0], (body, element));
    }

    fn remove_elements(&mut self, body: BodyId) {
        let mut doomed = self.members(body);
        self.random.shuffle(&mut doomed);
        doomed.truncate(1 + self.random.below(5));
        self.scene.edit(|edit| edit.remove_elements(&doomed)).unwrap();
        self.elements.retain(|id, _| !doomed.contains(id));
    }

    fn weld(&mut self, body: BodyId) {
        let [vertex, other] = [(); 2].map(|()| self.some_vertex(body));
        self.scene.edit(|edit| edit.weld_vertices(vertex, other)).unwrap();
        self.rename(&self.members(body), other, vertex);
        self.world.lips.retain(|lips| !lips.contains(&other));
    }

    fn split_vertex(&mut self, body: BodyId) {
        let (vertex, copy) = (self.some_vertex(body), self.free_vertices().next().unwrap());
        let mut leaving = self.members(body);
        leaving.retain(|id| self.elements[id].1.vertices().contains(&vertex));
        leaving.truncate(leaving.len().div_ceil(2));
        let ignored = !self.solids;
        let split = self.scene.edit(|edit| {
            edit.split_vertex(vertex, copy, &leaving)?;
            if ignored { edit.ignore_lips(vertex, copy) } else { Ok(()) }
        });
        split.unwrap();
        self.note_split(vertex, copy, &leaving);
        if ignored {
            let spot =
                self.world.lips.iter().filter(|lips| lips.contains(&vertex)).flatten().chain([&vertex]);
            let lips: Vec<_> = spot.map(|&lip| [lip, copy]).collect();
            self.world.lips.extend(lips);
        }
    }

    /// A batch with a change of every kind, whose last one is refused.
    fn fail(&mut self, body: BodyId) {
        let ([a, b], members) = ([(); 2].map(|()| self.some_vertex(body)), self.members(body));
        let (mut next, other) = (self.world.start.len() as u32.., self.bodies[0]);
        let failed = self.scene.edit(|edit| {
            edit.ignore_lips(a, b)?;
            edit.weld_vertices(a, b)?;
            edit.add_elements(body, [Element::Triangle([a, a, a])])?;
            let piece = edit.split_body(body, &members[..1], |_| next.next().unwrap())?;
            edit.place_vertices(next.next().unwrap(), &[[0f32; 3]])?;
            edit.set_options(body, Rules { rings: 2, boundary_only: true, ..PLAIN }.options())?;
            edit.merge_bodies(other, piece)?;
            edit.remove_body(body)?;
            edit.remove_body(body)
        });
        assert_eq!(failed, Err(Error::StaleBody));
    }
}
