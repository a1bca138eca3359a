//! A scene's memory on the device: its topology, and the scratch space that its queries share.

use bytemuck::Pod;

use super::device::Gpu;
use super::last_refit::LastRefit;
use super::mapping::Part;
use super::receipts::Receipts;
use super::storage::Storage;
use super::wgpu;
use crate::arrays::Mirror;
use crate::layout::{COUNTERS, TOP_DEPTHS, TOP_PAIRS, pairs_at};
use crate::pipeline::{Capacities, Config, Plan, Queue, Store};
use crate::topology::Topology;
use crate::{Error, Result};

pub struct Workspace {
    gpu: Gpu,
    stores: Vec<Storage>,
    queues: [Storage; Queue::COUNT],
    pub counters: wgpu::Buffer,
    pub capacities: Capacities,
    /// Counts the changes of topology, so that a query recorded before one can tell.
    pub version: u32,
    /// Bytes sent since this was last cleared.
    pub uploaded: u64,
    pub receipts: Receipts,
    pub last_refit: LastRefit,
}

impl Workspace {
    pub fn new(gpu: &Gpu) -> Result<Self> {
        let storage = |store: &Store| Storage::new(store.name(), store.is_table() && gpu.adapter.images);
        Ok(Self {
            gpu: gpu.clone(),
            stores: Store::ALL.iter().map(storage).collect(),
            queues: std::array::from_fn(|_| Storage::new("queue", false)),
            counters: gpu.storage_buffer("counters", 4 * u64::from(COUNTERS))?,
            capacities: Capacities::new(gpu.largest_binding()),
            version: 0,
            uploaded: 0,
            receipts: Receipts::default(),
            last_refit: LastRefit::default(),
        })
    }

    pub fn store(&self, store: Store) -> &Storage {
        &self.stores[store as usize]
    }

    pub fn queue(&self, queue: Queue) -> &Storage {
        &self.queues[queue.index()]
    }

    /// Sends what has changed in the topology.
    pub fn upload(&mut self, topology: &mut Topology) -> Result<()> {
        self.version = self.version.wrapping_add(1);
        self.write(Store::Version, &[self.version])?;
        self.mirror(Store::Cells, &mut topology.cells.words)?;
        self.mirror(Store::Vertices, &mut topology.records.vertices)?;
        self.mirror(Store::Bodies, &mut topology.records.bodies)?;
        self.mirror(Store::Links, &mut topology.tree.links)?;
        self.mirror(Store::Levels, &mut topology.tree.levels.items)?;
        self.mirror(Store::LevelSpans, &mut topology.tree.levels.spans)?;
        self.mirror(Store::ExclusionHeads, &mut topology.exclusions.heads)?;
        self.mirror(Store::ExclusionSpans, &mut topology.exclusions.lists.spans)?;
        self.mirror(Store::Exclusions, &mut topology.exclusions.lists.items)?;
        if topology.mesh.may_need_exemptions {
            self.mirror(Store::Exemptions, &mut topology.exemptions.words)?;
        }
        self.send_receipt()
    }

    /// After a failure nothing on the device can be trusted, so the next query sends everything.
    pub fn distrust(&mut self, topology: &mut Topology) {
        // Earlier recordings must still see these two change.
        for &store in Store::ALL.iter().filter(|store| !matches!(store, Store::Version | Store::Receipts)) {
            self.stores[store as usize].release();
        }
        self.receipts.begin_again();
        topology.is_unsent = true;
    }

    /// Goes further than [`distrust`](Self::distrust), for when any buffer may be invalid.
    pub fn release_all(&mut self) {
        // Earlier recordings keep the old version, so it must make them stale for good. If it is invalid, they fail anyway.
        let gpu = self.gpu.with_own_errors();
        self.version = self.version.wrapping_add(1);
        _ = gpu.guarded(|| {
            self.store(Store::Version).write(&gpu, 0, bytemuck::bytes_of(&self.version));
            Ok(())
        });
        self.capacities.reset();
        self.stores.iter_mut().chain(&mut self.queues).for_each(Storage::release);
    }

    fn send_receipt(&mut self) -> Result<()> {
        self.receipts.send(&self.gpu, &mut self.stores[Store::Receipts as usize])
    }

    /// Sends what has changed in the tables that only some techniques need.
    pub fn upload_for(&mut self, config: &Config, topology: &mut Topology) -> Result<()> {
        let before = self.uploaded;
        if config.dual_cones {
            self.mirror(Store::Links, &mut topology.tree.links)?;
            self.mirror(Store::Connected, &mut topology.rims.connected)?;
        } else if config.cones {
            self.mirror(Store::Contours, &mut topology.contours.lists.items)?;
        }
        if config.rings {
            self.mirror(Store::Rings, &mut topology.rings.table)?;
        }
        if config.orphans {
            self.mirror(Store::Orphans, &mut topology.orphans.lists.items)?;
        }
        if config.orphans || config.crossings {
            self.mirror(Store::StarSpans, &mut topology.mesh.stars.spans)?;
            self.mirror(Store::Stars, &mut topology.mesh.stars.items)?;
        }
        if self.uploaded == before { Ok(()) } else { self.send_receipt() }
    }

    fn mirror<T: Pod>(&mut self, store: Store, array: &mut Mirror<T>) -> Result<()> {
        self.uploaded += self.stores[store as usize].upload(&self.gpu, array)?;
        Ok(())
    }

    pub fn write<T: Pod>(&mut self, store: Store, items: &[T]) -> Result<()> {
        let (storage, bytes): (_, &[u8]) = (&mut self.stores[store as usize], bytemuck::cast_slice(items));
        storage.reserve(&self.gpu, bytes.len() as u64)?;
        storage.write(&self.gpu, 0, bytes);
        self.uploaded += bytes.len() as u64;
        self.send_receipt()
    }

