//! A scene's memory on the device: its topology, and the scratch space that its queries share.

use super::storage::{Resource, Storage};
use super::{Engine, wgpu};
use crate::Result;
use crate::layout::COUNTERS;
use crate::pipeline::{Capacities, Config, Queue};
use crate::topology::Topology;

/// The name that shaders bind each store by, and whether it is one of their tables.
const STORES: [(&str, bool); 26] = [
    ("cells", true),
    ("vertices", false),
    ("bodies", false),
    ("links", false),
    ("levels", false),
    ("exclusion_spans", false),
    ("exclusions", false),
    ("exclusion_heads", true),
    ("parents", false),
    ("contours", false),
    ("connected", false),
    ("orphans", false),
    ("star_spans", false),
    ("stars", false),
    ("marks", false),
    ("rooms", false),
    ("front", false),
    ("version", false),
    ("start_words", false),
    ("end_words", false),
    ("points", true),
    ("nodes", true),
    ("bounds", false),
    ("vertex_ranks", false),
    ("buckets", false),
    ("chain", false),
];

pub struct Workspace {
    stores: [Storage; STORES.len()],
    queues: [Storage; Queue::COUNT],
    pub counters: wgpu::Buffer,
    pub capacities: Capacities,
    /// Counts the changes of topology, so that a query recorded before one can tell.
    pub version: u32,
}

fn place_of(name: &str) -> usize {
    STORES.iter().position(|(store, _)| *store == name).expect("shaders bind only known stores")
}

impl Workspace {
    pub fn new(engine: &Engine) -> Result<Self> {
        Ok(Self {
            stores: STORES.map(|(name, is_table)| Storage::new(name, is_table && engine.images)),
            queues: std::array::from_fn(|_| Storage::new("queue", false)),
            counters: engine.storage_buffer("counters", 4 * u64::from(COUNTERS))?,
            capacities: Capacities::new(engine.largest_binding()),
            version: 0,
        })
    }

    pub fn store(&self, name: &str) -> &Storage {
        &self.stores[place_of(name)]
    }

    pub fn store_mut(&mut self, name: &str) -> &mut Storage {
        &mut self.stores[place_of(name)]
    }

    pub fn queue(&self, queue: Queue) -> &Storage {
        &self.queues[queue.index()]
    }

    pub fn resource(&self, name: &str) -> Option<Resource> {
        match name {
            "counters" => Some(Resource::Buffer(self.counters.clone())),
            "hits" => self.queue(Queue::HITS).resource.clone(),
            _ => self.store(name).resource.clone(),
        }
    }

    /// Sends what has changed in the topology, and returns how many bytes that was.
    pub fn upload(&mut self, engine: &Engine, topology: &mut Topology) -> Result<u64> {
        self.version = self.version.wrapping_add(1);
        let version = self.version.to_ne_bytes();
        self.write("version", engine, &version)?;
        Ok(self.store_mut("cells").upload(engine, &mut topology.cells.words)?
            + self.store_mut("vertices").upload(engine, &mut topology.vertices)?
            + self.store_mut("bodies").upload(engine, &mut topology.bodies)?
            + self.store_mut("links").upload(engine, &mut topology.tree.links)?
            + self.store_mut("levels").upload(engine, &mut topology.tree.levels.items)?
            + self.store_mut("exclusion_heads").upload(engine, &mut topology.exclusions.heads)?
            + self.store_mut("exclusion_spans").upload(engine, &mut topology.exclusions.lists.spans)?
            + self.store_mut("exclusions").upload(engine, &mut topology.exclusions.lists.items)?)
    }

    /// Likewise for what only some techniques need.
    pub fn upload_for(&mut self, engine: &Engine, config: &Config, topology: &mut Topology) -> Result<u64> {
        let mut sent = 0;
        if config.front {
            sent += self.store_mut("parents").upload(engine, &mut topology.tree.parents)?;
        }
        if config.dual_cones {
            sent += self.store_mut("links").upload(engine, &mut topology.tree.links)?;
            sent += self.store_mut("connected").upload(engine, &mut topology.connected)?;
        } else if config.cones {
            sent += self.store_mut("contours").upload(engine, &mut topology.contours.lists.items)?;
        }
        if config.orphans {
            sent += self.store_mut("orphans").upload(engine, &mut topology.orphans.lists.items)?;
            sent += self.store_mut("star_spans").upload(engine, &mut topology.mesh.stars.spans)?;
            sent += self.store_mut("stars").upload(engine, &mut topology.mesh.stars.items)?;
        }
        Ok(sent)
    }

    pub fn write(&mut self, name: &str, engine: &Engine, bytes: &[u8]) -> Result<u64> {
        self.store_mut(name).reserve(engine, bytes.len() as u64)?;
        self.store(name).write(engine, 0, bytes);
        Ok(bytes.len() as u64)
    }

    /// Makes the scratch space as large as this configuration and the capacities need.
    pub fn provide(&mut self, engine: &Engine, config: &Config, topology: &mut Topology) -> Result<()> {
        let (vertices, nodes) = (topology.mesh.vertices.len() as u64, topology.tree.nodes.len() as u64);
        let ordered = if config.orders_list() { self.capacities.of(Queue::HITS).into() } else { 0 };
        let needs = [
            ("points", 32 * vertices),
            ("nodes", 16 * u64::from(config.node_stride()) * nodes),
            ("bounds", 16 * u64::from(config.bounds_stride()) * nodes),
            ("marks", if config.cones || config.front { 8 * nodes } else { 0 }),
            ("vertex_ranks", if config.vertex_times { 4 * vertices } else { 0 }),
            ("buckets", 2 * ordered),
            ("chain", 4 * ordered),
        ];
        for (name, bytes) in needs {
            let wanted = (bytes as f32 * self.capacities.foresight) as u64;
            let store = self.store_mut(name);
            store.reserve(engine, wanted.min(store.limit(engine)).max(bytes))?;
        }
        if config.front {
            // The two describe each other, so new rooms need a new front.
            if self.store_mut("rooms").reserve(engine, (8 * u64::from(config.axes) + 16) * nodes)? {
                self.store_mut("front").resize(engine, 0)?;
            }
            // Exactly as large as its queue, so that a change of capacity starts it afresh.
            let pairs = u64::from(self.capacities.of(Queue::LEAVES));
            if self.store_mut("front").resize(engine, 8 + 8 * pairs)? {
                // A recording may still hold the old front, which the rooms no longer describe.
                topology.outdate_front();
            }
        }
        self.resize_queues(engine)
    }

    /// Kernels take a queue's capacity from its size, so each is exactly as large as it is meant to be.
    pub fn resize_queues(&mut self, engine: &Engine) -> Result<()> {
        for queue in Queue::all() {
            let size = u64::from(self.capacities.of(queue)) * queue.entry_bytes();
            if let Err(error) = self.queues[queue.index()].resize(engine, size) {
                self.capacities.reset();
                return Err(error);
            }
        }
        Ok(())
    }

    pub fn bytes(&self) -> u64 {
        self.stores.iter().chain(&self.queues).map(|storage| storage.size).sum()
    }
}
