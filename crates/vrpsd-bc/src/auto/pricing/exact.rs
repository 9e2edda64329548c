//! The labelling that proves things: exact pricing, and what its multipliers rule out.

use std::cell::Cell;
use std::sync::Arc;

use lp_backend::Stop;
use vrpsd_model::Structure;

use super::labelling::{Abort, Labeller};
use super::network::Network;
use super::{Found, Pricer, Space, best_of, enumeration};
use crate::auto::context::Context;
use crate::auto::master::prices::Prices;

/// The most work on tracked labels: so much for each arc, a fixed amount, and this part of all work so far.
const TRACKING_WORK: (u64, u64, u64) = (200, 2_000_000, 10);
/// Where the network charges no recourse, its own bound is so weak that tracking gets this many times the work.
const BLIND_PATIENCE: u64 = 20;
/// The core has the arcs of the walks whose reduced cost is below this share of the gap. The gap counts as at most the
/// second figure's share of the cutoff.
const CORE_WIDTH: (f64, f64) = (0.15, 0.02);
const MAX_PRICING_LABELS: usize = 4_000_000;
/// About the most bytes that a partial route takes during enumeration.
const BYTES_PER_LABEL: usize = 400;

impl Pricer<'_> {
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

    /// Also renews the core. The next multipliers will be near these, so most of their cheap routes lie in it.
    pub(super) fn price_exactly(
        &mut self,
        network: &Network,
        prices: &Prices,
        count: usize,
    ) -> Result<Found, Stop> {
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
        let gap = (search.cutoff() - search.bound()).clamp(0.0, CORE_WIDTH.1 * search.cutoff().abs());
        let width = search.settings.auto.core.then_some(CORE_WIDTH.0 * gap);
        let mut by_labels = |labeller: &mut Labeller| {
            labeller.threshold = width.unwrap_or(0.0);
            let labels = labeller.forward()?;
            if width.is_some() {
                core = unless_too_hard(labeller.fix(&labels)).map_err(Abort::Stopped)?.map(|fixed| fixed.0);
            }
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

fn unless_too_hard<T>(result: Result<T, Abort>) -> Result<Option<T>, Stop> {
    match result {
        Ok(value) => Ok(Some(value)),
        Err(Abort::TooMuchWork) => Ok(None),
        Err(Abort::Stopped(stop)) => Err(stop),
    }
}
