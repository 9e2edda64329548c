//! The separation that all methods share: capacity cuts, S-cuts and P-cuts.

use lp_backend::Row;

use super::graph::Graph;
use super::recourse::{RecourseCuts, route_indicator};
use super::tolerance;
use crate::search::Search;
use crate::separation::capacity::{self, Effort};

/// The capacity cuts of one round stop at this many entries, which only large instances reach.
const ENTRIES_PER_ROUND: usize = 100_000;

pub struct Cuts<'a> {
    pub graph: Graph<'a>,
    recourse: RecourseCuts<'a>,
}

impl<'a> Cuts<'a> {
    pub fn new(graph: Graph<'a>) -> Self {
        Self { recourse: RecourseCuts::new(graph.problem), graph }
    }

    /// Appends cuts that a fractional point violates, with at most `limit` capacity cuts among them.
    pub fn separate(
        &mut self,
        search: &Search,
        values: &[f64],
        effort: Effort,
        limit: usize,
        rows: &mut Vec<Row>,
    ) {
        let (graph, least) = (&self.graph, tolerance::RECOURSE_VIOLATION);
        let support = graph.support(values);
        let mut room = ENTRIES_PER_ROUND;
        for set in capacity::separate(graph.problem.instance, &support, effort, limit) {
            let cut = graph.capacity_cut(&set.customers);
            room = room.saturating_sub(cut.entries.len());
            add(search, "capacity", rows, Some(cut));
            add(search, "set", rows, self.recourse.set_cut(graph, &support, values, &set.customers, least));
            if room == 0 {
                break;
            }
        }
        for component in support.components(0.0) {
            add(search, "set", rows, self.recourse.set_cut(graph, &support, values, &component, least));
            let path = support.as_path(&component, 0.0);
            add(
                search,
                self.path_family(),
                rows,
                path.and_then(|path| self.recourse.path_cut(values, &path, least)),
            );
        }
    }

    /// Offers an integer point to the search if it is a solution. Appends rows that cut it off unless
    /// its LP value, `objective`, reaches the cutoff.
    pub fn enforce(&mut self, search: &Search, values: &[f64], objective: f64, rows: &mut Vec<Row>) {
        let (graph, least) = (&self.graph, tolerance::LAZY_VIOLATION);
        let support = graph.support(values);
        let mut routes = Vec::new();
        for component in support.components(0.5) {
            match support.as_path(&component, 0.5).filter(|_| graph.problem.vehicles_needed(&component) == 1)
            {
                Some(route) => routes.push(route),
                None => add(search, "capacity", rows, Some(graph.capacity_cut(&component))),
            }
        }
        let is_solution = rows.is_empty();
        for route in &routes {
            add(search, "set", rows, self.recourse.set_cut(graph, &support, values, route, least));
            add(search, self.path_family(), rows, self.recourse.path_cut(values, route, least));
        }
        if is_solution {
            // The checker can refuse only a load that rounding puts on the limit. It is cut off below.
            let _ = search.offer(routes.clone());
            if rows.is_empty() && objective < graph.problem.scaled(search.cutoff()) {
                add(search, "no-good", rows, Some(no_good(&routes)));
            }
        }
    }

    fn path_family(&self) -> &'static str {
        if self.recourse.is_superadditive() { "path" } else { "route" }
    }
}

fn add(search: &Search, family: &'static str, rows: &mut Vec<Row>, row: Option<Row>) {
    if let Some(row) = row {
        search.count_cuts(family, 1);
        rows.push(row);
    }
}

/// Forbids one solution, which has been seen. This settles what the LP's tolerances leave open.
pub fn no_good(routes: &[Vec<usize>]) -> Row {
    let indicators: Vec<_> = routes.iter().map(|route| route_indicator(route)).collect();
    let constant: f64 = indicators.iter().map(|indicator| indicator.constant).sum();
    Row::at_most(
        routes.len() as f64 - 1.0 - constant,
        indicators.into_iter().flat_map(|part| part.terms).collect(),
    )
}
