//! All ng-walks on a sparse set of arcs, summed or minimised in one sweep over the states `[weight, customer]`.
//!
//! It stores no network and no table of pairs, so it fits thousands of customers.

use lp_backend::{Budget, Stop};
use vrpsd_model::Instance;

use super::districts::Districts;
use crate::auto::pricing::loads::Loads;
use crate::auto::pricing::network::{CANCELLATION, failure_range};
use crate::search::Search;

/// A customer remembers this many of its nearest, each as one bit of a label's memory.
const REMEMBERED: usize = 4;
const MEMORIES: usize = 1 << REMEMBERED;
/// At first each customer has arcs to and from this many.
const FIRST_ARCS: usize = 8;
/// The most arcs into one customer that are adopted at a time.
const NEW_ARCS: usize = 4;
/// A sum leaves out the walks that a rival beats by this many temperatures.
const SLACK: f64 = 4.0;
/// A state falls asleep when it has less than this share of its customer's visits.
const DROWSY: f64 = 2e-4;

/// The weight of a walk that costs `excess` more than one of weight one.
pub fn share(excess: f64, temperature: f64) -> f64 {
    if excess < 30.0 * temperature { (-excess / temperature).exp() } else { 0.0 }
}

struct Arc {
    tail: usize,
    cost: f64,
    /// The tail's round trip less the head's.
    nearer: f64,
    /// What each memory turns into, or [`MEMORIES`] if it forbids the arc.
    memories: [u8; MEMORIES],
}

/// The walks to one state with one memory.
#[derive(Clone, Copy)]
struct Label {
    cost: f64,
    vertex: u32,
    memory: u8,
}

/// The share of a label's walks that come from another.
struct Link {
    parent: u32,
    child: u32,
    share: f32,
}

pub struct Walks<'a> {
    instance: &'a Instance,
    loads: &'a Loads,
    budget: &'a Budget,
    /// By weight, the range of the expected failures; not a number if no route has that weight.
    failures: Vec<(f64, f64)>,
    remembered: Vec<Vec<usize>>,
    incoming: Vec<Vec<Arc>>,
    labels: Vec<Label>,
    /// By state, its first label and the least cost of its labels.
    starts: Vec<u32>,
    least: Vec<f64>,
    districts: Districts,
    /// In an exact sweep, by weight and then by district: the least cost of a label with its share of the next arc's
    /// recourse, at either end of the range of failures.
    floors: Vec<[f64; 2]>,
    links: Vec<Link>,
    /// By state, whether its walks have lately been too few to be worth a label. Empty if none sleeps.
    asleep: Vec<bool>,
    /// By label, its cost once it has returned to the depot; after a soft sweep, its share of its layer's walks.
    closed: Vec<f64>,
}

impl<'a> Walks<'a> {
    pub fn new(search: &'a Search<'a>, loads: &'a Loads) -> Self {
        let Search { instance, budget, .. } = *search;
        let nearest: Vec<_> = (0..instance.vertex_count()).map(|v| search.nearest(v)).collect();
        let range = |&range: &_| failure_range(instance, range);
        let unreachable = (f64::NAN, f64::NAN);
        let mut walks = Self {
            failures: loads
                .ranges
                .iter()
                .map(|ends| if instance.fits(ends.0.mean) { range(ends) } else { unreachable })
                .collect(),
            remembered: nearest.iter().map(|near| near[..near.len().min(REMEMBERED)].to_vec()).collect(),
            incoming: nearest.iter().map(|_| Vec::new()).collect(),
            instance,
            loads,
            budget,
            labels: Vec::new(),
            starts: Vec::new(),
            least: Vec::new(),
            districts: Districts::new(search),
            floors: Vec::new(),
            links: Vec::new(),
            asleep: Vec::new(),
            closed: Vec::new(),
        };
        for (v, u) in
            instance.customers().flat_map(|v| nearest[v].iter().take(FIRST_ARCS).map(move |&u| (v, u)))
        {
            walks.add_arc(u, v);
            walks.add_arc(v, u);
        }
        walks
    }

