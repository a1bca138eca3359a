//! The cloth example, live: the page steps it, draws it, pulls at it and tears it.
//!
//! Only counts and what the pointer meets come back from the device. One call must end before the next begins.

use glam::Vec2;
use wasm_bindgen::prelude::*;
use web_sys::HtmlCanvasElement;
use wgccd::{Engine, Feature, GpuPositions, GpuQuery, GpuStep, Query, Readback, Scene};

use crate::Gpu;
use crate::camera::Camera;
use crate::cloth::model::Model;
use crate::cloth::simulator::{Collisions, STRIDE, Simulator};
use crate::pointer::Pointer;
use crate::view::View;

const SIDES: std::ops::RangeInclusive<u32> = 8..=200;

#[wasm_bindgen]
pub struct Demo {
    engine: Engine,
    model: Model,
    cloth: Cloth,
    camera: Camera,
    view: View,
    pointer: Pointer,
}

/// All that starts afresh when the sheet is dropped again.
struct Cloth {
    simulator: Simulator,
    crossings: GpuQuery,
    /// A bit for each cell that has been torn out, at the number of its first vertex.
    torn: Vec<u32>,
    /// The vertex in hand, and its depth.
    held: Option<(u32, f32)>,
    contacts: u32,
}

#[wasm_bindgen]
impl Demo {
    /// `side` is the number of vertices along the sheet.
    #[wasm_bindgen(constructor)]
    pub fn new(gpu: &Gpu, canvas: HtmlCanvasElement, side: f64) -> Result<Demo, JsError> {
        if side.fract() != 0.0 || !SIDES.contains(&(side as u32)) {
            let (least, most) = SIDES.into_inner();
            return Err(JsError::new(&format!("the side must be a whole number from {least} to {most}")));
        }
        let (engine, model) = (gpu.engine.clone(), model_on_floor(side as u32));
        let mut view = View::new(gpu, canvas, &model)?;
        view.show(model.triangles());
        Ok(Self {
            cloth: Cloth::new(&engine, &model)?,
            camera: Camera { scale: model.side as f32, angle: 0.5, aspect: 1.0 },
            pointer: Pointer::new(&engine, model.side),
            view,
            engine,
            model,
        })
    }

    /// Drops a whole sheet again.
    pub fn restart(&mut self) -> Result<(), JsError> {
        self.cloth = Cloth::new(&self.engine, &self.model)?;
        self.view.show(self.model.triangles());
        Ok(())
    }

    #[wasm_bindgen(getter)]
    pub fn triangles(&self) -> u32 {
        self.model.triangles().count() as u32
            - 2 * self.cloth.torn.iter().map(|bits| bits.count_ones()).sum::<u32>()
    }

    /// Takes a step, and returns how many pairs were near at its start.
    pub async fn step(&mut self, collides: bool) -> Result<u32, JsError> {
        let simulator = &mut self.cloth.simulator;
        simulator.collisions = Collisions { repulsion: collides, safe_step: collides };
        let mut encoder = self.engine.device().create_command_encoder(&Default::default());
        simulator.step(&mut encoder)?;
        let Simulator { scene, near, safe, .. } = simulator;
        if collides {
            let readbacks = [near.read_summary(&mut encoder)?, safe.read_summary(&mut encoder)?];
            self.engine.queue().submit([encoder.finish()]);
            let [of_near, of_safe] = readbacks;
            // A step that overflowed has moved nothing, or has pushed fewer pairs apart.
            self.cloth.contacts = count(scene, near, of_near).await?.unwrap_or(0);
            count(scene, safe, of_safe).await?;
        } else {
            self.engine.queue().submit([encoder.finish()]);
            self.cloth.contacts = 0;
            self.idle().await;
        }
        Ok(self.cloth.contacts)
    }

    /// Ends once the device has done all that it was given.
    pub async fn idle(&self) {
        let done = js_sys::Promise::new(&mut |resolve, _| {
            self.engine.queue().on_submitted_work_done(move || _ = resolve.call0(&JsValue::NULL));
        });
        _ = wasm_bindgen_futures::JsFuture::from(done).await;
    }

    /// How many edges pass through a face now.
    pub async fn crossings(&mut self) -> Result<u32, JsError> {
        let Cloth { simulator: Simulator { scene, positions, .. }, crossings, .. } = &mut self.cloth;
        loop {
            let mut encoder = self.engine.device().create_command_encoder(&Default::default());
            scene.record(
                &mut encoder,
                crossings,
                &GpuStep::pose(GpuPositions::new(positions).stride(STRIDE)),
            )?;
            let readback = crossings.read_summary(&mut encoder)?;
            self.engine.queue().submit([encoder.finish()]);
            if let Some(count) = count(scene, crossings, readback).await? {
                return Ok(count);
            }
        }
    }

