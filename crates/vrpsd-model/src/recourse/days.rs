//! Routes on days whose demands are known.

use super::RestockRule;
use crate::Instance;
use crate::instance::{certain_failures, load_limit};

/// Days are summed this many at a time, which needs no allocation and lets the compiler vectorise.
const BATCH: usize = 256;

/// What happened to one vehicle on one day.
#[derive(Clone, Copy, Default)]
pub(crate) struct Day {
    /// The cost beyond the route's [arcs](Instance::arc_cost).
    pub surcharge: f64,
    pub failed: bool,
    pub restocked: bool,
}

/// Drives a route with a rule for each stop, or with none. A vehicle that is exactly empty has not failed.
pub(crate) fn drive(
    instance: &Instance,
    route: &[usize],
    rules: &[RestockRule],
    capacity: f64,
    mut demand: impl FnMut(usize) -> f64,
) -> Day {
    let (mut day, mut served, mut trips) = (Day::default(), 0.0, 0.0);
    for (position, &v) in route.iter().enumerate() {
        served += demand(v);
        let needed = certain_failures(served, capacity);
        day.surcharge += instance.round_trip(v) * (needed - trips);
        trips = needed;
        if let Some((rule, &next)) = rules.get(position).zip(route.get(position + 1)) {
            let [direct, by_depot] = instance.ways(v, next);
            if rule.applies((trips + 1.0) * load_limit(capacity) - served) {
                (day.failed, day.restocked) = (day.failed || trips > 0.0, true);
                (day.surcharge, served, trips) = (day.surcharge + by_depot, 0.0, 0.0);
            } else {
                day.surcharge += direct;
            }
        }
    }
    Day { failed: day.failed || trips > 0.0, ..day }
}

impl Instance {
    /// The mean surcharge of a route over the scenarios, under these rules.
    pub(crate) fn surcharge_on_days(&self, route: &[usize], rules: &[RestockRule]) -> f64 {
        let on =
            |day: usize| drive(self, route, rules, self.capacity(), |v| self.scenarios(v)[day]).surcharge;
        (0..self.scenario_count()).map(on).sum::<f64>() / self.scenario_count() as f64
    }
}

/// The mean over the scenarios of `worth`, which is 0 at 0, of the trips that these customers force.
pub(super) fn failures(instance: &Instance, customers: &[usize], worth: impl Fn(f64) -> f64) -> f64 {
    let mut total = 0.0;
    each_prefix(instance, customers, |served, loads| {
        if served == customers.len() {
            total += trips(loads, instance.capacity(), &worth);
        }
    });
    total / instance.scenario_count() as f64
}

/// The classical recourse. Trips are whole numbers, so their differences are exact.
pub(super) fn classical(instance: &Instance, route: &[usize]) -> f64 {
    let (mut total, mut before) = (0.0, 0.0);
    each_prefix(instance, route, |served, loads| {
        let after = trips(loads, instance.capacity(), |trips| trips);
        total += instance.round_trip(route[served - 1]) * if served == 1 { after } else { after - before };
        before = after;
    });
    total / instance.scenario_count() as f64
}

/// For each batch of days, shows `visit` the number of customers served and the loads after each of them.
#[inline]
fn each_prefix(instance: &Instance, customers: &[usize], mut visit: impl FnMut(usize, &[f64])) {
    for first in (0..instance.scenario_count()).step_by(BATCH) {
        let loads = &mut [0.0; BATCH][..BATCH.min(instance.scenario_count() - first)];
        for (served, &v) in (1..).zip(customers) {
            loads.iter_mut().zip(&instance.scenarios(v)[first..]).for_each(|(load, demand)| *load += demand);
            visit(served, loads);
        }
    }
}

#[inline]
fn trips(loads: &[f64], capacity: f64, worth: impl Fn(f64) -> f64) -> f64 {
    let above = |limit: f64| loads.iter().map(|&load| u64::from(load > limit)).sum::<u64>();
    match above(load_limit(capacity)) {
        0 => 0.0,
        days if above(2.0 * capacity) == 0 => days as f64 * worth(1.0),
        _ => loads.iter().map(|&load| worth(certain_failures(load, capacity))).sum(),
    }
}
