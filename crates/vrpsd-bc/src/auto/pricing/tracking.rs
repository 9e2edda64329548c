//! What forward labels carry where the network only bounds a route's cost.
//!
//! | [`Structure`] | A label pays | Of two labels, one may replace the other |
//! |---|---|---|
//! | `Moments` | Its true recourse | If it leads by the failures that its other load could add |
//! | `Sets` | Its true recourse | Only on the same customers |
//! | `Recursion` | The least cost over all loads left | If it leads by the expected difference of those costs |
//! | `Opaque` | Its arcs, and the rest at the end | Never |

use vrpsd_model::{Leaving, Restocking, Structure};

use super::labelling::{Abort, FORWARD, Labeller};
use super::labels::{Arrival, Label, Labels, Served};
use super::network::CANCELLATION;

/// Means that differ by less than this, relatively, differ only by the order of summation.
const SAME_MEAN: f64 = 1e-14;
/// The bytes that the labels of one sweep may take for their costs by load.
const MAX_ARRIVAL_BYTES: usize = 600 << 20;

/// A tracked label, kept or not.
pub type Tracked<'a> = (&'a Label, &'a Served);

impl Labeller<'_> {
    fn vertex(&self, label: &Label) -> usize {
        self.network.states[label.state as usize].vertex
    }

    /// Replaces the arc's bound in `next`, just extended from its parent, by what is now known of the true cost.
    /// `None` on overload.
    ///
    /// A tracked label's cost is its true cost less `most_failures · round_trip` of its state.
    #[inline]
    pub fn track(&self, labels: &Labels, next: &mut Label) -> Option<Served> {
        let (instance, parent) = (self.instance, next.parent as usize);
        let (before, states) = (labels.served[parent], &self.network.states);
        let (there, here) = (&states[labels.all[parent].state as usize], &states[next.state as usize]);
        let mut served = Served { demand: before.demand.plus(instance, here.vertex), ..before };
        if !instance.fits(served.demand.mean) {
            return None;
        }
        match instance.structure() {
            Structure::Moments => {
                served.failures = served.demand.failures(instance);
                next.cost += there.most_failures * there.round_trip - there.recourse_to(here)
                    + here.round_trip
                        * (served.failures - before.failures - here.most_failures * (1.0 + CANCELLATION));
            }
            Structure::Sets => {
                served.failures = self.failures_of_set(labels, next);
                next.cost += instance.round_trip(here.vertex) * (served.failures - before.failures);
            }
            Structure::Recursion(policy) => {
                served.prepaid = self.leaving(policy, labels, next).least(labels.arrivals[parent].least);
                next.cost += served.prepaid - before.prepaid;
            }
            _ => {}
        }
        Some(served)
    }

    /// The customers of a label, in the network's order backwards.
    fn customers<'s>(&'s self, labels: &'s Labels, label: &'s Label) -> impl Iterator<Item = usize> {
        let chain = std::iter::successors(Some(label), |label| Some(&labels.all[label.parent as usize]));
        chain.map(|label| self.vertex(label)).take_while(|&vertex| vertex != 0)
    }

    fn failures_of_set(&self, labels: &Labels, label: &Label) -> f64 {
        if self.instance.fits(self.customers(labels, label).map(|v| self.loads.peaks[v]).sum()) {
            return 0.0;
        }
        let customers: Vec<usize> = self.customers(labels, label).collect();
        self.work.set(self.work.get() + (customers.len() * self.instance.scenario_count() / 40) as u64);
        self.instance.failures_of(&customers)
    }

    /// The network runs against the driver, so a label's parent is the next stop.
    #[inline]
    fn leaving<'s>(&self, policy: &Restocking, labels: &'s Labels, label: &Label) -> Leaving<'s> {
        let parent = label.parent as usize;
        policy.leave(
            self.instance,
            self.vertex(label),
            self.vertex(&labels.all[parent]),
            &labels.arrivals[parent].costs,
        )
    }

    /// Adds a label to those of its state. Only now is its own demand worth a step of the recursion.
    #[inline]
    pub fn keep(&self, labels: &mut Labels, label: Label, served: Option<Served>) -> Result<(), Abort> {
        labels.all.push(label);
        labels.served.extend(served);
        if let (Some(_), Structure::Recursion(policy)) = (served, self.instance.structure()) {
            let costs =
                policy.arrive(self.instance, self.vertex(&label), &self.leaving(policy, labels, &label));
            labels
                .arrivals
                .push(Arrival { least: costs.iter().copied().fold(f64::INFINITY, f64::min), costs });
            if labels.arrivals.len() * size_of::<f64>() * policy.levels() > MAX_ARRIVAL_BYTES {
                return Err(Abort::TooMuchWork);
            }
            self.spend(policy.levels())?;
        }
        Ok(())
    }

    /// What is left of the `lead` that `one` has over `other` at the same state, on the completion that suits
    /// `other` best. Anything negative if nothing is left. `twins` have the same customers.
    #[inline]
    pub fn lead_left(&self, labels: &Labels, one: Tracked, other: Tracked, lead: f64, twins: bool) -> f64 {
        if !twins && one.1.demand.mean > other.1.demand.mean * (1.0 + SAME_MEAN) {
            return -1.0;
        }
        match self.instance.structure() {
            Structure::Moments | Structure::Sets if twins => lead,
            Structure::Moments => match self.network.dearest_ahead[one.0.state as usize] {
                0.0 => lead,
                dearest => lead - dearest * self.loads.extra_failures(one.1.demand, other.1.demand),
            },
            Structure::Recursion(policy) => {
                let state = &self.network.states[one.0.state as usize];
                let tail = self
                    .loads
                    .demand_tail(self.loads.capacity - state.weight + self.loads.weights[state.vertex]);
                let [first, second] = [one.0, other.0].map(|label| self.leaving(policy, labels, label));
                self.lead_over_loads(lead + one.1.prepaid - other.1.prepaid, tail, |level| {
                    first.at(level) - second.at(level)
                })
            }
            _ => -1.0,
        }
    }

    /// Let the route of `one` restock as that of `other` does before this stop. Whatever it does, a vehicle that has
    /// served x units has at least `levels − x` left, and `tail` bounds the chance of each x from above.
    fn lead_over_loads(&self, mut lead: f64, tail: &[f64], dearer: impl Fn(usize) -> f64) -> f64 {
        let mut worst = dearer(tail.len() - 1);
        lead -= worst;
        let steps = (0..tail.len()).rev().zip(tail).take_while(|&(level, chance)| {
            let difference = dearer(level);
            if difference > worst {
                (lead, worst) = (lead - chance * (difference - worst), difference);
            }
            lead >= 0.0
        });
        self.work.set(self.work.get() + steps.count() as u64 / 8);
        lead
    }

    /// What the forward label at `index` pays on returning to the depot, beyond [its state's](Self::way_home).
    /// Infinite if the route is then too long.
    pub fn closing(&self, labels: &Labels, index: usize) -> f64 {
        let label = &labels.all[index];
        if self.loads.lengthened::<FORWARD>(self.instance, label.length, self.vertex(label), 0).is_none() {
            return f64::INFINITY;
        }
        let Some(served) = labels.served.get(index).filter(|_| self.tracked) else { return 0.0 };
        match self.instance.structure() {
            Structure::Moments | Structure::Sets => 0.0,
            Structure::Recursion(policy) => labels.arrivals[index].costs[policy.levels()] - served.prepaid,
            _ => {
                let mut route: Vec<usize> = self.customers(labels, label).collect();
                route.reverse();
                self.instance.surcharge(&route)
            }
        }
    }
}
