//! The questions that the host can ask and wait for.

use super::run::Times;
use super::{Engine, Scene};
use crate::decode::Decode;
use crate::error::{check_distance, check_limit};
use crate::layout::{KIND_SHIFT, SAFE_SHARE};
use crate::pipeline::{Job, Query, Queue};
use crate::step::{Pose, round_down};
use crate::{
    Contact, Contacts, Error, FirstTime, Impact, Intersections, Inversion, Pair, PairKind, Position, Result,
    SafeStep, Step, decode, precise,
};

impl Scene {
    /// Every pair that comes within its separation during the step.
    pub fn contacts(&mut self, step: &Step) -> Result<Contacts> {
        self.with_step(step, |scene, step| {
            let mut contacts = scene.list_contacts(Query::Contacts, step)?;
            if step.precise {
                contacts.pairs =
                    contacts.pairs.iter().filter_map(|contact| scene.settle(contact, step)).collect();
            }
            Ok(contacts)
        })
    }

    /// The earliest time among [`contacts`](Self::contacts), found with less work.
    pub fn first_time(&mut self, step: &Step) -> Result<FirstTime> {
        self.with_step(step, |scene, step| {
            if step.precise {
                return scene.precise_first_time(step, 0.0);
            }
            let time = scene.times(Query::FirstTime, step)?.first;
            Ok(FirstTime { time: (time < 1.0).then_some(time.into()), approximate: scene.approximate })
        })
    }

    /// How much of the step may be taken so that the positions, rounded to f32, keep every pair
    /// beyond its separation: nine tenths of the way to the first contact, or all of a clear step.
    ///
    /// A [precise](Step::precise) step of f64 positions allows for rounding to f64 instead, and
    /// gives every vertex the one fraction.
    pub fn safe_step(&mut self, step: &Step) -> Result<SafeStep> {
        self.with_step(step, |scene, step| {
            if !step.precise {
                let Times { first, of_vertices } = scene.times(Query::SafeStep, step)?;
                return Ok(SafeStep { fraction: first, vertex_fractions: of_vertices });
            }
            let unit = if matches!(step.end, Pose::Single(_)) { f32::EPSILON.into() } else { f64::EPSILON };
            // A safe step has no way to say that it is approximate.
            let cones = std::mem::replace(&mut scene.tuning.cones, crate::tuning::Cones::Off);
            let first = scene.precise_first_time(step, unit);
            scene.tuning.cones = cones;
            let fraction = first?.time.map_or(1.0, |time| round_down(time * f64::from(SAFE_SHARE)));
            Ok(SafeStep { fraction, vertex_fractions: vec![fraction; scene.vertex_count()] })
        })
    }

    /// Every pair within `distance`, plus its bodies' thickness, in one pose. Their times are 0,
    /// and their distances are computed in f32.
    pub fn near<P: Position>(&mut self, positions: &[P], distance: f64) -> Result<Contacts> {
        check_distance("distance", distance)?;
        let pose = Step::new(positions, positions).separation(distance);
        self.with_step(&pose, |scene, pose| scene.list_contacts(Query::Near, pose))
    }

    /// Every edge that crosses or touches a face with which it shares no vertex, coplanar overlaps
    /// included, and every vertex inside a solid of another body. The crossings of f64 positions are
    /// settled in f64, so that a gap too small for f32 is not taken for a touch.
    pub fn intersections<P: Position>(&mut self, positions: &[P]) -> Result<Intersections> {
        self.with_step(&Step::new(positions, positions), |scene, pose| {
            let mut found = scene.list(Query::Intersections, pose, decode::intersections)?;
            if let Pose::Double(positions) = pose.start {
                found.crossings.retain(|crossing| precise::may_cross(crossing, positions));
            }
            Ok(found)
        })
    }

    /// The solids that go flat or turn inside out during the step, by index. The step's separation
    /// and [`precise`](Step::precise) play no part.
    pub fn inversions(&mut self, step: &Step) -> Result<Vec<Inversion>> {
        self.with_step(step, |scene, step| scene.list(Query::Inversions, step, decode::inversions))
    }

    fn times(&mut self, query: Query, step: &Step) -> Result<Times> {
        let job = self.upload_step(query, step)?;
        Ok(self.run(&job, |_, _| ())?.0)
    }

    fn list<L: Default>(&mut self, query: Query, step: &Step, decode: Decode<L>) -> Result<L> {
        let job = self.upload_step(query, step)?;
        Ok(self.run(&job, decode)?.1)
    }

