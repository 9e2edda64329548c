//! A MIP with block structure, and cuts in its own variables that give it the Dantzig–Wolfe bound (Section 4.1).

mod corner;
mod detect;
mod fixing;
mod folded;
mod incumbent;
mod outcome;
mod relaxation;
mod rounding;
mod run;
mod scaling;
mod solve;
mod start;
mod strengthen;
mod tree;

use std::sync::Arc;

use lp_backend::{Budget, Mip};
pub use outcome::BlockOutcome;
use run::Run;

use crate::hull::UserHull;
use crate::lagrangian_dual::Part;
use crate::problem::{check_bounds, check_costs, check_terms};
use crate::{Error, Oracle, Progress, Settings};

/// A mixed-integer minimisation, in which some sets of rows are blocks. The other rows are the master's.
///
/// The Dantzig–Wolfe bound is that of the LP in which each block's variables lie in the convex hull of its
/// solutions. [`Self::strengthen`] finds facets of those hulls that give this bound to any MIP solver.
///
/// ```
/// use corner_cuts::lp_backend::{Column, Mip, Row};
/// use corner_cuts::{BlockModel, Budget, Settings};
///
/// // Three items of weight 2 and worth 1, and two knapsacks that hold 3 each.
/// let mut mip = Mip::new();
/// let packs = [(); 2].map(|()| [(); 3].map(|()| mip.add_column(Column::new(-1.0, 0.0, 1.0), true)));
/// for item in 0..3 {
///     mip.add_row(Row::at_most(1.0, packs.map(|pack| (pack[item], 1.0)).to_vec()));
/// }
/// let knapsacks = packs.map(|pack| mip.add_row(Row::at_most(3.0, pack.map(|x| (x, 2.0)).to_vec())));
///
/// let model = BlockModel::new(mip, knapsacks.map(|row| vec![row]));
/// let outcome = model.strengthen(&Settings::default(), &Budget::unlimited(), |_| {})?;
/// assert_eq!((outcome.lp_bound.round(), outcome.bound.round()), (-3.0, -2.0));
/// assert_eq!(outcome.cuts[0], Row::at_least(-1.0, packs[0].map(|x| (x, -1.0)).to_vec()));
/// # Ok::<(), corner_cuts::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BlockModel {
    mip: Mip,
    blocks: Vec<Member>,
}

impl BlockModel {
    /// A model whose `blocks` are lists of rows, such as [`Self::detect`] finds. A variable may lie in one block, in
    /// several or in none. Bad numbers and rows are reported when the model is used.
    pub fn new(mip: Mip, blocks: impl IntoIterator<Item = Vec<usize>>) -> Self {
        Self { mip, blocks: blocks.into_iter().map(Member::Rows).collect() }
    }

    /// Adds a block without rows: in every solution, the values of `columns` are a point of the oracle's set.
    pub fn add_oracle(&mut self, columns: Vec<usize>, oracle: impl Oracle + 'static) {
        self.blocks.push(Member::Oracle(Part { columns, hull: Arc::new(UserHull(Box::new(oracle))) }));
    }

    /// Finds cuts that bring the LP to the Dantzig–Wolfe bound, and remove no solution: one for each block under
    /// [`Method::Lagrange`](crate::Method::Lagrange), and corner cuts under any other method. Where the corners
    /// fall short, or the budget ends first, Lagrangian cuts make up the difference.
    ///
    /// The status is optimal if that bound is known and reached.
    pub fn strengthen(
        &self,
        settings: &Settings,
        budget: &Budget,
        mut observer: impl FnMut(&Progress),
    ) -> Result<BlockOutcome, Error> {
        Run::perform(self, settings, budget, &mut observer, |run| run.strengthen())
    }

    /// Solves the model. A start comes from the generated columns, variables are fixed against it, and a MIP engine
    /// gets what is left, with cuts.
    ///
    /// [`Method::Auto`](crate::Method::Auto) gives the engine the plain model where the bound gains little or comes
    /// slowly, and tries branch-and-price first on knapsacks. [`Method::Extensive`](crate::Method::Extensive) always
    /// gives it the plain model.
    pub fn solve(
        &self,
        settings: &Settings,
        budget: &Budget,
        mut observer: impl FnMut(&Progress),
    ) -> Result<BlockOutcome, Error> {
        Run::perform(self, settings, budget, &mut observer, |run| run.solve())
    }

    fn validate(&self) -> Result<(), String> {
        let (columns, rows) = (self.mip.columns(), self.mip.rows());
        check_costs(columns.iter().map(|column| column.cost))?;
        let bounds = columns.iter().map(|column| (column.lower, column.upper));
        check_bounds(
            bounds.chain(rows.iter().map(|row| (row.lower, row.upper))).map(Into::into),
            columns.len(),
        )?;
        check_terms(rows.iter().map(|row| &row.entries[..]), columns.len())?;
        let mut is_listed = vec![false; rows.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            let is_new =
                |row: usize| is_listed.get_mut(row).is_some_and(|listed| !std::mem::replace(listed, true));
            if !block.rows().iter().copied().all(is_new) {
                return Err(format!("block {index} has a row that does not exist or is listed twice"));
            }
            let mut own = block.columns(&self.mip);
            own.sort_unstable();
            if own.last().is_some_and(|&last| last >= columns.len()) || !own.is_sorted_by(|a, b| a < b) {
                return Err(format!("block {index} has a variable that does not exist or is listed twice"));
            }
        }
        Ok(())
    }
}

/// A block as the user states it.
#[derive(Clone, Debug)]
enum Member {
    Rows(Vec<usize>),
    Oracle(Part),
}

impl Member {
    fn rows(&self) -> &[usize] {
        match self {
            Self::Rows(rows) => rows,
            Self::Oracle(_) => &[],
        }
    }

    /// An oracle's variables, or those of the rows that are not fixed, in rising order.
    fn columns(&self, model: &Mip) -> Vec<usize> {
        if let Self::Oracle(part) = self {
            return part.columns.clone();
        }
        let entries =
            self.rows().iter().flat_map(|&row| &model.rows()[row].entries).filter(|entry| entry.1 != 0.0);
        let mut columns: Vec<usize> = entries.map(|entry| entry.0).collect();
        columns.retain(|&column| model.columns()[column].lower < model.columns()[column].upper);
        columns.sort_unstable();
        columns.dedup();
        columns
    }
}