    pub fn draw(&mut self, width: u32, height: u32, shows_contacts: bool) {
        self.camera.aspect = width.max(1) as f32 / height.max(1) as f32;
        self.view.resize(width, height);
        self.view.draw(
            &self.cloth.simulator,
            &self.camera,
            if shows_contacts { self.cloth.contacts } else { 0 },
        );
    }

    /// Takes hold of the cloth at this place on the screen, and returns whether there was any.
    pub async fn grab(&mut self, x: f32, y: f32) -> Result<bool, JsError> {
        let stroke = [Vec2::new(x, y); 2];
        self.cloth.held =
            self.pointer.meet(&self.cloth.simulator.positions, &self.camera, stroke).await?.nearest;
        Ok(self.cloth.held.is_some())
    }

    pub fn pull(&mut self, x: f32, y: f32) {
        if let Some((vertex, depth)) = self.cloth.held {
            let [x, y, z] = self.camera.point_at(Vec2::new(x, y), depth).to_array().map(f32::to_bits);
            self.set_hand([x, y, z, vertex + 1]);
        }
    }

    pub fn release(&mut self) {
        self.cloth.held = None;
        self.set_hand([0; 4]);
    }

    /// Takes the camera round the ball.
    pub fn turn(&mut self, angle: f32) {
        self.camera.angle += angle;
    }

    /// Tears out the cells along this stroke on the screen, in every layer.
    pub async fn tear(&mut self, x0: f32, y0: f32, x1: f32, y1: f32) -> Result<(), JsError> {
        let Cloth { simulator, torn, .. } = &mut self.cloth;
        let stroke = [Vec2::new(x0, y0), Vec2::new(x1, y1)];
        let mut cells = self.pointer.meet(&simulator.positions, &self.camera, stroke).await?.cells;
        let is_whole = |torn: &[u32], cell: u32| torn[cell as usize / 32] >> (cell % 32) & 1 == 0;
        cells.retain(|&cell| is_whole(torn, cell));
        if cells.is_empty() {
            return Ok(());
        }
        // The model has two triangles for each cell, and no cell at the last vertex of a row.
        let side = self.model.side;
        let triangles = cells.iter().flat_map(|cell| [0, 1].map(|half| 2 * (cell - cell / side) + half));
        let faces = triangles.map(|triangle| Feature::Face(self.model.sheet[triangle as usize]));
        let elements: Vec<_> = faces.flat_map(|face| simulator.scene.elements_with(face)).collect();
        simulator.scene.edit(|edit| edit.remove_elements(&elements))?;

        cells.iter().for_each(|cell| torn[*cell as usize / 32] |= 1 << (cell % 32));
        self.engine.queue().write_buffer(&simulator.torn, 0, bytemuck::cast_slice(torn));
        let first_vertices = (0..).filter(|vertex| vertex % side + 1 < side);
        let left = self.model.sheet.chunks(2).zip(first_vertices).filter(|&(_, cell)| is_whole(torn, cell));
        self.view.show(left.flat_map(|(halves, _)| halves).chain(&self.model.ball).copied());
        Ok(())
    }
}

impl Demo {
    fn set_hand(&self, words: [u32; 4]) {
        self.engine.queue().write_buffer(&self.cloth.simulator.hand, 0, bytemuck::cast_slice(&words));
    }
}

impl Cloth {
    fn new(engine: &Engine, model: &Model) -> wgccd::Result<Self> {
        let mut simulator = Simulator::new(engine, model, Collisions { repulsion: true, safe_step: true })?;
        let crossings = simulator.scene.gpu_query(Query::Intersections, 1024)?;
        let torn = vec![0; (model.side * model.side).div_ceil(32) as usize];
        Ok(Self { simulator, crossings, torn, held: None, contacts: 0 })
    }
}

/// The length of a query's list. If it overflowed there is none, and the query is given more room.
async fn count(scene: &mut Scene, query: &mut GpuQuery, readback: Readback) -> wgccd::Result<Option<u32>> {
    let report = readback.await?;
    if report.overflow.is_some() {
        scene.grow(query, &report)?;
    }
    Ok(report.overflow.is_none().then_some(report.count))
}

/// The example's model, with the sheet low enough to be seen, and a floor for what is torn off.
fn model_on_floor(side: u32) -> Model {
    let (mut model, length) = (Model::new(side), side as f32);
    model.positions[..(side * side) as usize].iter_mut().for_each(|position| position[1] -= 1.15 * length);
    let [a, b, c, d] = [0, 1, 2, 3].map(|corner| model.positions.len() as u32 + corner);
    let corners = [[-2.0, -2.0], [-2.0, 2.0], [2.0, 2.0], [2.0, -2.0]];
    model.positions.extend(corners.map(|[x, z]| [x, -0.42, z].map(|share| share * length)));
    model.ball.extend([[a, b, c], [a, c, d]]);
    model
}
