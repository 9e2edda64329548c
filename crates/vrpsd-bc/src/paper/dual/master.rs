//! The LP behind the Lagrangian dual.

use lp_backend::{Column, Lp, Row};
use rustc_hash::FxHashSet;

use crate::edges::{Graph, tolerance};
use crate::paper::polytope::{Path, Polytope};

/// A purge keeps this many routes for each row.
const ROUTES_PER_ROW: usize = 3;

pub struct Master {
    /// Flow conservation, if the columns are arcs, and then `rows`.
    pub lp: Lp,
    first_row: usize,
    /// The degree constraints and then the capacity cuts, in the edge variables.
    rows: Vec<Row>,
    degree_rows: usize,
    /// By edge, its LP rows and coefficients.
    by_edge: Vec<Vec<(usize, f64)>>,
    /// By LP column, the edges that it drives along.
    columns: Vec<Vec<usize>>,
    known: FxHashSet<Vec<usize>>,
    purges: usize,
    costs: Vec<f64>,
    /// Every row can be violated at this price, which keeps the LP feasible and every bound valid.
    penalty: f64,
}

impl Master {
    /// Fills an empty `lp`, with the arcs of `flow` as columns, or with no column yet.
    pub fn new(lp: Lp, graph: &Graph, flow: Option<&Polytope>) -> Self {
        let costs = graph.problem.edge_costs();
        let mut master = Self {
            lp,
            first_row: 0,
            rows: Vec::new(),
            degree_rows: graph.problem.instance.vertex_count(),
            by_edge: vec![Vec::new(); costs.len()],
            columns: Vec::new(),
            known: FxHashSet::default(),
            purges: 0,
            penalty: graph.problem.units.cap,
            costs,
        };
        master.lp.set_scaling(false);
        if let Some(polytope) = flow {
            master.add_arcs(polytope);
        }
        master.add_rows(graph.degree_rows());
        master
    }

    /// The depot's degree constraint sets the value of the flow, so only the states need a row.
    fn add_arcs(&mut self, polytope: &Polytope) {
        let network = polytope.flow().network();
        self.first_row = network.node_count() - 2;
        self.lp.add_rows(&vec![Row::equal(0.0, Vec::new()); self.first_row]);
        let mut columns = Vec::new();
        for (arc, (edge, cost)) in network.arcs().filter_map(|arc| Some((arc, polytope.arc(arc)?))) {
            let ends = [(network.tail(arc).index(), -1.0), (network.head(arc).index(), 1.0)];
            let states = ends.into_iter().filter(|end| (1..=self.first_row).contains(&end.0));
            columns.push(Column::non_negative(
                cost + self.costs[edge],
                states.map(|(node, sign)| (node - 1, sign)).collect(),
            ));
            self.columns.push(vec![edge]);
        }
        self.lp.add_columns(&columns);
    }

    pub fn add_rows(&mut self, rows: Vec<Row>) {
        let (mut in_columns, mut elastic) = (Vec::new(), Vec::new());
        for row in rows {
            let position = self.first_row + self.rows.len();
            let mut dense = vec![0.0; self.costs.len()];
            for &(edge, coefficient) in &row.entries {
                dense[edge] = coefficient;
                self.by_edge[edge].push((position, coefficient));
            }
            let entries =
                self.columns.iter().map(|edges| edges.iter().map(|&edge| dense[edge]).sum()).enumerate();
            in_columns.push(Row::new(row.lower, row.upper, entries.filter(|entry| entry.1 != 0.0).collect()));
            let sign = if row.lower.is_finite() { 1.0 } else { -1.0 };
            elastic.push(Column::non_negative(self.penalty, vec![(position, sign)]));
            self.rows.push(row);
        }
        self.lp.add_rows(&in_columns);
        self.lp.add_columns(&elastic);
        self.columns.resize(self.lp.column_count(), Vec::new());
    }

    /// Adds the routes that are new, and counts them.
    pub fn add_paths(&mut self, paths: Vec<Path>) -> usize {
        let mut columns = Vec::new();
        for Path { edges, recourse } in paths {
            if self.known.insert(edges.clone()) {
                let mut dense = vec![0.0; self.lp.row_count()];
                edges
                    .iter()
                    .flat_map(|&edge| &self.by_edge[edge])
                    .for_each(|&(row, value)| dense[row] += value);
                let cost = recourse + edges.iter().map(|&edge| self.costs[edge]).sum::<f64>();
                let entries = dense.into_iter().enumerate().filter(|entry| entry.1 != 0.0);
                columns.push(Column::non_negative(cost, entries.collect()));
                self.columns.push(edges);
            }
        }
        self.lp.add_columns(&columns);
        columns.len()
    }

    /// After a solve, drops the routes of highest reduced cost if they slow the pivots, and says whether it did. Ever more
    /// stay, so that this cannot cycle.
    pub fn purge(&mut self) -> bool {
        let (kept, reduced) = (ROUTES_PER_ROW * self.rows.len() + self.purges, self.lp.reduced_costs());
        if self.known.len() <= 2 * kept {
            return false;
        }
        let is_idle = |&at: &usize| !self.columns[at].is_empty() && reduced[at] > tolerance::REDUCED_COST;
        let doomed =
            self.lp.dearest_columns((0..self.columns.len()).filter(is_idle), self.known.len() - kept);
        for &at in doomed.iter().rev() {
            self.known.remove(&self.columns.remove(at));
        }
        self.lp.delete_columns(&doomed);
        self.purges += 1;
        true
    }

    /// The duals of the rows on the edges, with any wrong sign rounded to zero.
    pub fn duals(&self) -> Vec<f64> {
        let signed =
            |(row, &dual): (&Row, &f64)| if binding_side(row, dual).is_finite() { dual } else { 0.0 };
        self.rows.iter().zip(&self.lp.duals()[self.first_row..]).map(signed).collect()
    }

    /// c − Aᵀγ.
    pub fn alpha(&self, gamma: &[f64]) -> Vec<f64> {
        let mut alpha = self.costs.clone();
        for (row, gamma) in self.rows.iter().zip(gamma).filter(|&(_, &gamma)| gamma != 0.0) {
            row.entries.iter().for_each(|&(edge, coefficient)| alpha[edge] -= gamma * coefficient);
        }
        alpha
    }

    /// γ·b, the part of the Lagrangian bound that no route changes.
    pub fn constant(&self, gamma: &[f64]) -> f64 {
        let used = self.rows.iter().zip(gamma).filter(|&(_, &gamma)| gamma != 0.0);
        used.map(|(row, &gamma)| gamma * binding_side(row, gamma)).sum()
    }

    pub fn edge_values(&self) -> Vec<f64> {
        let mut x = vec![0.0; self.costs.len()];
        for (edges, value) in self.columns.iter().zip(self.lp.values()) {
            edges.iter().for_each(|&edge| x[edge] += value);
        }
        x
    }

    pub fn binding_cuts(&self, gamma: &[f64]) -> Vec<Row> {
        let cuts = self.rows.iter().zip(gamma).skip(self.degree_rows);
        cuts.filter(|&(_, &gamma)| gamma != 0.0).map(|(row, _)| row.clone()).collect()
    }
}

fn binding_side(row: &Row, multiplier: f64) -> f64 {
    if multiplier > 0.0 { row.lower } else { row.upper }
}
