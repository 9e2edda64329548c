//! The edges that are still in play, and the sparsest way to write a constraint on them.

use corner_cuts::Cut;
use lp_backend::Row;
use vrpsd_model::{Fleet, edge_index};

use super::problem::Problem;
use crate::separation::Support;

/// A linear expression in the edge variables.
pub struct Expression {
    pub terms: Vec<(usize, f64)>,
    pub constant: f64,
}

pub struct Graph<'a> {
    pub problem: Problem<'a>,
    /// For each vertex, its neighbours and the edges that lead to them.
    incident: Vec<Vec<(u32, u32)>>,
}

impl<'a> Graph<'a> {
    /// Every edge whose ends fit into one vehicle.
    pub fn new(problem: Problem<'a>) -> Self {
        let instance = problem.instance;
        let incident = |u: usize| {
            let fits = |&v: &usize| v != u && instance.fits(instance.mean(u) + instance.mean(v));
            (0..instance.vertex_count()).filter(fits).map(|v| (v as u32, edge_index(u, v) as u32)).collect()
        };
        Self { problem, incident: (0..instance.vertex_count()).map(incident).collect() }
    }

    /// Forgets edges that are zero in every solution of interest.
    pub fn retain(&mut self, keep: impl Fn(usize) -> bool) {
        self.incident.iter_mut().for_each(|edges| edges.retain(|&(_, edge)| keep(edge as usize)));
    }

    pub fn incident(&self, u: usize) -> impl Iterator<Item = (usize, usize)> {
        self.incident[u].iter().map(|&(v, edge)| (v as usize, edge as usize))
    }

    /// Every edge once, as its ends and its number.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let below =
            move |v| self.incident(v).take_while(move |&(u, _)| u < v).map(move |(u, edge)| (u, v, edge));
        (0..self.incident.len()).flat_map(below)
    }

    pub fn support(&self, x: &[f64]) -> Support {
        Support::new(self.incident.len(), self.edges().map(|(u, v, edge)| (u, v, x[edge])))
    }

    /// The degree constraints, the depot's first.
    pub fn degree_rows(&self) -> Vec<Row> {
        let (fewest, most) = self.problem.route_range();
        let row = |v: usize| {
            let entries = self.incident(v).map(|(_, edge)| (edge, 1.0)).collect();
            match (v, self.problem.instance.fleet()) {
                (0, Fleet::Free) => Row::at_least(2.0 * fewest, entries),
                (0, _) => Row::new(2.0 * fewest, 2.0 * most, entries),
                _ => Row::equal(2.0, entries),
            }
        };
        (0..self.incident.len()).map(row).collect()
    }

    /// The rounded capacity inequality x(E(S)) ≤ |S| − ⌈q(S) / C⌉.
    pub fn capacity_cut(&self, set: &[usize]) -> Row {
        let Expression { terms, constant } = self.inside(set);
        Row::at_most(set.len() as f64 - self.problem.vehicles_needed(set) as f64 - constant, terms)
    }

    /// A Benders' cut as a row of the master.
    pub fn benders_row(&self, cut: &Cut) -> Row {
        let terms = self.edges().map(|(_, _, edge)| (edge, cut.alpha[edge]));
        let terms = terms.chain([(self.problem.theta(0), cut.alpha0)]);
        Row::at_least(cut.rhs, terms.filter(|&(_, coefficient)| coefficient != 0.0).collect())
    }

    /// x(E(S)), with a whole constant. The degree equations allow three forms: on the edges within
    /// S, on those that leave it, and on those outside it. This takes the one with fewest terms.
    pub fn inside(&self, set: &[usize]) -> Expression {
        let mut member = vec![false; self.incident.len()];
        set.iter().for_each(|&v| member[v] = true);
        let ends = || set.iter().flat_map(|&u| self.incident(u).map(move |(v, edge)| (u, v, edge)));
        let within = ends().filter(|&(_, v, _)| member[v]).count() / 2;
        let leaving = set.iter().map(|&u| self.incident[u].len()).sum::<usize>() - 2 * within;
        let outside = self.incident.iter().map(Vec::len).sum::<usize>() / 2 - within - leaving;
        let size = set.len() as f64;

        if within <= leaving.min(outside) {
            let terms = ends().filter(|&(u, v, _)| u < v && member[v]).map(|(_, _, edge)| (edge, 1.0));
            return Expression { terms: terms.collect(), constant: 0.0 };
        }
        if leaving <= outside {
            let terms = ends().filter(|&(_, v, _)| !member[v]).map(|(_, _, edge)| (edge, -0.5));
            return Expression { terms: terms.collect(), constant: size };
        }
        // With T the other customers, x(E(S)) = |S| − |T| + x(E(T ∪ {0})) − x(δ(0)) / 2.
        let (at_depot, routes) = match self.problem.instance.fleet().fixed_size() {
            Some(vehicles) => (0.0, vehicles as f64),
            None => (-0.5, 0.0),
        };
        let term = |(u, v, edge): (usize, usize, usize)| {
            let coefficient = f64::from(!member[u] && !member[v]) + if u == 0 { at_depot } else { 0.0 };
            (coefficient != 0.0).then_some((edge, coefficient))
        };
        let others = (self.incident.len() - 1 - set.len()) as f64;
        Expression { terms: self.edges().filter_map(term).collect(), constant: size - others - routes }
    }
}
