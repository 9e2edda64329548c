//! Minimum-cost flow by the primal network simplex method.
//!
//! Every node starts out joined to an extra root by an artificial arc. Artificial flow is charged in a
//! separate, infinitely dearer currency, so no large number blurs the real costs. The tree stays
//! strongly feasible (every node can send flow to the root), which rules out cycling.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use crate::{ArcId, ArcState, CANCELLED, Network, NodeId, TreeBasis};

/// Within this share of the largest cost, the potentials do not tell the sign of a price.
const BLUR: f64 = 1e-11;
/// A cycle without a limit makes the cost unbounded only if it gains this share of the largest cost. Less is
/// what rounding leaves in costs that were computed.
const LEAST_DESCENT: f64 = 1e-15;

/// What [`Network::min_cost_flow`] found.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub enum MinCostFlow {
    /// A cheapest flow, as a basis none of whose cycles improves it.
    Optimal(TreeBasis),
    /// No flow meets the supplies within the capacities.
    Infeasible,
    /// Flows exist, and the directed cycle of these arcs has negative cost and no capacity.
    Unbounded(Vec<ArcId>),
}

impl Network {
    /// A flow of least cost, for finite `costs` of either sign.
    pub fn min_cost_flow(&self, costs: &[f64]) -> MinCostFlow {
        if let Some((source, _)) = self.path_terminals()
            && let Ok(basis) = self.shortest_paths_from(source, costs).and_then(|paths| paths.basis(self))
        {
            return MinCostFlow::Optimal(basis);
        }
        let mut simplex = Simplex::new(self, costs);
        while let Some(arc) = simplex.next_arc() {
            if let Err(cycle) = simplex.pivot(arc) {
                return match self.min_cost_flow(&vec![0.0; costs.len()]) {
                    MinCostFlow::Infeasible => MinCostFlow::Infeasible,
                    _ => MinCostFlow::Unbounded(cycle),
                };
            }
        }
        simplex.finish()
    }
}

/// A node's place in the tree. The artificial arc of node v has the index `arc_count + v`.
#[derive(Clone)]
struct Place {
    parent: usize,
    arc: usize,
    points_up: bool,
    depth: u32,
    children: Vec<usize>,
    /// Where the node stands among its parent's children.
    slot: usize,
}

struct Simplex<'a> {
    network: &'a Network,
    costs: &'a [f64],
    largest_cost: f64,
    states: Vec<ArcState>,
    flow: Vec<f64>,
    places: Vec<Place>,
    potentials: Vec<f64>,
    /// The potentials in the currency of artificial flow.
    penalties: Vec<i8>,
    next_candidate: usize,
}

impl<'a> Simplex<'a> {
    fn new(network: &'a Network, costs: &'a [f64]) -> Self {
        let (root, arcs) = (network.node_count(), network.arc_count());
        assert_eq!(costs.len(), arcs, "one cost for each arc");
        let finite = costs.iter().filter(|cost| cost.is_finite());
        let supplies = || network.nodes().map(|node| network.supply(node));
        let leaf = |(node, supply): (usize, f64)| Place {
            parent: root,
            arc: arcs + node,
            points_up: supply >= 0.0,
            depth: 1,
            children: Vec::new(),
            slot: node,
        };
        let mut places: Vec<Place> = supplies().enumerate().map(leaf).collect();
        places.push(Place { depth: 0, children: (0..root).collect(), ..leaf((root, 0.0)) });
        Self {
            network,
            costs,
            largest_cost: finite.fold(0.0, |largest, cost| cost.abs().max(largest)),
            states: vec![ArcState::Empty; arcs],
            flow: std::iter::repeat_n(0.0, arcs).chain(supplies().map(f64::abs)).collect(),
            potentials: vec![0.0; root + 1],
            penalties: places.iter().map(|place| i8::from(!place.points_up)).collect(),
            places,
            next_candidate: 0,
        }
    }

    fn ends(&self, arc: usize) -> (usize, usize) {
        let arc = ArcId::new(arc);
        (self.network.tail(arc).index(), self.network.head(arc).index())
    }

    fn capacity(&self, arc: usize) -> f64 {
        if arc < self.states.len() { self.network.capacity(ArcId::new(arc)) } else { f64::INFINITY }
    }

    /// The cost of entering `arc`: in artificial flow, and then real.
    #[inline]
    fn price(&self, arc: usize) -> (f64, f64) {
        let (tail, head) = self.ends(arc);
        let way = self.states[arc].direction();
        (
            way * f64::from(self.penalties[tail] - self.penalties[head]),
            way * (self.costs[arc] + self.potentials[tail] - self.potentials[head]),
        )
    }

