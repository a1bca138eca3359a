//! The same calls give the same answers however they are cut into batches.

use wgccd::testkit::random::Random;
use wgccd::{BodyId, Edit, ElementId, Error, Result, Scene, Step};

use crate::engine;
use crate::volumes::any_element;
use crate::world::{PLAIN, Rules};

/// Few, so that numbers are used again and again. Splits add up to `COPIES` more.
const VERTICES: usize = 9;
const COPIES: usize = 2;

/// The handles that calls have returned, in order.
#[derive(Clone, Default)]
struct Caller {
    bodies: Vec<BodyId>,
    elements: Vec<(BodyId, ElementId, u32)>,
    successes: Vec<bool>,
}

impl Caller {
    /// The seed decides the call. Many are refused, which is then part of the outcome.
    fn call(&mut self, edit: &mut Edit, seed: u64) {
        let succeeded = self.try_call(edit, &mut Random::new(seed)).is_ok();
        self.successes.push(succeeded);
    }

    fn try_call(&mut self, edit: &mut Edit, random: &mut Random) -> Result<()> {
        let rules = Rules { rings: random.below(4) as u32 / 3, boundary_only: random.chance(0.5), ..PLAIN };
        if self.bodies.len() < 2 {
            return edit.add_body(rules.options()).map(|body| self.bodies.push(body));
        }
        let [body, other] = [(); 2].map(|()| self.bodies[random.below(self.bodies.len())]);
        let [a, b] = [(); 2].map(|()| random.below(VERTICES + COPIES) as u32);
        let place = random.below(self.elements.len());
        match (random.below(24), self.elements.get(place).copied()) {
            (0..=5, Some((_, id, _))) => {
                edit.remove_elements(&[id]).map(|()| _ = self.elements.remove(place))
            }
            (6 | 7, Some((_, id, corner))) => edit.split_vertex(corner, a, &[id]),
            (8, Some((owner, id, _))) => {
                edit.split_body(owner, &[id], |_| a).map(|new| self.bodies.push(new))
            }
            (9, _) => edit.remove_body(body).map(|()| {
                self.bodies.retain(|&kept| kept != body);
                self.elements.retain(|&(owner, ..)| owner != body);
            }),
            (10, _) if body != other => {
                edit.merge_bodies(body, other).map(|()| self.bodies.retain(|&kept| kept != other))
            }
            (11, _) => edit.weld_vertices(a, b),
            (12, _) => edit.place_vertices(a % VERTICES as u32, &[random.point(1.0)]),
            (13, _) => edit.set_options(body, rules.options()).and(edit.move_body(body)),
            (14, _) => edit.release_lips(a, b),
            (15 | 16, _) => edit.ignore_lips(a, b),
            _ => {
                let kind = if random.chance(0.7) { random.below(2) } else { random.below(5) };
                let element = any_element(kind, |i| (a + i as u32) % (VERTICES + COPIES) as u32);
                let ids = edit.add_elements(body, [element])?;
                self.elements.push((body, ids[0], element.vertices()[0]));
                Ok(())
            }
        }
    }

    /// Every pair that no filter leaves out, with its distance, which shows where each vertex starts.
    fn answers(&self, scene: &mut Scene, pose: &[[f32; 3]]) -> impl PartialEq + std::fmt::Debug + use<> {
        let end = &pose[..scene.vertex_count()];
        let lists = [end.len(), VERTICES].map(|known| {
            let pairs = scene.contacts(&Step::new(&end[..known], end).separation(8.0))?.pairs;
            let place = |body| self.bodies.iter().position(|&known| known == body).unwrap();
            Ok::<Vec<_>, Error>(
                pairs.iter().map(|c| (c.kind, c.vertices, c.bodies.map(place), c.distance)).collect(),
            )
        });
        assert!(lists[0].is_ok());
        assert_eq!(scene.check_consistency(), Ok(()));
        (self.successes.clone(), scene.release_parted(end, 8.0), lists)
    }
}

#[test]
fn edits_give_the_same_answers_however_they_are_cut_into_batches() {
    let mut successes = 0;
    for seed in 0..10 {
        let random = &mut Random::new(seed);
        let pose: Vec<_> = (0..VERTICES + COPIES).map(|_| random.point(1.0).map(|x| x as f32)).collect();
        // The chance of a cut after each call, and whether other things happen at the cuts.
        let mut runs = [(0.0, false), (1.0, false), (0.3, true)].map(|(chance, is_busy)| {
            (chance, is_busy, Scene::new(engine(), &pose[..VERTICES]).unwrap(), Caller::default())
        });
        for round in 0..6 {
            let calls: Vec<u64> = (0..24).map(|_| random.bits()).collect();
            let [whole, single, busy] = runs.each_mut().map(|(chance, is_busy, scene, caller)| {
                for batch in calls.chunk_by(|_, &next| !Random::new(!next).chance(*chance)) {
                    if *is_busy {
                        let mut doomed = caller.clone();
                        let failed = scene.edit(|edit| {
                            (0..8).for_each(|_| doomed.call(edit, random.bits()));
                            edit.release_lips(0, u32::MAX)
                        });
                        assert!(failed.is_err());
                    }
                    let applied = scene.edit(|edit| {
                        batch.iter().for_each(|&call| caller.call(edit, call));
                        Ok(())
                    });
                    applied.unwrap();
                    if *is_busy && random.chance(0.3) {
                        caller.answers(scene, &pose);
                    }
                }
                caller.answers(scene, &pose)
            });
            assert_eq!(whole, single, "seed {seed}, round {round}");
            assert_eq!(whole, busy, "seed {seed}, round {round}");
        }
        successes += runs[0].3.successes.iter().filter(|&&succeeded| succeeded).count();
    }
    assert!(successes > 700, "{successes}");
}
