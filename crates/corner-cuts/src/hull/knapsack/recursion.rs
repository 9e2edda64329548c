//! The 0-1 knapsack problem, by dynamic programming on a growing core (Pisinger, 1997).
//!
//! Near a dual optimum, profits are nearly proportional to weights and the core's bounds prune little. A plain table
//! over whole weights is then faster.

use lp_backend::small::vectorised;

/// Profits that differ by this share of their total are equal.
const TIE: f64 = 1e-13;
/// Only fractional or huge weights give this many states. The search then ends with the bound that they prove.
const MOST_STATES: usize = 1 << 23;
/// A state of the core takes as long as this many cells of the table.
const CELLS_PER_STATE: f64 = 200.0;
const MOST_CELLS: f64 = 2e7;

/// An item of positive profit.
#[derive(Clone, Copy)]
pub struct Offer {
    pub weight: f64,
    pub profit: f64,
}

/// Ever better packings with a profit above `least`, and a bound on every packing's profit. With `any`, the last need
/// not be the best. The offers come in falling order of profit per weight.
pub fn pack(offers: &[Offer], capacity: f64, least: f64, any: bool) -> (Vec<Vec<bool>>, f64) {
    let cells = offers.len() as f64 * capacity;
    let has_table = cells <= MOST_CELLS && offers.iter().all(|offer| offer.weight.fract() == 0.0);
    let mut core = Core::new(offers, capacity, least);
    let mut most =
        core.grow(if has_table { 64 + (cells / CELLS_PER_STATE) as usize } else { MOST_STATES }, any);
    let mut packings: Vec<_> = core.records.iter().map(|&change| core.packing(change)).collect();
    if has_table && most > core.best && (!any || packings.is_empty()) {
        let (packing, profit) = by_table(offers, capacity as usize);
        packings.extend((profit > core.best).then_some(packing));
        most = profit.max(core.best);
    }
    (packings, most + 2.0 * core.tie)
}

/// Bellman's recursion. A row of the table has the best profit of the offers so far within each weight.
fn by_table(offers: &[Offer], capacity: usize) -> (Vec<bool>, f64) {
    thread_local!(static TABLE: std::cell::Cell<Vec<f64>> = const { std::cell::Cell::new(Vec::new()) });
    let (mut table, width) = (TABLE.take(), capacity + 1);
    table.resize(table.len().max((offers.len() + 1) * width), 0.0);
    table[..width].fill(0.0);
    let mut later: usize = offers.iter().map(|offer| offer.weight as usize).sum();
    for (row, &Offer { weight, profit }) in offers.iter().enumerate() {
        let (old, new) = table[row * width..][..2 * width].split_at_mut(width);
        let weight = weight as usize;
        later -= weight;
        // The later offers cannot lead back to a smaller weight than this.
        let first = capacity.saturating_sub(later);
        let fits = weight.clamp(first, width);
        new[first..fits].copy_from_slice(&old[first..fits]);
        vectorised(
            #[inline(always)]
            || {
                for ((new, &without), &rest) in
                    new[fits..].iter_mut().zip(&old[fits..]).zip(&old[fits.saturating_sub(weight)..])
                {
                    *new = if rest + profit > without { rest + profit } else { without };
                }
            },
        );
    }
    let (mut room, mut packing) = (capacity, vec![false; offers.len()]);
    for row in (0..offers.len()).rev() {
        packing[row] = table[(row + 1) * width + room] > table[row * width + room];
        room -= if packing[row] { offers[row].weight as usize } else { 0 };
    }
    let profit = table[offers.len() * width + capacity];
    TABLE.set(table);
    (packing, profit)
}

/// A packing that differs from the greedy one only within the core. It may be overweight.
#[derive(Clone, Copy)]
struct State {
    weight: f64,
    profit: f64,
    /// Its last entry in [`Core::changes`], if it has one.
    change: u32,
}

/// The offers from `first` to `end`, around the first that the greedy packing leaves out.
struct Core<'a> {
    offers: &'a [Offer],
    capacity: f64,
    greedy: usize,
    first: usize,
    end: usize,
    /// Rising in both weight and profit.
    states: Vec<State>,
    /// A state's previous change, and the offer that it added or removed.
    changes: Vec<(u32, u32)>,
    /// The profit to beat, and the change of each packing that raised it.
    best: f64,
    records: Vec<u32>,
    tie: f64,
}

