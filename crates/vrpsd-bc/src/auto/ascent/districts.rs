//! The customers in groups of near ones, so that a sweep over all arcs can rule out most tails a group at a time.

use crate::search::Search;

const SIZE: usize = 24;

pub struct Districts {
    pub members: Vec<Vec<usize>>,
    /// By vertex, each district with its cheapest edge to that vertex, the nearest first.
    around: Vec<Vec<(u32, f64)>>,
}

impl Districts {
    pub fn new(search: &Search) -> Self {
        let (instance, mut members) = (search.instance, Vec::<Vec<usize>>::new());
        let mut taken = vec![false; instance.vertex_count()];
        for seed in instance.customers() {
            if !taken[seed] {
                let near = [seed].into_iter().chain(search.nearest(seed).iter().copied());
                members.push(near.filter(|&v| !std::mem::replace(&mut taken[v], true)).take(SIZE).collect());
            }
        }
        let cheapest = |v, group: &[usize]| {
            group.iter().map(|&u| instance.edge_cost(v, u)).fold(f64::INFINITY, f64::min)
        };
        let around = |v| {
            let mut all: Vec<_> = (0..).zip(members.iter().map(|group| cheapest(v, group))).collect();
            all.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            all
        };
        Self { around: (0..taken.len()).map(around).collect(), members }
    }

    pub fn around(&self, vertex: usize) -> &[(u32, f64)] {
        &self.around[vertex]
    }
}
