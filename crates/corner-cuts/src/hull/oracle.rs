//! A set Y that only the user's code knows.

use lp_backend::sparse::dense_dot;

use super::{Found, Goal, Hull, nonzeros};
use crate::{Cone, Error};

/// The least of a linear cost over Y.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Minimum {
    /// A cheapest point.
    Point(Vec<f64>),
    /// A direction of Y in which the cost falls without end.
    Ray(Vec<f64>),
    /// Y has no point.
    Empty,
    /// The oracle failed or gave up. No bound and no cut rests on this answer.
    Unknown,
}

/// A polyhedron Y, known by optimising over it. Its block is solved by column generation.
///
/// ```
/// use corner_cuts::{Block, Minimum, Oracle, Problem, Settings};
///
/// /// The convex hull of the unit vectors.
/// struct PickOne;
///
/// impl Oracle for PickOne {
///     fn minimise(&self, costs: &[f64]) -> Minimum {
///         let best = (0..costs.len()).min_by(|&a, &b| costs[a].total_cmp(&costs[b]));
///         Minimum::Point((0..costs.len()).map(|j| f64::from(Some(j) == best)).collect())
///     }
/// }
///
/// // The cheap choice needs a permit.
/// let mut problem = Problem::new();
/// let permit = problem.add_integer(3.0, 0.0..=1.0);
/// let mut block = Block::from_oracle(PickOne, [1.0, 5.0]);
/// let cheap = block.variables().next().unwrap();
/// block.add_link([(permit, -1.0)], [(cheap, 1.0)], ..=0.0);
/// problem.add_block(block);
/// assert_eq!(problem.solve(&Settings::default())?.objective(), Some(4.0));
/// # Ok::<(), corner_cuts::Error>(())
/// ```
pub trait Oracle: Send + Sync {
    /// Minimises `costs`·y over Y. The answer must be exact, since every bound rests on it.
    ///
    /// The costs come from LP duals. A ray that falls by less than about 1e-9 of the largest is level, and
    /// must not be returned.
    fn minimise(&self, costs: &[f64]) -> Minimum;

    /// An optimal corner with respect to σ_Y(`costs`). Without one, the block's corner is the tangent cone of Y
    /// at a cheapest point, whose rays [`Self::minimise`] finds.
    fn corner(&self, _costs: &[f64]) -> Option<Box<dyn Cone>> {
        None
    }
}

impl Oracle for Box<dyn Oracle> {
    fn minimise(&self, costs: &[f64]) -> Minimum {
        (**self).minimise(costs)
    }

    fn corner(&self, costs: &[f64]) -> Option<Box<dyn Cone>> {
        (**self).corner(costs)
    }
}

impl std::fmt::Debug for dyn Oracle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Oracle")
    }
}

/// An oracle whose answers are checked for their shape.
#[derive(Debug)]
pub(crate) struct UserHull(pub Box<dyn Oracle>);

impl Hull for UserHull {
    fn search(&self, costs: &[f64], goal: Goal) -> Result<Found, Error> {
        let count = costs.len();
        match self.0.minimise(costs) {
            Minimum::Point(y) | Minimum::Ray(y)
                if y.len() != count || !y.iter().all(|value| value.is_finite()) =>
            {
                Err(Error::Invalid(format!("an oracle must return {count} finite values, one for each cost")))
            }
            Minimum::Point(y) => {
                let least = dense_dot(costs, &y);
                Ok(Found::bounded(Vec::from_iter((least < goal.ceiling).then(|| nonzeros(y))), least))
            }
            Minimum::Ray(ray) => Ok(Found::unbounded(Some(nonzeros(ray)))),
            Minimum::Empty => Ok(Found::bounded(Vec::new(), f64::INFINITY)),
            Minimum::Unknown => Ok(Found::unbounded(None)),
        }
    }

    fn corner(&self, costs: &[f64]) -> Option<Box<dyn Cone>> {
        self.0.corner(costs)
    }
}