    fn has_arc(&self, tail: usize, head: usize) -> bool {
        self.incoming[head].iter().any(|arc| arc.tail == tail)
    }

    fn add_arc(&mut self, tail: usize, head: usize) {
        if self.has_arc(tail, head) {
            return;
        }
        let bit = |at: usize, customer| {
            self.remembered[at].iter().position(|&v| v == customer).map_or(0, |bit| 1 << bit)
        };
        let memories = std::array::from_fn(|memory| {
            let visited =
                self.remembered[tail].iter().filter(|&&v| memory & bit(tail, v) != 0).chain([&tail]);
            (if memory & bit(tail, head) != 0 { MEMORIES } else { visited.map(|&v| bit(head, v)).sum() })
                as u8
        });
        let nearer = self.loads.round_trip[tail] - self.loads.round_trip[head];
        self.incoming[head].push(Arc { tail, cost: self.instance.arc_cost(tail, head), nearer, memories });
    }

    fn span(&self, states: std::ops::Range<usize>) -> std::ops::Range<usize> {
        self.starts[states.start] as usize..self.starts[states.end] as usize
    }

    /// By weight, the soft minimum of the reduced costs of the walks on the arcs at hand. Unless told to look
    /// `everywhere`, it skips the states that are asleep.
    pub fn soft(
        &mut self,
        multipliers: &[f64],
        temperature: f64,
        everywhere: bool,
    ) -> Result<Vec<f64>, Stop> {
        if everywhere {
            self.asleep.clear();
        }
        let mut ends = self.sweep(multipliers, temperature)?;
        let count = multipliers.len();
        for (weight, end) in ends.iter_mut().enumerate().filter(|end| end.1.is_finite()) {
            let layer = self.span(weight * count..(weight + 1) * count);
            self.closed[layer.clone()].iter_mut().for_each(|cost| *cost = share(*cost - *end, temperature));
            let sum: f64 = self.closed[layer.clone()].iter().sum();
            self.closed[layer].iter_mut().for_each(|share| *share /= sum);
            *end -= temperature * sum.ln();
        }
        Ok(ends)
    }

    /// After [`Self::soft`]: the visits to each customer, if so many `routes` have each weight.
    pub fn visits(&mut self, routes: &[f64]) -> Vec<f64> {
        let count = self.instance.vertex_count();
        self.closed[0] = 0.0;
        for (weight, routes) in routes.iter().enumerate() {
            let layer = self.span(weight * count..(weight + 1) * count);
            self.closed[layer].iter_mut().for_each(|flow| *flow *= routes);
        }
        for link in self.links.iter().rev() {
            self.closed[link.parent as usize] += f64::from(link.share) * self.closed[link.child as usize];
        }
        let mut visits = vec![0.0; count];
        let flows: Vec<f64> = (0..self.least.len())
            .map(|state| self.closed[self.span(state..state + 1)].iter().sum())
            .collect();
        flows
            .chunks(count)
            .for_each(|layer| visits.iter_mut().zip(layer).for_each(|(visits, flow)| *visits += flow));
        self.asleep = flows
            .iter()
            .zip(visits.iter().cycle())
            .map(|(flow, visits)| *flow < DROWSY * visits.min(1.0))
            .collect();
        visits
    }

    /// By weight, a lower bound on the reduced cost of every route.
    pub fn exact(&mut self, multipliers: &[f64]) -> Result<Vec<f64>, Stop> {
        self.asleep.clear();
        self.sweep(multipliers, 0.0)
    }

