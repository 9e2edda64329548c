//! Best-bound search with plunging: from the node of lowest bound, down to a leaf.

use std::rc::Rc;

use lp_backend::{Budget, Error, Probe, Row, Status};

use crate::branching::{Origin, Pseudocosts, Split, Subject};
use crate::frontier::Frontier;
use crate::node::{Node, Step};
use crate::relaxation::{Bounds, Life, SharedRow, Snapshot};
use crate::{Application, End, Relaxation, Report, Settings, tolerance};

/// A snapshot of the LP takes up to a few megabytes.
const MAX_SNAPSHOTS: usize = 32;

/// Minimises over the integer points of `relaxation` that `application` accepts.
///
/// # Errors
/// Only the application's own. A failing LP is reported as [`End::Failed`], with a valid bound.
pub fn search<A: Application>(
    relaxation: Relaxation,
    application: &mut A,
    settings: &Settings,
    budget: &Budget,
) -> Result<Report, A::Error> {
    let mut tree = Tree {
        pseudocosts: Pseudocosts::new(relaxation.values().len()),
        open: Frontier::default(),
        dive: Vec::new(),
        dive_ends: 0,
        relaxation,
        application,
        settings,
        budget,
        unproven: f64::INFINITY,
        failure: None,
        fixed_at: None,
        nodes: 0,
    };
    let root = Node::root(tree.relaxation.root_bound());
    tree.open.push(root.bound, root);
    let end = tree.run()?;
    Ok(Report { end, bound: tree.bound(None), nodes: tree.nodes, iterations: tree.relaxation.iterations() })
}

/// How the work on a node ends.
enum Verdict {
    /// Nothing in it beats the cutoff.
    Pruned,
    /// Its LP is integer, and the application has no further row.
    Leaf,
    Fractional,
    Failed(Error),
    Abort(End),
}

struct Tree<'a, A> {
    relaxation: Relaxation,
    application: &'a mut A,
    settings: &'a Settings,
    budget: &'a Budget,
    pseudocosts: Pseudocosts,
    open: Frontier<Node>,
    /// The open nodes of the subtree that is being searched depth first, the shallowest first.
    dive: Vec<(Node, Snapshot)>,
    /// The count of nodes at which they go to the queue.
    dive_ends: u64,
    /// The least bound of the nodes that were closed without being pruned.
    unproven: f64,
    failure: Option<Error>,
    /// The threshold at the last global fixing.
    fixed_at: Option<f64>,
    nodes: u64,
}

