//! The restricted master: an LP over routes.
//!
//! Beside routes it has artificial columns, which steady the duals at the price of a toll. Bare edges keep them near
//! those of the edge formulation; after an ascent, slacks keep them near its multipliers instead. One column meets
//! every row exactly and costs more than the cutoff, so the LP is always feasible.
//!
//! Nothing here proves anything: bounds come from pricing, for whatever multipliers it is given.

pub mod constraint;
mod fractional;
pub mod prices;
pub mod remainders;

use std::sync::Arc;

use lp_backend::{Basis, BasisStatus, Column, Lp, Row, Status};
use vrpsd_model::{Instance, edge_ends, edge_index};

use crate::outcome::Error;
use crate::search::{Halt, Search};
use crate::separation::EDGE_TOLERANCE;
use crate::units::Units;
use constraint::{Constraint, Shape, Stop, edges};
pub use fractional::Fractional;
use prices::Prices;

/// The cutoff in the LP's units, and how many times as much a column may cost. No useful one comes near that.
const SCALED_CUTOFF: f64 = 8192.0;
const HEADROOM: f64 = 1e5;
/// What rounding can add to a bound, for each vertex and each unit of the multipliers' size.
const ROUNDING: f64 = 2e-15;
/// Up to this many vertices, a dense tableau re-solves the master faster than an engine.
const DENSE_VERTICES: usize = 300;
/// The all-meeting column's cost over the cutoff.
const FALLBACK_MARKUP: f64 = 1.1;

#[derive(Clone, Debug)]
pub struct Route {
    pub stops: Arc<[Stop]>,
    /// What it costs beyond its edges, in the cheaper of its feasible directions.
    pub recourse: f64,
}

impl Route {
    pub fn is_same_walk(&self, other: &Self) -> bool {
        self.recourse == other.recourse
            && (self.stops == other.stops || self.stops.iter().eq(other.stops.iter().rev()))
    }

    pub fn customers(&self) -> Vec<usize> {
        self.stops.iter().map(|&v| usize::from(v)).collect()
    }
}

#[derive(Clone, Debug)]
pub enum Variable {
    Fallback,
    Edge(usize, usize),
    /// One visit to a customer, or minus one, at the centre's price for it plus the toll.
    Slack(usize, f64),
    Route(Route),
}

/// A master without its LP, as an open node stores it.
#[derive(Clone, Debug)]
pub struct Model {
    /// The first rows are the visits to each vertex, in order.
    pub rows: Vec<Constraint>,
    /// The multipliers with the best bound so far, one for each row.
    pub centre: Vec<f64>,
    pub variables: Vec<Variable>,
    pub toll: f64,
    units: Option<Units>,
    pub basis: Option<Basis>,
}

impl Model {
    pub fn new(instance: &Instance, fewest_routes: usize, most_routes: usize) -> Self {
        let mut rows = vec![Constraint::defining(Shape::Visits(0), fewest_routes as f64, most_routes as f64)];
        rows.extend(instance.customers().map(|v| Constraint::defining(Shape::Visits(v), 1.0, 1.0)));
        Self {
            centre: vec![0.0; rows.len()],
            rows,
            variables: vec![Variable::Fallback],
            toll: 0.0,
            units: None,
            basis: None,
        }
    }

    /// Keeps the duals near the `multipliers` of the visits by slacks, in place of bare edges.
    pub fn centre_on(&mut self, multipliers: Vec<f64>) {
        let slacks = (1..multipliers.len()).flat_map(|v| [1.0, -1.0].map(|sign| Variable::Slack(v, sign)));
        self.variables = [Variable::Fallback].into_iter().chain(slacks).collect();
        self.rows.truncate(multipliers.len());
        (self.centre, self.basis) = (multipliers, None);
    }

    pub fn push_row(&mut self, row: Constraint) {
        self.rows.push(row);
        self.centre.push(0.0);
        self.basis.iter_mut().for_each(|basis| basis.rows.push(BasisStatus::Basic));
    }
}

pub struct Master<'a> {
    search: &'a Search<'a>,
    model: Model,
    lp: Lp,
    units: Units,
    work: u64,
}

