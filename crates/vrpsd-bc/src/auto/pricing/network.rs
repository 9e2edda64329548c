//! The q-route network that is left after fixing: states `[customer, weight]` in topological order.
//!
//! Recourse is summed by parts. With `g` the expected failures on leaving a state and `w` a round trip to the
//! depot, the arc from `u` to `v` costs `g · (w_u - w_v)`. Where `g` is only known to lie in a range, the sign of
//! the second factor says which end of the range gives a lower bound. The terms cancel along a path, and
//! `w` can dwarf the optimum, so every range is widened by more than rounding can take from their sum.

use vrpsd_model::Instance;

use super::loads::{Demand, Loads};

/// Sums of means in another order differ by less than this, relatively.
const SUM_NOISE: f64 = 1e-9;
/// The share of a term `g · w` that rounding can cost a path.
pub const CANCELLATION: f64 = 5e-14;

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    pub vertex: usize,
    pub round_trip: f64,
    /// The range of the expected failures so far, over the routes that repeat nobody.
    pub least_failures: f64,
    pub most_failures: f64,
    pub weight: usize,
}

impl State {
    /// A lower bound on the recourse of the arc from here to `head`.
    #[inline]
    pub fn recourse_to(&self, head: &State) -> f64 {
        let nearer = self.round_trip - head.round_trip;
        (nearer * self.least_failures).min(nearer * self.most_failures)
    }
}

/// For each state, the states at the other end of its arcs.
#[derive(Debug, Default)]
struct Adjacency {
    starts: Vec<u32>,
    ends: Vec<u32>,
}

impl Adjacency {
    #[inline]
    fn of(&self, state: usize) -> &[u32] {
        &self.ends[self.starts[state] as usize..self.starts[state + 1] as usize]
    }

    fn close_state(&mut self) {
        self.starts.push(self.ends.len() as u32);
    }

    fn reversed(&self) -> Self {
        let mut starts = vec![0; self.starts.len()];
        self.ends.iter().for_each(|&end| starts[end as usize + 1] += 1);
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let (mut next, mut ends) = (starts.clone(), vec![0; self.ends.len()]);
        for state in 0..starts.len() - 1 {
            for &end in self.of(state) {
                ends[next[end as usize] as usize] = state as u32;
                next[end as usize] += 1;
            }
        }
        Self { starts, ends }
    }
}

/// The first state is the source and the last is the sink. Every other lies on a path between them.
#[derive(Debug)]
pub struct Network {
    pub states: Vec<State>,
    incoming: Adjacency,
    outgoing: Adjacency,
    /// For each state, the dearest round trip of any later one. Only tracked loads need it.
    pub dearest_ahead: Vec<f64>,
}

impl Network {
    /// The network on the edges that `keep` accepts.
    pub fn new(instance: &Instance, loads: &Loads, keep: impl Fn(usize, usize) -> bool) -> Self {
        let count = instance.vertex_count();
        let neighbours: Vec<Vec<usize>> =
            (0..count).map(|v| (0..count).filter(|&u| u != v && keep(u, v)).collect()).collect();
        let mut index = vec![u32::MAX; (loads.capacity + 1) * count];
        index[0] = 0;
        let mut states = vec![State::default()];
        let mut incoming = Adjacency { starts: vec![0, 0], ends: Vec::new() };
        for weight in (1..=loads.capacity).filter(|&weight| instance.fits(loads.ranges[weight].0.mean)) {
            let (least_failures, most_failures) = failure_range(instance, loads.ranges[weight]);
            for vertex in instance.customers().filter(|&v| loads.weights[v] <= weight) {
                let (layer, before) =
                    (&index[(weight - loads.weights[vertex]) * count..], incoming.ends.len());
                incoming
                    .ends
                    .extend(neighbours[vertex].iter().map(|&u| layer[u]).filter(|&tail| tail != u32::MAX));
                if incoming.ends.len() > before {
                    incoming.close_state();
                    index[weight * count + vertex] = states.len() as u32;
                    states.push(State {
                        vertex,
                        round_trip: loads.round_trip[vertex],
                        least_failures,
                        most_failures,
                        weight,
                    });
                }
            }
        }

        // With a limited fleet, a route must take whatever the others cannot.
        let total = instance.total_load();
        let lightest_route = match instance.fleet().max_size() {
            Some(vehicles) => total * (1.0 - SUM_NOISE) - (vehicles - 1) as f64 * instance.load_limit(),
            None => 0.0,
        };
        let may_end =
            |state: &State| keep(0, state.vertex) && loads.ranges[state.weight].1.mean >= lightest_route;
        incoming
            .ends
            .extend((1..states.len()).filter(|&state| may_end(&states[state])).map(|state| state as u32));
        incoming.close_state();
        states.push(State::default());
        let network = Self::trimmed(instance, loads, &states, &incoming);
        if instance.max_length().is_some() { network.short_enough(instance, loads) } else { network }
    }

