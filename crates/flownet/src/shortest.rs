//! Shortest-path trees, with lengths of either sign.

use std::collections::VecDeque;

use crate::{ArcId, CANCELLED, Error, Network, NodeId, TreeBasis};

/// The shortest paths out of one node, or into one.
#[derive(Debug, Clone)]
pub struct ShortestPaths {
    distances: Vec<f64>,
    /// For each node, the arc and the node that come next on the way to the root.
    steps: Vec<Option<(ArcId, NodeId)>>,
    outward: bool,
}

impl Network {
    /// The shortest paths from `source`, ignoring capacities. An infinite length removes its arc.
    ///
    /// Takes linear time on an acyclic network, and runs Bellman–Ford on any other.
    pub fn shortest_paths_from(&self, source: NodeId, lengths: &[f64]) -> Result<ShortestPaths, Error> {
        ShortestPaths::grow(self, source, lengths, true)
    }

    /// The shortest paths to `sink`; otherwise like [`Network::shortest_paths_from`].
    pub fn shortest_paths_to(&self, sink: NodeId, lengths: &[f64]) -> Result<ShortestPaths, Error> {
        ShortestPaths::grow(self, sink, lengths, false)
    }
}

impl ShortestPaths {
    fn grow(network: &Network, root: NodeId, lengths: &[f64], outward: bool) -> Result<Self, Error> {
        assert_eq!(lengths.len(), network.arc_count(), "one length for each arc");
        let count = network.node_count();
        let mut paths = Self { distances: vec![f64::INFINITY; count], steps: vec![None; count], outward };
        paths.distances[root.index()] = 0.0;
        match network.topological_order() {
            Some(order) => {
                for position in 0..count {
                    let node = order[if outward { position } else { count - 1 - position }];
                    paths.relax(network, node, lengths, |_, _, _| true);
                }
            }
            None => paths.correct_labels(network, root, lengths)?,
        }
        Ok(paths)
    }

    fn correct_labels(&mut self, network: &Network, root: NodeId, lengths: &[f64]) -> Result<(), Error> {
        // Without a margin, rounding could make a cycle of length zero look negative. It is a share of the
        // path's own arcs, so that a dear arc elsewhere hides nothing.
        let mut sizes = vec![0.0; network.node_count()];
        let mut queue = VecDeque::from([root]);
        let mut queued = vec![false; network.node_count()];
        let mut visits = vec![0; network.node_count()];
        while let Some(node) = queue.pop_front() {
            queued[node.index()] = false;
            visits[node.index()] += 1;
            if visits[node.index()] > network.node_count() {
                return Err(Error::NegativeCycle);
            }
            self.relax(network, node, lengths, |next, length, gain| {
                let size = sizes[node.index()] + length.abs();
                if gain <= CANCELLED * size {
                    return false;
                }
                sizes[next.index()] = size;
                if !std::mem::replace(&mut queued[next.index()], true) {
                    queue.push_back(next);
                }
                true
            });
        }
        Ok(())
    }

    /// Takes each shorter path that `accepts`, given its end, the length of its last arc and its gain.
    #[inline]
    fn relax(
        &mut self,
        network: &Network,
        node: NodeId,
        lengths: &[f64],
        mut accepts: impl FnMut(NodeId, f64, f64) -> bool,
    ) {
        let reached = self.distances[node.index()];
        for &arc in if self.outward { network.outgoing(node) } else { network.incoming(node) } {
            let next = if self.outward { network.head(arc) } else { network.tail(arc) };
            let distance = reached + lengths[arc.index()];
            let known = self.distances[next.index()];
            if distance < known && accepts(next, lengths[arc.index()], known - distance) {
                self.distances[next.index()] = distance;
                self.steps[next.index()] = Some((arc, node));
            }
        }
    }

    /// The length of the shortest path between the root and `node`: infinite if there is none.
    #[inline]
    pub fn distance(&self, node: NodeId) -> f64 {
        self.distances[node.index()]
    }

    /// The arcs of that path from its start to its end, if there is one.
    pub fn path(&self, node: NodeId) -> Option<Vec<ArcId>> {
        let steps = std::iter::successors(self.steps[node.index()], |(_, next)| self.steps[next.index()]);
        let mut arcs: Vec<ArcId> = steps.map(|(arc, _)| arc).collect();
        if self.outward {
            arcs.reverse();
        }
        self.distance(node).is_finite().then_some(arcs)
    }

    /// The tree as a basis. It is optimal for the lengths that it was grown with.
    ///
    /// Fails unless the tree reaches every node and can carry the supplies;
    /// [`Network::min_cost_flow`] needs neither.
    pub fn basis(&self, network: &Network) -> Result<TreeBasis, Error> {
        TreeBasis::new(network, self.steps.iter().flatten().map(|&(arc, _)| arc), [])
    }
}