    /// After [`Self::exact`]: adds the missing arcs of the cheapest walks below `level`.
    pub fn adopt_arcs(&mut self, level: f64) {
        let mut wanted = vec![Vec::new(); self.incoming.len()];
        for link in self.links.iter().rev() {
            let (parent, child) = (link.parent as usize, link.child as usize);
            self.closed[parent] = self.closed[parent].min(self.closed[child]);
            let (tail, head) = (self.labels[parent].vertex as usize, self.labels[child].vertex as usize);
            if self.closed[child] < level && tail != 0 && !self.has_arc(tail, head) {
                wanted[head].push((self.closed[child], tail));
            }
        }
        for (head, mut tails) in wanted.into_iter().enumerate() {
            tails.sort_by(|a, b| a.0.total_cmp(&b.0));
            let enough = self.incoming[head].len() + NEW_ARCS;
            for (_, tail) in tails {
                if self.incoming[head].len() < enough {
                    self.add_arc(tail, head);
                }
            }
        }
    }

    /// Labels every state, and returns the least closed cost of each weight. At zero `temperature` it takes all arcs.
    fn sweep(&mut self, multipliers: &[f64], temperature: f64) -> Result<Vec<f64>, Stop> {
        let (instance, loads, count) = (self.instance, self.loads, multipliers.len());
        self.labels.clear();
        self.labels.push(Label { cost: 0.0, vertex: 0, memory: 0 });
        self.closed.clear();
        self.closed.push(f64::INFINITY);
        self.links.clear();
        self.starts.clear();
        self.starts.resize(count + 1, 1);
        self.least.clear();
        self.least.resize(count * self.failures.len(), f64::INFINITY);
        self.floors.clear();
        self.floors.resize(self.districts.members.len(), [0.0; 2]);
        let (mut ends, mut candidates) = (vec![f64::INFINITY; self.failures.len()], Vec::new());
        for (weight, end) in ends.iter_mut().enumerate().skip(1) {
            self.budget.check()?;
            for (v, multiplier) in multipliers.iter().enumerate() {
                let first = self.labels.len();
                if self.asleep.get(weight * count + v) != Some(&true)
                    && v != 0
                    && loads.weights[v] <= weight
                    && !self.failures[weight].0.is_nan()
                {
                    let best = self.gather(v, weight - loads.weights[v], temperature, &mut candidates);
                    self.merge(v, &best, &candidates, temperature);
                }
                let home = instance.arc_cost(v, 0) + self.failures[weight].0 * loads.round_trip[v];
                let mut least = f64::INFINITY;
                for label in &mut self.labels[first..] {
                    label.cost -= multiplier;
                    least = if label.cost < least { label.cost } else { least };
                    self.closed.push(label.cost + home);
                }
                (self.least[weight * count + v], *end) = (least, end.min(least + home));
                self.starts.push(self.labels.len() as u32);
            }
            if temperature == 0.0 {
                let (least, ends) = (&self.least[weight * count..], <[f64; 2]>::from(self.failures[weight]));
                self.floors.extend(self.districts.members.iter().map(|group| {
                    let costs =
                        |failures| group.iter().map(move |&u| least[u] + failures * loads.round_trip[u]);
                    ends.map(|failures: f64| costs(failures).fold(f64::INFINITY, f64::min))
                }));
            }
        }
        Ok(ends)
    }

    /// Lists the ways to `head` from the layer `before`, as cost, parent and memory. Returns each memory's least cost.
    fn gather(
        &self,
        head: usize,
        before: usize,
        temperature: f64,
        candidates: &mut Vec<(f64, u32, u8)>,
    ) -> [f64; MEMORIES + 1] {
        let (mut best, layer) = ([f64::INFINITY; MEMORIES + 1], before * self.incoming.len());
        candidates.clear();
        if before == 0 {
            best[0] = self.instance.arc_cost(0, head);
            candidates.push((best[0], 0, 0));
            return best;
        }
        let (least, (fewest, most)) = (&self.least[layer..][..self.incoming.len()], self.failures[before]);
        let recourse = |nearer: f64| nearer * if nearer > 0.0 { fewest } else { most };
        let slack = SLACK * temperature;
        // The far arcs come first: they forget everything, so their labels rule out the most.
        for arc in self.incoming[head].iter().rev() {
            let cost = arc.cost + recourse(arc.nearer);
            if least[arc.tail] + cost < best[0] + slack {
                for parent in self.span(layer + arc.tail..layer + arc.tail + 1) {
                    let label = self.labels[parent];
                    let (cost, memory) =
                        (label.cost + cost, arc.memories[usize::from(label.memory) % MEMORIES]);
                    let known = &mut best[usize::from(memory)];
                    *known = if cost < *known { cost } else { *known };
                    candidates.push((cost, parent as u32, memory));
                }
            }
        }
        if temperature == 0.0 {
            candidates.extend(self.far_way(head, before, &mut best[0]).map(|parent| (best[0], parent, 0)));
        }
        best
    }

