//! The whole solve of a block model: the dual, a start, fixing, cuts, and then the MIP engine.

use std::time::Duration;

use lp_backend::{Budget, Engine, Mip, MipOptions, MipStatus};

use super::BlockOutcome;
use super::fixing::tighten;
use super::folded::Folded;
use super::relaxation::Relaxation;
use super::run::Run;
use super::start::Dive;
use super::strengthen::Dual;
use super::tree::Tree;
use crate::lagrangian_dual::End;
use crate::{Error, Method, Status};

/// What [`Method::Auto`] spends on the dual, and then on a start, before it knows that either pays.
const TRIAL: Duration = Duration::from_millis(400);
/// If the bound has risen by this share by then, each step may take this many times as long as the model's LP.
const PROMISING_RISE: f64 = 1e-3;
const PATIENCE: u32 = 200;
/// The share of the LP's gap to the start that the dual must close, for cuts to be worth their weight.
const LEAST_GAIN: f64 = 0.3;

impl Run<'_> {
    pub fn solve(&mut self) -> Result<Status, Error> {
        let stronger = if self.settings.method == Method::Extensive { None } else { self.reformulate()? };
        if !self.is_closed() {
            // Any change sends the engine's search another way, so the plain model goes as it is.
            let mut options = MipOptions::default();
            options.gap = 0.5 * self.settings.gap;
            options.cutoff = stronger.as_ref().map_or(f64::INFINITY, |_| self.cutoff());
            let solved = stronger.as_ref().unwrap_or(&self.mip).solve_with(
                Engine::for_mips(),
                &options,
                self.budget,
            )?;
            solved.values.into_iter().for_each(|values| self.offer(values));
            self.raise_bound(solved.bound);
            match solved.status {
                MipStatus::Unbounded => return Ok(Status::Unbounded),
                MipStatus::Stopped(stop) if !self.is_closed() => return Err(stop.into()),
                _ => {}
            }
        }
        match self.outcome.objective {
            None if self.outcome.bound == f64::INFINITY => Ok(Status::Infeasible),
            Some(cost) if cost - self.outcome.bound <= self.gap(cost) => Ok(Status::Optimal),
            _ => Err(Error::Inexact(
                "the engine's solution leans on a big coefficient of a nearly whole variable",
            )),
        }
    }

    /// A model with all solutions below the cutoff and a better LP bound, if there is one worth solving.
    fn reformulate(&mut self) -> Result<Option<Mip>, Error> {
        let (engine, is_auto, started) =
            (self.settings.engine, self.settings.method == Method::Auto, self.budget.elapsed());
        // One search of a hard block must not outlast the trials of the dual, the dive and the fixing.
        let searches = if is_auto { self.budget.slice(3 * TRIAL) } else { self.budget.clone() };
        let folded = Folded::new(&self.mip, self.blocks, engine, &searches);
        let mut relaxation = Relaxation::new(&folded, engine)?;
        if !self.relax(&mut relaxation)?.is_finite() || folded.parts.is_empty() {
            return Ok(None);
        }
        let patience = TRIAL + PATIENCE * (self.budget.elapsed() - started);
        let allowance = |run: &Self| {
            let BlockOutcome { lp_bound, dw_bound, .. } = run.outcome;
            let is_promising = dw_bound - lp_bound > PROMISING_RISE * lp_bound.abs()
                && folded.parts.iter().all(|part| part.hull.is_quick());
            if is_auto {
                run.budget.slice(if is_promising { patience } else { TRIAL })
            } else {
                run.budget.clone()
            }
        };

        let mut dual = Dual::new(&folded, engine)?;
        for is_trial in [true, false] {
            let start =
                dual.certificate.as_ref().map_or(relaxation.duals(), |best| &best.multipliers).to_vec();
            let allowance = allowance(self);
            if is_trial || (dual.end == End::Undecided && is_auto && allowance.remaining() > Some(TRIAL)) {
                self.solve_dual(&mut dual, &start, &allowance)?;
                self.outcome.dw_bound = self.outcome.bound;
            }
        }
        self.raise_bound(self.outcome.dw_bound);
        let (Some(certificate), End::Solved) = (&dual.certificate, dual.end) else { return Ok(None) };
        let diving = allowance(self);
        Dive::search(self, &folded, &mut dual.master, &certificate.multipliers, &diving)?;
        self.raise_bound(self.outcome.dw_bound);
        let BlockOutcome { lp_bound, dw_bound, objective, .. } = self.outcome;
        let needed =
            objective.map_or(10.0 * PROMISING_RISE * lp_bound.abs(), |cost| LEAST_GAIN * (cost - lp_bound));
        if self.is_closed() || (is_auto && dw_bound - lp_bound <= needed) {
            return Ok(None);
        }

        let tightened = |run: &Self| {
            let mut model = run.mip.clone();
            if run.outcome.objective.is_some() {
                tighten(&mut model, &folded, certificate, run.cutoff(), run.workers, &allowance(run))?;
            }
            Ok::<_, Error>(model)
        };
        let mut model = tightened(self)?;
        if is_auto
            && let smaller = Folded::new(&model, self.blocks, engine, self.budget)
            && Tree::suits(&smaller)
        {
            Tree::search(self, &smaller, &certificate.multipliers[..smaller.master.len()])?;
            if self.is_closed() {
                return Ok(None);
            } else if self.outcome.objective != objective {
                model = tightened(self)?;
            }
        }
        self.add_cuts(&mut model, &certificate.multipliers, &allowance(self))?;
        Ok(Some(model))
    }

    /// Fixing has made the blocks smaller, so their dual is solved again, and their facets are easier to find.
    fn add_cuts(&mut self, model: &mut Mip, multipliers: &[f64], budget: &Budget) -> Result<(), Error> {
        let folded = Folded::new(model, self.blocks, self.settings.engine, budget);
        let (mut relaxation, mut dual) =
            (Relaxation::new(&folded, self.settings.engine)?, Dual::new(&folded, self.settings.engine)?);
        self.solve_dual(&mut dual, &multipliers[..folded.master.len()], budget)?;
        self.raise_bound(self.outcome.bound);
        if !self.is_closed() && relaxation.solve(self.budget)?.is_finite() {
            let (_, cuts) = self.find_cuts(&folded, &mut relaxation, &dual, budget)?;
            cuts.into_iter().for_each(|cut| _ = model.add_row(cut));
        }
        Ok(())
    }
}
