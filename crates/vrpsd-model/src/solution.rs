//! Solutions, which exist only once they are checked and costed.

use crate::{Fleet, Instance};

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
    travel_cost: f64,
    recourse_cost: f64,
}

impl Solution {
    /// Checks the routes, and costs them in the directions given.
    pub fn new(instance: &Instance, routes: Vec<Vec<usize>>) -> Result<Self, InvalidSolution> {
        check(instance, &routes)?;
        let travel_cost = routes.iter().map(|route| instance.travel_cost(route)).sum();
        let recourse_cost = routes.iter().map(|route| instance.recourse_cost(route)).sum();
        Ok(Self { routes, travel_cost, recourse_cost })
    }

    /// Checks the routes, turns each the way that has less recourse, and costs them.
    pub fn best_directions(
        instance: &Instance,
        mut routes: Vec<Vec<usize>>,
    ) -> Result<Self, InvalidSolution> {
        check(instance, &routes)?;
        for route in &mut routes {
            if instance.reverse_recourse_cost(route) < instance.recourse_cost(route) {
                route.reverse();
            }
        }
        Self::new(instance, routes)
    }

    /// The customers of each route in driving order, without the depot.
    pub fn routes(&self) -> &[Vec<usize>] {
        &self.routes
    }

    /// The planned length of all routes.
    pub fn travel_cost(&self) -> f64 {
        self.travel_cost
    }

    /// The expected length of all trips to the depot that failures cause.
    pub fn recourse_cost(&self) -> f64 {
        self.recourse_cost
    }

    /// Travel plus recourse.
    pub fn objective(&self) -> f64 {
        self.travel_cost + self.recourse_cost
    }
}

fn check(instance: &Instance, routes: &[Vec<usize>]) -> Result<(), InvalidSolution> {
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
    }
    faults.extend(instance.customers().filter(|&v| route_of[v].is_none()).map(Fault::Missing));
    if let Fleet::Exactly(vehicles) = instance.fleet()
        && vehicles != routes.len()
    {
        faults.push(Fault::FleetSize { routes: routes.len(), vehicles });
    }
    if faults.is_empty() { Ok(()) } else { Err(InvalidSolution { faults }) }
}
