//! Where heuristic pricing looks at each [`Effort`]: the promising edges, the core, or the whole network.

use super::network::Network;
use super::{Effort, Found, Pricer, best_of, glance};
use crate::auto::master::prices::Prices;

/// A network with fewer arcs is not worth thinning for heuristic pricing.
const THIN_FROM_ARCS: usize = 20_000;
/// Where heuristic pricing only estimates costs, it costs this many routes in full for each that it may return.
const RECOSTED: usize = 3;

impl Effort {
    /// How many of each customer's edges it looks at, if not all.
    fn degree(self) -> Option<usize> {
        match self {
            Self::Glance => Some(8),
            Self::Look => Some(12),
            Self::Search | Self::Exact => None,
        }
    }
}

impl Pricer<'_> {
    pub(super) fn price_roughly(
        &mut self,
        whole: &Network,
        prices: &Prices,
        effort: Effort,
        count: usize,
    ) -> Found {
        let (instance, loads) = (self.context.search.instance, &self.context.loads);
        let core = self.core.as_ref().filter(|_| effort == Effort::Look);
        let degree = effort.degree().filter(|_| core.is_none() && whole.arc_count() >= THIN_FROM_ARCS);
        if let Some(degree) = degree.filter(|_| self.thin.as_ref().is_none_or(|thin| thin.0 != effort)) {
            self.thin = Some((effort, self.promising(whole, prices, degree)));
            self.work += whole.arc_count() as u64 / 2;
        }
        let network = degree.and(self.thin.as_ref()).map(|thin| &thin.1).or(core).unwrap_or(whole);
        let problem = glance::Problem {
            instance,
            loads,
            network,
            prices,
            masks: &self.masks,
            budget: self.context.search.budget,
        };
        let (found, places) = match effort {
            Effort::Glance => (self.glance.run::<2>(&problem), 2),
            Effort::Look => (self.glance.run::<4>(&problem), 4),
            _ => (self.glance.run::<8>(&problem), 8),
        };
        self.work += (places * (network.arc_count() / 4 + 3 * network.states.len())) as u64;
        let route = |label| self.route(self.glance.stops(label));
        if !problem.is_estimate() {
            return best_of(found, count, false, route);
        }
        let routes = best_of(found, RECOSTED * count, false, route).routes;
        let costs = routes.iter().map(|route| prices.reduced_cost(&route.stops, route.recourse, 0.0));
        best_of(costs.zip(0..).filter(|found| found.0 < 0.0).collect(), count, false, |at| routes[at].clone())
    }

    /// The network on the depot's edges and each customer's `degree` cheapest.
    fn promising(&self, network: &Network, prices: &Prices, degree: usize) -> Network {
        let instance = self.context.search.instance;
        let limit = |v| {
            let mut costs: Vec<f64> =
                instance.customers().filter(|&u| u != v).map(|u| prices.edges_at(v)[u]).collect();
            if v == 0 || costs.len() <= degree {
                f64::INFINITY
            } else {
                *costs.select_nth_unstable_by(degree - 1, f64::total_cmp).1
            }
        };
        let limits: Vec<f64> = (0..instance.vertex_count()).map(limit).collect();
        network
            .on_edges(instance, &self.context.loads, |u, v| prices.edges_at(v)[u] <= limits[u].max(limits[v]))
    }
}
