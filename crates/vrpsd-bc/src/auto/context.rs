//! What all nodes share.

use super::pricing::loads::Loads;
use super::scout::Scout;
use crate::search::Search;

/// Clusters are joined along each customer's edges to this many others.
const LINKS: usize = 12;

pub struct Context<'a> {
    pub search: &'a Search<'a>,
    pub scout: &'a Scout<'a>,
    pub loads: Loads,
    /// A lower bound on the optimum that never changes.
    pub least_cost: f64,
    /// Sets of customers to branch on, each with its distance from the other customers.
    pub clusters: Vec<(f64, Vec<usize>)>,
}

impl<'a> Context<'a> {
    pub fn new(search: &'a Search<'a>, scout: &'a Scout<'a>, loads: Loads, least_cost: f64) -> Self {
        Self { search, scout, loads, least_cost: least_cost.max(0.0), clusters: clusters(search) }
    }
}

/// The sets of a single-linkage clustering of the customers, and the set of them all.
fn clusters(search: &Search) -> Vec<(f64, Vec<usize>)> {
    let instance = search.instance;
    let near = |v| search.nearest(v).iter().take(LINKS).map(move |&u| (instance.distance(u, v), u, v));
    let mut links: Vec<_> = instance.customers().flat_map(near).collect();
    links.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut owner: Vec<usize> = (0..instance.vertex_count()).collect();
    let mut members: Vec<Vec<usize>> = owner.iter().map(|&v| vec![v]).collect();
    let mut clusters = Vec::new();
    for &(distance, u, v) in &links {
        let (kept, merged) = (owner[u], owner[v]);
        if kept != merged {
            clusters.extend(
                [kept, merged]
                    .into_iter()
                    .filter(|&side| members[side].len() > 2)
                    .map(|side| (distance, members[side].clone())),
            );
            let moved = std::mem::take(&mut members[merged]);
            moved.iter().for_each(|&v| owner[v] = kept);
            members[kept].extend(moved);
        }
    }
    clusters.push((links.last().map_or(0.0, |link| link.0), instance.customers().collect()));
    clusters
}
