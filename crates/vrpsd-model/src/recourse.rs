//! What drivers do about demands that they cannot meet, and what a route then costs.

mod days;
mod moments;
mod restocking;
mod rule;
mod tails;
mod units;

use std::fmt;

pub(crate) use days::drive;
pub(crate) use moments::Failures;
pub use restocking::{Leaving, Restocking};
pub use rule::RestockRule;

use crate::{DemandLaw, Instance};

/// When a driver goes back to the depot.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Recourse {
    /// Only on a failure: from the customer whose demand cannot be met, and back there.
    #[default]
    Classical,
    /// Also between two stops, whenever that lowers the expected cost; see [`Restocking`].
    Restocking,
}

impl fmt::Display for Recourse {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Classical => "classical",
            Self::Restocking => "restocking",
        })
    }
}

/// What a solver may assume of a route's [surcharge](Instance::surcharge), beyond that it is not negative.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Structure<'a> {
    /// Each stop pays its [round trip](Instance::round_trip) for the failures that it adds, and the
    /// [failures so far](Instance::expected_failures) follow from the mean and variance served.
    Moments,
    /// The same, but the [failures so far](Instance::failures_of) depend on who was served.
    Sets,
    /// It follows from a recursion over the load left, from the last stop to the first.
    Recursion(&'a Restocking),
    /// Nothing: it is known only for a whole route.
    Opaque,
}

impl Instance {
    /// Sets the recourse policy.
    #[must_use]
    pub fn with_recourse(mut self, recourse: Recourse) -> Self {
        self.recourse = recourse;
        self.derived()
    }

    /// The recourse policy.
    pub fn recourse(&self) -> Recourse {
        self.recourse
    }

    /// The recursion behind [`Recourse::Restocking`], if that is the policy.
    pub fn restocking(&self) -> Option<&Restocking> {
        self.restocking.as_deref()
    }

    /// How the recourse along a route is made up.
    pub fn structure(&self) -> Structure<'_> {
        match (self.restocking(), self.law()) {
            (None, DemandLaw::Scenarios) => Structure::Sets,
            (None, _) => Structure::Moments,
            (Some(_), DemandLaw::Scenarios) => Structure::Opaque,
            (Some(restocking), _) => Structure::Recursion(restocking),
        }
    }

    /// The expected failures of a vehicle that serves these customers and never restocks.
    pub fn failures_of(&self, customers: &[usize]) -> f64 {
        match self.law() {
            DemandLaw::Scenarios => days::failures(self, customers, |trips| trips),
            _ => self.expected_failures(self.load(customers), self.total_variance(customers)),
        }
    }

    /// The probability that the total demand of a route exceeds the capacity.
    pub fn failure_probability(&self, route: &[usize]) -> f64 {
        match self.law() {
            DemandLaw::Scenarios => days::failures(self, route, |trips| trips.min(1.0)),
            law => law.overflow_probability(self.load(route), self.total_variance(route), self.capacity()),
        }
    }

    /// All that a route adds to the objective, driven in the order given: travel, recourse and its vehicle.
    pub fn route_cost(&self, route: &[usize]) -> f64 {
        along(route, |u, v| self.arc_cost(u, v)) + self.surcharge(route)
    }

    /// What a route costs beyond its [arcs](Self::arc_cost). It is never negative. It equals the
    /// [recourse](Self::recourse_cost), unless a restocking driver finds the way by the depot shorter than a leg.
    pub fn surcharge(&self, route: &[usize]) -> f64 {
        match self.structure() {
            Structure::Moments => self.recourse_by_moments(route),
            Structure::Sets => days::classical(self, route),
            Structure::Recursion(restocking) => restocking.solve(self, route, |_| {}),
            Structure::Opaque => self.restock_plan(route).0,
        }
    }

    /// The surcharge of a route, and the rule for each of its stops. The classical policy has no rules.
    pub(crate) fn restock_plan(&self, route: &[usize]) -> (f64, Vec<RestockRule>) {
        let Some(restocking) = self.restocking() else { return (self.surcharge(route), Vec::new()) };
        let mut rules = Vec::new();
        let expected = restocking.solve(self, route, |leaving| rules.push(restocking.rule(leaving)));
        rules.reverse();
        if self.law() != DemandLaw::Scenarios {
            return (expected, rules);
        }
        // The rules take demands as independent, so on correlated days they can do more harm than good.
        let never = vec![RestockRule::default(); route.len()];
        let [with, without] = [&rules, &never].map(|rules| self.surcharge_on_days(route, rules));
        if with <= without { (with, rules) } else { (without, never) }
    }

    /// The expected length that trips to the depot add, driving in the order given.
    pub fn recourse_cost(&self, route: &[usize]) -> f64 {
        self.surcharge(route) - self.shortcuts(route)
    }

    /// The [recourse](Self::recourse_cost) of a route driven from its last customer to its first.
    pub fn reverse_recourse_cost(&self, route: &[usize]) -> f64 {
        self.recourse_cost(&reversed(route))
    }

    /// What a route would save if driven the other way. It is infinite if only that way is short enough, and
    /// minus infinity if that way is too long.
    pub fn saving_if_reversed(&self, route: &[usize]) -> f64 {
        let back = reversed(route);
        match [route, &back].map(|stops| self.allows_length(self.route_length(stops))) {
            [_, false] => f64::NEG_INFINITY,
            [false, true] => f64::INFINITY,
            _ if self.is_symmetric() => self.surcharge(route) - self.surcharge(&back),
            _ => self.route_cost(route) - self.route_cost(&back),
        }
    }
}

/// The total over the legs of a route, from the depot and back to it.
#[inline]
pub(crate) fn along(route: &[usize], leg: impl Fn(usize, usize) -> f64) -> f64 {
    let (total, last) = route.iter().fold((0.0, 0), |(total, u), &v| (total + leg(u, v), v));
    total + leg(last, 0)
}

fn reversed(route: &[usize]) -> Vec<usize> {
    route.iter().rev().copied().collect()
}
