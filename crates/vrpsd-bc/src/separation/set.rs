//! A set of customers that grows and shrinks in a fractional solution.

use std::hint::select_unpredictable;

use vrpsd_model::Instance;

use super::Support;

/// Its load and `cut`, which is `x(δ(S))`, are kept up to date.
pub(crate) struct CustomerSet<'a> {
    instance: &'a Instance,
    support: &'a Support,
    pub inside: Vec<bool>,
    /// The value of each vertex's edges into the set.
    pub attachment: Vec<f64>,
    pub size: usize,
    pub load: f64,
    pub cut: f64,
    /// A hash of the members.
    pub key: u64,
}

impl<'a> CustomerSet<'a> {
    pub fn new(instance: &'a Instance, support: &'a Support) -> Self {
        let count = instance.vertex_count();
        Self {
            instance,
            support,
            inside: vec![false; count],
            attachment: vec![0.0; count],
            size: 0,
            load: 0.0,
            cut: 0.0,
            key: 0,
        }
    }

    pub fn clear(&mut self) {
        self.inside.fill(false);
        self.attachment.fill(0.0);
        (self.size, self.load, self.cut, self.key) = (0, 0.0, 0.0, 0);
    }

    pub fn flip(&mut self, customer: usize) {
        self.inside[customer] ^= true;
        let sign = if self.inside[customer] { 1.0 } else { -1.0 };
        self.size = if self.inside[customer] { self.size + 1 } else { self.size - 1 };
        self.load += sign * self.instance.mean(customer);
        self.cut -= 2.0 * sign * self.attachment[customer];
        self.key ^= super::scramble(customer as u64);
        for &(other, value) in self.support.neighbours(customer) {
            self.attachment[other] += sign * value;
            self.cut += sign * value;
        }
    }

    /// The allowed flip that leaves the smallest cut, with ties going to the larger load.
    pub fn best_flip(&self, allowed: impl Fn(usize) -> bool) -> Option<usize> {
        let tie_break = 1e-3 / self.instance.capacity();
        let mut best = (f64::NEG_INFINITY, 0);
        for v in self.instance.customers() {
            let joining = self.attachment[v] - 1.0 + tie_break * self.instance.mean(v);
            let gain = select_unpredictable(self.inside[v], -joining, joining);
            best = select_unpredictable((gain > best.0) & allowed(v), (gain, v), best);
        }
        (best.1 != 0).then_some(best.1)
    }

    pub fn members(&self) -> Vec<usize> {
        self.instance.customers().filter(|&v| self.inside[v]).collect()
    }
}
