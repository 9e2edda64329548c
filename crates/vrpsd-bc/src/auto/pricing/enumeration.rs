//! Lists every route without repeats whose reduced cost is within the gap.
//!
//! Of two partial routes on the same customers, ending at the same one, one is dropped if swapping it for the other
//! would improve any solution. The swap may cross a branching decision, so ties must break the same way in every
//! node, or two nodes could each leave an optimum to the other. A tiny fixed amount on each arc sees to that.

use rustc_hash::FxHashMap;
use vrpsd_model::Structure;

use super::labelling::{Abort, FORWARD, Labeller, sort_key};
use super::labels::{Label, Labels, Served};
use super::pool::Pool;
use crate::auto::master::prices::driven;
use crate::separation::scramble;

/// The tie-breaking amounts on a whole solution add up to less than this, relative to its cost.
const TIE_BREAK: f64 = 1e-8;

/// The share of its labels that an enumeration may make in its first few states.
const EARLY_LABELS: f64 = 0.02;

/// The work of costing a whole route of which nothing is known.
const OPAQUE_WORK: usize = 1500;

/// What identifies a partial route, beside its label.
#[derive(Clone, Copy, Default)]
struct Trail {
    /// A hash of the customers.
    key: u64,
    /// The cost with no multipliers, and with the tie-breaking amounts.
    cost: f64,
}

struct Candidate {
    label: Label,
    trail: Trail,
    load: Option<Served>,
    /// The candidate before it with the same key.
    twin: Option<usize>,
    dropped: bool,
}

struct Enumeration<'a> {
    labeller: &'a Labeller<'a>,
    labels: Labels,
    trails: Vec<Trail>,
    /// The customers of each label, as `words` words of bits.
    visited: Vec<u64>,
    words: usize,
    tie_break: f64,
}

/// `guide` has the backward labels at the same threshold. `least_cost` is a lower bound on the optimum that is the
/// same in every node. Gives up past `max_labels` partial routes.
pub fn enumerate(
    labeller: &Labeller,
    guide: &Labels,
    least_cost: f64,
    max_labels: usize,
) -> Result<Pool, Abort> {
    let count = labeller.instance.vertex_count();
    let words = count.div_ceil(64);
    let mut enumeration = Enumeration {
        labeller,
        labels: labeller.start::<FORWARD>(),
        trails: vec![Trail::default()],
        visited: vec![0; words],
        words,
        tie_break: TIE_BREAK * least_cost / (2 * count) as f64 / u64::MAX as f64,
    };
    let (mut candidates, mut by_key) = (Vec::new(), FxHashMap::default());
    for state in 1..labeller.network.sink() {
        by_key.clear();
        enumeration.gather(state, guide, &mut candidates, &mut by_key)?;
        enumeration.keep(state, &mut candidates)?;
        // The labels grow at least with the square of the states done, so a failure shows early.
        let done = state as f64 / labeller.network.sink() as f64;
        if enumeration.trails.len() as f64 > max_labels as f64 * (EARLY_LABELS + done * done) {
            return Err(Abort::TooMuchWork);
        }
    }
    enumeration.into_pool()
}

