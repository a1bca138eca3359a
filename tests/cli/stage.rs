//! Following a generated sequence by edits.

use wgccd::testkit::scenes;
use wgccd::testkit::stage::{Cast, Stage};
use wgccd::{BodyOptions, Budget, Engine, Step};

#[test]
fn edits_give_a_new_scenes_contacts_less_those_of_fresh_lips() {
    let (engine, options) = (Engine::new().unwrap(), BodyOptions::default());
    let empty = || Stage::new(&engine, Default::default(), Budget::default()).unwrap();
    for (name, steps, tears) in [("cut", 6, true), ("explosion", 12, true), ("erosion", 8, false)] {
        let sequence = scenes::by_name(name, Some(400)).unwrap();
        let (mut edited, mut fresh, mut ignored) = (empty(), empty(), 0);
        edited.seek(&sequence, 0, options, 0.0).unwrap();
        for index in 1..steps {
            let (motion, cast) = (sequence.step(index), Cast::of_sequence(&sequence, index, options));
            edited.apply(&motion.changes, &motion.start, 0.0).unwrap();
            assert_eq!(edited.cast().unwrap(), cast, "{name}, step {index}");
            fresh.set(&cast, &motion.start).unwrap();

            let step = Step::new(&motion.start, &motion.end);
            let [found, mut all] =
                [&mut edited, &mut fresh].map(|stage| stage.scene.contacts(&step).unwrap().pairs);
            let at = |&vertex: &u32| glam::Vec3::from(motion.start[vertex as usize]);
            ignored += all.len() - found.len();
            all.retain(|pair| !found.contains(pair));
            for pair in all {
                let [a, b] = pair.features();
                let has_lips =
                    a.vertices().iter().any(|a| b.vertices().iter().any(|b| at(a).distance(at(b)) <= 0.1));
                assert!(has_lips, "{name}, step {index}: {pair:?} was left out");
            }
        }
        assert_eq!(ignored > 0, tears, "{name}");
    }
}
