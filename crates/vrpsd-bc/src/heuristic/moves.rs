//! One step of the search: remove strings of neighbouring customers, and insert them again greedily.
//!
//! This is Christiaens and Vanden Berghe's slack induction by string removals. An occasional 2-opt move goes
//! first, because strings alone cannot change which end of a long route carries the risk of failure.
//!
//! A step changes a few routes in place and looks at few others, so it takes no longer on a large instance.

use rand::seq::SliceRandom;
use rand::{RngExt, rngs::SmallRng};

use super::MANY_CUSTOMERS;
use super::plan::{Costing, Route};
use crate::search::Search;

const MEAN_REMOVED: f64 = 8.0;
const MAX_STRING: usize = 10;
const RECONNECT_CHANCE: f64 = 0.15;
/// The chance of overlooking a better position, which keeps the greedy step from repeating itself.
const BLINK_CHANCE: f64 = 0.02;
/// A plan of up to this many routes offers them all to each customer.
const FEW_ROUTES: usize = 8;
/// A larger one offers those of this many neighbours.
const NEAR_ROUTES: usize = 12;
/// A far route may pass by. So it sometimes also offers the first few with room among so many at random.
const PASSING_ROUTES: (usize, usize) = (2, 24);
const PASSING_CHANCE: f64 = 0.3;
/// The customers of an area, and the mean number of steps spent there.
const AREA: usize = 30;
const STEPS_IN_AREA: usize = 60;
/// The route of a customer that has been removed.
const NOWHERE: usize = usize::MAX;

pub(super) struct Mover<'a> {
    search: &'a Search<'a>,
    pub costing: Costing<'a>,
    pub rng: SmallRng,
    /// The cost of one unit of excess.
    pub penalty: f64,
    /// Routes keep their places, and may be empty.
    pub plan: Vec<Route>,
    /// The routes that the last step changed, and what they were before it.
    pub touched: Vec<usize>,
    originals: Vec<Route>,
    route_of: Vec<usize>,
    removed: Vec<usize>,
    focus: usize,
    /// Lists of routes, kept for their allocations.
    offered: Vec<usize>,
    empty: Vec<usize>,
}

impl<'a> Mover<'a> {
    /// Starts from a plan that extends some disjoint `routes` to every customer.
    pub fn new(search: &'a Search<'a>, rng: SmallRng, penalty: f64, routes: &[Vec<usize>]) -> Self {
        let instance = search.instance;
        let mut plan: Vec<_> =
            routes.iter().map(|stops| Route { stops: stops.clone(), ..Route::default() }).collect();
        plan.resize(instance.fleet().fixed_size().unwrap_or(plan.len()), Route::default());
        plan.truncate(instance.fleet().max_size().unwrap_or(usize::MAX));
        let mut mover = Self {
            search,
            costing: Costing::new(instance),
            rng,
            penalty,
            plan,
            touched: Vec::new(),
            originals: Vec::new(),
            route_of: vec![NOWHERE; instance.vertex_count()],
            removed: Vec::new(),
            focus: 1,
            offered: Vec::new(),
            empty: Vec::new(),
        };
        for index in 0..mover.plan.len() {
            mover.touch(index);
            mover.costing.weigh(&mut mover.plan[index]);
            mover.locate(index);
        }
        mover.removed = instance.customers().filter(|&v| mover.route_of[v] == NOWHERE).collect();
        mover.recreate();
        mover
    }

    pub fn step(&mut self) {
        self.touched.clear();
        let seed = self.seed();
        if self.rng.random_bool(RECONNECT_CHANCE) {
            self.reconnect(seed);
        }
        self.ruin(seed);
        self.recreate();
    }

    /// A random customer. Seeds stay in one area for a while, whose distances are then in the cache.
    fn seed(&mut self) -> usize {
        let customers = self.costing.instance.customers();
        if customers.len() < MANY_CUSTOMERS || self.rng.random_range(0..STEPS_IN_AREA) == 0 {
            self.focus = self.rng.random_range(customers);
            return self.focus;
        }
        self.search.nearest(self.focus)[self.rng.random_range(0..AREA)]
    }

    /// Takes back the last step.
    pub fn undo(&mut self) {
        while let Some(index) = self.touched.pop() {
            std::mem::swap(&mut self.plan[index], &mut self.originals[self.touched.len()]);
            self.locate(index);
        }
    }

    /// Notes that a route is about to change.
    fn touch(&mut self, index: usize) {
        if !self.touched.contains(&index) {
            if self.originals.len() == self.touched.len() {
                self.originals.push(Route::default());
            }
            self.originals[self.touched.len()].clone_from(&self.plan[index]);
            self.touched.push(index);
        }
    }

    fn locate(&mut self, index: usize) {
        self.plan[index].stops.iter().for_each(|&v| self.route_of[v] = index);
    }

    fn find(&self, customer: usize) -> (usize, usize) {
        let route = self.route_of[customer];
        (route, self.plan[route].stops.iter().position(|&v| v == customer).expect("the customer is located"))
    }

