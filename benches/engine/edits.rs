//! Removing and adding 100 elements of a large cloth, against building it again. Every time
//! includes bringing the device up to date.

use std::time::Duration;

use criterion::Criterion;
use wgccd::testkit::random::Random;
use wgccd::{Contacts, ElementId, Engine, Scene};

use crate::setup::Subject;
use crate::{group, measure, timed};

const SIZES: [usize; 3] = [100_000, 250_000, 1_000_000];
const EDITED: usize = 100;

struct Cloth {
    subject: Subject,
    scene: Scene,
    elements: Vec<ElementId>,
    expected: Contacts,
    random: Random,
}

impl Cloth {
    fn new(engine: &Engine, size: usize) -> Self {
        let mut subject = Subject::new("calm", size);
        // Vertices that are dragged through their neighbours give contacts all over the cloth.
        for vertex in (0..subject.end.len() - 2).step_by(37) {
            subject.end[vertex] = subject.end[vertex + 2];
        }
        let mut scene = subject.build(engine).unwrap();
        let expected = scene.contacts(&subject.step()).unwrap();
        let elements = scene.elements(expected.pairs[0].bodies[0]).unwrap();
        Self { subject, scene, elements, expected, random: Random::new(1) }
    }

    /// Takes out a strip somewhere and puts it back, and returns the time of each.
    fn cut_and_mend(&mut self) -> [Duration; 2] {
        let Self { scene, elements, random, .. } = self;
        let first = random.below(elements.len() - EDITED);
        let strip = &mut elements[first..first + EDITED];
        let (bodies, shapes): (Vec<_>, Vec<_>) = strip.iter().map(|&id| scene.element(id).unwrap()).unzip();
        let ((), removal) =
            timed(|| scene.edit(|edit| edit.remove_elements(strip)).and_then(|()| scene.flush()));
        let ((), addition) = timed(|| {
            strip.copy_from_slice(&scene.edit(|edit| edit.add_elements(bodies[0], shapes))?);
            scene.flush()
        });
        [removal, addition]
    }

    fn rebuild_tree(&mut self) -> Duration {
        timed(|| self.scene.rebuild(&self.subject.step()).and_then(|()| self.scene.flush())).1
    }

    fn build_scene(&mut self, engine: &Engine) -> Duration {
        timed(|| self.subject.build(engine)).1
    }

    fn check(&mut self) {
        assert!(self.scene.contacts(&self.subject.step()).unwrap() == self.expected);
    }
}

pub fn bench(criterion: &mut Criterion, engine: &Engine) {
    for size in SIZES {
        let mut group = group(criterion, &format!("edits/{size}"));
        let mut cloth = None;
        let mut run = |name, work: &dyn Fn(&mut Cloth) -> Duration| {
            measure(&mut group, name, || work(cloth.get_or_insert_with(|| Cloth::new(engine, size))));
            cloth.iter_mut().for_each(Cloth::check);
        };
        run("remove", &|cloth| cloth.cut_and_mend()[0]);
        run("add", &|cloth| cloth.cut_and_mend()[1]);
        run("rebuild-tree", &Cloth::rebuild_tree);
        run("build-scene", &|cloth| cloth.build_scene(engine));
    }
}