    fn next_arc(&mut self) -> Option<usize> {
        self.clearly_improving_arc()
            .or_else(|| self.forgive_artificial_flow().then(|| self.clearly_improving_arc()).flatten())
            .or_else(|| self.barely_improving_arc())
    }

    fn take_candidate(&mut self) -> usize {
        let arc = self.next_candidate;
        self.next_candidate = if arc + 1 == self.states.len() { 0 } else { arc + 1 };
        arc
    }

    /// Block search: the best arc of the first block that has an improving one.
    fn clearly_improving_arc(&mut self) -> Option<usize> {
        let arcs = self.states.len();
        let block = arcs.isqrt().max(10);
        let (mut best, mut best_price) = (None, (0.0, -BLUR * self.largest_cost));
        for seen in 1..=arcs {
            let arc = self.take_candidate();
            if self.price(arc) < best_price {
                (best, best_price) = (Some(arc), self.price(arc));
            }
            if best.is_some() && seen % block == 0 {
                break;
            }
        }
        best
    }

    /// Ends the first phase. What artificial flow is left is rounding, or else the final check refuses the basis.
    /// True if that changes the prices.
    fn forgive_artificial_flow(&mut self) -> bool {
        let arcs = self.states.len();
        if !self.penalties.contains(&1) {
            return false;
        }
        self.penalties.fill(0);
        self.flow[arcs..].fill(0.0);
        self.places.iter_mut().filter(|place| place.arc >= arcs).for_each(|place| place.points_up = true);
        true
    }

    /// Prices the arcs that one dear arc blurs, by the costs of their own cycles.
    fn barely_improving_arc(&mut self) -> Option<usize> {
        (0..self.states.len()).find_map(|_| {
            let arc = self.take_candidate();
            let is_blurred =
                self.states[arc] != ArcState::Tree && self.price(arc).1 < BLUR * self.largest_cost;
            (is_blurred && self.improves(&self.cycle(arc).0)).then_some(arc)
        })
    }

    fn improves(&self, cycle: &[(usize, bool)]) -> bool {
        let (mut cost, mut size, mut is_limited) = (0.0, 0.0, false);
        for &(arc, forward) in cycle {
            let length = self.costs.get(arc).copied().unwrap_or(0.0);
            cost += if forward { length } else { -length };
            size += length.abs();
            is_limited |= !forward || self.capacity(arc).is_finite();
        }
        cost < -CANCELLED * size && (is_limited || cost < -LEAST_DESCENT * self.largest_cost)
    }

    /// The ends of a nonbasic arc, in the direction in which its flow may change.
    fn entering_ends(&self, arc: usize) -> (usize, usize) {
        let (tail, head) = self.ends(arc);
        if self.states[arc] == ArcState::Empty { (tail, head) } else { (head, tail) }
    }

    /// The cycle of `entering` from the common ancestor on, as arcs and whether they point along it. Also the nodes
    /// from each end up to that ancestor.
    fn cycle(&self, entering: usize) -> (Vec<(usize, bool)>, [Vec<usize>; 2]) {
        let (from, to) = self.entering_ends(entering);
        let (descent, climb) = self.paths_to_ancestor(from, to);
        let along = |node: usize, up: bool| (self.places[node].arc, self.places[node].points_up == up);
        let cycle = (descent.iter().rev().map(|&node| along(node, false)))
            .chain([(entering, self.states[entering] == ArcState::Empty)])
            .chain(climb.iter().map(|&node| along(node, true)))
            .collect();
        (cycle, [descent, climb])
    }

    /// Sends flow round the cycle of `entering`, or returns that cycle if nothing limits the flow.
    fn pivot(&mut self, entering: usize) -> Result<(), Vec<ArcId>> {
        let (from, to) = self.entering_ends(entering);
        let (cycle, [descent, climb]) = self.cycle(entering);
        // The last arc that blocks leaves: that keeps the tree strongly feasible.
        let (mut leaving, mut step) = (0, f64::INFINITY);
        for (position, &(arc, forward)) in cycle.iter().enumerate() {
            let room = if forward { self.capacity(arc) - self.flow[arc] } else { self.flow[arc] };
            if room.max(0.0) <= step {
                (leaving, step) = (position, room.max(0.0));
            }
        }
        if step.is_infinite() {
            return Err(cycle.iter().map(|&(arc, _)| ArcId::new(arc)).collect());
        }
        for &(arc, forward) in &cycle {
            self.flow[arc] += if forward { step } else { -step };
        }

        self.states[entering] = ArcState::Tree;
        let (arc, filled) = cycle[leaving];
        self.flow[arc] = if filled { self.capacity(arc) } else { 0.0 };
        if let Some(state) = self.states.get_mut(arc) {
            *state = if filled { ArcState::Saturated } else { ArcState::Empty };
        }
        match leaving.cmp(&descent.len()) {
            Ordering::Less => self.rehang(&descent[..descent.len() - leaving], to, entering),
            Ordering::Equal => {}
            Ordering::Greater => self.rehang(&climb[..leaving - descent.len()], from, entering),
        }
        Ok(())
    }

