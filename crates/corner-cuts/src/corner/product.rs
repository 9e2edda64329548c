//! The corner of a set times a box, which is how slack variables join a block's Y.

use lp_backend::sparse::dense_dot;

use super::cone::{Cone, Edge, least_cost, level};
use crate::numerics::bounds::Bounds;

/// The box's variables come after those of `inner`, and its rays before.
pub(crate) struct ProductCone {
    inner: Option<Box<dyn Cone>>,
    split: usize,
    apex: Vec<f64>,
    edges: Vec<Edge>,
}

impl ProductCone {
    /// Puts each variable of the box at the bound that its cost prefers.
    pub fn new(inner: Option<Box<dyn Cone>>, sides: impl Iterator<Item = Bounds>, costs: &[f64]) -> Self {
        let mut apex = inner.as_ref().map_or(Vec::new(), |inner| inner.apex().to_vec());
        let (split, mut edges) = (apex.len(), Vec::new());
        for bounds in sides {
            let variable = apex.len();
            apex.push(Edge::leave(variable, bounds, costs[variable] < 0.0, &mut edges));
        }
        Self { inner, split, apex, edges }
    }

    fn box_rates(&self, costs: &[f64]) -> impl Iterator<Item = f64> {
        self.edges.iter().map(|edge| edge.direction * costs[edge.variable])
    }
}

impl Cone for ProductCone {
    fn apex(&self) -> &[f64] {
        &self.apex
    }

    fn price(&mut self, costs: &[f64], rates: &mut Vec<f64>) {
        rates.extend(self.box_rates(costs));
        if let Some(inner) = &mut self.inner {
            inner.price(&costs[..self.split], rates);
        }
    }

    fn ray(&mut self, index: usize) -> Vec<(usize, f64)> {
        match (index.checked_sub(self.edges.len()), &mut self.inner) {
            (Some(index), Some(inner)) => inner.ray(index),
            _ => vec![(self.edges[index].variable, self.edges[index].direction)],
        }
    }

    fn entering_variable(&self, index: usize) -> Option<usize> {
        self.inner.as_ref()?.entering_variable(index.checked_sub(self.edges.len())?)
    }

    fn lists_every_ray(&self) -> bool {
        self.inner.as_ref().is_none_or(|inner| inner.lists_every_ray())
    }

    fn minimum(&mut self, costs: &[f64]) -> f64 {
        let (level, split) = (level(costs), self.split);
        let mut rates: Vec<f64> = self.box_rates(costs).collect();
        let in_box = least_cost(&costs[split..], &self.apex[split..], &self.edges, &rates, level);
        let Some(inner) = &mut self.inner else { return in_box };
        rates.clear();
        inner.price(&costs[..split], &mut rates);
        let optimal = inner.lists_every_ray() && rates.iter().all(|&rate| rate >= level);
        in_box + if optimal { dense_dot(costs, inner.apex()) } else { inner.minimum(&costs[..split]) }
    }
}
