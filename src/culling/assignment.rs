//! Gives each vertex, edge and face to one face of one element (Curtis, Tamstorf and Manocha's
//! Representative-Triangles). Any choice is right. This one gathers them in few elements, since
//! two elements are never compared unless both have an edge, or one a vertex and the other a face.

use std::cmp::Reverse;

use crate::layout::{LONGEST_STAR, OWNS_EDGES, OWNS_FACE, OWNS_VERTICES};
use crate::mesh::Cells;
use crate::mesh::Mesh;
use crate::mesh::face_name;

/// A face that has some feature, and the feature's bit there.
#[derive(Clone, Copy)]
struct Holder<Name> {
    /// Tells the feature from the others at its lowest vertex.
    name: Name,
    cell: u32,
    face: u8,
    bit: u8,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Progress {
    #[default]
    Idle,
    Waiting,
    Queued,
    /// A corner of an element that has just been given a vertex, and can take this one too.
    Provided,
}

#[derive(Default)]
pub struct Assignment {
    /// For each element, how often an edge of it went to another.
    losses: Vec<u8>,
    /// For each vertex; all are idle between refreshes.
    progress: Vec<Progress>,
    /// Whether two elements have ever had one face, or a star was too long to search. Until then `add_repeats` finds nothing.
    pub may_repeat_faces: bool,
}

impl Assignment {
    /// Assigns anew each feature whose lowest vertex is among these.
    pub fn refresh(&mut self, cells: &mut Cells, mesh: &Mesh, vertices: &[u32], repacked: &[u32]) {
        self.losses.resize(mesh.slots.len(), 0);
        repacked.iter().for_each(|&cell| self.losses[cell as usize] = 0);
        self.progress.resize(mesh.vertices.len(), Progress::Idle);
        vertices.iter().for_each(|&vertex| self.progress[vertex as usize] = Progress::Waiting);

        // Breadth first, so that each choice follows from those next to it.
        let (mut queue, mut next) = (Vec::with_capacity(vertices.len()), 0);
        let (mut of_vertices, mut of_edges, mut of_faces) = (Vec::new(), Vec::new(), Vec::new());
        for &seed in vertices {
            self.enqueue(seed, &mut queue);
            while let Some(&vertex) = queue.get(next) {
                next += 1;
                self.may_repeat_faces |= mesh.stars.get(vertex).len() > LONGEST_STAR as usize;
                for &cell in mesh.stars.get(vertex) {
                    for face in 0..cells.face_count(cell) as u8 {
                        let (corners, _) = cells.face(cell, face.into());
                        for i in (0..3).filter(|&i| corners[i] == vertex) {
                            match of_vertices.last() {
                                // One face is enough to stand for its element.
                                Some(&Holder { name, cell: last, .. }) if (name, last) == (vertex, cell) => {
                                    cells.represent(cell, face.into(), 1 << i, false)
                                }
                                _ => of_vertices.push(Holder { name: vertex, cell, face, bit: 1 << i }),
                            }
                            for (other, edge) in
                                [(corners[(i + 1) % 3], i), (corners[(i + 2) % 3], (i + 2) % 3)]
                            {
                                self.enqueue(other, &mut queue);
                                if other > vertex {
                                    of_edges.push(Holder { name: other, cell, face, bit: 8 << edge });
                                }
                            }
                        }
                        if corners[0].min(corners[1]).min(corners[2]) == vertex {
                            let name = face_name(cells.kind(cell), corners);
                            of_faces.push(Holder { name, cell, face, bit: OWNS_FACE as u8 });
                        }
                    }
                }
                self.assign_edges(cells, &mut of_edges);
                of_faces.sort_by_key(|holder| holder.name);
                for holders in of_faces.chunk_by(|a, b| a.name == b.name) {
                    self.may_repeat_faces |= holders.len() > 1;
                    award(cells, holders, |cells, cell| cells.owned(cell) & OWNS_FACE);
                }
                of_faces.clear();
            }
        }
        // These come last, so that they can go where the edges went.
        self.assign_vertices(cells, mesh, &of_vertices);
        vertices.iter().for_each(|&vertex| self.progress[vertex as usize] = Progress::Idle);
    }

    fn enqueue(&mut self, vertex: u32, queue: &mut Vec<u32>) {
        if self.progress[vertex as usize] == Progress::Waiting {
            self.progress[vertex as usize] = Progress::Queued;
            queue.push(vertex);
        }
    }

    /// An element that has an edge takes more, and one that has lost some leaves the rest. On a
    /// regular sheet that makes a chequerboard.
    fn assign_edges(&mut self, cells: &mut Cells, undecided: &mut Vec<Holder<u32>>) {
        undecided.sort_by_key(|holder| holder.name);
        // Edges with nothing to go by wait until their neighbours have been decided.
        for last_round in [false, true] {
            for holders in undecided.chunk_by_mut(|a, b| a.name == b.name) {
                let merit = |cells: &Cells, cell: u32| {
                    (cells.owned(cell) & OWNS_EDGES != 0, Reverse(self.losses[cell as usize]))
                };
                if last_round || holders.iter().any(|holder| merit(cells, holder.cell) != (false, Reverse(0)))
                {
                    let winner = award(cells, holders, merit);
                    for holder in holders {
                        let losses = &mut self.losses[holder.cell as usize];
                        *losses = losses.saturating_add(u8::from(holder.cell != winner));
                        holder.bit = 0;
                    }
                }
            }
            undecided.retain(|holder| holder.bit != 0);
        }
    }

    fn assign_vertices(&mut self, cells: &mut Cells, mesh: &Mesh, all: &[Holder<u32>]) {
        let corners = |cell: u32| mesh.slots[cell as usize].shape.vertices().iter().map(|&v| v as usize);
        for holders in all.chunk_by(|a, b| a.name == b.name) {
            let is_provided = self.progress[holders[0].name as usize] == Progress::Provided;
            let winner = award(cells, holders, |cells, cell| {
                let owned = cells.owned(cell);
                let others = (!is_provided && owned & OWNS_EDGES != 0).then(|| {
                    corners(cell).filter(|&corner| self.progress[corner] == Progress::Queued).count()
                });
                (owned & OWNS_VERTICES != 0, others)
            });
            for corner in corners(winner).filter(|_| !is_provided) {
                if self.progress[corner] == Progress::Queued {
                    self.progress[corner] = Progress::Provided;
                }
            }
        }
    }

    pub fn heap_bytes(&self) -> usize {
        self.losses.capacity() + self.progress.capacity()
    }
}

/// Gives a feature to the first holder whose element has the most merit, and returns that element.
fn award<Name, Merit: Ord>(
    cells: &mut Cells,
    holders: &[Holder<Name>],
    merit: impl Fn(&Cells, u32) -> Merit,
) -> u32 {
    let mut best = 0;
    if holders.len() > 1 {
        best =
            (0..holders.len()).min_by_key(|&place| Reverse(merit(cells, holders[place].cell))).unwrap_or(0);
    }
    for (place, holder) in holders.iter().enumerate() {
        cells.represent(holder.cell, holder.face.into(), holder.bit.into(), place == best);
    }
    holders[best].cell
}