    /// Makes the queues and the scratch space as large as this plan needs.
    pub fn provide(&mut self, plan: &Plan, topology: &Topology) -> Result<()> {
        let Plan { job, config, passes, top_by_level, .. } = plan;
        self.capacities.foresee(topology.tree.len(), job.resident);
        self.capacities.provide_for(top_by_level.iter().chain(passes), topology, job);
        let (vertices, nodes) = (topology.mesh.vertices.len() as u64, topology.tree.nodes.len() as u64);
        let ordered = if job.orders_list() { self.capacities.of(Queue::HITS).into() } else { 0 };
        let bounds = config.bounds_bytes(nodes);
        let further_bounds = if config.split_bounds { bounds } else { 0 };
        let needs = [
            (Store::Points, 32 * vertices),
            (Store::Nodes, config.nodes_bytes(nodes)),
            (Store::Bounds, bounds),
            (Store::Bounds1, further_bounds),
            (Store::Bounds2, further_bounds),
            (Store::Bounds3, further_bounds),
            (
                Store::TopPairs,
                if nodes > 0 { 8 * u64::from(TOP_PAIRS + pairs_at(TOP_DEPTHS - 2)) } else { 0 },
            ),
            (Store::Verdicts, if config.cones { 4 * nodes } else { 0 }),
            (Store::Needs, if config.front { 16 * vertices } else { 0 }),
            (Store::AnchorPoints, if config.front { 32 * vertices } else { 0 }),
            (Store::RingedPoints, if config.rings { 32 * vertices } else { 0 }),
            (Store::VertexRanks, if config.vertex_times { 4 * vertices } else { 0 }),
            (Store::Buckets, 2 * ordered),
            (Store::Chain, 4 * ordered),
        ];
        for (store, bytes) in needs.into_iter().filter(|&(_, bytes)| bytes > 0) {
            let wanted = (bytes as f32 * self.capacities.foresight) as u64;
            let store = &mut self.stores[store as usize];
            if store.reserve(&self.gpu, wanted.min(store.limit(&self.gpu)).max(bytes))? {
                self.last_refit.forget();
            }
        }
        if config.front {
            self.provide_front(vertices)?;
        }
        self.resize_queues()
    }

    /// The anchors and the pairs describe each other, and a recording may still hold the old ones. So
    /// they are only ever replaced together.
    fn provide_front(&mut self, vertices: u64) -> Result<()> {
        let anchors = 32 * (vertices + 1);
        let pairs = 2 * u64::from(self.capacities.of(Queue::FRONT)) * Queue::FRONT.entry_bytes();
        if self.store(Store::Front).size < anchors || self.store(Store::FrontPairs).size != pairs {
            self.release_front();
            self.stores[Store::Front as usize].reserve(&self.gpu, anchors)?;
            self.stores[Store::FrontPairs as usize].resize(&self.gpu, pairs)?;
        }
        Ok(())
    }

    /// The first entries in each half of the front's buffer, as parts to read.
    pub fn front_halves(&self, entries: u32) -> impl Iterator<Item = Part> {
        let pairs = self.store(Store::FrontPairs);
        let bytes = (u64::from(entries) * Queue::FRONT.entry_bytes()).min(pairs.size / 2);
        let halves =
            move |buffer: &wgpu::Buffer| [0, pairs.size / 2].map(|at| (buffer.clone(), at..at + bytes));
        pairs.buffer().filter(|_| entries > 0).into_iter().flat_map(halves)
    }

    /// Lets the queues and the front start small again.
    pub fn shrink(&mut self) {
        self.capacities.reset();
        self.release_front();
    }

    fn release_front(&mut self) {
        [Store::Front, Store::FrontPairs].into_iter().for_each(|store| self.stores[store as usize].release());
    }

    /// Kernels take a queue's capacity from its size, so each is exactly as large as it is meant to be.
    pub fn resize_queues(&mut self) -> Result<()> {
        for queue in Queue::all().filter(|queue| !queue.is_front()) {
            let size = u64::from(self.capacities.of(queue)) * queue.entry_bytes();
            if let Err(error) = self.queues[queue.index()].resize(&self.gpu, size) {
                self.capacities.reset();
                return Err(error);
            }
        }
        Ok(())
    }

    /// Turns the error of a table that does not fit into one that says how many elements would.
    pub fn explain(&mut self, error: Error, topology: &Topology, plain: &Config) -> Error {
        let (vertices, nodes) = (topology.mesh.vertices.len() as u64, topology.tree.nodes.len() as u64);
        let mut needs: Vec<u64> =
            self.stores.iter_mut().map(|store| std::mem::take(&mut store.refused)).collect();
        if needs.iter().all(|&bytes| bytes == 0) {
            return error;
        }
        // The first table to be refused need not be the tightest.
        for (store, bytes) in [
            (Store::Points, 32 * vertices),
            (Store::Nodes, plain.nodes_bytes(nodes)),
            (Store::Bounds, plain.bounds_bytes(nodes)),
        ] {
            needs[store as usize] = needs[store as usize].max(bytes);
        }
        let shares =
            self.stores.iter().zip(needs).map(|(store, bytes)| store.limit(&self.gpu) as f64 / bytes as f64);
        let limit = 0.95 * shares.fold(1.0, f64::min) * topology.tree.len() as f64;
        Error::Limit {
            what: "elements like these, or thereabouts, that this device holds",
            limit: limit as u64,
        }
    }

    pub fn bytes(&self) -> u64 {
        self.stores.iter().chain(&self.queues).map(|storage| storage.size).sum()
    }
}