impl Enumeration<'_> {
    fn customers(&self, label: usize) -> &[u64] {
        &self.visited[label * self.words..][..self.words]
    }

    /// The true cost of the arc from `from` to `to`, with `failures` expected at its head, and its tie-breaker.
    fn arc_cost(&self, from: usize, to: usize, failures: f64) -> f64 {
        let (from, to) = (&self.labeller.network.states[from], &self.labeller.network.states[to]);
        let amount = self.tie_break * scramble((from.vertex << 16 | to.vertex) as u64) as f64;
        let (instance, (u, v)) =
            (self.labeller.instance, driven(self.labeller.instance, from.vertex, to.vertex));
        instance.arc_cost(u, v) + failures * instance.round_trip(to.vertex) + amount
    }

    fn failures(&self, label: usize) -> f64 {
        let state = &self.labeller.network.states[self.labels.all[label].state as usize];
        if self.labeller.loads.tracked { self.labels.served[label].failures } else { state.most_failures }
    }

    /// Whether `one` is at least as good as `other`, which has the same key, in every solution.
    fn covers(&self, one: &Candidate, other: &Candidate) -> bool {
        let mut lead = other.trail.cost - one.trail.cost;
        if let (Some(first), Some(second)) = (&one.load, &other.load) {
            lead += second.prepaid - first.prepaid;
            lead = self.labeller.lead_left(
                &self.labels,
                (&one.label, first),
                (&other.label, second),
                lead,
                true,
            );
        }
        lead >= 0.0
            && one.label.length <= other.label.length
            && self.customers(one.label.parent as usize) == self.customers(other.label.parent as usize)
    }

    /// Adds `new` unless a twin covers it, and drops the twins that it covers.
    fn admit(&self, mut new: Candidate, candidates: &mut Vec<Candidate>, by_key: &mut FxHashMap<u64, usize>) {
        let mut next = by_key.get(&new.trail.key).copied();
        let mut vacant = None;
        new.twin = next;
        while let Some(at) = next {
            let twin = &mut candidates[at];
            if !twin.dropped && self.covers(twin, &new) {
                return;
            }
            twin.dropped = twin.dropped || self.covers(&new, twin);
            (vacant, next) = (vacant.or(twin.dropped.then_some(at)), twin.twin);
        }
        if let Some(at) = vacant {
            candidates[at] = Candidate { twin: candidates[at].twin, ..new };
        } else {
            if !matches!(self.labeller.instance.structure(), Structure::Opaque) {
                by_key.insert(new.trail.key, candidates.len());
            }
            candidates.push(new);
        }
    }

    fn gather(
        &self,
        state: usize,
        guide: &Labels,
        candidates: &mut Vec<Candidate>,
        by_key: &mut FxHashMap<u64, usize>,
    ) -> Result<(), Abort> {
        let (labeller, labels) = (self.labeller, &self.labels);
        let (vertex, room) = (labeller.network.states[state].vertex, labeller.threshold - guide.least[state]);
        if room == f64::NEG_INFINITY {
            return Ok(());
        }
        for (from, arc) in labeller.arcs_to::<FORWARD>(state) {
            for parent in labels.span(from).take_while(|&parent| labels.all[parent].cost + arc < room) {
                labeller.spend(4)?;
                if self.customers(parent)[vertex / 64] >> (vertex % 64) & 1 == 1 {
                    continue;
                }
                let Some(mut label) = labeller.extend::<FORWARD>(&labels.all[parent], arc, state) else {
                    continue;
                };
                label.parent = parent as u32;
                // Tracking only raises the cost, and it can be slow.
                let completes = |label: &Label| {
                    guide.completes(label, labeller.threshold, labeller.prices, labeller.instance)
                };
                if !completes(&label) {
                    continue;
                }
                let bound = label.cost;
                let load = if labeller.loads.tracked { labeller.track(labels, &mut label) } else { None };
                if load.is_some() != labeller.loads.tracked || label.cost > bound && !completes(&label) {
                    continue;
                }
                let (before, here) = (self.trails[parent], &labeller.network.states[state]);
                let failures = load.map_or(here.most_failures, |load| load.failures) - self.failures(parent);
                let trail = Trail {
                    key: before.key ^ scramble(vertex as u64),
                    cost: before.cost + self.arc_cost(from, state, failures),
                };
                self.admit(Candidate { label, trail, load, twin: None, dropped: false }, candidates, by_key);
            }
        }
        Ok(())
    }

    fn keep(&mut self, state: usize, candidates: &mut Vec<Candidate>) -> Result<(), Abort> {
        let (first, vertex) = (self.labels.all.len(), self.labeller.network.states[state].vertex);
        let mut order: Vec<_> = candidates
            .iter()
            .enumerate()
            .filter(|(_, candidate)| !candidate.dropped)
            .map(|(index, candidate)| (sort_key(candidate.label.cost), index))
            .collect();
        order.sort_unstable();
        for Candidate { label, trail, load, .. } in order.into_iter().map(|entry| &candidates[entry.1]) {
            let (parent, own) = (label.parent as usize * self.words, self.visited.len());
            self.visited.extend_from_within(parent..parent + self.words);
            self.visited[own + vertex / 64] |= 1 << (vertex % 64);
            self.labeller.keep(&mut self.labels, *label, *load)?;
            self.trails.push(*trail);
        }
        candidates.clear();
        self.labels.close(state, first);
        Ok(())
    }

    fn into_pool(self) -> Result<Pool, Abort> {
        let Labeller { network, instance, loads, threshold, .. } = *self.labeller;
        let mut cheapest: FxHashMap<&[u64], (f64, usize)> = FxHashMap::default();
        for state in network.tails(network.sink()).iter().map(|&state| state as usize) {
            let room = threshold - self.labeller.way_home(state);
            for label in self.labels.span(state).take_while(|&label| self.labels.all[label].cost < room) {
                let closing = self.labeller.closing(&self.labels, label);
                self.labeller.spend(if matches!(instance.structure(), Structure::Opaque) {
                    OPAQUE_WORK
                } else {
                    0
                })?;
                if self.labels.all[label].cost + closing >= room {
                    continue;
                }
                let prepaid = self.labels.served.get(label).map_or(0.0, |served| served.prepaid);
                let cost =
                    self.trails[label].cost + prepaid + closing + self.arc_cost(state, network.sink(), 0.0);
                let best = cheapest.entry(self.customers(label)).or_insert((cost, label));
                if cost < best.0 {
                    *best = (cost, label);
                }
            }
        }
        let mut ends: Vec<usize> = cheapest.into_values().map(|best| best.1).collect();
        ends.sort_unstable();
        let (mut pool, mut known) = (Pool::default(), Default::default());
        for stops in ends.into_iter().map(|label| self.labels.stops(network, label)) {
            pool.push(&stops, loads.recourse(instance, &stops, &mut known));
        }
        Ok(pool)
    }
}
