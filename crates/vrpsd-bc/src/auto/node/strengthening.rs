//! The steps between two rounds of column generation: fixing, enumeration, longer memories, subset-row cuts.
//!
//! The last two make pricing harder. They stop once an exact pricing takes a set amount of work, because on long
//! routes branching then moves the bound for less.

use super::Worker;
use super::generation::Certificate;
use crate::auto::cuts;
use crate::auto::master::constraint::Constraint;
use crate::auto::master::remainders::MAX_SUBSET_ROWS;
use crate::auto::master::{Fractional, Variable};
use crate::auto::pricing::memory::{Neighbourhoods, is_elementary};
use crate::search::Halt;

/// Fixing is repeated when the gap has shrunk to this share, and a failed enumeration at the next.
const FIX_AGAIN: f64 = 0.75;
const LIST_AGAIN: f64 = 0.7;
/// A failed enumeration is also repeated once it may make this many times the labels.
const MORE_LABELS: usize = 4;
/// Enumeration may make one label for this much of the work so far, so that failures stay a small part of it.
const WORK_PER_LABEL: u64 = 150;
const LABELS: (u64, u64) = (30_000, 1_000_000);
/// Below the root, enumeration breaks ties by a share of the first bound. Rounding would swallow that if the bound
/// were below this share of the cutoff.
const TIE_RESOLUTION: f64 = 1e-3;
/// Fixing may take as long as this many exact pricings, each counted as at least the second figure.
const FIXING_WORK: (u64, u64) = (30, 100_000);
/// These two hold up to [`USUAL_VERTICES`], and beyond that grow with the number of edges.
const MAX_WORK_FOR_MEMORIES: u64 = 5_000_000;
const MAX_WORK_FOR_SUBSET_ROWS: u64 = 2_000_000;
const USUAL_VERTICES: usize = 100;
/// Cycles of up to this many stops are always forbidden when the master uses them.
const SHORT_CYCLE: usize = 5;
const SUBSET_ROWS_PER_VERTEX: f64 = 0.45;

/// What fixing and enumeration have tried on a node and its ancestors.
#[derive(Clone, Copy, Debug)]
pub struct Attempts {
    /// The gaps at the last fixing, and at the last enumeration that gave up.
    fixed_at: f64,
    overflowed_at: f64,
    /// The labels that this enumeration was allowed.
    labels: usize,
}

impl Default for Attempts {
    fn default() -> Self {
        Self { fixed_at: f64::INFINITY, overflowed_at: f64::INFINITY, labels: 0 }
    }
}

impl Worker<'_> {
    fn label_allowance(&self) -> usize {
        (self.context.scout.work() / WORK_PER_LABEL).clamp(LABELS.0, LABELS.1) as usize
    }

    fn pricing_exceeds(&self, work: u64) -> bool {
        let size = self.context.search.instance.vertex_count().max(USUAL_VERTICES);
        self.pricer.exact_work > work * size.pow(2) as u64 / USUAL_VERTICES.pow(2) as u64
    }

    fn has_more_labels(&self) -> bool {
        self.context.search.settings.auto.enumeration
            && self.label_allowance() >= MORE_LABELS * self.attempts.labels
    }

    /// The gap below which [`Self::reduce`] has something to do.
    pub(super) fn reducible_gap(&self) -> f64 {
        if self.pricer.is_listed() || self.has_more_labels() {
            f64::INFINITY
        } else {
            FIX_AGAIN * self.attempts.fixed_at
        }
    }

    /// Fixes by reduced cost, if the gap has shrunk enough since the last time. Returns whether that listed the routes.
    pub(super) fn reduce(&mut self) -> Result<bool, Halt> {
        let settings = &self.context.search.settings.auto;
        let Some(Certificate { prices, bound }) = self.certificate.take() else { return Ok(false) };
        let (gap, was_listed) = (self.context.search.cutoff() - bound, self.pricer.is_listed());
        if !settings.fixing || gap > self.reducible_gap() {
            return Ok(false);
        }
        let mut max_labels = 0;
        let ties_break =
            self.depth == 0 || self.context.least_cost > TIE_RESOLUTION * self.context.search.cutoff();
        let smaller_gap = settings.enumeration && gap < LIST_AGAIN * self.attempts.overflowed_at;
        if ties_break && (self.has_more_labels() || smaller_gap) {
            max_labels = self.label_allowance();
            (self.attempts.overflowed_at, self.attempts.labels) = (gap, max_labels);
        }
        self.pricer.reduce(
            &prices,
            gap,
            FIXING_WORK.0 * (self.pricer.exact_work + FIXING_WORK.1),
            max_labels,
        )?;
        self.attempts.fixed_at = gap;

        let newly_listed = self.pricer.is_listed() && !was_listed;
        self.master.drop_variables(|_, variable| {
            let Variable::Route(route) = variable else { return false };
            prices.reduced_cost(&route.stops, route.recourse, gap) > gap
                || (newly_listed && !is_elementary(&route.stops))
        });
        if newly_listed {
            self.master.remember_everything();
        }
        Ok(newly_listed)
    }

    /// Extends the memories against the cycles in `solution`, and drops the routes that they now forbid.
    pub(super) fn forbid_cycles(&mut self, solution: &Fractional) -> bool {
        if !self.context.search.settings.auto.ng_routes
            || self.pricer.is_listed()
            || self.pricing_exceeds(MAX_WORK_FOR_MEMORIES)
        {
            return false;
        }
        let mut neighbourhoods = Neighbourhoods::clone(self.pricer.neighbourhoods());
        let mut changed = false;
        for (route, _) in &solution.routes {
            changed |= neighbourhoods.forbid_cycles(&route.stops, SHORT_CYCLE);
        }
        if changed {
            self.master.drop_variables(|_, variable| matches!(variable, Variable::Route(route) if !neighbourhoods.allows(&route.stops)));
            self.pricer.set_neighbourhoods(neighbourhoods);
        }
        changed
    }

    pub(super) fn subset_rows(&self, solution: &Fractional) -> Vec<Constraint> {
        let (search, labelled) = (self.context.search, !self.pricer.is_listed());
        if !search.settings.auto.subset_rows || (labelled && self.pricing_exceeds(MAX_WORK_FOR_SUBSET_ROWS)) {
            return Vec::new();
        }
        let (count, rows) = (search.instance.vertex_count(), self.master.rows());
        let room = MAX_SUBSET_ROWS - rows.iter().filter(|row| row.is_subset_row()).count();
        let limit = room.min((SUBSET_ROWS_PER_VERTEX * count as f64) as usize);
        let cuts =
            cuts::subset_rows(count, solution, rows, labelled, search.settings.auto.large_subsets, limit);
        search.count_cuts("subset_row", cuts.len());
        cuts
    }
}
