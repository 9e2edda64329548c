//! Strong branching on a small copy of the dictionary.

use super::Tableau;
use super::dictionary::{GUIDE, Halt, OBJECTIVE, Slot};
use super::rebuild::{places, push_terms};
use crate::Probe;

/// A few pivots seldom reach a column of high reduced cost, so the copy keeps only this many.
const PROBED_COLUMNS: usize = 64;

impl Tableau {
    /// Estimates the rise of the optimum, up to `gap`, on both sides of each expression.
    pub(super) fn probe_copies(
        &mut self,
        expressions: &[&[(usize, f64)]],
        iterations: u32,
        gap: f64,
    ) -> Vec<Probe> {
        if !self.prepare(true) {
            return vec![Probe { down: 0.0, up: 0.0 }; expressions.len()];
        }
        let (dictionary, [base, trial]) = (&mut self.dictionary, &mut self.spare);
        let first = dictionary.basic.len();
        let places = places(dictionary, self.program.costs.len());
        for terms in expressions {
            push_terms(dictionary, &places, &self.solution.values, Slot::free(0.0), terms);
        }

        let costs = dictionary.row(GUIDE);
        let movable = dictionary.nonbasic.iter().enumerate().filter(|(_, slot)| slot.lower < slot.upper);
        let mut columns: Vec<usize> = movable.map(|(column, _)| column).collect();
        if columns.len() > PROBED_COLUMNS {
            columns
                .select_nth_unstable_by(PROBED_COLUMNS, |&a, &b| costs[a].abs().total_cmp(&costs[b].abs()));
            columns.truncate(PROBED_COLUMNS);
        }
        base.select(dictionary, 0..first, &columns);

        let objective = base.basic[OBJECTIVE].value;
        let mut probe = |row: usize| {
            let terms: Vec<_> =
                columns.iter().map(|&column| dictionary.row(row)[column]).enumerate().collect();
            let slot = dictionary.basic[row];
            let sides = [
                Slot { upper: slot.value.floor(), ..slot },
                Slot { lower: slot.value.floor() + 1.0, ..slot },
            ];
            let [down, up] = sides.map(|side| {
                trial.copy_from(base);
                trial.push_row(side, &terms, &[]);
                match trial.run_dual(iterations, objective + gap) {
                    Halt::Infeasible(_) | Halt::Cutoff => gap,
                    _ => (trial.basic[OBJECTIVE].value - objective).max(0.0),
                }
            });
            Probe { down, up }
        };
        let probes = (first..first + expressions.len()).map(&mut probe).collect();
        (first..dictionary.basic.len()).rev().for_each(|row| dictionary.swap_remove_row(row));
        probes
    }
}
