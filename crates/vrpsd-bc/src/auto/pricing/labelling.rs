//! The labelling algorithm: one sweep over the states in either direction, pruned by the other's bounds.

use std::cell::Cell;
use std::ops::Range;

use lp_backend::{Budget, Stop};
use vrpsd_model::{Instance, Restocking};

use super::labels::{Arrival, Label, Labels, Served};
use super::loads::Loads;
use super::memory::Step;
use super::network::Network;
use crate::auto::master::prices::Prices;

pub const FORWARD: bool = true;
pub const BACKWARD: bool = false;
/// The budget is checked after about this much work.
const CHECK_PERIOD: u64 = 100_000;

/// A label not yet kept, with its load if that is tracked.
type Candidate = (Label, Option<Served>);

/// Why a sweep gave no answer.
#[derive(Debug)]
pub enum Abort {
    Stopped(Stop),
    TooMuchWork,
}

/// One network under one set of prices.
pub struct Labeller<'a> {
    pub instance: &'a Instance,
    pub loads: &'a Loads,
    pub network: &'a Network,
    pub steps: &'a [Step],
    pub prices: &'a Prices,
    pub budget: &'a Budget,
    /// Whether forward labels pay their true recourse where the network only bounds it.
    pub tracked: bool,
    /// Whether new labels keep to the limit on the length.
    pub measured: Cell<bool>,
    /// Only routes with a reduced cost below this matter.
    pub threshold: f64,
    /// Arcs scanned, labels made and labels compared.
    pub work: Cell<u64>,
    pub work_limit: u64,
}

