//! Solutions, which exist only once they are checked and costed.

use crate::recourse::along;
use crate::{DemandLaw, Fleet, Instance, RestockRule};

/// One way in which a list of routes is not a solution. Routes are counted from 0, and shown from 1.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// A stop is the depot, or no vertex at all.
    #[error("route {} visits {vertex}, which is not a customer", route + 1)]
    NotACustomer {
        /// The route.
        route: usize,
        /// The stop.
        vertex: usize,
    },
    /// A customer is on no route.
    #[error("customer {0} is not visited")]
    Missing(usize),
    /// A customer is visited again.
    #[error("customer {customer} is visited on route {} and again on route {}", first + 1, again + 1)]
    Repeated {
        /// The customer.
        customer: usize,
        /// The route of its first visit.
        first: usize,
        /// The route of the further visit.
        again: usize,
    },
    /// A route has no stop.
    #[error("route {} is empty", .0 + 1)]
    EmptyRoute(usize),
    /// A route's mean load does not fit.
    #[error("route {} has a mean load of {load}, above the capacity of {capacity}", route + 1)]
    Overloaded {
        /// The route.
        route: usize,
        /// Its mean load.
        load: f64,
        /// The capacity.
        capacity: f64,
    },
    /// The number of routes is not that of the fixed fleet.
    #[error("the number of routes is {routes}, but must be exactly {vehicles}")]
    FleetSize {
        /// The number of routes.
        routes: usize,
        /// The size of the fleet.
        vehicles: usize,
    },
    /// There are more routes than vehicles.
    #[error("the number of routes is {routes}, but must be at most {vehicles}")]
    TooManyRoutes {
        /// The number of routes.
        routes: usize,
        /// The size of the fleet.
        vehicles: usize,
    },
    /// A route's planned length, with its service times, is over the limit.
    #[error("route {} has a planned length of {length}, above the limit of {limit}", route + 1)]
    TooLong {
        /// The route.
        route: usize,
        /// Its planned length.
        length: f64,
        /// The limit.
        limit: f64,
    },
}

/// Everything that keeps a list of routes from being a solution.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{}{}", faults[0], if faults.len() > 1 { format!(" (and {} more)", faults.len() - 1) } else { String::new() })]
pub struct InvalidSolution {
    faults: Vec<Fault>,
}

impl InvalidSolution {
    /// The faults; there is at least one.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }
}

/// Feasible routes in driving order, with their costs.
#[derive(Clone, Debug, PartialEq)]
pub struct Solution {
    routes: Vec<Vec<usize>>,
    rules: Vec<Vec<RestockRule>>,
    recourse_costs: Vec<f64>,
    travel_cost: f64,
    vehicle_cost: f64,
    /// The part of the objective that every day has, and the rest.
    pub(crate) arc_costs: f64,
    surcharge: f64,
}

impl Solution {
    /// Checks the routes, and costs them in the directions given.
    pub fn new(instance: &Instance, routes: Vec<Vec<usize>>) -> Result<Self, InvalidSolution> {
        check(instance, &routes, |_| true)?;
        Ok(Self::costed(instance, routes, &[]))
    }

    /// Turns each route the cheaper way among those that are short enough, then checks and costs them.
    pub fn best_directions(
        instance: &Instance,
        mut routes: Vec<Vec<usize>>,
    ) -> Result<Self, InvalidSolution> {
        check(instance, &routes, |fault| !matches!(fault, Fault::TooLong { .. }))?;
        for route in routes.iter_mut().filter(|route| instance.saving_if_reversed(route) > 0.0) {
            route.reverse();
        }
        Self::new(instance, routes)
    }

    /// Costs a plan on scenarios that it was not made from, whose mean loads therefore need not fit.
    ///
    /// With restocking, a route that has a rule for each stop in `rules` follows those.
    pub fn replayed(
        instance: &Instance,
        routes: Vec<Vec<usize>>,
        rules: &[Vec<RestockRule>],
    ) -> Result<Self, InvalidSolution> {
        check(instance, &routes, |fault| !matches!(fault, Fault::Overloaded { .. }))?;
        let follows = instance.law() == DemandLaw::Scenarios && instance.restocking().is_some();
        Ok(Self::costed(instance, routes, if follows { rules } else { &[] }))
    }

