//! The routes that a node may still use, and how to find the cheap ones among them.

mod enumeration;
mod glance;
mod labelling;
mod labels;
pub mod loads;
pub mod memory;
pub mod network;
mod pool;
mod tracking;

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use lp_backend::Stop;
use vrpsd_model::Structure;

use super::context::Context;
use super::master::Route;
use super::master::constraint::{self, edges};
use super::master::prices::Prices;
use crate::surcharges::Surcharges;
use glance::Glance;
use labelling::{Abort, Labeller};
use memory::{Masks, Neighbourhoods, Step};
use network::Network;
use pool::Pool;

/// A network with fewer arcs is not worth thinning for heuristic pricing.
const THIN_FROM_ARCS: usize = 20_000;
/// The most work on tracked labels: so much for each arc, a fixed amount, and this part of all work so far.
const TRACKING_WORK: (u64, u64, u64) = (200, 2_000_000, 10);
/// Where the network charges no recourse, its own bound is so weak that tracking gets this many times the work.
const BLIND_PATIENCE: u64 = 20;
/// The core has the arcs of the walks whose reduced cost is below this share of the gap. The gap counts as at most the
/// second figure's share of the cutoff.
const CORE_WIDTH: (f64, f64) = (0.15, 0.02);
/// The listed routes that heuristic pricing looks at, for each vertex.
const SHORTLIST: usize = 50;
const MAX_PRICING_LABELS: usize = 4_000_000;
/// Where heuristic pricing only estimates costs, it costs this many routes in full for each that it may return.
const RECOSTED: usize = 3;
/// About the most bytes that a partial route takes during enumeration.
const BYTES_PER_LABEL: usize = 400;

/// A relaxation of the routes that are left: it has each route of some optimal solution, if the node has one.
#[derive(Clone, Debug)]
pub enum Space {
    Walks(Arc<Network>),
    Listed(Arc<Pool>),
}

/// How hard pricing tries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effort {
    /// A few labels for each state, on the most promising edges.
    Glance,
    /// More labels, on the core if there is one, and else on more edges.
    Look,
    /// Many labels, on every edge.
    Search,
    Exact,
}

impl Effort {
    pub fn next(self) -> Self {
        match self {
            Self::Glance => Self::Look,
            Self::Look => Self::Search,
            _ => Self::Exact,
        }
    }

    /// How many of each customer's edges it looks at, if not all.
    fn degree(self) -> Option<usize> {
        match self {
            Self::Glance => Some(8),
            Self::Look => Some(12),
            Self::Search | Self::Exact => None,
        }
    }
}

pub struct Found {
    /// The least reduced cost found, or zero if none is negative.
    pub least: f64,
    /// Whether no route at all is below `least`.
    pub exact: bool,
    pub routes: Vec<Route>,
}

pub struct Pricer<'a> {
    context: &'a Context<'a>,
    pub space: Space,
    neighbourhoods: Arc<Neighbourhoods>,
    steps: Vec<Step>,
    masks: Vec<Masks>,
    glance: Glance,
    surcharges: RefCell<Surcharges>,
    thin: Option<(Effort, Network)>,
    /// What the last exact pricing found nearly cheapest: listed routes, or the arcs of walks.
    shortlist: Option<Pool>,
    core: Option<Network>,
    /// Whether exact pricing with tracked loads has proven too slow on this network.
    tracking_overflowed: bool,
    /// The work not yet reported, and that of the last exact pricing.
    pub work: u64,
    pub exact_work: u64,
}

impl<'a> Pricer<'a> {
    pub fn new(context: &'a Context<'a>, space: Space, neighbourhoods: Arc<Neighbourhoods>) -> Self {
        let steps = if let Space::Walks(_) = space { neighbourhoods.steps() } else { Vec::new() };
        let (masks, glance) = (neighbourhoods.masks(), Glance::default());
        Self {
            context,
            space,
            neighbourhoods,
            steps,
            masks,
            glance,
            surcharges: RefCell::default(),
            thin: None,
            shortlist: None,
            core: None,
            tracking_overflowed: false,
            work: 0,
            exact_work: 0,
        }
    }

    pub fn is_listed(&self) -> bool {
        matches!(self.space, Space::Listed(_))
    }

    pub fn neighbourhoods(&self) -> &Arc<Neighbourhoods> {
        &self.neighbourhoods
    }

    pub fn set_neighbourhoods(&mut self, neighbourhoods: Neighbourhoods) {
        (self.steps, self.masks) = (neighbourhoods.steps(), neighbourhoods.masks());
        self.neighbourhoods = Arc::new(neighbourhoods);
    }

    /// Makes heuristic pricing choose its edges or routes afresh.
    pub fn forget_promising_edges(&mut self) {
        (self.thin, self.shortlist, self.core) = (None, None, None);
    }

    /// Whether each exact pricing gives [`Effort::Look`] somewhere new to look.
    pub fn has_core(&self) -> bool {
        self.core.is_some() || self.shortlist.is_some()
    }

