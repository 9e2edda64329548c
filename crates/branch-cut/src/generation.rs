//! Column generation with smoothed duals (Wentges, 1997).
//!
//! A restricted master's duals swing wildly. So columns are priced between them and the [`Centre`], the multipliers
//! with the best Lagrangian bound so far. That bound comes from pricing alone, so it holds whenever the loop stops.
//!
//! ```
//! use branch_cut::generation::{Centre, Generation, Priced, generate};
//! use lp_backend::{Budget, Column, Engine, Lp, Row, Stop};
//!
//! /// The least x² over mixtures of whole numbers x in 0..100 whose mean is 6.5.
//! struct Mixture(Lp);
//!
//! fn column(x: f64) -> Column {
//!     Column::non_negative(x * x, vec![(0, x), (1, 1.0)])
//! }
//!
//! impl Generation for Mixture {
//!     type Error = Stop;
//!
//!     fn solve_master(&mut self) -> Result<(f64, Vec<f64>), Stop> {
//!         self.0.solve(&Budget::unlimited()).expect("the LP is tiny");
//!         Ok((self.0.objective(), vec![self.0.duals()[0]]))
//!     }
//!
//!     fn price(&mut self, multipliers: &mut [f64]) -> Result<Priced, Stop> {
//!         let x = (multipliers[0] / 2.0).round().clamp(0.0, 99.0);
//!         let improves = x * x - self.0.duals()[0] * x - self.0.duals()[1] < -1e-6;
//!         if improves {
//!             self.0.add_columns(&[column(x)]);
//!         }
//!         Ok(Priced::new(x * x + multipliers[0] * (6.5 - x), improves))
//!     }
//! }
//!
//! let mut lp = Lp::new(Engine::default())?;
//! lp.add_rows(&[Row::equal(6.5, vec![]), Row::equal(1.0, vec![])]);
//! lp.add_columns(&[column(0.0), column(99.0)]);
//! let mut centre = Centre::new(vec![0.0]);
//! let value = generate(&mut Mixture(lp), &mut centre, &[0.8, 0.4], &Budget::unlimited()).unwrap();
//! assert!((value - 42.5).abs() < 1e-6 && (centre.bound - 42.5).abs() < 1e-6);
//! # Ok::<(), lp_backend::Error>(())
//! ```

use lp_backend::{Budget, Stop};

/// A restricted master that minimises, and the means to find its missing columns.
pub trait Generation {
    /// A failure or a limit, either of which ends the loop.
    type Error: From<Stop>;

    /// Solves the master. Returns its value, and the duals of the rows that pricing relaxes.
    fn solve_master(&mut self) -> Result<(f64, Vec<f64>), Self::Error>;

    /// Prices at `multipliers`, which it may first repair. Of the columns found, adds those that are new and have a
    /// negative reduced cost under the master's own duals.
    fn price(&mut self, multipliers: &mut [f64]) -> Result<Priced, Self::Error>;

    /// Whether to stop early, with the best `bound` and the master's `value` as they are.
    fn is_close(&self, _bound: f64, _value: f64) -> bool {
        false
    }
}

/// What pricing says of one point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Priced {
    /// The Lagrangian bound there. It is only an estimate if pricing is heuristic.
    pub bound: f64,
    /// Whether the master gained a column.
    pub added: bool,
}

impl Priced {
    /// A point's Lagrangian bound, and whether the master gained a column.
    pub fn new(bound: f64, added: bool) -> Self {
        Self { bound, added }
    }
}

/// The multipliers with the best bound so far.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centre {
    /// Rows that the master gains later start at zero.
    pub multipliers: Vec<f64>,
    /// What pricing said of them.
    pub bound: f64,
}

impl Centre {
    /// A centre with no bound yet. The first point priced replaces it, unless it is [repriced](Self::reprice) first.
    pub fn new(multipliers: Vec<f64>) -> Self {
        Self { multipliers, bound: f64::NEG_INFINITY }
    }

    /// Prices the centre itself and takes that bound, even a lower one. Returns whether the master gained a column.
    ///
    /// # Errors
    /// Those of pricing.
    pub fn reprice<G: Generation>(&mut self, problem: &mut G) -> Result<bool, G::Error> {
        let mut multipliers = self.multipliers.clone();
        let Priced { bound, added } = problem.price(&mut multipliers)?;
        *self = Self { multipliers, bound };
        Ok(added)
    }
}

/// Adds columns until none improves the master, or the problem says that it is close. Returns the master's value,
/// and leaves it solved.
///
/// Each round prices with the centre at each weight in `smoothing` in turn, and then at the duals themselves, until
/// it gains a column.
///
/// # Errors
/// The problem's own, and the end of the budget. The centre is the best found even then.
pub fn generate<G: Generation>(
    problem: &mut G,
    centre: &mut Centre,
    smoothing: &[f64],
    budget: &Budget,
) -> Result<f64, G::Error> {
    'rounds: loop {
        let (value, duals) = problem.solve_master()?;
        centre.multipliers.resize(duals.len(), 0.0);
        for &weight in smoothing.iter().chain(&[0.0]) {
            if problem.is_close(centre.bound, value) {
                break;
            }
            budget.check()?;
            let blend = |(centre, dual): (&f64, &f64)| weight * centre + (1.0 - weight) * dual;
            let mut multipliers: Vec<f64> = centre.multipliers.iter().zip(&duals).map(blend).collect();
            let Priced { bound, added } = problem.price(&mut multipliers)?;
            if bound >= centre.bound {
                *centre = Centre { multipliers, bound };
            }
            if added {
                continue 'rounds;
            }
        }
        return Ok(value);
    }
}