    /// Joins `seed` to a near customer or to the depot by a 2-opt move.
    fn reconnect(&mut self, seed: usize) {
        let near = self.search.nearest(seed);
        let other =
            near[..near.len().min(5)].get(self.rng.random_range(0..=near.len().min(5))).map_or(seed, |&v| v);
        for route in [seed, other].map(|customer| self.route_of[customer]) {
            self.touch(route);
            if self.rng.random() {
                self.plan[route].stops.reverse();
            }
        }
        let ((first, i), (second, j)) = (self.find(seed), self.find(other));
        let plan = &mut self.plan;
        if other == seed {
            plan[first].stops[i..].reverse();
        } else if first == second {
            plan[first].stops[i.min(j) + 1..=i.max(j)].reverse();
        } else {
            let (tail, other_tail) = (plan[first].stops.split_off(i + 1), plan[second].stops.split_off(j));
            plan[first].stops.extend(other_tail);
            plan[second].stops.extend(tail);
        }
        for route in [first, second] {
            self.costing.weigh(&mut self.plan[route]);
            self.locate(route);
        }
    }

    fn ruin(&mut self, seed: usize) {
        let longest = (self.costing.instance.customers().len() / self.plan.len()).clamp(1, MAX_STRING);
        let most_strings = (4.0 * MEAN_REMOVED / (1 + longest) as f64 - 1.0).max(1.0);
        let strings = self.rng.random_range(1.0..most_strings + 1.0) as usize;
        self.offered.clear();
        for &customer in [seed].iter().chain(self.search.nearest(seed)) {
            if self.route_of[customer] == NOWHERE || self.offered.contains(&self.route_of[customer]) {
                continue;
            }
            let (index, position) = self.find(customer);
            self.touch(index);
            let stops = &mut self.plan[index].stops;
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
            self.removed.iter().rev().take(length).for_each(|&v| self.route_of[v] = NOWHERE);
            self.costing.weigh(&mut self.plan[index]);
            self.offered.push(index);
            if self.offered.len() == strings {
                break;
            }
        }
    }

    fn recreate(&mut self) {
        let fleet = self.costing.instance.fleet();
        self.order_removed();
        self.empty.clear();
        self.empty.extend((0..self.plan.len()).filter(|&index| self.plan[index].stops.is_empty()));
        while let Some(customer) = self.removed.pop() {
            if self.empty.is_empty() && self.plan.len() < fleet.max_size().unwrap_or(usize::MAX) {
                self.empty.push(self.plan.len());
                self.plan.push(Route::default());
            }
            self.offered.clear();
            if fleet.fixed_size().is_none() || self.empty.len() <= self.removed.len() {
                self.offer_routes(customer);
            }
            self.offered.extend(self.empty.last());
            let (index, position) = self.best_place(customer);
            self.empty.pop_if(|empty| *empty == index);
            self.touch(index);
            self.costing.insert(&mut self.plan[index], position, customer);
            self.route_of[customer] = index;
        }
        self.touched.iter().for_each(|&index| self.costing.settle(&mut self.plan[index]));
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

    /// Lists the routes in use that might take `customer`, the likeliest first.
    fn offer_routes(&mut self, customer: usize) {
        let Self { plan, offered, touched, route_of, .. } = self;
        let (instance, in_use) = (self.costing.instance, |&index: &usize| !plan[index].stops.is_empty());
        if plan.len() <= FEW_ROUTES || touched.len() == plan.len() {
            return offered.extend((0..plan.len()).filter(in_use));
        }
        let near = self.search.nearest(customer).iter().take(NEAR_ROUTES).map(|&v| route_of[v]);
        let has_room = |&index: &usize| instance.fits(plan[index].load + instance.mean(customer));
        let others =
            (self.rng.random_range(0..plan.len())..plan.len()).chain(0..plan.len()).take(PASSING_ROUTES.1);
        let passing = others.filter(has_room).filter(in_use).take(if self.rng.random_bool(PASSING_CHANCE) {
            PASSING_ROUTES.0
        } else {
            0
        });
        for index in near
            .filter(|&index| index != NOWHERE)
            .chain(touched.iter().copied().filter(in_use))
            .chain(passing)
        {
            if !offered.contains(&index) {
                offered.push(index);
            }
        }
    }

    fn best_place(&mut self, customer: usize) -> (usize, usize) {
        let Self { costing, rng, penalty, plan, offered, .. } = self;
        let mean = costing.instance.mean(customer);
        let (mut best, mut least) = ((offered.last().map_or(0, |&index| index), 0), f64::INFINITY);
        // Routes with room go first: their price then rules out most of the overloaded ones unseen.
        for with_room in [true, false] {
            for (index, route) in offered.iter().map(|&index| (index, &plan[index])) {
                if costing.instance.fits(route.load + mean) != with_room {
                    continue;
                }
                let fine = *penalty * (costing.overload(route.load + mean) - costing.overload(route.load));
                if fine < least
                    && let Some((position, added)) =
                        costing.best_insertion(route, customer, least - fine, *penalty, || {
                            !rng.random_bool(BLINK_CHANCE)
                        })
                {
                    (best, least) = ((index, position), added + fine);
                }
            }
        }
        best
    }
}