impl<'a> Master<'a> {
    pub fn new(search: &'a Search<'a>, mut model: Model) -> Result<Self, Halt> {
        let (engine, count) = (search.settings.engine, search.instance.vertex_count());
        let mut lp = if count <= DENSE_VERTICES { Lp::dense(engine) } else { Lp::new(engine)? };
        lp.set_scaling(false);
        lp.add_rows(
            &model.rows.iter().map(|row| Row::new(row.lower, row.upper, Vec::new())).collect::<Vec<_>>(),
        );
        let (variables, basis) = (std::mem::take(&mut model.variables), model.basis.take());
        let cutoff = positive_cutoff(search);
        if model.units.take_if(|units| !units.suit(cutoff)).is_some() {
            // Multipliers of the old size would drown the new costs in rounding.
            model.centre.fill(0.0);
            model.toll = model.toll.min(cutoff);
        }
        let units = *model.units.get_or_insert(Units::new(cutoff, SCALED_CUTOFF, HEADROOM));
        let mut master = Self { search, model, lp, units, work: 0 };
        master.add_variables(variables);
        if let Some(basis) = basis {
            master.lp.set_basis(&basis);
        }
        Ok(master)
    }

    /// Whether the cutoff has fallen far below the one that set the LP's units.
    pub fn is_out_of_scale(&self) -> bool {
        !self.units.suit(positive_cutoff(self.search))
    }

    /// Changes the LP's units if they are out of scale.
    pub fn follow_cutoff(&mut self) -> Result<(), Halt> {
        if self.is_out_of_scale() {
            *self = Self::new(self.search, self.snapshot())?;
        }
        Ok(())
    }

    pub fn snapshot(&self) -> Model {
        Model { basis: Some(self.lp.basis()), ..self.model.clone() }
    }

    pub fn rows(&self) -> &[Constraint] {
        &self.model.rows
    }

    pub fn variables(&self) -> &[Variable] {
        &self.model.variables
    }

    pub fn centre(&self) -> &[f64] {
        &self.model.centre
    }

    pub fn set_centre(&mut self, centre: Vec<f64>) {
        self.model.centre = centre;
    }

    pub fn toll(&self) -> f64 {
        self.model.toll
    }

    pub fn set_toll(&mut self, toll: f64) {
        self.model.toll = toll;
        for (column, variable) in self.model.variables.iter().enumerate() {
            if let Variable::Edge(..) | Variable::Slack(..) = variable {
                self.lp.set_cost(column, self.scaled_cost(variable));
            }
        }
    }

    pub fn set_route_limits(&mut self, fewest: usize, most: usize) {
        (self.model.rows[0].lower, self.model.rows[0].upper) = (fewest as f64, most as f64);
        self.lp.set_row_bounds(0, fewest as f64, most as f64);
    }

    fn scaled_cost(&self, variable: &Variable) -> f64 {
        let instance = self.search.instance;
        let cost = match variable {
            Variable::Fallback => FALLBACK_MARKUP * self.search.cutoff(),
            Variable::Edge(u, v) => instance.edge_cost(*u, *v) + self.model.toll,
            Variable::Slack(v, sign) => {
                let cost = sign * self.model.centre[*v] + self.model.toll;
                return self.units.scaled(cost.abs()).copysign(cost);
            }
            Variable::Route(route) => {
                route.recourse + edges(&route.stops).map(|(u, v)| instance.edge_cost(u, v)).sum::<f64>()
            }
        };
        self.units.scaled(cost).max(0.0)
    }

    fn column(&self, variable: &Variable) -> Column {
        let vertex_count = self.search.instance.vertex_count();
        let (mut entries, mut first) = (Vec::new(), 0);
        if let Variable::Route(route) = variable {
            let mut stops = route.stops.to_vec();
            stops.sort_unstable();
            entries.push((0, 1.0));
            entries
                .extend(stops.chunk_by(Stop::eq).map(|visits| (usize::from(visits[0]), visits.len() as f64)));
            first = vertex_count;
        }
        let rest = self
            .model
            .rows
            .iter()
            .enumerate()
            .skip(first)
            .map(|(index, row)| (index, coefficient(row, variable)));
        entries.extend(rest.filter(|entry| entry.1 != 0.0));
        Column::non_negative(self.scaled_cost(variable), entries)
    }