impl<A: Application> Tree<'_, A> {
    fn run(&mut self) -> Result<End, A::Error> {
        let mut plunge = None;
        loop {
            let Some((mut node, warm)) = plunge.take().map(|node| (node, true)).or_else(|| self.next())
            else {
                return Ok(self.failure.take().map_or(End::Exhausted, End::Failed));
            };
            if node.bound >= self.threshold() {
                continue;
            }
            let reloaded = match self.refresh(&node) {
                Ok(reloaded) => reloaded,
                Err(error) => {
                    self.open.push(node.bound, node);
                    return Ok(End::Failed(error));
                }
            };
            if !self.enter(&node, warm && !reloaded) {
                continue;
            }
            self.nodes += 1;
            match self.cut(&mut node)? {
                Verdict::Pruned => {}
                // Under a big coefficient, a nearly whole value can promise what the whole one does not keep.
                Verdict::Leaf => {
                    match self.relaxation.least_whole().filter(|_| node.bound < self.threshold()) {
                        Some((variable, value)) => {
                            plunge = Some(self.separate_from_whole(node, variable, value))
                        }
                        None => self.unproven = self.unproven.min(node.bound),
                    }
                }
                Verdict::Fractional => plunge = Some(self.branch(node)),
                Verdict::Failed(error) => {
                    self.unproven = self.unproven.min(node.bound);
                    self.failure = Some(error);
                }
                Verdict::Abort(end) => {
                    self.open.push(node.bound, node);
                    return Ok(end);
                }
            }
            let bound = self.bound(plunge.as_ref());
            self.application.progress(bound, self.nodes);
        }
    }

    /// The node to take up when a plunge has ended, and whether the LP is now that of its parent.
    fn next(&mut self) -> Option<(Node, bool)> {
        if self.nodes >= self.dive_ends {
            self.end_dive();
        }
        if let Some((node, snapshot)) = self.dive.pop() {
            self.relaxation.resume(snapshot);
            return Some((node, true));
        }
        self.dive_ends = self.nodes + (self.settings.dive_share * self.nodes as f64) as u64;
        self.open.pop().map(|open| (open.1, false))
    }

    fn end_dive(&mut self) {
        self.dive.drain(..).for_each(|(node, _)| self.open.push(node.bound, node));
    }

    fn threshold(&self) -> f64 {
        self.settings.threshold(self.application.cutoff())
    }

    fn bound(&self, plunge: Option<&Node>) -> f64 {
        let others = self.dive.iter().map(|open| &open.0).chain(plunge).map(|node| node.bound);
        self.open.bound(others.chain([self.unproven, self.threshold()]))
    }

    /// Below the root: fixes variables against a new cutoff, and moves the LP to the solver that suits
    /// it. True if the LP was reloaded.
    fn refresh(&mut self, node: &Node) -> Result<bool, Error> {
        if node.depth == 0 {
            return Ok(false);
        }
        let threshold = self.threshold();
        let previous = self.fixed_at.replace(threshold);
        let dropped = previous != Some(threshold) && self.relaxation.fix_globally(threshold);
        let reload = previous.is_none() || dropped;
        if reload {
            self.end_dive();
            self.relaxation.reload(self.settings.dense_cells)?;
        }
        Ok(reload)
    }

    /// Turns the LP into the node's. False if its bounds contradict each other.
    fn enter(&mut self, node: &Node, warm: bool) -> bool {
        if !self.relaxation.set_bounds(node.steps().flat_map(|step| &step.bounds)) {
            return false;
        }
        self.relaxation.set_branching_rows(node.steps().filter_map(|step| step.row.clone()).collect());
        if let Some(start) = node.start.as_ref().filter(|_| !warm) {
            self.relaxation.restore(start);
        }
        true
    }

    /// Solves the node's LP and adds rows, until the node is settled or worth a branch.
    fn cut(&mut self, node: &mut Node) -> Result<Verdict, A::Error> {
        let mut rows = Vec::new();
        let mut rounds = 0;
        let mut separated_at = f64::NEG_INFINITY;
        loop {
            if let Some(verdict) = self.solve(node) {
                return Ok(verdict);
            }
            if self.relaxation.fractional().next().is_none() {
                self.application.enforce(&self.relaxation, &mut rows)?;
                if let Err(stop) = self.budget.check() {
                    return Ok(Verdict::Abort(End::Stopped(stop)));
                }
                rows.retain(|row| row.violation(self.relaxation.values()) > tolerance::LAZY_VIOLATION);
                if self.relaxation.add_cuts(rows.drain(..)) == 0 {
                    return Ok(Verdict::Leaf);
                }
                continue;
            }
            if self.relaxation.add_deep_pooled_cuts() > 0 {
                continue;
            }
            let gap = (self.threshold() - node.bound).min(node.bound.abs());
            if rounds >= self.settings.cut_rounds
                || node.bound - separated_at < self.settings.tailing_off * gap
            {
                return Ok(Verdict::Fractional);
            }
            (rounds, separated_at) = (rounds + 1, node.bound);
            self.application.separate(&self.relaxation, node.depth, &mut rows)?;
            if self.relaxation.add_cuts(rows.drain(..)) == 0 {
                return Ok(Verdict::Fractional);
            }
        }
    }

    /// Solves the LP and raises the node's bound. There is a verdict unless the node stays open.
    fn solve(&mut self, node: &mut Node) -> Option<Verdict> {
        let threshold = self.threshold();
        let status = match node.depth {
            0 => self.relaxation.solve(self.budget),
            _ => self.relaxation.solve_below(threshold, self.budget),
        };
        let objective = match status {
            Ok(Status::Optimal) => self.relaxation.objective(),
            Ok(Status::Infeasible) => f64::INFINITY,
            Ok(Status::Stopped(stop)) => return Some(Verdict::Abort(End::Stopped(stop))),
            Ok(Status::Unbounded) if node.bound == f64::NEG_INFINITY => {
                return Some(Verdict::Abort(End::Unbounded));
            }
            Ok(_) => {
                let (rows, columns) = (self.relaxation.row_count(), self.relaxation.values().len());
                return Some(Verdict::Failed(Error::Numerical { rows, columns }));
            }
            Err(error) => return Some(Verdict::Failed(error)),
        };
        if let Some(origin) = node.origin.take() {
            self.pseudocosts.observe(origin, objective.min(threshold) - node.bound);
        }
        node.bound = node.bound.max(objective);
        (node.bound >= threshold).then_some(Verdict::Pruned)
    }

    /// Splits a node. Returns the child to plunge into; the other waits in the queue.
    fn branch(&mut self, node: Node) -> Node {
        let threshold = self.threshold();
        let fixings = self.relaxation.local_fixings(threshold);
        let shared = Rc::new(Step { parent: node.path.clone(), bounds: fixings, row: None });
        // Strong branching is cheaper and sharper under the fixings, which keep the solution optimal.
        self.relaxation.set_bounds(node.steps().chain([&*shared]).flat_map(|step| &step.bounds));
        self.relaxation.purge_after(self.settings.slack_solves);

        let mut expressions = Vec::new();
        if self.settings.strong_rows > 0 {
            self.application.branching_rows(&self.relaxation, &mut expressions);
        }
        let gap = threshold - node.bound;
        let split =
            self.pseudocosts.choose(&mut self.relaxation, expressions, gap, self.settings, self.budget);

        self.open_children(&node, &split, shared)
    }

    /// Splits a node on a variable that passes for whole.
    fn separate_from_whole(&mut self, node: Node, variable: usize, value: f64) -> Node {
        let gains = Probe { down: value - value.floor(), up: value.ceil() - value };
        let shared = Rc::new(Step { parent: node.path.clone(), bounds: Vec::new(), row: None });
        self.open_children(&node, &Split { subject: Subject::Variable(variable), value, gains }, shared)
    }

    fn open_children(&mut self, node: &Node, split: &Split, shared: Rc<Step>) -> Node {
        let start = Rc::new(self.relaxation.warm_start());
        let up_first = split.gains.up <= split.gains.down;
        let [first, second] = [up_first, !up_first].map(|up| {
            let (step, origin) = side(split, up, shared.clone());
            let (path, start) = (Some(Rc::new(step)), Some(start.clone()));
            Node { bound: node.bound, depth: node.depth + 1, path, start, origin }
        });
        // The LP of the root is not yet the tree's.
        let dives = self.nodes < self.dive_ends && node.depth > 0 && self.dive.len() < MAX_SNAPSHOTS;
        match dives.then(|| self.relaxation.snapshot()).flatten() {
            Some(snapshot) => self.dive.push((second, snapshot)),
            None => self.open.push(second.bound, second),
        }
        first
    }
}

fn side(split: &Split, up: bool, parent: Rc<Step>) -> (Step, Option<Origin>) {
    let floor = split.value.floor();
    let (lower, upper) = if up { (floor + 1.0, f64::INFINITY) } else { (f64::NEG_INFINITY, floor) };
    let parent = Some(parent);
    match &split.subject {
        &Subject::Variable(variable) => (
            Step { parent, bounds: vec![Bounds { variable, lower, upper }], row: None },
            Some(Origin { variable, value: split.value, up }),
        ),
        Subject::Expression(terms) => {
            let row = SharedRow::new(Row::new(lower, upper, terms.clone()), Life::Branch);
            (Step { parent, bounds: Vec::new(), row: Some(row) }, None)
        }
    }
}
