//! Column generation on a node, at a rising effort.
//!
//! Heuristic pricing does nearly all the work, but only exact pricing moves the node's bound.

use branch_cut::generation::{Centre, Generation, Priced, generate};

use super::Worker;
use crate::auto::master::prices::Prices;
use crate::auto::master::{Route, Variable};
use crate::auto::pricing::Effort;
use crate::search::Halt;

/// Generation stops when the bound is this share of the gap from the master's value.
const PRECISION: f64 = 0.15;
const SMOOTHING: [f64; 3] = [0.7, 0.4, 0.1];
/// A long first generation pauses to prove and report a bound: after this much work, or this many exact pricings'.
const INTERIM_WORK: u64 = 80_000_000;
const INTERIM_PRICINGS: u64 = 6;
/// Pricing tries this many cores, each around the last failed proof, before it turns to the whole network.
const CORES: usize = 4;
const ROUTES_PER_PRICING: usize = 30;
/// The idle routes that the master keeps for each vertex.
pub const IDLE_ROUTES: usize = 5;
/// A route enters the master below this reduced cost, relative to the cutoff.
const ENTERING: f64 = 2e-10;

/// Multipliers under which no route has a negative reduced cost, and the bound that they prove.
pub struct Certificate {
    pub prices: Prices,
    pub bound: f64,
}

struct Rounds<'w, 'a> {
    worker: &'w mut Worker<'a>,
    effort: Effort,
    /// The master's value, unless it has gained columns since it was solved.
    value: Option<f64>,
}

impl Generation for Rounds<'_, '_> {
    type Error = Halt;

    fn solve_master(&mut self) -> Result<(f64, Vec<f64>), Halt> {
        let worker = &mut *self.worker;
        let mut value = self.value.map_or_else(|| worker.master.solve(), Ok)?;
        if worker.shrink_master() {
            value = worker.master.solve()?;
        }
        self.value = Some(value);
        // Another thread may have raised the bound of the whole search.
        worker.bound = worker.bound.max(worker.context.search.bound());
        Ok((value, worker.master.duals()))
    }

    fn price(&mut self, point: &mut [f64]) -> Result<Priced, Halt> {
        let Worker { context, master, pricer, certificate, bound, .. } = &mut *self.worker;
        point.iter_mut().zip(master.rows()).for_each(|(dual, row)| *dual = row.clamp_dual(*dual));
        let count = ROUTES_PER_PRICING.max(context.search.instance.vertex_count() / 4);
        let found = pricer.price(&master.prices(point), self.effort, count)?;
        // Every route is in the depot's row once, so its multiplier can absorb the least reduced cost.
        point[0] += found.least;
        let value = master.dual_value(point);
        if found.exact && certificate.as_ref().is_none_or(|known| value > known.bound) {
            *certificate = Some(Certificate { prices: master.prices(point), bound: value });
            *bound = bound.max(value);
        }
        let added = self.worker.add_improving(found.routes);
        self.value = self.value.filter(|_| !added);
        Ok(Priced::new(value, added))
    }

    fn is_close(&self, bound: f64, value: f64) -> bool {
        let worker = &*self.worker;
        worker.is_within(PRECISION, bound, value)
            || worker.gap() <= 0.0
            || worker.master.is_out_of_scale()
            || worker.owes_a_bound()
    }
}

impl Rounds<'_, '_> {
    /// Replaces the estimate at `centre` by a proven bound, and solves the master.
    fn prove(&mut self, centre: &mut Centre) -> Result<(), Halt> {
        let effort = std::mem::replace(&mut self.effort, Effort::Exact);
        centre.reprice(self)?;
        self.effort = effort;
        self.solve_master().map(drop)
    }
}

impl Worker<'_> {
    /// Generates columns until the master's value is close to the best bound.
    /// That bound is an estimate if it is below `prove_from`, and otherwise exact. Leaves the master solved.
    pub(super) fn generate_columns(&mut self, prove_from: f64) -> Result<f64, Halt> {
        self.pricer.forget_promising_edges();
        self.certificate = None;
        self.master.follow_cutoff()?;
        let (budget, value) = (self.context.search.budget, Some(self.master.solve()?));
        let mut centre = Centre::new(self.master.centre().to_vec());
        let mut rounds = Rounds { worker: self, effort: Effort::Glance, value };
        let mut failures = 0;
        centre.reprice(&mut rounds)?;
        loop {
            let value = generate(&mut rounds, &mut centre, &SMOOTHING, budget)?;
            let worker = &*rounds.worker;
            let proven = worker.certificate.as_ref().is_some_and(|known| known.bound >= centre.bound);
            if worker.master.is_out_of_scale() {
                return self.generate_columns(prove_from);
            } else if worker.gap() <= 0.0 {
                return Ok(self.bound);
            } else if worker.owes_a_bound() {
                rounds.prove(&mut centre)?;
                rounds.worker.review();
                continue;
            } else if proven || centre.bound < prove_from {
                break;
            }
            rounds.prove(&mut centre)?;
            if rounds.worker.is_within(2.0 * PRECISION, centre.bound, value) {
                break;
            }
            failures += 1;
            if rounds.effort != Effort::Look || !rounds.worker.pricer.has_core() || failures > CORES {
                rounds.effort = rounds.effort.next();
            }
        }
        self.master.set_centre(centre.multipliers);
        Ok(centre.bound)
    }

    /// Fixes and enumerates under the centre's multipliers, before there is any column.
    pub fn reduce_at_centre(&mut self) -> Result<(), Halt> {
        let value = Some(self.master.solve()?);
        let mut centre = Centre::new(self.master.centre().to_vec());
        centre.reprice(&mut Rounds { worker: self, effort: Effort::Exact, value })?;
        if self.gap() > 0.0 {
            self.reduce()?;
        }
        Ok(())
    }

    /// Whether `bound` reaches the cutoff, or is within `share` of the gap from the master's `value`.
    fn is_within(&self, share: f64, bound: f64, value: f64) -> bool {
        let cutoff = self.context.search.cutoff();
        bound >= cutoff || value - bound <= share * (cutoff - value)
    }

    fn owes_a_bound(&self) -> bool {
        self.depth == 0
            && self.unreported_work() > INTERIM_WORK.max(INTERIM_PRICINGS * self.pricer.exact_work)
    }

    fn add_improving(&mut self, mut routes: Vec<Route>) -> bool {
        if routes.is_empty() {
            return false;
        }
        let (prices, entering) =
            (self.master.prices(&self.master.duals()), -ENTERING * self.context.search.cutoff());
        routes.retain(|route| prices.reduced_cost(&route.stops, route.recourse, 0.0) < entering);
        let mut new: Vec<Variable> = Vec::new();
        for route in routes {
            // A known route can seem to improve when the engine's duals are a little off; adding it would never end.
            let same =
                |known: &Variable| matches!(known, Variable::Route(known) if known.is_same_walk(&route));
            if !new.iter().chain(self.master.variables()).any(same) {
                new.push(Variable::Route(route));
            }
        }
        let added = !new.is_empty();
        self.master.add_variables(new);
        added
    }

    /// Drops the worst routes of a master that has grown slow. The limit rises, so that this cannot cycle.
    fn shrink_master(&mut self) -> bool {
        let kept = IDLE_ROUTES * self.context.search.instance.vertex_count()
            + self.master.rows().len()
            + self.shrinks;
        let routes =
            self.master.variables().iter().filter(|variable| matches!(variable, Variable::Route(_))).count();
        if routes <= 2 * kept {
            return false;
        }
        self.shrinks += 1;
        self.master.keep_best_routes(kept);
        true
    }
}
