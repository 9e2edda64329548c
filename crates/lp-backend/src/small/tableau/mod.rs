//! An LP on a dense tableau, which needs no factorisation and holds only the columns that are not fixed.
//!
//! It is trusted with nothing: each bound is proven from the LP's own rows, and a solve whose proof fails goes to
//! the engine.

mod aligned;
mod dictionary;
mod edits;
mod parking;
mod probing;
mod program;
mod rebuild;
#[cfg(test)]
mod tests;
mod tolerance;

use dictionary::{Dictionary, GUIDE, Halt, OBJECTIVE};
use parking::{Parking, RECALLED};
use probing::Sketch;
use program::Program;

use crate::backend::{Backend, Solution};
use crate::sparse::{dense_dot, largest};
use crate::{Basis, Budget, Engine, SolveOptions, Status};

/// The budget is checked after this many pivots.
const PIVOT_BATCH: u32 = 50;
/// A solve that takes this many pivots for each row is stalling.
const PIVOTS_PER_ROW: usize = 10;

/// Columns are numbered first, and the rows' activities after them.
#[derive(Default)]
pub struct Tableau {
    program: Program,
    solution: Solution,
    engine: Engine,
    dictionary: Dictionary,
    /// The basis from which the dictionary must be rebuilt, if it is out of date.
    pending: Option<Basis>,
    /// Working copies.
    spare: Dictionary,
    sketch: Sketch,
    solves: u64,
    engine_solves: u64,
}

impl Tableau {
    pub fn new(engine: Engine) -> Self {
        Self { engine, pending: Some(Basis::default()), ..Self::default() }
    }

    fn outdate(&mut self) -> &mut Basis {
        let basis = self.basis();
        self.pending.insert(basis)
    }

    /// `None` once so many solves have gone to the engine that it would be faster alone.
    fn optimise(&mut self, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        (self.solves, self.dictionary.pivots) = (self.solves + 1, 0);
        // The second try starts from a fresh dictionary, and so sheds both rounding and perturbation.
        for perturb in [true, false] {
            let is_dual_feasible = self.prepare(perturb);
            if let Some(status) = self.attempt(is_dual_feasible, options, budget) {
                return Some(status);
            }
            self.outdate();
        }
        self.engine_solves += 1;
        if self.engine_solves > 20 + self.solves / 10 {
            return None;
        }
        let mut lp = self.program.to_lp(self.engine).ok()?;
        lp.set_basis(&self.basis());
        let status = lp.solve_with(options, budget).ok()?;
        self.pending = Some(lp.basis());
        self.solution = lp.into_solution();
        Some(status)
    }

    /// Pivots until it has a proof, or gives up. The primal method takes over where the guiding costs misled.
    fn attempt(&mut self, mut is_guided: bool, options: &SolveOptions, budget: &Budget) -> Option<Status> {
        let cutoff = options.cutoff.unwrap_or(f64::INFINITY);
        let mut parking =
            Parking::suits(&self.program).then(|| Parking::new(&self.program, &self.dictionary));
        for _ in 0..=2 + PIVOTS_PER_ROW * self.program.rows.len() / PIVOT_BATCH as usize {
            if let Err(stop) = budget.check() {
                return Some(Status::Stopped(stop));
            }
            let left = options
                .iteration_limit
                .map_or(PIVOT_BATCH, |limit| limit.saturating_sub(self.dictionary.pivots));
            let halt = self.run(left.min(PIVOT_BATCH), cutoff, is_guided, parking.as_mut());
            match halt {
                Halt::Limit if left == 0 => {
                    self.solution.objective = self.dictionary.basic[OBJECTIVE].value;
                    return Some(Status::IterationLimit);
                }
                Halt::Cutoff if self.prove(OBJECTIVE, 1.0) > cutoff => return Some(Status::Infeasible),
                Halt::Limit | Halt::Cutoff => {}
                Halt::Unbounded => return None,
                Halt::Infeasible(row) => {
                    let slot = self.dictionary.basic[row];
                    let shortfall = self.prove(row, if slot.value < slot.lower { -1.0 } else { 1.0 });
                    return (shortfall > tolerance::CHECKED_PRIMAL).then_some(Status::Infeasible);
                }
                Halt::Optimal if self.is_proven_optimal() => return Some(Status::Optimal),
                Halt::Optimal if is_guided => is_guided = false,
                Halt::Optimal => return None,
            }
        }
        None
    }

    /// One batch of pivots.
    fn run(&mut self, batch: u32, cutoff: f64, is_guided: bool, mut parking: Option<&mut Parking>) -> Halt {
        let Self { program, dictionary, solution, .. } = self;
        if let Some(parking) = &mut parking {
            parking.reprice(program, dictionary, GUIDE);
        }
        let mut halt = dictionary.run_dual(batch, cutoff, |dictionary, row, direction| {
            parking.iter_mut().for_each(|parking| parking.offer(program, dictionary, row, direction));
        });
        if halt == Halt::Optimal && !is_guided {
            let end = dictionary.pivots + batch;
            loop {
                halt = dictionary.run_primal(end - dictionary.pivots);
                let recalled = parking
                    .as_mut()
                    .is_some_and(|parking| parking.recall(program, dictionary, RECALLED, -tolerance::DUAL));
                if halt != Halt::Optimal || !recalled {
                    break;
                }
            }
            dictionary.reset_guide();
            parking.iter_mut().for_each(|parking| parking.thin(dictionary));
        }
        parking.iter().flat_map(|parking| parking.parked()).for_each(|id| solution.values[id] = 0.0);
        halt
    }

    fn is_proven_optimal(&mut self) -> bool {
        let bound = self.prove(OBJECTIVE, 1.0);
        let cost = dense_dot(&self.program.costs, &self.solution.values);
        cost - bound <= tolerance::CHECKED_GAP * (1.0 + cost.abs())
            && self.program.is_feasible(&mut self.solution)
    }

    /// Reads the solution, with `sign` times a row of the dictionary as its duals. Returns what they
    /// prove: a bound from the objective's row, and an infeasibility from any other.
    fn prove(&mut self, row: usize, sign: f64) -> f64 {
        self.read_values();
        let (columns, duals) = (self.program.costs.len(), &mut self.solution.duals);
        duals.clear();
        duals.resize(self.program.rows.len(), 0.0);
        let entries = self.dictionary.nonbasic.iter().zip(self.dictionary.row(row));
        let own = (row != OBJECTIVE).then_some((&self.dictionary.basic[row], &-1.0));
        for (slot, entry) in entries.chain(own).filter(|(slot, _)| slot.id >= columns) {
            duals[slot.id - columns] = sign * entry;
        }
        let noise = tolerance::ZERO.max(tolerance::DUAL_NOISE * largest(duals));
        duals.iter_mut().filter(|dual| dual.abs() <= noise).for_each(|dual| *dual = 0.0);
        self.program.prove(f64::from(row == OBJECTIVE), &mut self.solution);
        self.solution.objective
    }

    /// The columns outside the dictionary keep the values at which they were fixed.
    fn read_values(&mut self) {
        for slot in self.dictionary.basic.iter().chain(&self.dictionary.nonbasic) {
            if let Some(value) = self.solution.values.get_mut(slot.id) {
                *value = slot.value;
            }
        }
    }
}
