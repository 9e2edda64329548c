//! One step of the search: remove strings of neighbouring customers, and insert them again greedily.
//!
//! This is Christiaens and Vanden Berghe's slack induction by string removals. An occasional 2-opt move goes
//! first, because strings alone cannot change which end of a long route carries the risk of failure.

use rand::seq::SliceRandom;
use rand::{RngExt, rngs::SmallRng};
use vrpsd_model::Fleet;

use super::plan::{Costing, Route};

const MEAN_REMOVED: f64 = 8.0;
const MAX_STRING: usize = 10;
const NEIGHBOURS: usize = 100;
const RECONNECT_CHANCE: f64 = 0.15;
/// The chance of overlooking a better position, which keeps the greedy step from repeating itself.
const BLINK_CHANCE: f64 = 0.02;

pub(super) struct Mover<'a> {
    pub costing: Costing<'a>,
    pub rng: SmallRng,
    /// The cost of one unit of overload.
    pub penalty: f64,
    /// For each customer: itself, then the others by distance.
    nearest: Vec<Vec<usize>>,
    route_of: Vec<usize>,
    touched: Vec<bool>,
    removed: Vec<usize>,
}

impl<'a> Mover<'a> {
    pub fn new(costing: Costing<'a>, rng: SmallRng, penalty: f64) -> Self {
        let instance = costing.instance;
        let nearest = (0..instance.vertex_count()).map(|v| super::nearest_customers(instance, v, NEIGHBOURS));
        let nearest =
            nearest.enumerate().map(|(v, others)| std::iter::once(v).chain(others).collect()).collect();
        let route_of = vec![0; instance.vertex_count()];
        Self { costing, rng, penalty, nearest, route_of, touched: Vec::new(), removed: Vec::new() }
    }

    /// A plan that extends some disjoint routes to every customer.
    pub fn complete(&mut self, routes: &[Vec<usize>]) -> Vec<Route> {
        let instance = self.costing.instance;
        let mut plan: Vec<_> =
            routes.iter().map(|stops| Route { stops: stops.clone(), ..Route::default() }).collect();
        if let Fleet::Exactly(vehicles) = instance.fleet() {
            plan.resize(vehicles, Route::default());
        }
        plan.truncate(instance.fleet().max_size().unwrap_or(usize::MAX));
        plan.iter_mut().for_each(|route| self.costing.weigh(route));
        self.touched = vec![true; plan.len()];
        self.removed =
            instance.customers().filter(|v| plan.iter().all(|route| !route.stops.contains(v))).collect();
        self.recreate(&mut plan);
        plan
    }

    pub fn step(&mut self, plan: &mut Vec<Route>) {
        self.touched.clear();
        self.touched.resize(plan.len(), false);
        let seed = self.rng.random_range(self.costing.instance.customers());
        self.locate(plan);
        let reconnected = self.rng.random_bool(RECONNECT_CHANCE).then(|| self.reconnect(plan, seed));
        self.ruin(plan, seed);
        reconnected.into_iter().flatten().for_each(|route| self.touched[route] = true);
        self.recreate(plan);
    }

    fn locate(&mut self, plan: &[Route]) {
        for (index, route) in plan.iter().enumerate() {
            route.stops.iter().for_each(|&v| self.route_of[v] = index);
        }
    }

    fn find(&self, plan: &[Route], customer: usize) -> (usize, usize) {
        let route = self.route_of[customer];
        (route, plan[route].stops.iter().position(|&v| v == customer).expect("the customer is located"))
    }

    /// Joins `seed` to a near customer or to the depot by a 2-opt move, and returns the routes changed.
    fn reconnect(&mut self, plan: &mut [Route], seed: usize) -> [usize; 2] {
        let near = &self.nearest[seed];
        let other = near[self.rng.random_range(0..near.len().min(6))];
        for customer in [seed, other] {
            if self.rng.random() {
                plan[self.route_of[customer]].stops.reverse();
            }
        }
        let ((first, i), (second, j)) = (self.find(plan, seed), self.find(plan, other));
        if other == seed {
            plan[first].stops[i..].reverse();
        } else if first == second {
            plan[first].stops[i.min(j) + 1..=i.max(j)].reverse();
        } else {
            let (tail, other_tail) = (plan[first].stops.split_off(i + 1), plan[second].stops.split_off(j));
            plan[first].stops.extend(other_tail);
            plan[second].stops.extend(tail);
            [first, second].into_iter().for_each(|route| self.costing.weigh(&mut plan[route]));
            self.locate(plan);
        }
        [first, second]
    }

