//! Benders' decomposition of the LP relaxation.

use lp_backend::{Budget, Row};

use super::blocks::Blocks;
use super::master::{Answer, Candidate, Master};
use super::trust_region::TrustRegion;
use super::{Method, Outcome, Progress, Solution, Verdict};
use crate::{Error, Evaluation, Problem, tolerance};

/// Inside a trust region the master proves no bound, so it is solved without one once in this many rounds.
const ROUNDS_PER_BOUND: usize = 5;
/// How often in one round the trust region grows before the master is solved without it.
const WIDENINGS: usize = 3;

pub(super) struct Decomposition<'a> {
    pub problem: &'a Problem,
    pub budget: &'a Budget,
    pub outcome: &'a mut Outcome,
    pub observer: &'a mut dyn FnMut(&Progress),
    pub master: Master,
    pub blocks: Blocks<'a>,
    /// Around the best point of the relaxation, once a feasible one is known.
    pub trust: Option<TrustRegion>,
    /// The bound that the root's loop must raise to that point's cost.
    pub master_bound: f64,
}

/// What the blocks said about a point.
pub(super) struct Visit {
    /// The cost by the blocks' LPs, if every block is feasible.
    pub cost: Option<f64>,
    pub cuts: Vec<Row>,
    /// Whether some block's cost has no lower bound.
    pub unbounded: bool,
    /// What each block said.
    pub evaluations: Vec<Evaluation>,
}

impl<'a> Decomposition<'a> {
    pub fn new(
        problem: &'a Problem,
        budget: &'a Budget,
        outcome: &'a mut Outcome,
        observer: &'a mut dyn FnMut(&Progress),
    ) -> Result<Self, Error> {
        let blocks = Blocks::new(problem, &outcome.settings);
        let master = Master::new(problem, &blocks, outcome.settings.engine)?;
        Ok(Self {
            problem,
            budget,
            outcome,
            observer,
            master,
            blocks,
            trust: None,
            master_bound: f64::NEG_INFINITY,
        })
    }

    pub fn report(&mut self) {
        (self.observer)(&self.outcome.progress());
    }

    /// Solves the LP relaxation by the chosen method.
    pub fn solve_root(&mut self) -> Result<Verdict, Error> {
        let start = match self.outcome.settings.method {
            Method::Corner | Method::Lagrange if !self.problem.has_integer_recourse() => {
                match self.recover_bound(&mut |_, _| {})? {
                    Ok(relaxation) => Some(relaxation.x),
                    Err(verdict) => return Ok(verdict),
                }
            }
            _ => self.start_from_sample()?,
        };
        if let Some(mut values) = start {
            // Only a θ that has no cut yet asks for one here.
            values.extend(
                self.master
                    .has_cut
                    .iter()
                    .map(|&has_cut| if has_cut { f64::INFINITY } else { f64::NEG_INFINITY }),
            );
            if self.step(&Candidate { values, objective: f64::NEG_INFINITY, is_global: false })? {
                return Ok(Verdict::UnboundedIfFeasible);
            }
            self.trust.iter_mut().for_each(TrustRegion::narrow);
        }
        self.cutting_plane_loop()
    }

    pub fn cutting_plane_loop(&mut self) -> Result<Verdict, Error> {
        let mut previous = None;
        loop {
            let answer = self.next_point()?;
            let unbounded = match &answer {
                None => return Ok(Verdict::Solved),
                Some(Answer::Infeasible) if self.trust.is_none() => return Ok(Verdict::Infeasible),
                Some(Answer::Infeasible) => return Err(Error::Inexact("the cuts exclude a feasible point")),
                _ if answer == previous => return self.stalled(),
                Some(Answer::Direction(direction)) => self.recede(direction)?,
                Some(Answer::Point(candidate)) => self.step(candidate)?,
            };
            if unbounded {
                return Ok(Verdict::UnboundedIfFeasible);
            }
            previous = answer;
        }
    }

    /// Where to evaluate the blocks next, or `None` if the gap is closed.
    fn next_point(&mut self) -> Result<Option<Answer>, Error> {
        let mut local = if self.outcome.settings.stabilise { self.local_candidate()? } else { None };
        let bound_is_due = self.outcome.rounds % ROUNDS_PER_BOUND == 1;
        if self.is_closed() {
            return Ok(None);
        } else if let Some(candidate) = local.take_if(|candidate| candidate.is_global || !bound_is_due) {
            return Ok(Some(Answer::Point(candidate)));
        }
        Ok(match self.master.solve(None, self.budget)? {
            Answer::Point(candidate) => {
                self.raise_bound(&candidate);
                (!self.is_closed()).then(|| Answer::Point(local.unwrap_or(candidate)))
            }
            other => Some(other),
        })
    }

    /// The master's best point in the trust region, if the cuts promise a gain there.
    fn local_candidate(&mut self) -> Result<Option<Candidate>, Error> {
        for _ in 0..WIDENINGS {
            let Some(trust) = self.trust.as_ref().filter(|_| !self.is_closed()) else { break };
            let promising = trust.cost - self.outcome.settings.target_gap(trust.cost);
            let Answer::Point(candidate) = self.master.solve(Some(&trust.region()), self.budget)? else {
                break;
            };
            self.raise_bound(&candidate);
            if candidate.objective < promising {
                return Ok(Some(candidate));
            }
            self.trust.iter_mut().for_each(TrustRegion::widen);
        }
        Ok(None)
    }

