//! A whole step by the wall clock, and each of its stages by the device's timestamps.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::Criterion;
use wgccd::tuning::Tuning;
use wgccd::{Engine, Scene};

use crate::setup::{SCENES, SIZE, Subject};
use crate::{group, measure, timed};

pub fn bench(criterion: &mut Criterion, engine: &Engine) {
    for name in SCENES {
        let mut group = group(criterion, &format!("stages/{name}"));
        let subject = Subject::new(name, SIZE);
        let step = subject.step();
        let expected = LazyCell::new(|| subject.judged_contacts(engine));
        let contacts = |scene: &mut Scene| {
            scene.forget();
            let (contacts, time) = timed(|| scene.contacts(&step));
            assert!(contacts == *expected);
            time
        };
        let mut scene = subject.build(engine).unwrap();
        measure(&mut group, "contacts", || contacts(&mut scene));
        measure(&mut group, "first-time", || {
            scene.forget();
            let (first, time) = timed(|| scene.first_time(&step));
            assert_eq!(first.time, expected.first_time());
            time
        });

        let mut tuning = Tuning::default();
        tuning.timestamps = true;
        scene.set_tuning(tuning);
        scene.forget();
        let count = scene.contacts(&step).unwrap().pairs.len();
        let work = scene.work();
        eprintln!(
            "{name}: {} node tests, {} element pairs, {} feature pairs, {count} contacts",
            work.node_tests, work.element_pairs, work.feature_pairs
        );
        if work.stage_ms.is_empty() {
            eprintln!("{name}: this adapter has no timestamp queries, so its stages cannot be timed");
        }
        for (stage, _) in work.stage_ms {
            measure(&mut group, stage, || {
                contacts(&mut scene);
                let ms =
                    scene.work().stage_ms.into_iter().filter(|&(name, _)| name == stage).map(|(_, ms)| ms);
                Duration::from_secs_f64(ms.sum::<f64>() / 1e3)
            });
        }
    }
}
