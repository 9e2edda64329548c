//! The routes that a node may still use, and how to find the cheap ones among them.

mod enumeration;
mod exact;
mod glance;
mod labelling;
mod labels;
pub mod loads;
pub mod memory;
pub mod network;
mod pool;
mod rough;
mod tracking;

use std::cell::RefCell;
use std::sync::Arc;

use lp_backend::Stop;

use super::context::Context;
use super::master::Route;
use super::master::constraint::{self, edges};
use super::master::prices::Prices;
use crate::surcharges::Surcharges;
use glance::Glance;
use memory::{Masks, Neighbourhoods, Step};
use network::Network;
use pool::Pool;

/// The listed routes that heuristic pricing looks at, for each vertex.
const SHORTLIST: usize = 50;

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

    /// Up to `count` routes with negative reduced costs.
    pub fn price(&mut self, prices: &Prices, effort: Effort, count: usize) -> Result<Found, Stop> {
        let whole = match &self.space {
            Space::Walks(network) => network.clone(),
            Space::Listed(pool) => return Ok(self.inspect(&pool.clone(), prices, effort, count)),
        };
        match effort {
            Effort::Exact => self.price_exactly(&whole, prices, count),
            _ => Ok(self.price_roughly(&whole, prices, effort, count)),
        }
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
