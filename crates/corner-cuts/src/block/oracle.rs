//! A set Y that only the user's code knows.

use crate::Cone;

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

    /// An optimal corner with respect to σ_Y(`costs`). A block without one gets ordinary cuts only.
    fn corner(&self, _costs: &[f64]) -> Option<Box<dyn Cone>> {
        None
    }
}

impl std::fmt::Debug for dyn Oracle {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str("Oracle")
    }
}