    /// The label from which an arc that is not at hand leads to `head` for less than `best`, which it lowers.
    fn far_way(&self, head: usize, before: usize, best: &mut f64) -> Option<u32> {
        let (layer, (fewest, most)) = (before * self.incoming.len(), self.failures[before]);
        let (round_trip, groups, mut found) = (&self.loads.round_trip, &self.districts.members, None);
        let repaid = [fewest, most].map(|failures| failures * round_trip[head] * (1.0 + CANCELLATION));
        for &(group, reach) in self.districts.around(head) {
            let floor = self.floors[before * groups.len() + group as usize];
            if floor[0] - repaid[0] + reach >= *best && floor[1] - repaid[1] + reach >= *best {
                continue;
            }
            for &tail in &groups[group as usize] {
                let nearer = round_trip[tail] - round_trip[head];
                let start = self.least[layer + tail] + nearer * if nearer > 0.0 { fewest } else { most };
                // One row of the edges stays in the cache, and a column of the arcs does not.
                if start + reach < *best
                    && start + self.instance.edge_cost(head, tail) < *best
                    && tail != head
                    && !self.has_arc(tail, head)
                    && let cost = start + self.instance.arc_cost(tail, head)
                    && cost < *best
                {
                    (*best, found) = (cost, Some(layer + tail));
                }
            }
        }
        let state = found?;
        self.span(state..state + 1).find(|&at| self.labels[at].cost == self.least[state]).map(|at| at as u32)
    }

    /// Makes a label of each memory that no smaller one beats, with the soft minimum of its candidates.
    fn merge(
        &mut self,
        vertex: usize,
        best: &[f64; MEMORIES + 1],
        candidates: &[(f64, u32, u8)],
        temperature: f64,
    ) {
        let slack = SLACK * temperature;
        let mut of_subsets: [f64; MEMORIES] = std::array::from_fn(|memory| best[memory]);
        for bit in (0..REMEMBERED).map(|bit| 1 << bit) {
            for memory in (0..MEMORIES).filter(|memory| memory & bit != 0) {
                let smaller = of_subsets[memory ^ bit];
                of_subsets[memory] = if smaller < of_subsets[memory] { smaller } else { of_subsets[memory] };
            }
        }
        let (first, first_link) = (self.labels.len(), self.links.len());
        let (mut children, mut sums) = ([0; MEMORIES], [0.0_f32; MEMORIES]);
        for &(cost, parent, memory) in candidates {
            let slot = usize::from(memory);
            if slot < MEMORIES && cost <= of_subsets[slot] + slack {
                if children[slot] == 0 {
                    children[slot] = self.labels.len() as u32;
                    self.labels.push(Label { cost: best[slot], vertex: vertex as u32, memory });
                }
                let share =
                    if cost > best[slot] { (((best[slot] - cost) / temperature) as f32).exp() } else { 1.0 };
                sums[slot] += share;
                self.links.push(Link { parent, child: children[slot], share });
            }
        }
        for link in &mut self.links[first_link..] {
            link.share /= sums[usize::from(self.labels[link.child as usize].memory)];
        }
        for label in self.labels[first..].iter_mut().filter(|label| sums[usize::from(label.memory)] > 1.0) {
            label.cost -= temperature * f64::from(sums[usize::from(label.memory)].ln());
        }
    }
}