    fn ruin(&mut self, plan: &mut [Route], seed: usize) {
        let longest = (self.costing.instance.customers().len() / plan.len()).clamp(1, MAX_STRING);
        let most_strings = (4.0 * MEAN_REMOVED / (1 + longest) as f64 - 1.0).max(1.0);
        let mut strings = self.rng.random_range(1.0..most_strings + 1.0) as usize;
        for rank in 0..self.nearest[seed].len() {
            let customer = self.nearest[seed][rank];
            if strings == 0 {
                break;
            }
            if self.touched[self.route_of[customer]] {
                continue;
            }
            let (index, position) = self.find(plan, customer);
            let stops = &mut plan[index].stops;
            let length = self.rng.random_range(1..=stops.len().min(longest));
            let spared = if length > 1 && self.rng.random() {
                self.rng.random_range(0..=stops.len() - length)
            } else {
                0
            };
            let span = length + spared;
            let start =
                self.rng.random_range((position + 1).saturating_sub(span)..=position.min(stops.len() - span));
            let head = self.rng.random_range(1..=length);
            self.removed.extend(stops.drain(start + head + spared..start + span));
            self.removed.extend(stops.drain(start..start + head));
            self.costing.weigh(&mut plan[index]);
            self.touched[index] = true;
            strings -= 1;
        }
    }

    fn recreate(&mut self, plan: &mut Vec<Route>) {
        let instance = self.costing.instance;
        let (free, most) =
            (instance.fleet().fixed_size().is_none(), instance.fleet().max_size().unwrap_or(usize::MAX));
        self.order_removed();
        while let Some(customer) = self.removed.pop() {
            let empty = plan.iter().filter(|route| route.stops.is_empty()).count();
            if empty == 0 && plan.len() < most {
                plan.push(Route::default());
                self.touched.push(true);
            }
            let (index, position) = self.best_place(plan, customer, !free && empty > self.removed.len());
            self.costing.insert(&mut plan[index], position, customer);
            self.touched[index] = true;
        }
        for (route, _) in plan.iter_mut().zip(&self.touched).filter(|route| *route.1) {
            self.costing.settle(route);
        }
        if free {
            plan.retain(|route| !route.stops.is_empty());
        }
    }

    fn order_removed(&mut self) {
        let instance = self.costing.instance;
        let key: fn(&vrpsd_model::Instance, usize) -> f64 = match self.rng.random_range(0..11) {
            0..4 => return self.removed.shuffle(&mut self.rng),
            4..8 => |instance, v| instance.mean(v),
            8..10 => |instance, v| instance.distance(0, v),
            _ => |instance, v| -instance.distance(0, v),
        };
        self.removed.sort_unstable_by(|&u, &v| key(instance, u).total_cmp(&key(instance, v)));
    }

    fn best_place(&mut self, plan: &[Route], customer: usize, must_open_route: bool) -> (usize, usize) {
        let Self { costing, rng, penalty, .. } = self;
        let mean = costing.instance.mean(customer);
        let (mut best, mut least) = ((0, 0), f64::INFINITY);
        // Routes with room go first: their price then rules out most of the overloaded ones unseen.
        for with_room in [true, false] {
            for (index, route) in plan.iter().enumerate() {
                if costing.instance.fits(route.load + mean) != with_room
                    || (must_open_route && !route.stops.is_empty())
                {
                    continue;
                }
                let fine = *penalty * (costing.overload(route.load + mean) - costing.overload(route.load));
                let sure = least.is_infinite() && route.stops.is_empty();
                if fine < least
                    && let Some((position, added)) =
                        costing.best_insertion(route, customer, least - fine, *penalty, || {
                            sure || !rng.random_bool(BLINK_CHANCE)
                        })
                {
                    (best, least) = ((index, position), added + fine);
                }
            }
        }
        best
    }
}
