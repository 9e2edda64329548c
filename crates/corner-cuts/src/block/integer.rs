//! Blocks with integer variables, and their convex hulls.

use std::ops::RangeBounds;
use std::sync::Arc;

use lp_backend::{Budget, Column, Engine, Mip, Row};

use super::{Block, Recourse};
use crate::numerics::bounds::Bounds;

impl Block {
    /// Adds a variable that must be whole.
    pub fn add_integer(&mut self, cost: f64, bounds: impl RangeBounds<f64>) -> Recourse {
        let Bounds { lower, upper } = Bounds::of(bounds).whole();
        let variable = self.add_variable(cost, lower..=upper);
        Arc::make_mut(&mut self.integers).push(variable.0);
        variable
    }

    /// Whether some variable must be whole.
    pub fn has_integers(&self) -> bool {
        !self.integers.is_empty()
    }

    /// The continuous block whose Y is the convex hull of this one's: of the points that are whole where they must
    /// be, and satisfy the rows without first-stage terms. Only the other rows remain, as linking rows.
    ///
    /// The hull is searched by a knapsack recursion or a network simplex where the rows allow, and otherwise by
    /// branch and bound. Once `budget` is spent, it proves only weak bounds.
    ///
    /// ```
    /// use corner_cuts::{Block, Budget, Engine, Problem, Settings};
    ///
    /// // Two items of weight 2 do not fit into 3, so one at most is taken. The LP would take 1.5.
    /// let mut problem = Problem::new();
    /// let taken = problem.add_variable(-1.0, 0.0..);
    /// let mut block = Block::new();
    /// let items = [(); 2].map(|()| block.add_integer(0.0, 0.0..=1.0));
    /// block.add_constraint(items.map(|item| (item, 2.0)), ..=3.0);
    /// block.add_link([(taken, -1.0)], items.map(|item| (item, 1.0)), 0.0..);
    /// problem.add_block(block.convex_hull(Engine::default(), &Budget::unlimited()));
    /// assert!((problem.solve(&Settings::default())?.bound + 1.0).abs() < 1e-6);
    /// # Ok::<(), corner_cuts::Error>(())
    /// ```
    pub fn convex_hull(&self, engine: Engine, budget: &Budget) -> Self {
        // A malformed block stays as it is, for the solve to report.
        if !self.has_integers() || self.has_crossed_bounds() || self.validate(usize::MAX).is_err() {
            return self.clone();
        }
        let mut set = Mip::new();
        for (variable, bounds) in self.bounds.iter().enumerate() {
            set.add_column(
                Column::new(0.0, bounds.lower, bounds.upper),
                self.integers.binary_search(&variable).is_ok(),
            );
        }
        let (own, links): (Vec<_>, Vec<_>) =
            (0..self.row_bounds.len()).partition(|&row| self.technology.row(row).is_empty());
        for row in own {
            let Bounds { lower, upper } = self.row_bounds[row];
            set.add_row(Row::new(lower, upper, self.recourse.row(row).to_vec()));
        }
        let mut hull = Self::from_hull(crate::hull::of(set, engine, budget), self.costs.iter().copied());
        for row in links {
            Arc::make_mut(&mut hull.technology).push_row(self.technology.row(row).iter().copied());
            Arc::make_mut(&mut hull.recourse).push_row(self.recourse.row(row).iter().copied());
            hull.row_bounds.push(self.row_bounds[row]);
        }
        Self { weight: self.weight, ..hull }
    }
}