    fn list_contacts(&mut self, query: Query, step: &Step) -> Result<Contacts> {
        let mut pairs = self.list(query, step, decode::contacts)?;
        if !self.tuning.representatives {
            pairs.dedup();
        }
        Ok(Contacts { pairs, approximate: self.approximate })
    }

    fn settle(&self, contact: &Contact, step: &Step) -> Option<Contact> {
        let Contact { kind, vertices, time, status, weights, normal, distance, bodies } = *contact;
        let thickness: f64 =
            bodies.iter().map(|body| self.topology.mesh.options_of(body.index).thickness).sum();
        let rough = Impact { time, status, weights, normal, distance };
        let Impact { time, status, weights, normal, distance } =
            precise::settle(Pair { kind, vertices }, step, step.separation + thickness, rough)?;
        Some(Contact { time, status, weights, normal, distance, ..*contact })
    }

    /// With each moving vertex allowed to stray by its rounding in units of `unit`.
    fn precise_first_time(&mut self, step: &Step, unit: f64) -> Result<FirstTime> {
        let drift = |vertex: u32| unit * step.drift(vertex);
        let widest =
            if unit > 0.0 { (0..self.vertex_count() as u32).map(drift).fold(0.0, f64::max) } else { 0.0 };
        let Contacts { mut pairs, approximate } =
            self.list_contacts(Query::Contacts, &step.separation(step.separation + 2.0 * widest))?;
        pairs.sort_by(|a, b| a.time.total_cmp(&b.time));
        let mut first = 1.0;
        for contact in pairs {
            if contact.time >= first {
                break;
            }
            let own: f64 = contact
                .features()
                .iter()
                .map(|f| f.vertices().iter().map(|&v| drift(v)).fold(0.0, f64::max))
                .sum();
            first = self
                .settle(&contact, &step.separation(step.separation + own))
                .map_or(first, |c| c.time.min(first));
        }
        Ok(FirstTime { time: (first < 1.0).then_some(first), approximate })
    }
}

impl Engine {
    /// Runs the elementary test on the caller's own pairs, with no tree and no filters. The answer
    /// for each is `None` if it is clear.
    pub fn test_pairs(&self, pairs: &[Pair], step: &Step) -> Result<Vec<Option<Impact>>> {
        let count = step.end.len();
        check_limit("vertices", count, crate::MAX_VERTICES)?;
        let spelled = |(element, pair): (usize, &Pair)| {
            let [a, b, c, d] = pair.vertices;
            let vertices = match pair.kind {
                PairKind::VertexEdge => [a, b, c, c],
                PairKind::VertexVertex => [a, b, b, b],
                _ => [a, b, c, d],
            };
            match vertices.into_iter().find(|&vertex| vertex as usize >= count) {
                Some(vertex) => Err(Error::VertexOutOfRange { element, vertex, count }),
                None => Ok(Pair { vertices, ..*pair }),
            }
        };
        let pairs = pairs.iter().enumerate().map(spelled).collect::<Result<Vec<_>>>()?;
        Scene::new(self, &vec![[0f32; 3]; count])?
            .with_step(step, |scene, step| scene.test_bare(&pairs, step))
    }
}

impl Scene {
    fn test_bare(&mut self, pairs: &[Pair], step: &Step) -> Result<Vec<Option<Impact>>> {
        let job = self.upload_step(Query::Contacts, step)?;
        let capacities = &mut self.workspace.capacities;
        let room = [Queue::HITS, Queue::FEATURES].map(|queue| {
            capacities.grow(queue, pairs.len() as u64);
            capacities.of(queue) as usize
        });
        self.workspace.resize_queues(&self.engine)?;
        let mut answers = vec![None; pairs.len()];
        let size = room[0].min(room[1]);
        for (pairs, answers) in pairs.chunks(size).zip(answers.chunks_mut(size)) {
            let entry =
                |&Pair { kind, vertices: [a, b, c, d] }: &Pair| [a | (kind as u32) << KIND_SHIFT, b, c, d];
            let entries: Vec<[u32; 4]> = pairs.iter().map(entry).collect();
            self.workspace.queue(Queue::FEATURES).write(&self.engine, 0, bytemuck::cast_slice(&entries));
            let job = Job { bare_pairs: Some(pairs.len() as u32), ..job };
            for hit in self.run(&job, |hits, _| hits.to_vec())?.1 {
                let (place, rough) = (hit.extra as usize, decode::impact(&hit));
                answers[place] = if step.precise {
                    precise::settle(pairs[place], step, step.separation, rough)
                } else {
                    Some(rough)
                };
            }
        }
        Ok(answers)
    }
}