impl<'a> Core<'a> {
    fn new(offers: &'a [Offer], capacity: f64, best: f64) -> Self {
        let (mut state, mut greedy) = (State { weight: 0.0, profit: 0.0, change: u32::MAX }, 0);
        while let Some(offer) = offers.get(greedy).filter(|offer| state.weight + offer.weight <= capacity) {
            state.weight += offer.weight;
            state.profit += offer.profit;
            greedy += 1;
        }
        Self {
            offers,
            capacity,
            greedy,
            first: greedy,
            end: greedy,
            states: vec![state],
            changes: Vec::new(),
            best: best.max(state.profit),
            records: if state.profit > best { vec![state.change] } else { Vec::new() },
            tie: TIE * offers.iter().map(|offer| offer.profit).sum::<f64>(),
        }
    }

    /// Widens the core on both sides in turn until no state can beat the best, or it has visited `most_states`.
    /// Returns a bound on the profit.
    fn grow(&mut self, most_states: usize, any: bool) -> f64 {
        let (mut spare, mut work) = (Vec::new(), 0);
        while !self.states.is_empty() && (self.first > 0 || self.end < self.offers.len()) {
            // A first packing is seldom much of a gain, so a search for any goes on while it is cheap.
            let is_content = any && !self.records.is_empty() && work > 16 * self.offers.len();
            if is_content || work > most_states {
                break;
            }
            let adds = self.end < self.offers.len()
                && (self.first == 0 || self.end - self.greedy <= self.greedy - self.first);
            (self.first, self.end) =
                if adds { (self.first, self.end + 1) } else { (self.first - 1, self.end) };
            let old = std::mem::replace(&mut self.states, spare);
            self.merge(&old, if adds { self.end - 1 } else { self.first });
            (work, spare) = (work + old.len(), old);
        }
        let rates = self.rates();
        self.states.iter().map(|state| self.promise(state, rates)).fold(self.best, f64::max)
    }

    fn packing(&self, mut change: u32) -> Vec<bool> {
        let mut packing: Vec<bool> = (0..self.offers.len()).map(|at| at < self.greedy).collect();
        while let Some(&(earlier, at)) = self.changes.get(change as usize) {
            packing[at as usize] ^= true;
            change = earlier;
        }
        packing
    }

    /// The best rate at which the offers outside the core can fill room, and the least at which they make room.
    fn rates(&self) -> [f64; 2] {
        let fill = self.offers.get(self.end).map_or(0.0, |offer| offer.profit / offer.weight);
        [fill, self.offers[..self.first].last().map_or(f64::INFINITY, |offer| offer.profit / offer.weight)]
    }

    fn promise(&self, state: &State, rates: [f64; 2]) -> f64 {
        let room = self.capacity - state.weight;
        state.profit + room * rates[usize::from(room < 0.0)]
    }

    /// Keeps the `old` states, with and without a change of one offer, that are undominated and promising.
    fn merge(&mut self, old: &[State], at: usize) {
        let (Offer { weight, profit }, rates) = (self.offers[at], self.rates());
        let way = if at < self.greedy { -1.0 } else { 1.0 };
        let (weight, profit) = (way * weight, way * profit);
        let (mut same, mut changed, mut top, mut record) = (0, 0, f64::NEG_INFINITY, None);
        self.states.clear();
        while same < old.len() || changed < old.len() {
            let is_changed =
                same == old.len() || (changed < old.len() && old[changed].weight + weight < old[same].weight);
            let mut state = old[if is_changed { changed } else { same }];
            if is_changed {
                (state.weight, state.profit, changed) =
                    (state.weight + weight, state.profit + profit, changed + 1);
            } else {
                same += 1;
            }
            if state.profit <= top {
                continue;
            }
            top = state.profit;
            if self.promise(&state, rates) <= self.best + self.tie {
                continue;
            }
            if is_changed {
                self.changes.push((state.change, at as u32));
                state.change = self.changes.len() as u32 - 1;
            }
            if state.weight <= self.capacity && state.profit > self.best {
                (self.best, record) = (state.profit, Some(state.change));
            }
            self.states.pop_if(|last| last.weight == state.weight);
            self.states.push(state);
        }
        self.records.extend(record);
    }
}
