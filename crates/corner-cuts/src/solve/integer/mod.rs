//! Integer recourse under a binary first stage, with cuts from cheap to dear.
//!
//! | Cut | Takes | Where |
//! |---|---|---|
//! | Benders' | A block's LP, and a sort for [`lifting`] | Everywhere |
//! | Strengthened Benders' | One MIP with a copy of x | At the root, in [`hulls`] |
//! | Lagrangian or corner | Many of those | The same |
//! | Integer L-shaped | One MIP at a fixed x | At whole points that the others leave, in [`points`] |

mod hulls;
mod lifting;
mod points;

use std::sync::Arc;

use lp_backend::{Column, Mip, Row};
pub(super) use points::Points;

use crate::numerics::bounds::Bounds;
use crate::{Block, Problem};

impl Problem {
    pub(super) fn has_integer_recourse(&self) -> bool {
        self.blocks.iter().any(Block::has_integers)
    }

    /// The first-stage variables that blocks with integers depend on, but for the fixed ones.
    fn links(&self) -> Vec<usize> {
        let mut is_link = vec![false; self.columns.len()];
        let rows =
            self.blocks.iter().filter(|block| block.has_integers()).flat_map(|block| block.technology.rows());
        rows.flatten().for_each(|&(x, value)| is_link[x] |= value != 0.0);
        (0..is_link.len()).filter(|&x| is_link[x] && self.columns[x].lower < self.columns[x].upper).collect()
    }

    /// Whether each link has two values. Every point is then a vertex, where a cut can be exact.
    pub(super) fn has_binary_links(&self) -> bool {
        self.links()
            .into_iter()
            .all(|x| self.integer[x] && self.columns[x].upper - self.columns[x].lower == 1.0)
    }
}

impl Block {
    /// Fixes the variables of each row that holds only at their bounds. A scenario often switches a part of its
    /// block off in this way, and that part would weaken the lifted cuts and slow each LP.
    pub(super) fn fix_forced_variables(&mut self) {
        for row in (0..self.row_bounds.len()).filter(|&row| self.technology.row(row).is_empty()) {
            let terms = self.recourse.row(row).iter().filter(|term| term.1 != 0.0);
            for (way, side) in [(1.0, self.row_bounds[row].upper), (-1.0, self.row_bounds[row].lower)] {
                let end = |bounds: Bounds, weight: f64| bounds.near().cheapest(way * weight);
                if side.is_finite()
                    && terms.clone().map(|&(y, weight)| weight * end(self.bounds[y], weight)).sum::<f64>()
                        == side
                {
                    for &(y, weight) in terms.clone() {
                        let value = end(self.bounds[y], weight);
                        Arc::make_mut(&mut self.bounds)[y] = (value, value).into();
                    }
                }
            }
        }
    }

    /// The block's solutions, without costs. The `copied` first-stage variables follow its own as whole numbers,
    /// from their values in `x` to one more. The others are fixed there.
    fn solutions(&self, x: &[f64], copied: &[usize]) -> Mip {
        let mut set = Mip::new();
        for (variable, bounds) in self.bounds.iter().enumerate() {
            set.add_column(
                Column::new(0.0, bounds.lower, bounds.upper),
                self.integers.binary_search(&variable).is_ok(),
            );
        }
        copied.iter().for_each(|&link| _ = set.add_column(Column::new(0.0, x[link], x[link] + 1.0), true));
        for (row, bounds) in self.row_bounds.iter().enumerate() {
            let (mut terms, mut fixed) = (self.recourse.row(row).to_vec(), 0.0);
            for &(link, value) in self.technology.row(row).iter().filter(|term| term.1 != 0.0) {
                match copied.binary_search(&link) {
                    Ok(copy) => terms.push((self.costs.len() + copy, value)),
                    Err(_) => fixed += value * x[link],
                }
            }
            let Bounds { lower, upper } = bounds.shifted(-fixed);
            set.add_row(Row::new(lower, upper, terms));
        }
        set
    }

    /// The costs that a solve minimises. Of a weightless block, only its feasibility matters.
    fn effective_costs(&self) -> Vec<f64> {
        self.costs.iter().map(|&cost| if self.weight > 0.0 { cost } else { 0.0 }).collect()
    }
}
