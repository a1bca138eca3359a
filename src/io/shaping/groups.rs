//! Sets of vertices that are one vertex.

use std::collections::BTreeMap;

use crate::io::assembly::mesh::Mesh;

/// Each has two or more vertices, in rising order.
pub(crate) type Groups = Vec<Vec<u32>>;

/// Gathers groups from pairs.
pub(crate) struct Links(Vec<u32>);

impl Links {
    pub fn new(vertex_count: usize) -> Self {
        Self((0..vertex_count as u32).collect())
    }

    /// The lowest vertex that this one is joined to.
    pub fn root(&mut self, mut vertex: u32) -> u32 {
        while self.0[vertex as usize] != vertex {
            self.0[vertex as usize] = self.0[self.0[vertex as usize] as usize];
            vertex = self.0[vertex as usize];
        }
        vertex
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }

    pub fn join_all(&mut self, vertices: &[u32]) {
        vertices.array_windows().for_each(|&[a, b]| self.join(a, b));
    }

    pub fn groups(mut self) -> Groups {
        let mut groups = BTreeMap::new();
        for vertex in 0..self.0.len() as u32 {
            let root = self.root(vertex);
            if root != vertex {
                groups.entry(root).or_insert_with(|| vec![root]).push(vertex);
            }
        }
        groups.into_values().collect()
    }
}

/// The vertex that stands for a group. One whose cells are all dead may no longer move with the others.
pub(crate) fn leader(group: &[u32], in_use: &[bool]) -> u32 {
    group.iter().copied().find(|&vertex| in_use[vertex as usize]).unwrap_or(group[0])
}

/// For each group, how far its vertices in use are from its leader.
pub(crate) fn widths<'a>(mesh: &'a Mesh, groups: &'a Groups) -> impl Iterator<Item = f64> + 'a {
    let in_use = mesh.in_use();
    groups.iter().map(move |group| {
        let centre = mesh.at(leader(group, &in_use));
        let others = group.iter().filter(|&&vertex| in_use[vertex as usize]);
        others.map(|&vertex| mesh.at(vertex).distance(centre)).fold(0.0, f64::max)
    })
}

/// Makes cells name the leaders. The others move onto them, so that a step is whole whichever leads at its end.
pub(crate) fn merge(mesh: &mut Mesh, groups: &Groups) {
    if groups.is_empty() {
        return;
    }
    let in_use = mesh.in_use();
    let mut leaders: Vec<u32> = (0..mesh.positions.len() as u32).collect();
    for group in groups {
        let leader = leader(group, &in_use);
        for &vertex in group {
            leaders[vertex as usize] = leader;
            mesh.positions[vertex as usize] = mesh.positions[leader as usize];
        }
    }
    mesh.renumber(|vertex| leaders[vertex as usize]);
}
