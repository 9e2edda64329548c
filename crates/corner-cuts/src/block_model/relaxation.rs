//! The LP of a folded model, with the cuts of its blocks.

use lp_backend::{Algorithm, BasisStatus, Budget, Engine, Lp, Row};

use super::corner::Corner;
use super::folded::Folded;
use super::rounding::safe_row;
use crate::lagrangian_dual::Certificate;
use crate::numerics::certified::{Solved, solve};
use crate::workers::Workers;
use crate::{CutCounts, Error};

/// A cut leaves the LP after this many rounds in which it was slack.
const SLACK_ROUNDS: u32 = 4;

/// A cut in the variables of one part, numbered from zero.
struct PartCut {
    part: usize,
    row: Row,
    is_corner: bool,
    age: u32,
}

impl PartCut {
    fn placed(&self, columns: &[usize]) -> Row {
        Row::at_least(
            self.row.lower,
            self.row.entries.iter().map(|&(at, value)| (columns[at], value)).collect(),
        )
    }
}

pub(super) struct Relaxation<'a> {
    folded: &'a Folded,
    lp: Lp,
    cuts: Vec<PartCut>,
    /// Of the last solve that ended. It is infinite if there was no optimum.
    pub value: f64,
}

impl<'a> Relaxation<'a> {
    pub fn new(folded: &'a Folded, engine: Engine) -> Result<Self, Error> {
        Ok(Self { folded, lp: folded.mip.relaxation(engine)?, cuts: Vec::new(), value: f64::NEG_INFINITY })
    }

    pub fn solve(&mut self, budget: &Budget) -> Result<f64, Error> {
        self.value = match solve(&mut self.lp, Algorithm::Dual, budget)? {
            Solved::Optimal => self.lp.objective(),
            Solved::Infeasible(_) => f64::INFINITY,
            Solved::Unbounded(_) => f64::NEG_INFINITY,
        };
        Ok(self.value)
    }

    /// Those of the master rows.
    pub fn duals(&self) -> &[f64] {
        &self.lp.duals()[..self.folded.master.len()]
    }

    /// Takes the normals and right-hand sides of each part's cuts. False if none says more than the bounds do.
    fn add(&mut self, cuts: impl IntoIterator<Item = Vec<(Vec<f64>, f64)>>, is_corner: bool) -> bool {
        let mut rows = Vec::new();
        for (part, cuts) in cuts.into_iter().enumerate() {
            let columns = &self.folded.parts[part].columns;
            for row in
                cuts.iter().filter_map(|(normal, rhs)| safe_row(&self.folded.mip, columns, normal, *rhs))
            {
                let cut = PartCut { part, row, is_corner, age: 0 };
                rows.push(cut.placed(columns));
                self.cuts.push(cut);
            }
        }
        self.lp.add_rows(&rows);
        !rows.is_empty()
    }

    /// Theorem 3: with one cut for each part, the LP has the certificate's bound.
    pub fn add_lagrangian_cuts(&mut self, certificate: &Certificate) {
        self.add(certificate.parts.iter().map(|least| vec![(least.costs.clone(), least.bound)]), false);
    }

    /// After a solve, cuts the LP's point off from each part's corner. False if it lies in all. Old cuts leave only
    /// if the value `has_risen`, or they could come and go for ever.
    pub fn separate(
        &mut self,
        corners: &mut [Corner],
        has_risen: bool,
        workers: &Workers,
        budget: &Budget,
    ) -> Result<bool, Error> {
        let x = self.lp.values();
        let cuts = workers.map(corners.iter_mut().zip(&self.folded.parts), |_, (corner, part)| {
            Ok(corner.separate(part.columns.iter().map(|&column| x[column]).collect(), budget))
        })?;
        self.purge(|_, age| has_risen && age >= SLACK_ROUNDS);
        Ok(self.add(cuts, true))
    }

    /// After a solve, drops the cuts that its point satisfies with room to spare.
    pub fn keep_tight_cuts(&mut self) {
        if self.value.is_finite() {
            self.purge(|slack, _| slack > crate::tolerance::ADMITTED);
        }
    }

    /// Drops the cuts that `leaves` picks by their slack and age, unless the basis needs them.
    fn purge(&mut self, leaves: impl Fn(f64, u32) -> bool) {
        let (basis, mut rows, mut leaving) = (self.lp.basis(), self.folded.mip.rows().len().., Vec::new());
        self.cuts.retain_mut(|cut| {
            let row = rows.next().expect("the range has no end");
            let is_basic = basis.rows[row] == BasisStatus::Basic;
            cut.age = if is_basic { cut.age + 1 } else { 0 };
            let stays = !is_basic || !leaves(self.lp.activities()[row] - cut.row.lower, cut.age);
            leaving.extend((!stays).then_some(row));
            stays
        });
        self.lp.delete_rows(&leaving);
    }

    /// The cuts of every block, in the model's variables.
    pub fn unfolded_cuts(&self) -> Vec<Row> {
        let copies = self
            .cuts
            .iter()
            .map(|cut| self.folded.copies[cut.part].iter().map(|columns| cut.placed(columns)));
        copies.flatten().collect()
    }

    /// How many those are.
    pub fn counts(&self) -> CutCounts {
        let mut counts = CutCounts::default();
        for cut in &self.cuts {
            *(if cut.is_corner { &mut counts.corner } else { &mut counts.lagrangian }) +=
                self.folded.copies[cut.part].len();
        }
        counts
    }
}
