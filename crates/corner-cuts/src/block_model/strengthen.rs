//! From the LP to the Lagrangian dual, and from there by Algorithm 2 to cuts with its bound.

use std::time::Duration;

use lp_backend::{Budget, Engine, MipStatus, Row};

use super::corner::Corner;
use super::folded::Folded;
use super::relaxation::Relaxation;
use super::run::Run;
use crate::lagrangian_dual::{Certificate, DantzigWolfe, End, Master};
use crate::{Error, Method, Status};

/// Algorithm 2 gives up after this many rounds in a row that do not raise the LP's value.
const STALLED_ROUNDS: usize = 100;
/// After the budget's end, the LP with the cuts may take this long to show its bound.
const GRACE: Duration = Duration::from_millis(500);

/// A solve of the Lagrangian dual, however far it got.
pub(super) struct Dual {
    pub master: Master,
    pub certificate: Option<Certificate>,
    pub end: End,
}

impl Dual {
    pub fn new(folded: &Folded, engine: Engine) -> Result<Self, Error> {
        let master = Master::new(
            folded.mip.columns(),
            &folded.mip.rows()[..folded.master.len()],
            &folded.parts,
            engine,
        )?;
        Ok(Self { master, certificate: None, end: End::Undecided })
    }
}

impl Run<'_> {
    pub fn strengthen(&mut self) -> Result<Status, Error> {
        let folded = Folded::new(&self.mip, self.blocks, self.settings.engine, self.budget);
        let mut relaxation = Relaxation::new(&folded, self.settings.engine)?;
        if !self.relax(&mut relaxation)?.is_finite() {
            // With rational data, a model with an unbounded LP is unbounded too, unless it has no solution.
            return match self.mip.solve(Engine::for_mips(), self.budget)?.status {
                MipStatus::Unbounded => Ok(Status::Unbounded),
                MipStatus::Stopped(stop) => Err(stop.into()),
                _ => Ok(Status::Infeasible),
            };
        }
        let mut dual = Dual::new(&folded, self.settings.engine)?;
        self.solve_dual(&mut dual, relaxation.duals(), self.budget)?;
        self.outcome.dw_bound = self.outcome.bound;
        if dual.end == End::CutOff {
            // The cut 0 ≥ 1 removes no solution, and tells any solver so.
            (self.outcome.cuts, self.outcome.counts.lagrangian) = (vec![Row::at_least(1.0, Vec::new())], 1);
            return Ok(Status::Infeasible);
        }
        (self.outcome.bound, self.outcome.cuts) =
            self.find_cuts(&folded, &mut relaxation, &dual, self.budget)?;
        // The cuts hold on the hulls, so their bound is a Lagrangian one too.
        self.outcome.dw_bound = self.outcome.dw_bound.max(self.outcome.bound);
        let is_reached = self.outcome.bound >= self.outcome.dw_bound - self.gap(self.outcome.dw_bound);
        if dual.end == End::Solved && is_reached {
            return Ok(Status::Optimal);
        }
        self.budget.check()?;
        Ok(Status::RootOnly)
    }

    /// Solves the model's own LP.
    pub fn relax(&mut self, relaxation: &mut Relaxation) -> Result<f64, Error> {
        let value = relaxation.solve(self.budget)?;
        (self.outcome.lp_bound, self.outcome.bound) = (value, value);
        self.report();
        Ok(value)
    }

    /// Raises the outcome's bound. The dual's model must have all solutions below the cutoff.
    pub fn solve_dual(&mut self, dual: &mut Dual, start: &[f64], budget: &Budget) -> Result<(), Error> {
        let (workers, cutoff) = (self.workers, self.cutoff());
        let mut observer = |bound: f64| {
            (self.outcome.bound, self.rounds) = (self.outcome.bound.max(bound.min(cutoff)), self.rounds + 1);
            self.report();
        };
        let mut generation = DantzigWolfe::new(&mut dual.master, workers, budget);
        generation.cutoff = cutoff;
        generation.observer = Some(&mut observer);
        dual.end = match generation.solve(start) {
            Err(Error::Stopped(_)) => End::Undecided,
            end => end?,
        };
        dual.certificate = generation.best.filter(|best| best.bound.is_finite()).or(dual.certificate.take());
        if dual.end == End::CutOff {
            self.outcome.bound = cutoff;
        }
        Ok(())
    }

    /// The cuts that bring a solved `relaxation` to the dual's bound, and the bound that they give.
    pub fn find_cuts(
        &mut self,
        folded: &Folded,
        relaxation: &mut Relaxation,
        dual: &Dual,
        budget: &Budget,
    ) -> Result<(f64, Vec<Row>), Error> {
        let Some(certificate) = &dual.certificate else { return Ok((relaxation.value, Vec::new())) };
        let target = certificate.bound - 0.5 * self.gap(certificate.bound);
        if self.settings.method != Method::Lagrange && dual.end == End::Solved {
            let mut solutions = vec![Vec::new(); folded.parts.len()];
            dual.master
                .weights()
                .for_each(|(generator, weight)| solutions[generator.part].push((generator, weight)));
            let parts = folded.parts.iter().zip(&solutions).zip(&certificate.parts);
            let corners = parts.map(|((part, solution), least)| {
                Corner::new(part.hull.clone(), solution, &least.costs, self.settings.engine)
            });
            match self.separate_corners(relaxation, &mut corners.collect::<Vec<_>>(), target, budget) {
                Err(Error::Stopped(_) | Error::Inexact(_) | Error::Lp(_)) => {}
                separated => separated?,
            }
        }
        if relaxation.value < target {
            relaxation.add_lagrangian_cuts(certificate);
            let grace = Budget::unlimited().with_time_limit(GRACE);
            if relaxation.solve(budget).or_else(|_| relaxation.solve(&grace)).is_err() {
                // Theorem 3 gives the bound, though the LP has not shown it.
                return Ok((certificate.bound, self.keep(relaxation)));
            }
        }
        relaxation.keep_tight_cuts();
        Ok((relaxation.value, self.keep(relaxation)))
    }

    fn keep(&mut self, relaxation: &Relaxation) -> Vec<Row> {
        self.outcome.counts = relaxation.counts();
        relaxation.unfolded_cuts()
    }

    /// The loop of Algorithm 2: cuts the LP's point off from each block's corner, until its value is `target`.
    fn separate_corners(
        &mut self,
        relaxation: &mut Relaxation,
        corners: &mut [Corner],
        target: f64,
        budget: &Budget,
    ) -> Result<(), Error> {
        let mut stalled = 0;
        for _ in 0..self.settings.corner_rounds {
            let before = relaxation.value;
            if before >= target
                || stalled == STALLED_ROUNDS
                || !relaxation.separate(corners, stalled == 0, self.workers, budget)?
            {
                break;
            }
            stalled =
                if relaxation.solve(budget)? > before + 1e-3 * self.gap(before) { 0 } else { stalled + 1 };
            (self.outcome.counts, self.rounds) = (relaxation.counts(), self.rounds + 1);
            self.report();
        }
        Ok(())
    }
}