    /// The nodes from each of the two up to their common ancestor, which is left out.
    fn paths_to_ancestor(&self, mut first: usize, mut second: usize) -> (Vec<usize>, Vec<usize>) {
        let (mut first_path, mut second_path) = (Vec::new(), Vec::new());
        while first != second {
            let deeper = self.places[first].depth >= self.places[second].depth;
            let (node, path) =
                if deeper { (&mut first, &mut first_path) } else { (&mut second, &mut second_path) };
            path.push(*node);
            *node = self.places[*node].parent;
        }
        (first_path, second_path)
    }

    /// Turns `stem` upside down, and hangs its first node from `parent` by `arc`.
    fn rehang(&mut self, stem: &[usize], mut parent: usize, mut arc: usize) {
        for &node in stem {
            let Place { parent: old_parent, arc: old_arc, slot, .. } = self.places[node];
            self.places[old_parent].children.swap_remove(slot);
            if let Some(&moved) = self.places[old_parent].children.get(slot) {
                self.places[moved].slot = slot;
            }
            let (slot, points_up) = (self.places[parent].children.len(), self.ends(arc).0 == node);
            self.places[parent].children.push(node);
            let place = &mut self.places[node];
            (place.parent, place.arc, place.slot, place.points_up) = (parent, arc, slot, points_up);
            (parent, arc) = (node, old_arc);
        }
        let mut pending = vec![stem[0]];
        while let Some(node) = pending.pop() {
            let Place { parent, arc, points_up, .. } = self.places[node];
            let cost = if points_up { -self.costs[arc] } else { self.costs[arc] };
            self.potentials[node] = self.potentials[parent] + cost;
            self.penalties[node] = self.penalties[parent];
            self.places[node].depth = self.places[parent].depth + 1;
            pending.extend(&self.places[node].children);
        }
    }

    fn finish(mut self) -> MinCostFlow {
        self.join_subtrees();
        let mut basis = TreeBasis::hang(self.network, self.states).expect("the subtrees were joined");
        if basis.route_supplies(self.network) { MinCostFlow::Optimal(basis) } else { MinCostFlow::Infeasible }
    }

    /// Replaces the artificial arcs left in the tree by real ones, keeping the basis optimal.
    ///
    /// A set of subtrees grows as in Prim's method. Its potentials shift together until an arc across
    /// its border prices to zero; that arc joins the tree, and the subtree behind it joins the set.
    fn join_subtrees(&mut self) {
        let network = self.network;
        let mut joined = vec![false; network.node_count()];
        for start in network.nodes() {
            // The arcs that limit a rising shift, and those that limit a falling one.
            let mut limits: [BinaryHeap<Limit>; 2] = Default::default();
            let mut next = Some((start, 0.0)).filter(|_| !joined[start.index()]);
            while let Some((entry, shift)) = next {
                let mut pending = vec![entry];
                joined[entry.index()] = true;
                while let Some(node) = pending.pop() {
                    self.potentials[node.index()] -= shift;
                    for arc in network.incident(node) {
                        let beyond = network.opposite(arc, node);
                        let state = self.states[arc.index()];
                        if joined[beyond.index()] {
                            continue;
                        } else if state == ArcState::Tree {
                            joined[beyond.index()] = true;
                            pending.push(beyond);
                            continue;
                        }
                        let out = if network.tail(arc) == node { 1.0 } else { -1.0 };
                        let rise = self.potentials[beyond.index()] - self.potentials[node.index()];
                        let shift = rise - out * self.costs[arc.index()];
                        let way = out * state.direction();
                        limits[usize::from(way > 0.0)].push(Limit { rank: way * shift, shift, arc, beyond });
                    }
                }
                let mut open = limits.iter_mut().flat_map(|heap| std::iter::from_fn(|| heap.pop()));
                next = open.find(|limit| !joined[limit.beyond.index()]).map(|limit| {
                    self.states[limit.arc.index()] = ArcState::Tree;
                    (limit.beyond, limit.shift)
                });
            }
        }
    }
}

/// The shift of the joined potentials at which `arc` prices to zero. The tightest ranks highest.
struct Limit {
    rank: f64,
    shift: f64,
    arc: ArcId,
    beyond: NodeId,
}

impl Ord for Limit {
    fn cmp(&self, other: &Self) -> Ordering {
        self.rank.total_cmp(&other.rank)
    }
}

impl PartialOrd for Limit {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Limit {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Limit {}
