//! Routes under construction, which may be overloaded or too long, and the cost of inserting a customer into them.

use std::cell::RefCell;

use vrpsd_model::{Instance, Structure};

use super::failures::FailureTable;
use crate::surcharges::Surcharges;

/// A route that seems less likely to fail than this is not worth costing exactly.
const SAFE: f64 = 1e-6;

#[derive(Debug, Default)]
pub(super) struct Route {
    pub stops: Vec<usize>,
    pub load: f64,
    pub variance: f64,
    /// The planned length, if there is a limit on it.
    pub length: f64,
    /// The whole cost, as of the last [`Costing::settle`].
    pub cost: f64,
    /// The overload and the overrun together, as of then.
    pub excess: f64,
}

// Written out so that `clone_from` reuses the allocation: the search copies routes on every step.
impl Clone for Route {
    fn clone(&self) -> Self {
        Self { stops: self.stops.clone(), ..*self }
    }

    fn clone_from(&mut self, other: &Self) {
        self.stops.clone_from(&other.stops);
        (self.load, self.variance, self.length) = (other.load, other.variance, other.length);
        (self.cost, self.excess) = (other.cost, other.excess);
    }
}

/// Insertions are chosen by the classical recourse of independent demands. Where the instance has another,
/// finished routes are costed by that.
pub(super) struct Costing<'a> {
    pub instance: &'a Instance,
    failures: FailureTable,
    /// The cost of a round trip to the depot from each vertex.
    round_trip: Vec<f64>,
    variances: Vec<f64>,
    surcharges: Option<RefCell<Surcharges>>,
}

impl<'a> Costing<'a> {
    pub fn new(instance: &'a Instance) -> Self {
        let likeness =
            (!matches!(instance.structure(), Structure::Moments)).then(|| instance.classical_likeness());
        let (steering, vertices) = (likeness.as_ref().unwrap_or(instance), 0..instance.vertex_count());
        Self {
            instance,
            failures: FailureTable::new(steering),
            round_trip: vertices.clone().map(|v| instance.round_trip(v)).collect(),
            variances: vertices.map(|v| steering.variance(v)).collect(),
            surcharges: likeness.as_ref().map(|_| RefCell::default()),
        }
    }

    pub fn overload(&self, load: f64) -> f64 {
        if self.instance.fits(load) { 0.0 } else { load - self.instance.capacity() }
    }

    /// The length over the limit, in units of load: a whole limit too long counts as a whole vehicle too heavy.
    fn overrun(&self, length: f64) -> f64 {
        let limit = self.instance.max_length().filter(|_| !self.instance.allows_length(length));
        limit.map_or(0.0, |limit| (length - limit) * self.instance.capacity() / limit.max(1e-3 * length))
    }

    fn length(&self, stops: &[usize]) -> f64 {
        self.instance.max_length().map_or(0.0, |_| self.instance.route_length(stops))
    }

    pub fn weigh(&self, route: &mut Route) {
        route.load = route.stops.iter().map(|&v| self.instance.mean(v)).sum();
        route.variance = route.stops.iter().map(|&v| self.variances[v]).sum();
        route.length = self.length(&route.stops);
    }

    pub fn insert(&self, route: &mut Route, position: usize, customer: usize) {
        route.stops.insert(position, customer);
        route.load += self.instance.mean(customer);
        route.variance += self.variances[customer];
        route.length = self.length(&route.stops);
    }

    /// Turns the route the cheaper way, unless that is further over the limit on its length, and costs it.
    pub fn settle(&self, route: &mut Route) {
        let arcs = |stops: &[usize]| {
            let legs = [0].iter().chain(stops).zip(stops.iter().chain(&[0]));
            legs.map(|(&u, &v)| self.instance.arc_cost(u, v)).sum::<f64>()
        };
        let forward = (self.length(&route.stops), arcs(&route.stops), self.surcharge(route));
        route.stops.reverse();
        let backward = match self.instance.is_symmetric() {
            true => (forward.0, forward.1, self.surcharge(route)),
            false => (self.length(&route.stops), arcs(&route.stops), self.surcharge(route)),
        };
        let rank = |way: (f64, f64, f64)| (self.overrun(way.0), way.1 + way.2);
        let turns = rank(backward) < rank(forward);
        if !turns {
            route.stops.reverse();
        }
        let way = if turns { backward } else { forward };
        (route.length, route.cost) = (way.0, way.1 + way.2);
        route.excess = self.overload(route.load) + self.overrun(route.length);
    }

    fn surcharge(&self, route: &Route) -> f64 {
        let known = self.surcharges.as_ref().filter(|_| self.failures.at(route.load, route.variance) > SAFE);
        known.map_or_else(
            || self.recourse(&route.stops),
            |known| known.borrow_mut().of(self.instance, &route.stops),
        )
    }

    fn recourse(&self, stops: &[usize]) -> f64 {
        let (mut load, mut variance, mut before, mut total) = (0.0, 0.0, 0.0, 0.0);
        for &v in stops {
            load += self.instance.mean(v);
            variance += self.variances[v];
            let after = self.failures.at(load, variance);
            total += self.round_trip[v] * (after - before);
            before = after;
        }
        total
    }

    /// The cheapest position for `customer` that `consider` lets through, if it adds less than `limit`.
    /// Each unit of [overrun](Self::overrun) that it adds costs `penalty`.
    ///
    /// Walks backwards, carrying the extra recourse of the stops that the insertion would push later.
    pub fn best_insertion(
        &self,
        route: &Route,
        customer: usize,
        mut limit: f64,
        penalty: f64,
        mut consider: impl FnMut() -> bool,
    ) -> Option<(usize, f64)> {
        let instance = self.instance;
        let (mean, spread) = (instance.mean(customer), self.variances[customer]);
        let (mut load, mut variance) = (route.load, route.variance);
        let shift = |load: f64, variance: f64| {
            self.failures.at(load + mean, variance + spread) - self.failures.at(load, variance)
        };
        let (mut best, mut next, mut pushed, mut own) = (None, 0, 0.0, shift(load, variance));
        let (symmetric, limited) = (instance.is_symmetric(), instance.max_length().is_some());
        for position in (0..=route.stops.len()).rev() {
            let previous = if position == 0 { 0 } else { route.stops[position - 1] };
            // One row of the matrix stays in the cache, and a column does not.
            let there = if symmetric {
                instance.arc_cost(customer, previous)
            } else {
                instance.arc_cost(previous, customer)
            };
            let detour = there + instance.arc_cost(customer, next) - instance.arc_cost(previous, next);
            let mut added = detour + pushed + self.round_trip[customer] * own;
            if limited {
                let longer = instance.distance(previous, customer)
                    + instance.service_time(customer)
                    + instance.distance(customer, next)
                    - instance.distance(previous, next);
                added += penalty * (self.overrun(route.length + longer) - self.overrun(route.length));
            }
            if added < limit && consider() {
                (limit, best) = (added, Some((position, added)));
            }
            if own > 1e-5 {
                load -= instance.mean(previous);
                variance = (variance - self.variances[previous]).max(0.0);
                let earlier = shift(load, variance);
                pushed += self.round_trip[previous] * (own - earlier);
                own = earlier;
            }
            next = previous;
        }
        best
    }
}