    fn labeller<'s>(
        &'s self,
        network: &'s Network,
        prices: &'s Prices,
        threshold: f64,
        work_limit: u64,
    ) -> Labeller<'s> {
        let Context { search, loads, .. } = self.context;
        let (instance, budget) = (search.instance, search.budget);
        Labeller {
            instance,
            loads,
            network,
            steps: &self.steps,
            prices,
            budget,
            threshold,
            tracked: loads.tracked,
            measured: Cell::new(instance.max_length().is_some()),
            work: Cell::new(0),
            work_limit,
        }
    }

    /// Up to `count` routes with negative reduced costs.
    pub fn price(&mut self, prices: &Prices, effort: Effort, count: usize) -> Result<Found, Stop> {
        let whole = match &self.space {
            Space::Walks(network) => network.clone(),
            Space::Listed(pool) => return Ok(self.inspect(&pool.clone(), prices, effort, count)),
        };
        let (instance, loads) = (self.context.search.instance, &self.context.loads);
        if effort == Effort::Exact {
            return self.price_exactly(&whole, prices, count);
        }

        let core = self.core.as_ref().filter(|_| effort == Effort::Look);
        let degree = effort.degree().filter(|_| core.is_none() && whole.arc_count() >= THIN_FROM_ARCS);
        if let Some(degree) = degree.filter(|_| self.thin.as_ref().is_none_or(|thin| thin.0 != effort)) {
            self.thin = Some((effort, self.promising(&whole, prices, degree)));
            self.work += whole.arc_count() as u64 / 2;
        }
        let network = degree.and(self.thin.as_ref()).map(|thin| &thin.1).or(core).unwrap_or(&whole);
        let problem = glance::Problem { instance, loads, network, prices, masks: &self.masks };
        let (found, places) = match effort {
            Effort::Glance => (self.glance.run::<2>(&problem), 2),
            Effort::Look => (self.glance.run::<4>(&problem), 4),
            _ => (self.glance.run::<8>(&problem), 8),
        };
        self.work += (places * (network.arc_count() / 4 + 3 * network.states.len())) as u64;
        let route = |label| self.route(self.glance.stops(label));
        if !problem.is_estimate() {
            return Ok(best_of(found, count, false, route));
        }
        let routes = best_of(found, RECOSTED * count, false, route).routes;
        let costs = routes.iter().map(|route| prices.reduced_cost(&route.stops, route.recourse, 0.0));
        Ok(best_of(costs.zip(0..).filter(|found| found.0 < 0.0).collect(), count, false, |at| {
            routes[at].clone()
        }))
    }

    /// Prices listed routes. Short of an exact pricing, a long list gives way to those that were cheapest in the last.
    fn inspect(&mut self, pool: &Pool, prices: &Prices, effort: Effort, count: usize) -> Found {
        let size = SHORTLIST * self.context.search.instance.vertex_count();
        if let Some(shortlist) = self.shortlist.as_ref().filter(|_| effort < Effort::Search) {
            self.work += shortlist.work();
            return best_of(shortlist.below(prices, 0.0), count, false, |index| shortlist.route(index));
        }
        self.work += pool.work();
        self.exact_work = pool.work();
        let mut found = pool.below(prices, f64::INFINITY);
        if found.len() > 3 * size {
            keep_cheapest(&mut found, size);
            self.shortlist = Some(pool.part(found.iter().map(|route| route.1)));
        }
        found.retain(|route| route.0 < 0.0);
        best_of(found, count, true, |index| pool.route(index))
    }

    fn route(&self, stops: Vec<constraint::Stop>) -> Route {
        let Context { search, loads, .. } = self.context;
        Route {
            recourse: loads.recourse(search.instance, &stops, &mut self.surcharges.borrow_mut()),
            stops: stops.into(),
        }
    }

    fn price_exactly(&mut self, network: &Network, prices: &Prices, count: usize) -> Result<Found, Stop> {
        let patience = TRACKING_WORK.0 * network.arc_count() as u64
            + TRACKING_WORK.1
            + self.context.scout.work() / TRACKING_WORK.2;
        let by_moments = self.context.loads.likeness.is_none();
        let mut labeller = self.labeller(
            network,
            prices,
            0.0,
            if by_moments { patience } else { BLIND_PATIENCE * patience },
        );
        let (search, mut core) = (self.context.search, None);
        let width = CORE_WIDTH.0
            * (search.cutoff() - search.bound()).clamp(0.0, CORE_WIDTH.1 * search.cutoff().abs());
        let mut by_labels = |labeller: &mut Labeller| {
            labeller.threshold = width;
            let labels = labeller.forward()?;
            core = unless_too_hard(labeller.fix(&labels)).map_err(Abort::Stopped)?.map(|fixed| fixed.0);
            Ok(best_of(labeller.finish(&labels), count, true, |label| {
                self.route(labels.stops(network, label))
            }))
        };
        let tracked = match labeller.instance.structure() {
            _ if !labeller.tracked || self.tracking_overflowed => None,
            Structure::Moments | Structure::Recursion(_) => unless_too_hard(by_labels(&mut labeller))?,
            // Labels on different customers never dominate each other, and enumeration finds the others sooner.
            _ => {
                labeller.tracked = false;
                let guide = labeller.forward().and_then(|forward| labeller.backward(&forward));
                labeller.tracked = true;
                let max_labels = self.affordable(MAX_PRICING_LABELS);
                let pool = guide.and_then(|guide| {
                    enumeration::enumerate(&labeller, &guide, self.context.least_cost, max_labels)
                });
                unless_too_hard(pool)?
                    .map(|pool| best_of(pool.below(prices, 0.0), count, true, |at| pool.route(at)))
            }
        };
        let overflowed = labeller.tracked && tracked.is_none();
        // Without tracking, routes pay the network's bounds on their recourse: a weaker bound, but a valid one.
        (labeller.tracked, labeller.work_limit) = (false, u64::MAX);
        let found = match tracked {
            Some(found) => found,
            None => unless_too_hard(by_labels(&mut labeller))?.expect("there is no limit on the work"),
        };
        (self.exact_work, self.tracking_overflowed) = (labeller.work.get(), overflowed);
        self.work += self.exact_work;
        self.core = core;
        Ok(found)
    }

    /// So many labels, or as many as fit in the memory that is left.
    fn affordable(&self, labels: usize) -> usize {
        labels.min(
            self.context.search.budget.spare_memory().map_or(usize::MAX, |bytes| bytes / BYTES_PER_LABEL),
        )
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

    /// Drops what lies on no route with a reduced cost below `gap`, unless that takes more than `work_limit`.
    /// Then lists the rest, unless that takes more than `max_labels` partial routes.
    pub fn reduce(
        &mut self,
        prices: &Prices,
        gap: f64,
        work_limit: u64,
        max_labels: usize,
    ) -> Result<(), Stop> {
        let network = match &self.space {
            Space::Walks(network) => network.clone(),
            Space::Listed(pool) => {
                self.work += pool.work();
                let kept = pool.filtered(|stops, recourse| prices.reduced_cost(stops, recourse, gap) < gap);
                self.space = Space::Listed(Arc::new(kept));
                return Ok(());
            }
        };
        let mut labeller = self.labeller(&network, prices, gap, work_limit);
        // The network's own bounds fix nearly as many arcs as tracked labels do, far sooner.
        labeller.tracked = false;
        let mut space = None;
        if let Some((fixed, guide)) =
            unless_too_hard(labeller.forward().and_then(|forward| labeller.fix(&forward)))?
        {
            space = Some(Space::Walks(Arc::new(fixed)));
            let max_labels = self.affordable(max_labels);
            if guide.all.len() < max_labels {
                (labeller.tracked, labeller.work_limit) = (labeller.loads.tracked, u64::MAX);
                let pool = enumeration::enumerate(&labeller, &guide, self.context.least_cost, max_labels);
                space = unless_too_hard(pool)?.map(|pool| Space::Listed(Arc::new(pool))).or(space);
            }
        }
        self.work += labeller.work.get();
        if let Some(space) = space {
            (self.space, self.thin, self.tracking_overflowed) = (space, None, false);
        }
        Ok(())
    }
}