impl Labeller<'_> {
    pub fn spend(&self, work: usize) -> Result<(), Abort> {
        let before = self.work.replace(self.work.get() + work as u64);
        if before / CHECK_PERIOD != self.work.get() / CHECK_PERIOD {
            self.budget.check().map_err(Abort::Stopped)?;
        }
        if self.work.get() > self.work_limit { Err(Abort::TooMuchWork) } else { Ok(()) }
    }

    /// Labels with just the empty route, at the source or the sink.
    pub fn start<const FORWARD: bool>(&self) -> Labels {
        let (mut labels, state) = (Labels::new(self.network), if FORWARD { 0 } else { self.network.sink() });
        labels.all.push(Label { state: state as u32, ..Label::default() });
        labels.served.push(Served::default());
        let at_depot = |policy: &Restocking| Arrival { costs: vec![0.0; policy.levels() + 1], least: 0.0 };
        labels.arrivals.extend(self.instance.restocking().map(at_depot));
        labels.close(state, 0);
        labels
    }

    /// The states from which labels come to `state`, each with a lower bound on the arc's reduced cost.
    #[inline]
    pub fn arcs_to<const FORWARD: bool>(&self, state: usize) -> impl ExactSizeIterator<Item = (usize, f64)> {
        let states = &self.network.states;
        let (here, edges) = (&states[state], self.prices.arcs_at::<FORWARD>(states[state].vertex));
        let others = if FORWARD { self.network.tails(state) } else { self.network.heads(state) };
        others.iter().map(move |&from| {
            let there = &states[from as usize];
            (
                from as usize,
                edges[there.vertex] + if FORWARD { there.recourse_to(here) } else { here.recourse_to(there) },
            )
        })
    }

    /// Bounds `states` by shortest paths, which ignore memories and subset-row cuts.
    pub fn bound<const FORWARD: bool>(&self, labels: &mut Labels, states: Range<usize>) -> Result<(), Abort> {
        for state in in_order::<FORWARD>(states) {
            let arcs = self.arcs_to::<FORWARD>(state);
            self.spend(arcs.len() / 4)?;
            labels.least[state] = arcs.fold(f64::INFINITY, |least, (from, arc)| {
                let cost = labels.least[from] + arc;
                if cost < least { cost } else { least }
            });
        }
        Ok(())
    }

    /// Extends `label` over an arc into `state`, unless its memory or its length forbids that.
    /// Its parent is left to the caller.
    #[inline]
    pub fn extend<const FORWARD: bool>(&self, label: &Label, arc: f64, state: usize) -> Option<Label> {
        let (from, to) =
            (self.network.states[label.state as usize].vertex, self.network.states[state].vertex);
        let step = &self.steps[to * self.instance.vertex_count() + from];
        if label.memory & step.forbidden != 0 {
            return None;
        }
        let length = if self.measured.get() {
            self.loads.lengthened::<FORWARD>(self.instance, label.length, from, to)?
        } else {
            0.0
        };
        let memory = (label.memory & step.kept) | step.added;
        let mut next = Label {
            cost: label.cost + arc,
            length,
            parent: 0,
            state: state as u32,
            memory,
            remainders: label.remainders,
        };
        if self.prices.has_subset_rows() {
            let (penalty, remainders) = self.prices.visit(&label.remainders, if FORWARD { to } else { from });
            next.cost += penalty;
            next.remainders = if FORWARD { remainders } else { self.prices.remember(&remainders, to) };
        }
        Some(next)
    }

    /// Offers `accept` each extension into `state` that costs less than `room`; it answers with the room left.
    #[inline]
    fn extensions<const FORWARD: bool>(
        &self,
        labels: &Labels,
        state: usize,
        mut room: f64,
        mut accept: impl FnMut(Candidate) -> f64,
    ) -> Result<(), Abort> {
        if room == f64::NEG_INFINITY {
            return Ok(());
        }
        let tracked = FORWARD && self.tracked;
        let arcs = self.arcs_to::<FORWARD>(state);
        let mut work = arcs.len() / 2;
        for (from, arc) in arcs {
            if labels.least[from] + arc >= room {
                continue;
            }
            for parent in labels.span(from) {
                if labels.all[parent].cost + arc >= room {
                    break;
                }
                work += 2;
                let Some(mut label) = self.extend::<FORWARD>(&labels.all[parent], arc, state) else {
                    continue;
                };
                label.parent = parent as u32;
                let load = if tracked { self.track(labels, &mut label) } else { None };
                if label.cost < room && load.is_some() == tracked {
                    room = accept((label, load));
                }
            }
        }
        self.spend(work)
    }

    /// Gives `states` all the undominated labels that `guide` can complete.
    pub fn sweep<const FORWARD: bool>(
        &self,
        labels: &mut Labels,
        states: Range<usize>,
        guide: &Labels,
    ) -> Result<(), Abort> {
        let (mut candidates, mut order) = (Vec::new(), Vec::new());
        for state in in_order::<FORWARD>(states) {
            let (first, mut room) = (labels.all.len(), self.threshold - guide.least[state]);
            candidates.clear();
            self.extensions::<FORWARD>(labels, state, room, |candidate| {
                // A label that remembers nobody dominates all that cost more than it and its remainders.
                if let (Label { cost, memory: 0, length: 0.0, remainders, .. }, None) = candidate {
                    room = room.min(
                        cost + self.prices.penalty_up_to(remainders.above(&Default::default()), room - cost),
                    );
                }
                candidates.push(candidate);
                room
            })?;
            let costs = candidates.iter().map(|candidate| candidate.0.cost).zip(0_usize..);
            order.clear();
            order.extend(costs.filter(|entry| entry.0 <= room).map(|(cost, at)| (sort_key(cost), at)));
            order.sort_unstable_by_key(|entry| entry.0);
            for (label, load) in order.iter().map(|entry| &candidates[entry.1]) {
                let loads = |at: usize| load.as_ref().map(|load| (&labels.served[at], load));
                let dominator = labels.all[first..].iter().zip(first..).position(|(cheaper, at)| {
                    cheaper.memory & !label.memory == 0 && self.dominates(labels, cheaper, label, loads(at))
                });
                self.spend(1 + dominator.unwrap_or(labels.all.len() - first) / 3)?;
                if dominator.is_none() && guide.completes(label, self.threshold, self.prices, self.instance) {
                    self.keep(labels, *label, *load)?;
                }
            }
            labels.close(state, first);
        }
        Ok(())
    }

    /// Whether `cheaper`, which costs and remembers no more than `label`, is as good on every completion.
    #[inline]
    fn dominates(
        &self,
        labels: &Labels,
        cheaper: &Label,
        label: &Label,
        loads: Option<(&Served, &Served)>,
    ) -> bool {
        if cheaper.length > label.length {
            return false;
        }
        let mut lead = label.cost - cheaper.cost;
        if let Some((lighter, load)) = loads {
            lead = self.lead_left(labels, (cheaper, lighter), (label, load), lead, false);
        }
        lead >= 0.0
            && (!self.prices.has_subset_rows()
                || self.prices.penalty_up_to(cheaper.remainders.above(&label.remainders), lead) <= lead)
    }

    /// What a forward label at `state` still pays if it returns to the depot now.
    pub fn way_home(&self, state: usize) -> f64 {
        let state = &self.network.states[state];
        let failures = if self.tracked { state.most_failures } else { state.least_failures };
        self.prices.arcs_at::<FORWARD>(0)[state.vertex] + failures * state.round_trip
    }

    /// The best route from each state that may end one, if its reduced cost is negative: that cost and its last label.
    pub fn finish(&self, forward: &Labels) -> Vec<(f64, usize)> {
        let ends = self.network.tails(self.network.sink()).iter().map(|&state| state as usize);
        let best = ends.map(|state| {
            let (mut best, home) = ((0.0, 0), self.way_home(state));
            for label in forward.span(state) {
                let cost = forward.all[label].cost + home;
                if cost >= best.0 {
                    break;
                }
                best = std::cmp::min_by(best, (cost + self.closing(forward, label), label), |a, b| {
                    a.0.total_cmp(&b.0)
                });
            }
            best
        });
        best.filter(|end| end.0 < 0.0).collect()
    }

    /// Exact forward labels at every state.
    pub fn forward(&self) -> Result<Labels, Abort> {
        let sink = self.network.sink();
        // Labels that are tracked or measured rarely dominate each other, so they need a guide all the way,
        // and one that is neither.
        let measured = self.measured.replace(false);
        let middle = if self.tracked || measured { 1 } else { self.network.middle() };
        let (mut bounds, mut backward) = (self.start::<FORWARD>(), self.start::<BACKWARD>());
        // Backward labels on the heavy states leave few forward labels alive there.
        let guided = (self.bound::<FORWARD>(&mut bounds, 1..sink))
            .and_then(|()| self.sweep::<BACKWARD>(&mut backward, middle..sink, &bounds))
            .and_then(|()| self.bound::<BACKWARD>(&mut backward, 1..middle));
        self.measured.set(measured);
        guided?;
        let mut forward = self.start::<FORWARD>();
        self.sweep::<FORWARD>(&mut forward, 1..sink, &backward)?;
        Ok(forward)
    }

    /// The backward labels of the routes below the threshold.
    pub fn backward(&self, forward: &Labels) -> Result<Labels, Abort> {
        let mut backward = self.start::<BACKWARD>();
        self.sweep::<BACKWARD>(&mut backward, 1..self.network.sink(), forward)?;
        Ok(backward)
    }

    /// The network of the arcs that lie on a route below the threshold, and the backward labels of such routes.
    pub fn fix(&self, forward: &Labels) -> Result<(Network, Labels), Abort> {
        let backward = self.backward(forward)?;
        let mut aborted = Ok(());
        let network = self.network.filtered(self.instance, self.loads, |tail, head| {
            let (from, to) = (&self.network.states[tail], &self.network.states[head]);
            let arc = self.prices.arcs_at::<FORWARD>(to.vertex)[from.vertex] + from.recourse_to(to);
            let room = self.threshold - forward.least[tail] - arc;
            let mut suffixes = backward.all[backward.span(head)].iter().take_while(|label| label.cost < room);
            aborted.is_ok()
                && suffixes.any(|label| {
                    aborted = self.spend(2);
                    self.extend::<BACKWARD>(label, arc, tail).is_some_and(|label| {
                        forward.completes(&label, self.threshold, self.prices, self.instance)
                    })
                })
        });
        aborted.map(|()| (network, backward))
    }
}

fn in_order<const FORWARD: bool>(states: Range<usize>) -> impl Iterator<Item = usize> {
    let Range { start, end } = states;
    (start..end).map(move |state| if FORWARD { state } else { end - 1 - (state - start) })
}

/// An integer that sorts as `cost` does.
#[inline]
pub fn sort_key(cost: f64) -> i64 {
    let bits = cost.to_bits() as i64;
    bits ^ (((bits >> 63) as u64) >> 1) as i64
}
