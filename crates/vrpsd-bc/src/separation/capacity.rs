//! Rounded capacity cuts: `x(δ(S)) >= 2 ⌈q(S) / C⌉`.
//!
//! Three searches, each dearer than the last: components, greedy growth, and a tabu search that oscillates
//! around each multiple of the capacity. Components alone are exact at an integer solution.

use rustc_hash::{FxHashMap, FxHashSet};
use vrpsd_model::Instance;

use super::{CustomerSet, MIN_VIOLATION, Support};

/// Growth from every customer is quadratic, so a large instance starts from a sample of about this many.
const MAX_SEEDS: usize = 120;
/// There it also keeps to sets of this size: larger ones are more violated, but dense, and barely move the bound.
const LOCAL_SET: usize = 50;
/// The tenure and the steps of each tabu search from a start.
const SHORT_TABU: [(usize, usize); 2] = [(3, 30), (6, 30)];
const LONG_TABU: [(usize, usize); 3] = [(2, 100), (4, 100), (8, 100)];

/// How hard to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Components and greedy growth.
    Quick,
    /// Tabu search too, if those find little.
    Thorough,
    /// A long one too, if that finds nothing.
    Exhaustive,
}

/// A set of customers whose capacity cut is violated.
#[derive(Clone, Debug)]
pub(crate) struct ViolatedSet {
    /// In rising order.
    pub customers: Vec<usize>,
    /// `⌈q(S) / C⌉`, and at least one.
    pub vehicles: usize,
    pub violation: f64,
}

/// At most `limit` violated sets, the most violated first.
pub(crate) fn separate(
    instance: &Instance,
    support: &Support,
    effort: Effort,
    limit: usize,
) -> Vec<ViolatedSet> {
    let mut finder =
        Finder { instance, found: FxHashMap::default(), best: None, grown: FxHashSet::default() };
    let mut set = CustomerSet::new(instance, support);
    for component in support.components(0.0) {
        set.clear();
        component.iter().for_each(|&v| set.flip(v));
        finder.consider(&set);
        finder.keep_best();
        finder.consider_complement(&mut set);
    }

    // The sample moves with the solution, so that later rounds start elsewhere.
    let stride = instance.customers().len().div_ceil(MAX_SEEDS).max(1);
    let offset = support.neighbours(0).iter().map(|edge| edge.0).sum::<usize>() % stride;
    let mut starts = FxHashMap::default();
    for seed in instance.customers().skip(offset).step_by(stride) {
        finder.grow(&mut set, seed, (effort != Effort::Quick && stride == 1).then_some(&mut starts));
    }
    for (searches, wanted) in
        [(&SHORT_TABU[..], limit.min(4)), (&LONG_TABU, usize::from(effort == Effort::Exhaustive))]
    {
        if finder.found.len() < wanted {
            for start in starts.values() {
                searches.iter().for_each(|&search| finder.oscillate(&mut set, start, search));
            }
        }
    }

    let mut found: Vec<_> = finder.found.into_values().collect();
    found.sort_by(|a, b| {
        b.violation.total_cmp(&a.violation).then_with(|| a.customers.len().cmp(&b.customers.len()))
    });
    found.truncate(limit);
    found
}

struct Finder<'a> {
    instance: &'a Instance,
    found: FxHashMap<u64, ViolatedSet>,
    /// The most violated set since the last `keep_best`. Keeping only that one keeps the cuts diverse.
    best: Option<(u64, ViolatedSet)>,
    /// The sets that a quick growth has passed. From such a set, another would only repeat it.
    grown: FxHashSet<u64>,
}

impl Finder<'_> {
    fn consider(&mut self, set: &CustomerSet) {
        let violation = |vehicles: usize| 2.0 * vehicles as f64 - set.cut;
        let to_beat = self.best.as_ref().map_or(MIN_VIOLATION, |best| best.1.violation);
        if set.size == 0
            || violation(self.instance.vehicles_needed(set.load)) <= to_beat
            || self.found.contains_key(&set.key)
        {
            return;
        }
        // The running load has rounding errors, and the cut's validity must not depend on them.
        let customers = set.members();
        let vehicles = self.instance.vehicles_needed(customers.iter().map(|&v| self.instance.mean(v)).sum());
        if violation(vehicles) > to_beat {
            self.best = Some((set.key, ViolatedSet { customers, vehicles, violation: violation(vehicles) }));
        }
    }

    fn keep_best(&mut self) {
        self.found.extend(self.best.take());
    }

    fn consider_complement(&mut self, set: &mut CustomerSet) {
        self.instance.customers().for_each(|v| set.flip(v));
        self.consider(set);
        self.keep_best();
    }

    /// Adds the most attached customer again and again, noting each set that first needs one more vehicle.
    fn grow(
        &mut self,
        set: &mut CustomerSet,
        seed: usize,
        mut starts: Option<&mut FxHashMap<u64, Vec<usize>>>,
    ) {
        set.clear();
        let (mut next, mut vehicles) = (Some(seed), 1);
        let largest = if self.instance.customers().len() > MAX_SEEDS { LOCAL_SET } else { usize::MAX };
        while let Some(customer) = next {
            set.flip(customer);
            if starts.is_none() && !self.grown.insert(set.key) {
                break;
            }
            let needed = self.instance.vehicles_needed(set.load);
            if needed > vehicles {
                vehicles = needed;
                self.keep_best();
                if let Some(starts) = &mut starts {
                    starts.entry(set.key).or_insert_with(|| set.members());
                }
            }
            self.consider(set);
            next = set.best_flip(|v| !set.inside[v]).filter(|_| set.size < largest);
        }
        self.keep_best();
    }

    /// Looks for a small cut among the sets that need as many vehicles as `start` does.
    fn oscillate(&mut self, set: &mut CustomerSet, start: &[usize], (tenure, steps): (usize, usize)) {
        set.clear();
        start.iter().for_each(|&v| set.flip(v));
        let vehicles = self.instance.vehicles_needed(set.load);
        let mut free_at = vec![0; self.instance.vertex_count()];
        for step in 0..steps {
            let heavy = self.instance.vehicles_needed(set.load) >= vehicles;
            let allowed = |v: usize| {
                (free_at[v] <= step) & ((set.inside[v] == heavy) | (heavy & (set.attachment[v] > 1.0)))
            };
            let Some(customer) = set.best_flip(allowed) else { break };
            set.flip(customer);
            free_at[customer] = step + 1 + tenure;
            self.consider(set);
        }
        self.keep_best();
    }
}