    fn costed(instance: &Instance, routes: Vec<Vec<usize>>, given: &[Vec<RestockRule>]) -> Self {
        let plan = |(index, route): (usize, &Vec<usize>)| match given.get(index) {
            Some(rules) if rules.len() == route.len() => {
                (instance.surcharge_on_days(route, rules), rules.clone())
            }
            _ => instance.restock_plan(route),
        };
        let (surcharges, rules): (Vec<f64>, _) = routes.iter().enumerate().map(plan).unzip();
        Self {
            rules,
            recourse_costs: routes
                .iter()
                .zip(&surcharges)
                .map(|(route, cost)| cost - instance.shortcuts(route))
                .collect(),
            travel_cost: routes.iter().map(|route| instance.travel_cost(route)).sum(),
            vehicle_cost: routes.len() as f64 * instance.vehicle_cost(),
            arc_costs: routes.iter().map(|route| along(route, |u, v| instance.arc_cost(u, v))).sum(),
            surcharge: surcharges.iter().sum(),
            routes,
        }
    }

    /// The customers of each route in driving order, without the depot.
    pub fn routes(&self) -> &[Vec<usize>] {
        &self.routes
    }

    /// The planned length of all routes.
    pub fn travel_cost(&self) -> f64 {
        self.travel_cost
    }

    /// For each route, when to restock after each of its stops. The classical policy has no rules.
    pub fn restock_rules(&self) -> &[Vec<RestockRule>] {
        &self.rules
    }

    /// The expected length that all trips to the depot add.
    pub fn recourse_cost(&self) -> f64 {
        self.recourse_costs.iter().sum()
    }

    /// The same for each route.
    pub fn recourse_costs(&self) -> &[f64] {
        &self.recourse_costs
    }

    /// The cost of the vehicles used.
    pub fn vehicle_cost(&self) -> f64 {
        self.vehicle_cost
    }

    /// Travel, recourse and vehicles together.
    pub fn objective(&self) -> f64 {
        // Travel and recourse would cancel where a restocking driver avoids a forbidden road.
        self.arc_costs + self.surcharge
    }
}

fn check(
    instance: &Instance,
    routes: &[Vec<usize>],
    counts: fn(&Fault) -> bool,
) -> Result<(), InvalidSolution> {
    let mut faults = Vec::new();
    let mut route_of = vec![None; instance.vertex_count()];
    for (route, stops) in routes.iter().enumerate() {
        let mut load = 0.0;
        for &vertex in stops {
            if !instance.customers().contains(&vertex) {
                faults.push(Fault::NotACustomer { route, vertex });
                continue;
            }
            load += instance.mean(vertex);
            match route_of[vertex] {
                Some(first) => faults.push(Fault::Repeated { customer: vertex, first, again: route }),
                None => route_of[vertex] = Some(route),
            }
        }
        if stops.is_empty() {
            faults.push(Fault::EmptyRoute(route));
        } else if !instance.fits(load) {
            faults.push(Fault::Overloaded { route, load, capacity: instance.capacity() });
        }
        if let Some(limit) = instance.max_length()
            && stops.iter().all(|v| instance.customers().contains(v))
            && let length = instance.route_length(stops)
            && !instance.allows_length(length)
        {
            faults.push(Fault::TooLong { route, length, limit });
        }
    }
    faults.extend(instance.customers().filter(|&v| route_of[v].is_none()).map(Fault::Missing));
    match (instance.fleet(), routes.len()) {
        (Fleet::Exactly(vehicles), routes) if routes != vehicles => {
            faults.push(Fault::FleetSize { routes, vehicles })
        }
        (Fleet::AtMost(vehicles), routes) if routes > vehicles => {
            faults.push(Fault::TooManyRoutes { routes, vehicles })
        }
        _ => {}
    }
    faults.retain(counts);
    if faults.is_empty() { Ok(()) } else { Err(InvalidSolution { faults }) }
}
