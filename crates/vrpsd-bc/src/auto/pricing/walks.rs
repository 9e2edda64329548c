//! Pricing for the [ascent](crate::auto::node::ascent), on the network's own bounds on the recourse.

use lp_backend::Stop;

use super::labelling::Labeller;
use super::network::Network;
use super::{Pricer, unless_too_hard};
use crate::auto::master::constraint;
use crate::auto::master::prices::Prices;

/// A path of the network. Its reduced cost is at most that of the route.
pub struct Walk {
    pub stops: Vec<constraint::Stop>,
    pub weight: usize,
    pub reduced_cost: f64,
}

impl Pricer<'_> {
    /// For each customer that a heuristic finds a walk through, the one with the least reduced cost per weight.
    pub fn best_walks(&mut self, network: &Network, prices: &Prices) -> Result<Vec<(usize, Walk)>, Stop> {
        let labeller = Labeller { tracked: false, ..self.labeller(network, prices, f64::INFINITY, u64::MAX) };
        let labels = unless_too_hard(labeller.two_cheapest())?.expect("there is no limit on the work");
        let state = |label: usize| &network.states[labels.all[label].state as usize];

        // Each label hands the best walk through it, as a ratio and a last label, back to its parent.
        let none = (f64::INFINITY, 0);
        let (mut through, mut best) = (vec![none; labels.all.len()], vec![none; self.remembered.len()]);
        for (cost, last) in labeller.finish(&labels) {
            through[last] = (cost / state(last).weight as f64, last);
        }
        for (index, label) in labels.all.iter().enumerate().skip(1).rev() {
            let walk = through[index];
            for known in [&mut through[label.parent as usize], &mut best[state(index).vertex]] {
                if walk.0 < known.0 {
                    *known = walk;
                }
            }
        }
        self.work += labeller.work.get();

        let walk = |(ratio, last): (f64, usize)| {
            let weight = state(last).weight;
            Walk { stops: labels.stops(network, last), weight, reduced_cost: ratio * weight as f64 }
        };
        let found = best.into_iter().enumerate().filter(|(_, best)| best.0.is_finite());
        Ok(found.map(|(customer, best)| (customer, walk(best))).collect())
    }

    /// The cheapest walk to each last state, if its reduced cost is negative. No walk is cheaper than the first.
    pub fn negative_walks(&mut self, network: &Network, prices: &Prices) -> Result<Vec<Walk>, Stop> {
        let labeller = Labeller { tracked: false, ..self.labeller(network, prices, 0.0, u64::MAX) };
        let labels = unless_too_hard(labeller.forward())?.expect("there is no limit on the work");
        let mut ends = labeller.finish(&labels);
        self.work += labeller.work.get();
        ends.sort_by(|a, b| a.0.total_cmp(&b.0));
        let walk = |(reduced_cost, last): (f64, usize)| {
            let weight = network.states[labels.all[last].state as usize].weight;
            Walk { stops: labels.stops(network, last), weight, reduced_cost }
        };
        Ok(ends.into_iter().map(walk).collect())
    }
}