impl Space {
    pub fn without_edge(&self, context: &Context, u: usize, v: usize) -> Self {
        let other = |a, b| (a, b) != (u, v) && (a, b) != (v, u);
        match self {
            Self::Walks(network) => {
                Self::Walks(Arc::new(network.on_edges(context.search.instance, &context.loads, other)))
            }
            Self::Listed(pool) => {
                Self::Listed(Arc::new(pool.filtered(|stops, _| edges(stops).all(|(a, b)| other(a, b)))))
            }
        }
    }
}

fn cheaper(a: &(f64, usize), b: &(f64, usize)) -> std::cmp::Ordering {
    a.0.total_cmp(&b.0).then(a.1.cmp(&b.1))
}

fn keep_cheapest(found: &mut Vec<(f64, usize)>, count: usize) {
    if found.len() > count {
        found.select_nth_unstable_by(count, cheaper);
        found.truncate(count);
    }
}

fn best_of(mut found: Vec<(f64, usize)>, count: usize, exact: bool, route: impl Fn(usize) -> Route) -> Found {
    keep_cheapest(&mut found, count);
    found.sort_unstable_by(cheaper);
    Found {
        least: found.first().map_or(0.0, |best| best.0),
        exact,
        routes: found.iter().map(|entry| route(entry.1)).collect(),
    }
}

fn unless_too_hard<T>(result: Result<T, Abort>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Abort::TooMuchWork) => Ok(None),
        Err(Abort::Stopped(stop)) => Err(stop),
    }
}
