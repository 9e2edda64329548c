//! A point in the relative interior of a block's Y.

use lp_backend::sparse::{dot, merged};
use lp_backend::{Algorithm, Budget, Column, Engine, Lp, Row};

use super::Separator;
use crate::block::Structure;
use crate::numerics::bounds::Bounds;
use crate::numerics::certified::{Solved, solve};
use crate::{Block, Error};

impl Separator {
    /// The point y′ of Algorithm 2: one that satisfies strictly every inequality that any point of Y does.
    ///
    /// Y may be unbounded, and may have implicit equalities. `None` if it is empty, or known only to an oracle.
    pub fn interior_point(&self, budget: &Budget) -> Result<Option<Vec<f64>>, Error> {
        relative_interior(&self.block, self.engine, budget)
    }
}

pub(super) fn relative_interior(
    block: &Block,
    engine: Engine,
    budget: &Budget,
) -> Result<Option<Vec<f64>>, Error> {
    let in_box = |mut y: Vec<f64>| {
        y.extend(block.bounds[y.len()..].iter().map(|bounds| bounds.interior()));
        y
    };
    match &block.structure {
        _ if block.has_crossed_bounds() => Ok(None),
        Structure::Oracle(..) => Ok(None),
        Structure::Network(network) => Ok(network.interior_flow().map(in_box)),
        Structure::Rows if (0..block.row_bounds.len()).any(|row| block.is_own_row(row)) => {
            by_lp(block, engine, budget)
        }
        Structure::Rows => Ok(Some(in_box(Vec::new()))),
    }
}

/// The method of Freund, Roundy and Todd. Multiply Y by a scale τ ≥ 1, and reward each inequality's slack up to
/// one. Scaling up makes any positive slack reach one, so at the optimum only implicit equalities are tight.
fn by_lp(block: &Block, engine: Engine, budget: &Budget) -> Result<Option<Vec<f64>>, Error> {
    let mut cone = Homogenised { columns: vec![Column::new(0.0, 1.0, f64::INFINITY)], rows: Vec::new() };
    let scaled: Vec<Vec<(usize, f64)>> =
        block.bounds.iter().map(|&bounds| cone.variable(bounds.near())).collect();
    for (row, &bounds) in block.row_bounds.iter().enumerate().filter(|&(row, _)| block.is_own_row(row)) {
        let terms = block.recourse.row(row).iter();
        let terms =
            terms.flat_map(|&(y, factor)| scaled[y].iter().map(move |&(at, value)| (at, factor * value)));
        cone.constrain(&merged(terms), bounds.near());
    }
    let mut lp = Lp::new(engine)?;
    lp.add_columns(&cone.columns);
    lp.add_rows(&cone.rows);
    let Solved::Optimal = solve(&mut lp, Algorithm::Dual, budget)? else { return Ok(None) };
    Ok(Some(scaled.iter().map(|terms| dot(terms, lp.values()) / lp.values()[SCALE]).collect()))
}

/// The column of τ.
const SCALE: usize = 0;

struct Homogenised {
    columns: Vec<Column>,
    rows: Vec<Row>,
}

impl Homogenised {
    fn add_column(&mut self, cost: f64, lower: f64, upper: f64) -> usize {
        self.columns.push(Column::new(cost, lower, upper));
        self.columns.len() - 1
    }

    fn rewarded_slack(&mut self) -> usize {
        self.add_column(-1.0, 0.0, 1.0)
    }

    /// τy in terms of columns. It is measured from one of its bounds, which then needs no row.
    fn variable(&mut self, Bounds { lower, upper }: Bounds) -> Vec<(usize, f64)> {
        let (origin, way) = match (lower.is_finite(), upper.is_finite()) {
            _ if lower == upper => return vec![(SCALE, lower)],
            (false, false) => return vec![(self.add_column(0.0, lower, upper), 1.0)],
            (true, _) => (lower, 1.0),
            (false, true) => (upper, -1.0),
        };
        let terms = vec![
            (SCALE, origin),
            (self.rewarded_slack(), way),
            (self.add_column(0.0, 0.0, f64::INFINITY), way),
        ];
        if way > 0.0 {
            self.constrain(&terms, Bounds { lower: f64::NEG_INFINITY, upper });
        }
        terms
    }

    fn constrain(&mut self, terms: &[(usize, f64)], Bounds { lower, upper }: Bounds) {
        let beyond = |bound: f64| terms.iter().copied().chain([(SCALE, -bound)]);
        if lower == upper {
            return self.rows.push(Row::equal(0.0, merged(beyond(lower))));
        }
        for (bound, way) in [(lower, 1.0), (upper, -1.0)].into_iter().filter(|(bound, _)| bound.is_finite()) {
            let slack = (self.rewarded_slack(), -1.0);
            self.rows.push(Row::at_least(
                0.0,
                merged(beyond(bound).map(|(at, value)| (at, way * value)).chain([slack])),
            ));
        }
    }
}
