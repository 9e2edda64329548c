//! The whole solve: the LP relaxation by one of the methods, and then the search tree.

mod algorithm2;
mod big_m;
mod blocks;
mod decomposition;
mod extensive;
mod fallback;
mod integer;
mod master;
mod outcome;
mod sample;
mod settings;
mod tree;
mod trust_region;

use std::borrow::Cow;

pub use algorithm2::BoundCuts;
use decomposition::Decomposition;
use lp_backend::{Budget, Engine};
pub use outcome::{CutCounts, Outcome, Progress, Solution, Status};
pub use settings::{Method, Settings};

use crate::{Block, Error, Problem};

/// A θ for each block measured best up to about this many. The limit keeps the master from growing any further.
const AUTO_THETAS: usize = 2048;
/// With integer recourse the tree does most of the work, and a small master keeps its nodes cheap.
const INTEGER_THETAS: usize = 128;

/// What a phase of the solve has established.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Verdict {
    /// Its bound and its solution are final.
    Solved,
    Infeasible,
    /// The relaxation has a direction of falling cost. With rational data, one solution then gives ever
    /// cheaper ones, integer or not.
    UnboundedIfFeasible,
}

impl Problem {
    /// Solves the problem, with no limit on time.
    pub fn solve(&self, settings: &Settings) -> Result<Outcome, Error> {
        self.solve_with(settings, &Budget::unlimited(), |_| {})
    }

    /// Solves the problem within `budget`, and tells `observer` how it goes. Times are on the budget's clock.
    pub fn solve_with(
        &self,
        settings: &Settings,
        budget: &Budget,
        mut observer: impl FnMut(&Progress),
    ) -> Result<Outcome, Error> {
        self.validate()?;
        settings.validate()?;
        self.solve_somehow(self.settle(settings), budget, &mut observer)
    }

    fn solve_once(
        &self,
        settings: &Settings,
        budget: &Budget,
        observer: &mut dyn FnMut(&Progress),
    ) -> Result<Outcome, Error> {
        let mut outcome = Outcome::open(settings.clone());
        let status = self
            .run(budget, &mut outcome, observer)
            .and_then(|verdict| self.judge(verdict, &outcome, budget));
        outcome.status = match status {
            Err(Error::Stopped(stop)) => Status::Stopped(stop),
            status => status?,
        };
        match outcome.status {
            Status::Infeasible => outcome.bound = f64::INFINITY,
            Status::Unbounded => (outcome.bound, outcome.solution) = (f64::NEG_INFINITY, None),
            _ => outcome.bound = outcome.bound.min(outcome.objective().unwrap_or(f64::INFINITY)),
        }
        outcome.root_bound = outcome.root_bound.map(|root| root.min(outcome.bound));
        outcome.seconds = budget.elapsed().as_secs_f64();
        Ok(outcome)
    }

    /// Makes the choices that [`Method::Auto`] stands for, and leaves to the engine what no cut could prove.
    fn settle(&self, settings: &Settings) -> Settings {
        if self.has_integer_recourse() && settings.method != Method::Extensive && !self.has_binary_links() {
            return Settings {
                method: Method::Extensive,
                engine: Engine::for_mips(),
                theta_limit: None,
                ..settings.clone()
            };
        }
        let (method, theta_limit) = match settings.method {
            Method::Auto if self.has_integer_recourse() => {
                (Method::Benders, settings.theta_limit.or(Some(INTEGER_THETAS)))
            }
            Method::Auto if !self.blocks.is_empty() && self.blocks.iter().all(Block::is_pattern_like) => {
                (Method::Corner, None)
            }
            Method::Auto => (Method::Benders, settings.theta_limit.or(Some(AUTO_THETAS))),
            Method::Benders => (Method::Benders, settings.theta_limit),
            method => (method, None),
        };
        Settings { method, theta_limit, ..settings.clone() }
    }

