//! The graph of the edges that a fractional solution uses.

use super::EDGE_TOLERANCE;

pub(crate) struct Support {
    /// For each vertex, the depot included: its neighbours and the edges' values.
    neighbours: Vec<Vec<(usize, f64)>>,
}

impl Support {
    /// From `(u, v, value)`, with no edge twice.
    pub fn new(vertex_count: usize, edges: impl IntoIterator<Item = (usize, usize, f64)>) -> Self {
        let mut neighbours = vec![Vec::new(); vertex_count];
        for (u, v, value) in edges.into_iter().filter(|edge| edge.2 > EDGE_TOLERANCE) {
            neighbours[u].push((v, value));
            neighbours[v].push((u, value));
        }
        Self { neighbours }
    }

    pub fn vertex_count(&self) -> usize {
        self.neighbours.len()
    }

    pub fn neighbours(&self, vertex: usize) -> &[(usize, f64)] {
        &self.neighbours[vertex]
    }

    /// `x(δ(S))`.
    pub fn border(&self, set: &[usize]) -> f64 {
        let mut member = vec![false; self.vertex_count()];
        set.iter().for_each(|&v| member[v] = true);
        set.iter().flat_map(|&v| self.neighbours(v)).filter(|edge| !member[edge.0]).map(|edge| edge.1).sum()
    }

    /// The connected components of the customers, by the edges whose value is above `threshold`.
    pub fn components(&self, threshold: f64) -> Vec<Vec<usize>> {
        let mut seen = vec![false; self.vertex_count()];
        seen[0] = true;
        let mut components = Vec::new();
        for start in 1..self.vertex_count() {
            if std::mem::replace(&mut seen[start], true) {
                continue;
            }
            let (mut component, mut done) = (vec![start], 0);
            while let Some(&u) = component.get(done) {
                done += 1;
                for &(v, value) in self.neighbours(u) {
                    if value > threshold && !std::mem::replace(&mut seen[v], true) {
                        component.push(v);
                    }
                }
            }
            components.push(component);
        }
        components
    }

    /// A component of the edges above `threshold` in the order of a path, if it is one. Appendix H shows
    /// that counting its edges is not enough.
    pub fn as_path(&self, component: &[usize], threshold: f64) -> Option<Vec<usize>> {
        let next =
            |v: usize| self.neighbours(v).iter().filter(move |&&(u, value)| u != 0 && value > threshold);
        if component.iter().any(|&v| next(v).count() > 2) {
            return None;
        }
        let mut path = vec![*component.iter().find(|&&v| next(v).count() < 2)?];
        while path.len() < component.len() {
            let previous = path.len().checked_sub(2).map(|index| path[index]);
            path.push(next(path[path.len() - 1]).find(|&&(u, _)| Some(u) != previous)?.0);
        }
        Some(path)
    }
}
