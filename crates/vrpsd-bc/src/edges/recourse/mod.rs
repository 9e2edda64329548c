//! The integer L-shaped cuts of Parada, Legault, Côté and Gendreau (Appendix H).

mod set_bounds;
mod superadditivity;

use lp_backend::Row;
use vrpsd_model::edge_index;

use super::graph::{Expression, Graph};
use super::problem::Problem;
use crate::separation::Support;
use set_bounds::SetBounds;

pub struct RecourseCuts<'a> {
    problem: Problem<'a>,
    /// None where superadditivity is not established. Only cuts on whole routes are valid then.
    bounds: Option<SetBounds<'a>>,
}

impl<'a> RecourseCuts<'a> {
    pub fn new(problem: Problem<'a>) -> Self {
        let established = superadditivity::is_established(problem);
        Self { problem, bounds: established.then(|| SetBounds::new(problem.instance)) }
    }

    pub fn is_superadditive(&self) -> bool {
        self.bounds.is_some()
    }

    /// The S-cut of `set`, if it is valid and violated by more than `least`.
    pub fn set_cut(
        &mut self,
        graph: &Graph,
        support: &Support,
        values: &[f64],
        set: &[usize],
        least: f64,
    ) -> Option<Row> {
        let bounds = self.bounds.as_mut()?;
        let vehicles = self.problem.vehicles_needed(set);
        let shift = 1.0 + vehicles as f64 - set.len() as f64;
        let activation = 1.0 + vehicles as f64 - support.border(set) / 2.0;
        if activation <= least {
            return None;
        }
        let bound = self.problem.scaled(bounds.get(set, vehicles));
        (bound * activation - self.paid(values, set) > least).then(|| {
            let Expression { terms, constant } = graph.inside(set);
            self.row(set, bound, Expression { terms, constant: constant + shift })
        })
    }

    /// The P-cut of `path`, or else the cut that binds it as a whole route, if violated by more than `least`.
    pub fn path_cut(&self, values: &[f64], path: &[usize], least: f64) -> Option<Row> {
        if !self.problem.instance.fits(self.problem.instance.load(path)) {
            return None;
        }
        let activation = if self.is_superadditive() {
            let terms = path.windows(2).map(|pair| (edge_index(pair[0], pair[1]), 1.0)).collect();
            Expression { terms, constant: 2.0 - path.len() as f64 }
        } else {
            route_indicator(path)
        };
        Some(self.row(path, self.problem.recourse(path), activation))
            .filter(|row| row.violation(values) > least)
    }

    fn paid(&self, values: &[f64], customers: &[usize]) -> f64 {
        customers.iter().map(|&v| values[self.problem.theta(v)]).sum()
    }

    /// θ′(customers) ≥ bound × activation.
    fn row(&self, customers: &[usize], bound: f64, activation: Expression) -> Row {
        let edges = activation.terms.into_iter().map(|(edge, coefficient)| (edge, -bound * coefficient));
        let thetas = customers.iter().map(|&v| (self.problem.theta(v), 1.0));
        Row::at_least(bound * activation.constant, edges.chain(thetas).collect())
    }
}

/// An expression that is 1 if a solution has this route, and at most 0 if not.
pub fn route_indicator(route: &[usize]) -> Expression {
    let (first, last) = (route[0], route[route.len() - 1]);
    if let [only] = *route {
        return Expression { terms: vec![(edge_index(0, only), 1.0)], constant: -1.0 };
    }
    // An end that is served alone uses its depot edge twice, so the edge next to it must count for more.
    let weight = |pair: &[usize]| 1.0 + f64::from(pair[0] == first) + f64::from(pair[1] == last);
    let mut terms: Vec<_> =
        route.windows(2).map(|pair| (edge_index(pair[0], pair[1]), weight(pair))).collect();
    terms.extend([(edge_index(0, first), 1.0), (edge_index(0, last), 1.0)]);
    Expression { constant: 1.0 - terms.iter().map(|&(_, weight)| weight).sum::<f64>(), terms }
}
