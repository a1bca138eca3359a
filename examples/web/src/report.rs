//! The self-test and the benchmark. Each gives its report to `say`, a line at a time.

use js_sys::Function;
use wasm_bindgen::prelude::*;
use wgccd::selftest::{self, Part};
use wgccd::testkit::scenes;
use wgccd::{BodyOptions, Contacts, Engine, Scene, Step};

use crate::Gpu;

const SEED: u64 = 1;
/// The scene of `wgccd bench --scene cloth-ball`, in these numbers of elements.
const SIZES: [usize; 5] = [1_000, 5_000, 20_000, 80_000, 320_000];
/// No larger scene is tried once a query takes this long.
const SLOW_MS: f64 = 100.0;
const REPEATS: usize = 5;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

fn tell(say: &Function, line: String) {
    _ = say.call1(&JsValue::NULL, &line.into());
}

#[wasm_bindgen]
impl Gpu {
    /// Returns whether every answer kept the promise.
    #[wasm_bindgen(js_name = selfTest)]
    pub async fn self_test(&self, say: Function) -> bool {
        let mut passed = true;
        tell(&say, format!("Self-test of wgccd {}, seed {SEED}", env!("CARGO_PKG_VERSION")));
        for part in selftest::parts_async(&self.engine, SEED) {
            let Part { name, unit, outcome, .. } = part.await;
            passed &= outcome.is_ok();
            tell(
                &say,
                match outcome {
                    Ok(count) => format!("ok      {name}: {count} {unit}s"),
                    Err(fault) => format!("FAILED  {name}: {fault}"),
                },
            );
        }
        passed
    }

    pub async fn benchmark(&self, say: Function) -> Result<(), JsError> {
        let build = if cfg!(debug_assertions) { "debug" } else { "release" };
        tell(
            &say,
            format!("Benchmark: cloth-ball, {build} build, median of {REPEATS}, with upload and readback"),
        );
        tell(&say, "triangles  contacts  pairs tested  all contacts  first time".into());
        for size in SIZES {
            let Timing { triangles, contacts, pairs, all_ms, first_ms } = time(&self.engine, size).await?;
            tell(
                &say,
                format!("{triangles:9}  {contacts:8}  {pairs:12}  {all_ms:9.1} ms  {first_ms:7.1} ms"),
            );
            if all_ms > SLOW_MS {
                break;
            }
        }
        Ok(())
    }
}

struct Timing {
    triangles: usize,
    contacts: usize,
    pairs: u64,
    all_ms: f64,
    first_ms: f64,
}

/// Times steps in a row, since a scene would learn from one that was repeated.
async fn time(engine: &Engine, size: usize) -> Result<Timing, JsError> {
    let sequence = scenes::by_name("cloth-ball", Some(size)).ok_or_else(|| JsError::new("no such scene"))?;
    let first = sequence.steps() * 2 / 3;
    let mut scene = Scene::new(engine, &sequence.step(first).start)?;
    for body in sequence.bodies() {
        scene.add_body(body.elements.iter().copied(), BodyOptions::default())?;
    }
    let (mut times, mut contacts, mut pairs) = (Vec::new(), Contacts::default(), 0);
    for index in first..=first + REPEATS {
        let poses = sequence.step(index);
        let (step, began) = (Step::new(&poses.start, &poses.end), milliseconds());
        contacts = scene.contacts_async(&step).await?;
        let between = milliseconds();
        pairs = scene.work().feature_pairs;
        let first_time = scene.first_time_async(&step).await?.time;
        times.push([between - began, milliseconds() - between]);
        // Two kernels need not round alike.
        if (first_time.unwrap_or(1.0) - contacts.first_time().unwrap_or(1.0)).abs() > 1e-3 {
            return Err(JsError::new(&format!("the two queries disagree in step {index} at size {size}")));
        }
    }
    // The first step builds the tree and compiles kernels.
    let [all_ms, first_ms] = [0, 1].map(|query| {
        let mut times: Vec<f64> = times[1..].iter().map(|both| both[query]).collect();
        times.sort_by(f64::total_cmp);
        times[REPEATS / 2]
    });
    Ok(Timing {
        triangles: sequence.elements().len(),
        contacts: contacts.pairs.len(),
        pairs,
        all_ms,
        first_ms,
    })
}
