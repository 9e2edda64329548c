//! The opening: the edge formulation's LP, which ignores recourse.
//!
//! It takes milliseconds, and gives a bound, capacity cuts, multipliers from which column generation converges
//! quickly, and the edges and fleet sizes that cannot beat the incumbent.

use super::cuts;
use super::master::prices::Prices;
use super::master::{Master, Model, Variable};
use super::scout::Scout;
use crate::search::{Halt, Search};
use crate::separation::capacity::Effort;

const FIRST_NEIGHBOURS: usize = 6;
/// Cutting stops when this many rounds together close less than this share of the gap.
const STALL: (usize, f64) = (6, 0.01);
/// An edge enters the LP below this reduced cost, relative to the cutoff.
const ENTERING: f64 = -1e-9;

pub struct EdgeBound {
    pub model: Model,
    pub bound: f64,
    /// A solution that uses an edge costs at least `bound` plus the edge's reduced cost.
    pub prices: Prices,
}

/// Adds cuts until they stall, or until `give_up` says so of the bound.
pub fn solve(search: &Search, scout: &Scout, give_up: impl Fn(f64) -> bool) -> Result<EdgeBound, Halt> {
    let instance = search.instance;
    let (fewest, most) = instance.route_range();
    let mut master = Master::new(search, Model::new(instance, fewest, most))?;
    let near =
        |v| search.nearest(v).iter().take(FIRST_NEIGHBOURS).chain(&[0]).map(move |&u| (u.min(v), u.max(v)));
    let mut edges: Vec<_> = instance.customers().flat_map(near).collect();
    edges.sort_unstable();
    edges.dedup();
    master.add_variables(edges.into_iter().map(|(u, v)| Variable::Edge(u, v)).collect());

    master.add_rows(cuts::radial(instance));

    let mut bounds = Vec::new();
    loop {
        master.follow_cutoff()?;
        let bound = price_edges(search, &mut master)?;
        search.raise_bound(bound);
        bounds.push(bound);
        let solution = master.solution();
        scout.add_work(master.take_work());
        scout.explore(&solution);
        let stalled = bounds
            .iter()
            .rev()
            .nth(STALL.0)
            .is_some_and(|before| bound - before < STALL.1 * (search.cutoff() - before));
        let cuts = if stalled || give_up(bound) || bound >= search.cutoff() {
            Vec::new()
        } else {
            cuts::capacity(search, &solution, Effort::Quick)
        };
        if cuts.is_empty() {
            break;
        }
        if bounds.len() % 4 == 0 {
            master.drop_slack_cuts();
        }
        master.add_rows(cuts);
    }
    master.drop_slack_cuts();

    if fewest < most {
        let mut too_many = fewest + 1;
        while too_many <= most {
            master.set_route_limits(too_many, most);
            if price_edges(search, &mut master)? >= search.cutoff() {
                break;
            }
            too_many += 1 + (too_many - fewest) / 4;
        }
        master.set_route_limits(fewest, most.min(too_many - 1));
    }
    let bound = price_edges(search, &mut master)?;
    search.raise_bound(bound);
    let duals = master.duals();
    let prices = master.prices(&duals);
    master.set_centre(duals);
    Ok(EdgeBound { model: master.snapshot(), bound, prices })
}

/// Solves the LP over all edges, and returns a bound that does not rest on the engine's accuracy.
fn price_edges(search: &Search, master: &mut Master) -> Result<f64, Halt> {
    let (instance, entering) = (search.instance, ENTERING * search.cutoff());
    loop {
        master.solve()?;
        let duals = master.duals();
        let prices = master.prices(&duals);
        let (mut bound, mut new) = (master.dual_value(&duals), Vec::new());
        for v in instance.customers() {
            let reduced = &prices.edges_at(v)[..v];
            // No edge is used more than twice.
            bound += 2.0 * reduced.iter().map(|cost| cost.min(0.0)).sum::<f64>();
            let best = (0..v).min_by(|&a, &b| reduced[a].total_cmp(&reduced[b]));
            new.extend(best.filter(|&u| reduced[u] < entering).map(|u| (u, v)));
        }
        new.retain(|&(u, v)| {
            !master.variables().iter().any(|known| matches!(*known, Variable::Edge(a, b) if (a, b) == (u, v)))
        });
        if new.is_empty() || bound >= search.cutoff() {
            return Ok(bound);
        }
        master.add_variables(new.into_iter().map(|(u, v)| Variable::Edge(u, v)).collect());
    }
}