    pub fn add_variables(&mut self, variables: Vec<Variable>) {
        self.lp.add_columns(&variables.iter().map(|variable| self.column(variable)).collect::<Vec<_>>());
        self.model.variables.extend(variables);
    }

    pub fn add_rows(&mut self, rows: Vec<Constraint>) {
        let lp_row = |row: &Constraint| {
            let entries = self.model.variables.iter().map(|variable| coefficient(row, variable)).enumerate();
            Row::new(row.lower, row.upper, entries.filter(|entry| entry.1 != 0.0).collect())
        };
        self.lp.add_rows(&rows.iter().map(lp_row).collect::<Vec<_>>());
        rows.into_iter().for_each(|row| self.model.push_row(row));
    }

    /// Drops the variables for which `doomed(index, variable)` holds.
    pub fn drop_variables(&mut self, mut doomed: impl FnMut(usize, &Variable) -> bool) {
        let indices: Vec<_> = (1..self.model.variables.len())
            .filter(|&index| doomed(index, &self.model.variables[index]))
            .collect();
        self.lp.delete_columns(&indices);
        remove_sorted(&mut self.model.variables, &indices);
    }

    /// Drops the rows for which `doomed(index, row)` holds.
    pub fn drop_rows(&mut self, mut doomed: impl FnMut(usize, &Constraint) -> bool) {
        let indices: Vec<_> =
            (0..self.model.rows.len()).filter(|&index| doomed(index, &self.model.rows[index])).collect();
        self.lp.delete_rows(&indices);
        remove_sorted(&mut self.model.rows, &indices);
        remove_sorted(&mut self.model.centre, &indices);
    }

    /// Drops the cuts that the last solve did not need.
    pub fn drop_slack_cuts(&mut self) {
        let basis = self.lp.basis();
        self.drop_rows(|index, row| row.removable && basis.rows[index] == BasisStatus::Basic);
    }

    /// Gives every subset-row cut its full strength, which costs nothing once the routes are listed.
    pub fn remember_everything(&mut self) {
        let count = self.search.instance.vertex_count();
        let everyone = constraint::vertex_set(count, 1..count);
        let mut subsets = std::collections::BTreeMap::new();
        for (row, dual) in self.model.rows.iter().zip(&self.model.centre) {
            if let Shape::SubsetRow { subset, .. } = &row.shape {
                *subsets.entry(subset.clone()).or_insert(0.0) += dual;
            }
        }
        self.drop_rows(|_, row| row.is_subset_row());
        let first = self.model.rows.len();
        self.add_rows(subsets.keys().map(|subset| subset.clone().cut(everyone.clone())).collect());
        self.model.centre.splice(first.., subsets.into_values());
    }

    /// Keeps the basic routes, and the `count` others that priced best in the last solve.
    pub fn keep_best_routes(&mut self, count: usize) {
        let basis = self.lp.basis();
        let idle = |&index: &usize| {
            matches!(self.model.variables[index], Variable::Route(_))
                && basis.columns[index] != BasisStatus::Basic
        };
        let idle = (0..basis.columns.len()).filter(idle);
        let doomed = self.lp.dearest_columns(idle.clone(), idle.count().saturating_sub(count));
        self.drop_variables(|index, _| doomed.binary_search(&index).is_ok());
    }

    /// Solves the LP and returns its value.
    pub fn solve(&mut self) -> Result<f64, Halt> {
        let before = self.lp.iterations();
        let status = self.lp.solve(self.search.budget)?;
        // A solve's set-up costs about as much as ten pivots.
        self.work += (self.lp.iterations() - before + 10)
            * (6 * self.model.rows.len() + self.model.variables.len()) as u64;
        match status {
            Status::Optimal => Ok(self.units.unscaled(self.lp.objective())),
            Status::Stopped(stop) => Err(stop.into()),
            status => {
                Err(Error::Internal(format!("a feasible, bounded master LP ended as {status:?}")).into())
            }
        }
    }

