//! Open nodes, and the decisions that lead to them.

use std::rc::Rc;

use crate::branching::Origin;
use crate::relaxation::{Bounds, SharedRow, WarmStart};

/// One link in the chain from a node up to the root.
pub struct Step {
    pub parent: Option<Rc<Step>>,
    pub bounds: Vec<Bounds>,
    pub row: Option<Rc<SharedRow>>,
}

impl Drop for Step {
    /// Unlinks in a loop, since recursion would overflow the stack on a deep chain.
    fn drop(&mut self) {
        let mut next = self.parent.take();
        while let Some(mut step) = next.and_then(Rc::into_inner) {
            next = step.parent.take();
        }
    }
}

pub struct Node {
    pub bound: f64,
    pub depth: usize,
    pub path: Option<Rc<Step>>,
    /// The parent's optimal basis.
    pub start: Option<Rc<WarmStart>>,
    pub origin: Option<Origin>,
}

impl Node {
    pub fn root(bound: f64) -> Self {
        Self { bound, depth: 0, path: None, start: None, origin: None }
    }

    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        std::iter::successors(self.path.as_deref(), |step| step.parent.as_deref())
    }
}