    fn run(
        &self,
        budget: &Budget,
        outcome: &mut Outcome,
        observer: &mut dyn FnMut(&Progress),
    ) -> Result<Verdict, Error> {
        if self.has_crossed_bounds() {
            return Ok(Verdict::Infeasible);
        } else if outcome.settings.method == Method::Extensive {
            return extensive::solve(self, budget, outcome);
        }
        let mut problem = Cow::Borrowed(self);
        if self.has_integer_recourse() {
            problem
                .to_mut()
                .blocks
                .iter_mut()
                .filter(|block| block.has_integers())
                .for_each(Block::fix_forced_variables);
        }
        let mut decomposition = Decomposition::new(&problem, budget, outcome, observer)?;
        let verdict = decomposition.solve_root()?;
        if verdict != Verdict::Solved {
            return Ok(verdict);
        }
        if self.has_integer_recourse() && decomposition.outcome.settings.method != Method::Benders {
            decomposition.cut_on_hulls()?;
        }
        let outcome = &mut *decomposition.outcome;
        (outcome.root_bound, outcome.root_seconds) =
            (Some(outcome.bound), Some(budget.elapsed().as_secs_f64()));
        if outcome.settings.root_only || outcome.is_closed() {
            Ok(verdict)
        } else {
            tree::search_tree(decomposition)
        }
    }

    /// The one place where a solution is called optimal.
    fn judge(&self, verdict: Verdict, outcome: &Outcome, budget: &Budget) -> Result<Status, Error> {
        let objective = outcome.objective().unwrap_or(f64::INFINITY);
        let misses_a_row =
            |best: &Solution| self.blocks.iter().zip(&best.y).any(|(block, y)| !block.admits(&best.x, y));
        match verdict {
            Verdict::Solved if outcome.solution.as_ref().is_some_and(misses_a_row) => {
                Err(Error::Inexact("the solution misses a row"))
            }
            Verdict::Solved if outcome.bound > objective + outcome.settings.promised_gap(objective) => {
                Err(Error::Inexact("the bound exceeds the cost of a solution"))
            }
            Verdict::Solved if outcome.is_closed() => Ok(Status::Optimal),
            Verdict::Solved if outcome.settings.root_only => Ok(Status::RootOnly),
            Verdict::Solved => Err(Error::Stalled { objective, bound: outcome.bound }),
            Verdict::Infeasible if outcome.solution.is_some() => {
                Err(Error::Inexact("the cuts exclude a solution"))
            }
            // Where the domain is thin, two corner cuts that are off by rounding can leave nothing between them.
            // And beside huge slopes, an engine may overlook the θ of a cut.
            Verdict::Infeasible
                if (outcome.cuts.corner > 0 || self.greatest_cost() > fallback::GREATEST_COST)
                    && self.is_feasible(outcome, budget)? =>
            {
                Err(Error::Inexact("the cuts exclude a solution"))
            }
            Verdict::Infeasible => Ok(Status::Infeasible),
            Verdict::UnboundedIfFeasible
                if outcome.solution.is_some() || self.is_feasible(outcome, budget)? =>
            {
                Ok(Status::Unbounded)
            }
            Verdict::UnboundedIfFeasible => Ok(Status::Infeasible),
        }
    }

    /// Looks for any solution, without corner cuts.
    fn is_feasible(&self, outcome: &Outcome, budget: &Budget) -> Result<bool, Error> {
        let method =
            if outcome.settings.method == Method::Extensive { Method::Extensive } else { Method::Benders };
        let mut costless = Outcome::open(Settings { method, root_only: false, ..outcome.settings.clone() });
        match self.costless().run(budget, &mut costless, &mut |_| {})? {
            Verdict::Infeasible => Ok(false),
            _ if costless.solution.is_some() => Ok(true),
            _ => Err(Error::Inexact("the problem is neither feasible nor infeasible")),
        }
    }
}
