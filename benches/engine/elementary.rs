//! The elementary test on bare pairs, from upload to readback, for each family of motion.

use std::cell::LazyCell;

use criterion::{Criterion, Throughput};
use wgccd::testkit::oracle::Answer;
use wgccd::testkit::oracle::cases::{self, Family};
use wgccd::testkit::random::Random;
use wgccd::{Engine, Impact, Pair, PairKind, Status, Step};

use crate::{group, measure, timed};

const PAIRS: u32 = 100_000;
/// How many of them the oracle judges.
const JUDGED: usize = 2_000;

struct Batch {
    pairs: Vec<Pair>,
    start: Vec<[f32; 3]>,
    end: Vec<[f32; 3]>,
    expected: Vec<Option<Impact>>,
}

impl Batch {
    fn new(engine: &Engine, family: Family, kind: PairKind) -> Self {
        let mut random = Random::new(1);
        let cases: Vec<_> =
            (0..PAIRS).map(|_| cases::rounded(family.pair(kind.into(), 0.0, &mut random))).collect();
        let narrow = |point: [f64; 3]| point.map(|coordinate| coordinate as f32);
        let start: Vec<_> = cases.iter().flat_map(|case| case.start.map(narrow)).collect();
        let end: Vec<_> = cases.iter().flat_map(|case| case.end.map(narrow)).collect();
        let pairs: Vec<_> = (0..PAIRS).map(|i| Pair::new(kind, [0, 1, 2, 3].map(|k| 4 * i + k))).collect();
        let expected = engine.test_pairs(&pairs, &Step::new(&start, &end)).unwrap();
        for (case, impact) in cases.iter().zip(&expected).take(JUDGED) {
            let answer =
                impact.map(|impact| Answer { time: impact.time, resolved: impact.status == Status::Contact });
            case.judge(answer).unwrap_or_else(|fault| panic!("{fault:?} for {case:?}"));
        }
        Self { pairs, start, end, expected }
    }
}

pub fn bench(criterion: &mut Criterion, engine: &Engine) {
    for kind in [PairKind::VertexFace, PairKind::EdgeEdge] {
        let mut group = group(criterion, &format!("elementary/{kind:?}"));
        group.throughput(Throughput::Elements(PAIRS.into()));
        for family in Family::ALL {
            let batch = LazyCell::new(|| Batch::new(engine, family, kind));
            measure(&mut group, &format!("{family:?}"), || {
                let Batch { pairs, start, end, expected } = &*batch;
                let (impacts, time) = timed(|| engine.test_pairs(pairs, &Step::new(start, end)));
                assert!(impacts == *expected);
                time
            });
        }
    }
}
