//! ng-route memories (Baldacci, Mingozzi and Roberti), grown only against the cycles that the LP uses.
//!
//! A route may not return to a customer that every stop in between remembers.

use vrpsd_model::Instance;

use crate::auto::master::constraint::Stop;
use crate::search::Search;

/// A set of remembered customers. Where they outnumber the bits, customers that are far apart share one. No
/// neighbourhood takes two with the same bit, so there is no limit on their number.
pub type Memory = u128;

/// The customers that a vertex remembers at first, and at most. Beyond ten, labels multiply on long routes.
const FIRST_SIZE: usize = 4;
const MAX_SIZE: usize = 10;

/// What heuristic pricing reads of a vertex.
#[derive(Clone, Copy)]
pub struct Masks {
    pub own: Memory,
    pub remembered: Memory,
}

/// What moving from one vertex to another does to a memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// The move is forbidden if the memory has this.
    pub forbidden: Memory,
    pub kept: Memory,
    pub added: Memory,
}

#[derive(Clone, Debug)]
pub struct Neighbourhoods {
    /// For each vertex, the other customers that it remembers.
    sets: Vec<Vec<usize>>,
    bits: Vec<Memory>,
}

impl Neighbourhoods {
    pub fn empty(instance: &Instance) -> Self {
        // Each vertex takes the bit whose nearest holder is farthest away.
        let mut places: Vec<usize> = Vec::new();
        for v in 0..instance.vertex_count() {
            let mut nearest = [f64::INFINITY; Memory::BITS as usize];
            places
                .iter()
                .enumerate()
                .for_each(|(u, &place)| nearest[place] = nearest[place].min(instance.edge_cost(v, u)));
            places.extend((0..nearest.len()).max_by(|&a, &b| nearest[a].total_cmp(&nearest[b])));
        }
        Self { sets: vec![Vec::new(); places.len()], bits: places.iter().map(|place| 1 << place).collect() }
    }

    pub fn nearest(search: &Search) -> Self {
        let mut neighbourhoods = Self::empty(search.instance);
        for v in search.instance.customers() {
            search.nearest(v).iter().take(FIRST_SIZE).for_each(|&u| neighbourhoods.add(v, u));
        }
        neighbourhoods
    }

    fn remembers(&self, vertex: usize, customer: usize) -> bool {
        self.sets[vertex].contains(&customer)
    }

    fn has_room(&self, vertex: usize, customer: usize) -> bool {
        self.sets[vertex].len() < MAX_SIZE
            && self.sets[vertex].iter().all(|&other| self.bits[other] != self.bits[customer])
    }

    fn add(&mut self, vertex: usize, customer: usize) {
        if self.has_room(vertex, customer) {
            self.sets[vertex].push(customer);
        }
    }

    pub fn allows(&self, stops: &[Stop]) -> bool {
        cycles(stops).all(|(customer, between)| !between.iter().all(|&v| self.remembers(v.into(), customer)))
    }

    /// Forbids the shortest cycle of `stops` that there is room to forbid, and any others of at most `short`
    /// stops. Returns whether that changed anything.
    pub fn forbid_cycles(&mut self, stops: &[Stop], short: usize) -> bool {
        let mut found: Vec<_> = cycles(stops).collect();
        found.sort_by_key(|cycle| cycle.1.len());
        let mut changed = false;
        for (customer, between) in found {
            let missing: Vec<usize> =
                between.iter().map(|&v| usize::from(v)).filter(|&v| !self.remembers(v, customer)).collect();
            if (between.len() <= short || (!changed && self.allows(stops)))
                && missing.iter().all(|&v| self.has_room(v, customer))
            {
                changed |= !missing.is_empty();
                missing.into_iter().for_each(|v| self.add(v, customer));
            }
        }
        changed
    }

    pub fn masks(&self) -> Vec<Masks> {
        let union = |set: &[usize]| set.iter().fold(0, |mask, &customer| mask | self.bits[customer]);
        self.sets.iter().zip(&self.bits).map(|(set, &own)| Masks { own, remembered: union(set) }).collect()
    }

    /// The step from each vertex to each other, indexed by `to * vertex_count + from`.
    pub fn steps(&self) -> Vec<Step> {
        let count = self.sets.len();
        let mut steps = vec![Step::default(); count * count];
        let mut rememberers = vec![Vec::new(); count];
        for (vertex, set) in self.sets.iter().enumerate() {
            for &customer in set {
                steps[customer * count + vertex].forbidden = self.bits[customer];
                steps[vertex * count + customer].added = self.bits[customer];
                rememberers[customer].push(vertex);
            }
        }
        for (customer, vertices) in rememberers.iter().enumerate() {
            for to in vertices {
                vertices.iter().for_each(|from| steps[to * count + from].kept |= self.bits[customer]);
            }
        }
        steps
    }
}

/// Each return to a customer, with the stops since the visit before.
fn cycles(stops: &[Stop]) -> impl Iterator<Item = (usize, &[Stop])> {
    (0..stops.len()).filter_map(|end| {
        let start = stops[..end].iter().rposition(|&v| v == stops[end])?;
        Some((usize::from(stops[end]), &stops[start + 1..end]))
    })
}

pub fn is_elementary(stops: &[Stop]) -> bool {
    cycles(stops).next().is_none()
}
