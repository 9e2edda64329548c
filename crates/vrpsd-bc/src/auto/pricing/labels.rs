//! Partial routes, grouped by the state at which they end.
//!
//! A forward label has paid for the visit to its state; a backward label has not. Neither remembers that state's
//! own customer. So a forward and a backward label of one state join without any correction.

use vrpsd_model::Instance;

use super::loads::Demand;
use super::memory::Memory;
use super::network::Network;
use crate::auto::master::constraint::Stop;
use crate::auto::master::prices::Prices;
use crate::auto::master::remainders::Remainders;

#[derive(Clone, Copy, Debug, Default)]
pub struct Label {
    /// The reduced cost so far. Adding the bounds of the remaining arcs never overshoots the true total.
    pub cost: f64,
    /// The planned length so far, if there is a limit on it.
    pub length: f64,
    pub parent: u32,
    pub state: u32,
    pub memory: Memory,
    pub remainders: Remainders,
}

/// What a forward label knows where loads are tracked.
#[derive(Clone, Copy, Debug, Default)]
pub struct Served {
    pub demand: Demand,
    pub failures: f64,
    /// Under a recursion, the part of the label's cost that the route pays whatever its earlier stops.
    pub prepaid: f64,
}

/// Under a recursion, the cost of arriving at a label's stop with each load.
pub struct Arrival {
    pub costs: Vec<f64>,
    pub least: f64,
}

/// The labels of one direction, and the bounds that they give the other.
pub struct Labels {
    pub all: Vec<Label>,
    /// Beside `all`, for tracked forward labels; otherwise empty.
    pub served: Vec<Served>,
    pub arrivals: Vec<Arrival>,
    /// For each state, its labels in `all`, the cheapest first.
    spans: Vec<(u32, u32)>,
    /// For each state, a lower bound on the cost of any label there that matters.
    pub least: Vec<f64>,
}

impl Labels {
    /// No labels, and no bounds.
    pub fn new(network: &Network) -> Self {
        let count = network.states.len();
        Self {
            all: Vec::new(),
            served: Vec::new(),
            arrivals: Vec::new(),
            spans: vec![(0, 0); count],
            least: vec![f64::NEG_INFINITY; count],
        }
    }

    #[inline]
    pub fn span(&self, state: usize) -> std::ops::Range<usize> {
        self.spans[state].0 as usize..self.spans[state].1 as usize
    }

    /// Declares that the labels from `first` on are all those of `state`.
    pub fn close(&mut self, state: usize, first: usize) {
        self.spans[state] = (first as u32, self.all.len() as u32);
        self.least[state] = self.all.get(first).map_or(f64::INFINITY, |label| label.cost);
    }

    /// Whether `label`, of the other direction, might be completed to a route below `threshold`.
    #[inline]
    pub fn completes(&self, label: &Label, threshold: f64, prices: &Prices, instance: &Instance) -> bool {
        let (state, room) = (label.state as usize, threshold - label.cost);
        let span = self.span(state);
        if span.is_empty() {
            return self.least[state] < room;
        }
        self.all[span].iter().take_while(|other| other.cost < room).any(|other| {
            other.memory & label.memory == 0
                && instance.allows_length(other.length + label.length)
                && other.cost + prices.joining(&other.remainders, &label.remainders, room - other.cost) < room
        })
    }

    /// The customers of the forward label at `index`, last first.
    pub fn stops(&self, network: &Network, mut index: usize) -> Vec<Stop> {
        let mut stops = Vec::new();
        while index != 0 {
            stops.push(network.states[self.all[index].state as usize].vertex as Stop);
            index = self.all[index].parent as usize;
        }
        stops
    }
}
