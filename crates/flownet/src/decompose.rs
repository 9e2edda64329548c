//! The flow decomposition theorem: every flow is a sum of paths and cycles.

use crate::{ArcId, Network, NodeId};

/// Amounts below this share of the largest arc flow are dropped: an LP solution carries such noise.
const NEGLIGIBLE_SHARE: f64 = 1e-9;

/// An amount of flow along a directed path or cycle.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Walk {
    /// The arcs, each starting where the one before ends.
    pub arcs: Vec<ArcId>,
    /// The flow along them.
    pub amount: f64,
}

/// A flow as a sum of walks, of which there are at most as many as nodes and arcs together.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Decomposition {
    /// Paths from a node with supply to a node with demand.
    pub paths: Vec<Walk>,
    /// Cycles; an acyclic network has none.
    pub cycles: Vec<Walk>,
}

impl Network {
    /// Splits a feasible `flow` into paths and cycles. Flow that leads nowhere is left out.
    pub fn decompose(&self, flow: &[f64]) -> Decomposition {
        assert_eq!(flow.len(), self.arc_count(), "one flow for each arc");
        let mut peeler = Peeler {
            network: self,
            flow: flow.to_vec(),
            supplies: self.nodes().map(|node| self.supply(node)).collect(),
            negligible: NEGLIGIBLE_SHARE * flow.iter().fold(0.0, |largest, &flow| flow.max(largest)),
            spent_arcs: vec![0; self.node_count()],
            positions: vec![None; self.node_count()],
            found: Decomposition::default(),
        };
        for node in self.nodes() {
            while peeler.supplies[node.index()] > peeler.negligible && peeler.peel(node, true) {}
        }
        for node in self.nodes() {
            while peeler.peel(node, false) {}
        }
        peeler.found
    }
}

struct Peeler<'a> {
    network: &'a Network,
    flow: Vec<f64>,
    supplies: Vec<f64>,
    negligible: f64,
    /// How many of each node's outgoing arcs are known to be empty.
    spent_arcs: Vec<usize>,
    /// Where each node stands on the walk under way.
    positions: Vec<Option<usize>>,
    found: Decomposition,
}

impl Peeler<'_> {
    /// Follows flow from `start` and removes one walk. Returns false if no flow leaves `start`.
    fn peel(&mut self, start: NodeId, ends_at_demand: bool) -> bool {
        let (mut arcs, mut node) = (Vec::new(), start);
        let cycle_start = loop {
            if let Some(position) = self.positions[node.index()] {
                break Some(position);
            }
            if ends_at_demand && self.supplies[node.index()] < -self.negligible {
                break None;
            }
            let Some(arc) = self.loaded_arc(node) else { break None };
            self.positions[node.index()] = Some(arcs.len());
            arcs.push(arc);
            node = self.network.head(arc);
        };
        arcs.iter().for_each(|&arc| self.positions[self.network.tail(arc).index()] = None);
        let Some(&last) = arcs.last() else { return false };

        let demand = -self.supplies[node.index()];
        if let Some(position) = cycle_start {
            let cycle = self.remove(arcs.split_off(position), f64::INFINITY);
            self.found.cycles.push(cycle);
        } else if ends_at_demand && demand > self.negligible {
            let path = self.remove(arcs, demand.min(self.supplies[start.index()]));
            self.supplies[start.index()] -= path.amount;
            self.supplies[node.index()] += path.amount;
            self.found.paths.push(path);
        } else {
            self.flow[last.index()] = 0.0;
        }
        true
    }

    fn loaded_arc(&mut self, node: NodeId) -> Option<ArcId> {
        let (arcs, spent) = (self.network.outgoing(node), &mut self.spent_arcs[node.index()]);
        *spent += arcs[*spent..].iter().take_while(|arc| self.flow[arc.index()] <= self.negligible).count();
        arcs.get(*spent).copied()
    }

    fn remove(&mut self, arcs: Vec<ArcId>, limit: f64) -> Walk {
        let amount = arcs.iter().fold(limit, |least, arc| least.min(self.flow[arc.index()]));
        arcs.iter().for_each(|arc| self.flow[arc.index()] -= amount);
        Walk { arcs, amount }
    }
}
