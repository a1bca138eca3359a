//! How the crate behaves in a browser, for tests/crate.js. It is no part of the page.

use std::task::{Context, Waker};

use wasm_bindgen::prelude::*;
use wgccd::{BodyOptions, Element, Engine, Error, GpuPositions, GpuQuery, GpuStep, Query, Scene, Step, wgpu};

use crate::{Gpu, buffer};

const START: [[f32; 3]; 4] = [[0.0, 0.0, 0.0], [1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.25, 0.25, 1.0]];
const END: [[f32; 3]; 4] = [START[0], START[1], START[2], [0.25, 0.25, -1.0]];

/// A particle that falls through a triangle.
#[wasm_bindgen]
pub struct Trial {
    engine: Engine,
    scene: Scene,
    query: GpuQuery,
    poses: [wgpu::Buffer; 2],
}

#[wasm_bindgen]
impl Trial {
    /// On the same device, with no kernel compiled.
    #[wasm_bindgen(constructor)]
    pub fn new(gpu: &Gpu) -> Result<Trial, JsError> {
        let engine = Engine::from_device(gpu.engine.device(), gpu.engine.queue())?;
        let mut scene = Scene::new(&engine, &START)?;
        scene.add_body([Element::Triangle([0, 1, 2]), Element::Point(3)], BodyOptions::default())?;
        let poses = [START, END].map(|pose| {
            let buffer = buffer(engine.device(), size_of_val(&pose), wgpu::BufferUsages::STORAGE);
            engine.queue().write_buffer(&buffer, 0, bytemuck::cast_slice(&pose));
            buffer
        });
        Ok(Self { query: scene.gpu_query(Query::Contacts, 16)?, engine, scene, poses })
    }

    /// The number of contacts, from the host.
    pub async fn ask(&mut self) -> Result<usize, JsError> {
        Ok(self.scene.contacts_async(&Step::new(&START, &END)).await?.pairs.len())
    }

    /// The same from a recording.
    pub async fn record(&mut self) -> Result<u32, JsError> {
        Ok(self.submit()?.await?.count)
    }

    /// Records a query, and submits it only after one from the host has failed and another has not.
    #[wasm_bindgen(js_name = submitLate)]
    pub async fn submit_late(&mut self, spoil: js_sys::Function) -> Result<u32, JsError> {
        let (encoder, readback) = self.encode()?;
        for is_spoiled in [true, false] {
            _ = spoil.call1(&JsValue::NULL, &is_spoiled.into());
            if self.ask().await.is_err() != is_spoiled {
                return Err(JsError::new("the wrong query failed"));
            }
        }
        self.engine.queue().submit([encoder.finish()]);
        Ok(readback.await?.count)
    }

    /// Starts a query and drops it. Returns whether it was unfinished.
    pub fn abandon(&mut self) -> bool {
        let step = Step::new(&END, &END);
        std::pin::pin!(self.scene.contacts_async(&step))
            .poll(&mut Context::from_waker(Waker::noop()))
            .is_pending()
    }

    /// Whether each blocking call is refused, and each that need not wait works.
    #[wasm_bindgen(js_name = tryBlocking)]
    pub fn try_blocking(&mut self) -> Result<Vec<u8>, JsError> {
        let (step, refusal) = (Step::new(&START, &END), Some(Error::CannotBlock));
        let verdicts = [
            Engine::new().err() == refusal,
            Engine::adapters().is_empty(),
            self.scene.contacts(&step).err() == refusal,
            self.submit()?.wait().err() == refusal,
            self.scene.rebuild(&step).is_ok(),
        ];
        Ok(verdicts.map(u8::from).into())
    }

    /// Adds so many elements at once that, outside a browser, a second thread would help.
    #[wasm_bindgen(js_name = editMany)]
    pub fn edit_many(&self) -> Result<(), JsError> {
        let pose: Vec<_> = (0..20_000).map(|vertex| [vertex as f32, 0.0, 0.0]).collect();
        let mut scene = Scene::new(&self.engine, &pose)?;
        scene.add_body((0..20_000).map(Element::Point), BodyOptions::default())?;
        Ok(scene.warm_up_for(&[])?)
    }
}

impl Trial {
    fn submit(&mut self) -> wgccd::Result<wgccd::Readback> {
        let (encoder, readback) = self.encode()?;
        self.engine.queue().submit([encoder.finish()]);
        Ok(readback)
    }

    fn encode(&mut self) -> wgccd::Result<(wgpu::CommandEncoder, wgccd::Readback)> {
        let mut encoder = self.engine.device().create_command_encoder(&Default::default());
        let [start, end] = self.poses.each_ref().map(GpuPositions::new);
        self.scene.record(&mut encoder, &mut self.query, &GpuStep::new(start, end))?;
        let readback = self.query.read_summary(&mut encoder)?;
        Ok((encoder, readback))
    }
}