    pub fn raise_bound(&mut self, candidate: &Candidate) {
        if candidate.is_global {
            self.master_bound = self.master_bound.max(candidate.objective);
            self.outcome.bound = self.outcome.bound.max(candidate.objective);
        }
    }

    fn is_closed(&self) -> bool {
        let target = |cost: f64| cost - self.outcome.settings.target_gap(cost);
        self.trust.as_ref().is_some_and(|trust| self.master_bound >= target(trust.cost))
    }

    /// The master repeats itself. That is the end if the gap is as small as promised, and a failure if not.
    fn stalled(&self) -> Result<Verdict, Error> {
        let (objective, bound) =
            (self.trust.as_ref().map_or(f64::INFINITY, |trust| trust.cost), self.master_bound);
        if objective.is_finite() && objective - bound <= self.outcome.settings.promised_gap(objective) {
            return Ok(Verdict::Solved);
        }
        Err(Error::Stalled { objective, bound })
    }

    /// One round: evaluates the blocks, adds their cuts, and moves the trust region. True if a block is unbounded.
    fn step(&mut self, candidate: &Candidate) -> Result<bool, Error> {
        // With integer recourse, the corners are those of the hulls.
        let iterates =
            self.outcome.settings.method == Method::IteratedCorner && !self.problem.has_integer_recourse();
        let visit = self.visit(&candidate.values, iterates)?;
        let x = &candidate.values[..self.problem.columns.len()];
        match (&mut self.trust, visit.cost) {
            (Some(trust), cost) => {
                if trust.update(x, cost, candidate.objective) {
                    self.master.purge();
                }
            }
            (empty, Some(cost)) => *empty = Some(TrustRegion::new(x, cost)),
            (None, None) => {}
        }
        self.master.add_cuts(visit.cuts);
        if iterates && !visit.unbounded {
            let region =
                self.trust.as_ref().filter(|_| self.outcome.settings.stabilise).map(TrustRegion::region);
            self.separate_corners(region.as_ref(), &mut |_, _| {})?;
        }
        self.report();
        Ok(visit.unbounded)
    }

    /// Evaluates the blocks at the master's `values`, and records a solution if they give one.
    pub fn visit(&mut self, values: &[f64], choose_corners: bool) -> Result<Visit, Error> {
        let x = values[..self.problem.columns.len()].to_vec();
        let mut evaluations = self.blocks.evaluate(&x, self.budget)?;
        self.outcome.rounds += 1;
        let cost = self.blocks.cost(&evaluations).map(|cost| cost + self.problem.cost(&x));
        let scale = cost
            .map_or(0.0, |cost| self.trust.as_ref().map_or(cost, |trust| trust.cost.abs().min(cost.abs())));
        let slack = self.outcome.settings.target_gap(scale) / 4.0;
        let cuts = self.blocks.cuts(&evaluations, Some(values), slack, &mut self.outcome.cuts);
        let unbounded = evaluations.iter().any(|evaluation| matches!(evaluation, Evaluation::Unbounded));
        if choose_corners {
            self.choose_corners_of_cuts(&evaluations, values)?;
        }
        if cost.is_some_and(|cost| self.improves(cost)) && !self.problem.has_integer_recourse() {
            let y = evaluations.iter_mut().filter_map(|evaluation| match evaluation {
                Evaluation::Optimal { y, .. } => Some(std::mem::take(y)),
                _ => None,
            });
            self.offer(&x, y.collect());
        }
        Ok(Visit { cost, cuts, unbounded, evaluations })
    }

    pub fn improves(&self, cost: f64) -> bool {
        self.outcome.objective().is_none_or(|best| cost < best)
    }

    /// Keeps a solution of the blocks at `x`, if `x` is feasible and the cost is the best so far.
    pub fn offer(&mut self, x: &[f64], y: Vec<Vec<f64>>) {
        let mut solution = Solution { objective: 0.0, x: x.to_vec(), y };
        solution.objective = self.problem.total_cost(&solution);
        if self.improves(solution.objective) && self.problem.admits(x) {
            self.outcome.solution = Some(solution);
        }
    }

    /// Cuts off a direction in which the master is unbounded, or finds that the true cost falls along it too.
    fn recede(&mut self, direction: &[f64]) -> Result<bool, Error> {
        let budget = self.budget;
        let evaluations = self.blocks.map(|_, separator| separator.evaluate_direction(direction, budget))?;
        self.outcome.rounds += 1;
        let first_stage = self.problem.cost(direction);
        let falls =
            |slope: f64| first_stage + slope < -tolerance::DESCENT * (1.0 + first_stage.abs() + slope.abs());
        if evaluations.contains(&Evaluation::Unbounded) {
            return Ok(true);
        } else if self.blocks.cost(&evaluations).is_some_and(falls) {
            // Where θ dwarfs x in a ray, the engine's check of that ray says nothing about x.
            let leaves = Error::Inexact("the master's ray leaves the first stage's bounds");
            return if self.problem.recedes_along(direction) { Ok(true) } else { Err(leaves) };
        }
        self.master.add_cuts(self.blocks.cuts(&evaluations, None, 0.0, &mut self.outcome.cuts));
        Ok(false)
    }
}
