//! The work on one node: price, fix, cut, and again, until the node closes or the cuts stop paying.

mod branching;
mod generation;
mod strengthening;

use std::sync::Arc;

use super::context::Context;
use super::cuts;
use super::master::{Fractional, Master, Model};
use super::pricing::memory::Neighbourhoods;
use super::pricing::{Pricer, Space};
use crate::search::Halt;
use crate::separation::capacity::Effort;
use generation::Certificate;
use strengthening::Attempts;

/// A round stalls if it closes less than this share of the gap; after this many stalls the node branches.
const ROOT_STALL: (f64, usize) = (0.03, 3);
const NODE_STALL: (f64, usize) = (0.1, 2);
/// The toll grows by this factor in each round whose solution still pays it.
const TOLL_GROWTH: f64 = 3.0;
/// A node may branch with its proven bound this share of the gap below its estimate.
const UNPROVEN_SHARE: f64 = 0.1;

/// A node that waits in the tree.
#[derive(Clone)]
pub struct Node {
    pub bound: f64,
    pub depth: usize,
    pub model: Model,
    pub space: Space,
    pub neighbourhoods: Arc<Neighbourhoods>,
    pub attempts: Attempts,
}

impl Node {
    /// Works on the node, and returns its children.
    pub fn expand(self, context: &Context) -> Result<Vec<Node>, Halt> {
        if self.bound.max(context.search.bound()) >= context.search.cutoff() {
            return Ok(Vec::new());
        }
        context.search.count_nodes(1);
        let mut worker = Worker::new(context, self)?;
        worker.tighten()?.map_or(Ok(Vec::new()), |solution| worker.branch(&solution))
    }
}

pub struct Worker<'a> {
    context: &'a Context<'a>,
    master: Master<'a>,
    pricer: Pricer<'a>,
    pub bound: f64,
    depth: usize,
    attempts: Attempts,
    /// The best exact multipliers of the last round.
    certificate: Option<Certificate>,
    shrinks: usize,
}

impl<'a> Worker<'a> {
    pub fn new(context: &'a Context<'a>, node: Node) -> Result<Self, Halt> {
        let Node { bound, depth, model, space, neighbourhoods, attempts } = node;
        let (master, pricer) =
            (Master::new(context.search, model)?, Pricer::new(context, space, neighbourhoods));
        Ok(Self { context, master, pricer, bound, depth, attempts, certificate: None, shrinks: 0 })
    }

    fn snapshot(&self) -> Node {
        let Self { bound, depth, attempts, .. } = *self;
        let (space, neighbourhoods) = (self.pricer.space.clone(), self.pricer.neighbourhoods().clone());
        Node { bound, depth, model: self.master.snapshot(), space, neighbourhoods, attempts }
    }

    fn gap(&self) -> f64 {
        self.context.search.cutoff() - self.bound
    }

    fn unreported_work(&self) -> u64 {
        self.pricer.work + self.master.work()
    }

    fn report_work(&mut self) {
        self.context.scout.add_work(std::mem::take(&mut self.pricer.work) + self.master.take_work());
    }

    /// Raises the node's bound for as long as that pays. Returns the master's solution, unless the node is closed.
    pub fn tighten(&mut self) -> Result<Option<Fractional>, Halt> {
        let search = self.context.search;
        let (enough, patience) = if self.depth == 0 { ROOT_STALL } else { NODE_STALL };
        let (mut estimate, mut stalls, mut subset_rows_begun) = (self.bound, 0, self.depth > 0);
        loop {
            // An exact bound is worth its price only when it may close the node or fix more arcs.
            let (before, prove_from) = (estimate, search.cutoff() - self.reducible_gap());
            estimate = self.generate_columns(prove_from)?.max(self.bound);
            let Some(solution) = self.review() else { return Ok(None) };
            let gain = (estimate - before) / (search.cutoff() - before);
            stalls += usize::from(gain < enough);

            self.master.drop_slack_cuts();
            if self.reduce()? {
                stalls = 0;
                continue;
            }
            let higher_toll = solution.bare > 0.0 && self.master.toll() < search.cutoff();
            if higher_toll {
                self.master.set_toll(TOLL_GROWTH * self.master.toll());
                stalls = 0;
            }
            if subset_rows_begun && stalls >= patience {
                return self.settle(solution, estimate);
            }

            let mut rows = cuts::capacity(search, &solution, Effort::Thorough);
            let longer_memories = self.forbid_cycles(&solution);
            let slowing = gain < NODE_STALL.0 || (rows.is_empty() && !longer_memories);
            if !subset_rows_begun && !higher_toll && slowing {
                (subset_rows_begun, stalls) = (true, 0);
            }
            if subset_rows_begun {
                rows.extend(self.subset_rows(&solution));
            }
            if rows.is_empty() && !longer_memories && !higher_toll {
                return self.settle(solution, estimate);
            }
            self.master.add_rows(rows);
        }
    }

    /// Reports a round of column generation, and looks for solutions near the master's. `None` if the node is closed.
    fn review(&mut self) -> Option<Fractional> {
        self.report_work();
        if self.depth == 0 {
            self.context.search.raise_bound(self.bound);
        }
        let solution = self.master.solution();
        if self.gap() > 0.0 {
            self.context.scout.explore(&solution);
        }
        (self.gap() > 0.0).then_some(solution)
    }

    /// Proves the bound that the last round estimated, since the tree orders and reports nodes by it.
    fn settle(&mut self, solution: Fractional, estimate: f64) -> Result<Option<Fractional>, Halt> {
        if estimate - self.bound <= UNPROVEN_SHARE * self.gap() {
            self.master.solve()?;
            return Ok(Some(solution));
        }
        self.generate_columns(f64::NEG_INFINITY)?;
        Ok(self.review())
    }
}