    /// The network of the arcs that lie on a path within the limit on the length.
    fn short_enough(&self, instance: &Instance, loads: &Loads) -> Self {
        let mut shortest = vec![f64::INFINITY; self.states.len()];
        shortest[0] = 0.0;
        self.filtered(instance, loads, |tail, head| {
            let (from, to) = (self.states[tail].vertex, self.states[head].vertex);
            let length = loads.lengthened::<true>(instance, shortest[tail], from, to);
            length.inspect(|&length| shortest[head] = shortest[head].min(length)).is_some()
        })
    }

    /// The network of the arcs `(tail, head)` that `keep` accepts.
    pub fn filtered(
        &self,
        instance: &Instance,
        loads: &Loads,
        mut keep: impl FnMut(usize, usize) -> bool,
    ) -> Self {
        let mut incoming = Adjacency { starts: vec![0], ends: Vec::new() };
        let mut reached = vec![true; self.states.len()];
        for head in 0..self.states.len() {
            incoming.ends.extend(
                self.tails(head).iter().filter(|&&tail| reached[tail as usize] && keep(tail as usize, head)),
            );
            incoming.close_state();
            reached[head] = head == 0 || !incoming.of(head).is_empty();
        }
        Self::trimmed(instance, loads, &self.states, &incoming)
    }

    /// The network of the edges `(u, v)` that `keep` accepts.
    pub fn on_edges(&self, instance: &Instance, loads: &Loads, keep: impl Fn(usize, usize) -> bool) -> Self {
        self.filtered(instance, loads, |tail, head| keep(self.states[tail].vertex, self.states[head].vertex))
    }

    /// Drops the states that do not lead to the sink. Every state with an arc out must be reachable.
    fn trimmed(instance: &Instance, loads: &Loads, states: &[State], arcs: &Adjacency) -> Self {
        let mut useful = vec![false; states.len()];
        (useful[0], useful[states.len() - 1]) = (true, true);
        for head in (0..states.len()).rev() {
            if useful[head] {
                arcs.of(head).iter().for_each(|&tail| useful[tail as usize] = true);
            }
        }
        let (mut renamed, mut kept) = (vec![0; states.len()], Vec::new());
        let mut incoming = Adjacency { starts: vec![0], ends: Vec::new() };
        for head in (0..states.len()).filter(|&head| useful[head]) {
            renamed[head] = kept.len() as u32;
            kept.push(states[head]);
            incoming.ends.extend(arcs.of(head).iter().map(|&tail| renamed[tail as usize]));
            incoming.close_state();
        }
        incoming.ends.shrink_to_fit();
        let mut network =
            Self { states: kept, outgoing: incoming.reversed(), incoming, dearest_ahead: Vec::new() };
        if loads.tracked {
            network.tighten(instance, loads);
        }
        network
    }

    /// Narrows each state's range of failures to what the remaining paths into it allow.
    fn tighten(&mut self, instance: &Instance, loads: &Loads) {
        let lower =
            |a: Demand, b: Demand| Demand { mean: a.mean.min(b.mean), variance: a.variance.min(b.variance) };
        let upper =
            |a: Demand, b: Demand| Demand { mean: a.mean.max(b.mean), variance: a.variance.max(b.variance) };
        let mut ranges = vec![(Demand::default(), Demand::default())];
        for head in 1..self.sink() {
            let before = self.incoming.of(head).iter().map(|&tail| ranges[tail as usize]);
            let (least, most) = before.reduce(|a, b| (lower(a.0, b.0), upper(a.1, b.1))).unwrap_or_default();
            let state = &mut self.states[head];
            let (floor, ceiling) = loads.ranges[state.weight];
            let most = lower(most.plus(instance, state.vertex), ceiling);
            // An empty range means that no route without repeats comes here; any values will do.
            let least = lower(upper(least.plus(instance, state.vertex), floor), most);
            (state.least_failures, state.most_failures) = failure_range(instance, (least, most));
            ranges.push((least, most));
        }
        self.dearest_ahead = vec![0.0; self.states.len()];
        for tail in (0..self.sink()).rev() {
            let dearest =
                |&head: &u32| self.dearest_ahead[head as usize].max(self.states[head as usize].round_trip);
            self.dearest_ahead[tail] = self.heads(tail).iter().map(dearest).fold(0.0, f64::max);
        }
    }

    pub fn sink(&self) -> usize {
        self.states.len() - 1
    }

    pub fn arc_count(&self) -> usize {
        self.incoming.ends.len()
    }

    #[inline]
    pub fn tails(&self, head: usize) -> &[u32] {
        self.incoming.of(head)
    }

    #[inline]
    pub fn heads(&self, tail: usize) -> &[u32] {
        self.outgoing.of(tail)
    }

    /// Where the two directions meet. It is past half the weight, because backward labels have the weaker guide.
    pub fn middle(&self) -> usize {
        let heaviest = self.states[self.sink() - 1].weight;
        self.states[..self.sink()].partition_point(|state| 5 * state.weight <= 3 * heaviest)
    }
}

/// The range of the expected failures, given that of the demand.
pub fn failure_range(instance: &Instance, (least, most): (Demand, Demand)) -> (f64, f64) {
    (least.failures(instance) * (1.0 - CANCELLATION), most.failures(instance) * (1.0 + CANCELLATION))
}
