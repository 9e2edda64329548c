//! The Benders' cuts that a method adds to the edge formulation.

use corner_cuts::{Cut, PolarError};
use lp_backend::{Budget, Row};

use super::graph::Graph;
use crate::search::{Halt, Search};

/// Makes a method's strategy in the graph's units, and may remove edges from the graph.
pub type Plan<'a> = &'a (dyn Fn(&mut Graph) -> Result<Strategy, Halt> + Sync);

/// A source of Benders' cuts.
pub trait Separator {
    /// The name under which its cuts are counted.
    fn family(&self) -> &'static str;

    /// Appends cuts that (x, θ) violates. Counts the rays generated for them.
    fn separate(
        &mut self,
        x: &[f64],
        theta: f64,
        budget: &Budget,
        cuts: &mut Vec<Cut>,
    ) -> Result<usize, PolarError>;
}

/// The default adds nothing, which is the method of Parada et al.
#[derive(Default)]
pub struct Strategy {
    /// The rows that the master starts with.
    pub rows: Vec<Row>,
    pub separators: Vec<Box<dyn Separator>>,
    /// Whether the separators also run below the root.
    pub in_tree: bool,
    /// z*, if it is known.
    pub target: Option<f64>,
}

impl Strategy {
    /// Cuts that the master's solution violates, and the number of rays generated for them.
    pub fn separate(
        &mut self,
        search: &Search,
        graph: &Graph,
        values: &[f64],
    ) -> Result<(Vec<Row>, usize), Halt> {
        let (x, thetas) = values.split_at(graph.problem.theta(0));
        let (mut rows, mut rays) = (Vec::new(), 0);
        for separator in &mut self.separators {
            let mut cuts = Vec::new();
            let result = separator.separate(x, thetas[0], search.budget, &mut cuts);
            search.budget.check()?;
            search.count_cuts(separator.family(), cuts.len());
            rows.extend(cuts.iter().map(|cut| graph.benders_row(cut)));
            let Ok(generated) = result else {
                // These cuts only strengthen the bound, so the search can go on without more of them.
                search.count_cuts("failed separations", 1);
                self.separators.clear();
                break;
            };
            rays += generated;
        }
        Ok((rows, rays))
    }
}