    /// About how far the LP's value rises on each side of each of `shapes`, up to `gap`.
    pub fn probe(&mut self, shapes: &[&Shape], pivots: u32, gap: f64) -> Vec<[f64; 2]> {
        let sum = |&shape: &&Shape| {
            let row = Constraint::defining(shape.clone(), 0.0, 0.0);
            let terms = self.model.variables.iter().map(|variable| coefficient(&row, variable)).enumerate();
            terms.filter(|term| term.1 != 0.0).collect()
        };
        let sums: Vec<Vec<_>> = shapes.iter().map(sum).collect();
        let sums: Vec<_> = sums.iter().map(Vec::as_slice).collect();
        self.work += (sums.len() * pivots as usize * self.model.rows.len()) as u64;
        let probes = self.lp.probe_sums(&sums, pivots, self.units.scaled(gap), self.search.budget);
        probes.iter().map(|probe| [probe.down, probe.up].map(|gain| self.units.unscaled(gain))).collect()
    }

    /// The work of the solves since [`Self::take_work`], in about the units of one label extension.
    pub fn work(&self) -> u64 {
        self.work
    }

    pub fn take_work(&mut self) -> u64 {
        std::mem::take(&mut self.work)
    }

    /// The last solve's multipliers, each with the sign that its row allows.
    pub fn duals(&self) -> Vec<f64> {
        self.model
            .rows
            .iter()
            .zip(self.lp.duals())
            .map(|(row, dual)| row.clamp_dual(self.units.unscaled(*dual)))
            .collect()
    }

    pub fn prices(&self, duals: &[f64]) -> Prices {
        Prices::new(self.search.instance, &self.model.rows, duals)
    }

    /// A bound on the node's solutions, provided that no route has a negative reduced cost under `duals`.
    pub fn dual_value(&self, duals: &[f64]) -> f64 {
        let rounding = ROUNDING * self.search.instance.vertex_count() as f64;
        let worth = |dual: f64, bound: f64| dual * bound - rounding * dual.abs() * bound.abs().max(1.0);
        self.model
            .rows
            .iter()
            .zip(duals)
            .filter(|row| *row.1 != 0.0)
            .map(|(row, &dual)| worth(dual, row.bound_for(dual)))
            .sum()
    }

    /// The last solve's solution.
    pub fn solution(&self) -> Fractional {
        let mut solution = Fractional::default();
        let mut flows = Vec::new();
        for (variable, &value) in
            self.model.variables.iter().zip(self.lp.values()).filter(|entry| *entry.1 > EDGE_TOLERANCE)
        {
            match variable {
                Variable::Fallback => {}
                Variable::Slack(..) => solution.bare += value,
                Variable::Edge(u, v) => {
                    solution.bare += value;
                    flows.push((edge_index(*u, *v), value));
                }
                Variable::Route(route) => {
                    flows.extend(edges(&route.stops).map(|(u, v)| (edge_index(u, v), value)));
                    solution.routes.push((route.clone(), value));
                }
            }
        }
        flows.sort_by_key(|flow| flow.0);
        for flows in flows.chunk_by(|a, b| a.0 == b.0) {
            let (u, v) = edge_ends(flows[0].0);
            solution.edges.push((u.min(v), u.max(v), flows.iter().map(|flow| flow.1).sum()));
        }
        solution.routes.sort_by(|a, b| b.1.total_cmp(&a.1));
        solution
    }
}

fn positive_cutoff(search: &Search) -> f64 {
    search.cutoff().max(f64::MIN_POSITIVE.sqrt())
}

fn coefficient(row: &Constraint, variable: &Variable) -> f64 {
    match variable {
        Variable::Fallback => {
            if row.lower.is_finite() {
                row.lower
            } else {
                row.upper
            }
        }
        Variable::Edge(u, v) => row.shape.on_edge(*u, *v),
        Variable::Slack(v, sign) => sign * f64::from(row.shape == Shape::Visits(*v)),
        Variable::Route(route) => row.shape.on_route(&route.stops),
    }
}

fn remove_sorted<T>(items: &mut Vec<T>, indices: &[usize]) {
    let (mut index, mut doomed) = (0, indices.iter().peekable());
    items.retain(|_| {
        index += 1;
        doomed.next_if_eq(&&(index - 1)).is_none()
    });
}
