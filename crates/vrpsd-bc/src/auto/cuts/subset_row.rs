//! Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger): of three customers, at most one route serves two.
//!
//! All triples are tried. A local search then grows the best into the rank-1 cuts on
//! four and five customers (Pecin, Pessoa, Poggi, Uchoa and Santos).

use crate::auto::master::Fractional;
use crate::auto::master::constraint::{Constraint, Shape, Stop, Subset, vertex_set};

/// A whole, and the members' shares of it.
type Pattern = (u8, &'static [u8]);
const TRIPLE: Pattern = (4, &[2, 2, 2]);
const LARGER: [Pattern; 7] = [
    (3, &[2, 1, 1, 1]),
    (3, &[1, 1, 1, 1, 1]),
    (4, &[2, 2, 1, 1, 1]),
    (4, &[3, 1, 1, 1, 1]),
    (4, &[2, 2, 2, 2, 2]),
    (3, &[2, 2, 2, 1, 1]),
    (4, &[3, 3, 2, 2, 1]),
];
/// What each stop that a cut must remember takes off its violation, when cuts are ranked.
const MEMORY_PENALTY: f64 = 0.01;
const MIN_VIOLATION: f64 = 0.05;
/// The cuts of one round in which a customer may be a member. Spreading them out makes each count.
const CUTS_PER_CUSTOMER: usize = 3;
/// The local search starts from triples that are violated or within this of it, and from so many with each customer.
const NEARLY: f64 = 0.25;
const STARTS_PER_CUSTOMER: usize = 6;

#[derive(Clone)]
struct Candidate {
    violation: f64,
    pattern: Pattern,
    members: Vec<usize>,
}

impl Candidate {
    fn subset(&self, vertex_count: usize) -> Subset {
        Subset::new(
            vertex_count,
            self.pattern.0,
            self.members.iter().copied().zip(self.pattern.1.iter().copied()),
        )
    }
}

/// Up to `limit` violated cuts. With `forgetful`, each remembers only what its violation needs, and what a
/// cut in `existing` on the same subset does.
pub fn separate(
    vertex_count: usize,
    solution: &Fractional,
    existing: &[Constraint],
    forgetful: bool,
    limit: usize,
) -> Vec<Constraint> {
    let triples = triples(vertex_count, solution);
    let mut found: Vec<_> = triples
        .iter()
        .take(20 * vertex_count)
        .take_while(|triple| triple.violation >= MIN_VIOLATION)
        .cloned()
        .collect();
    let mut search = LocalSearch::new(vertex_count, solution);
    for (turn, start) in spread(vertex_count, triples.iter(), STARTS_PER_CUSTOMER).enumerate() {
        let mut members = start.members.clone();
        members.rotate_left(turn % 3);
        found.extend(LARGER.iter().filter_map(|&pattern| search.from(pattern, members.clone())));
    }

    let mut seen = std::collections::BTreeSet::new();
    found.retain(|candidate| seen.insert(candidate.subset(vertex_count)));
    for candidate in &mut found {
        let subset = candidate.subset(vertex_count);
        let links =
            solution.routes.iter().map(|(route, value)| value * links(&route.stops, &subset).len() as f64);
        candidate.violation -= MEMORY_PENALTY * links.sum::<f64>();
        candidate.violation /= f64::from(subset.wholes()).sqrt();
    }
    found.sort_by(|a, b| b.violation.total_cmp(&a.violation));
    let cut = |candidate: &Candidate| {
        let subset = candidate.subset(vertex_count);
        if !forgetful {
            return subset.cut(vertex_set(vertex_count, 1..vertex_count));
        }
        let earlier = existing.iter().filter_map(|row| match &row.shape {
            Shape::SubsetRow { subset: same, memory } if *same == subset => Some(memory),
            _ => None,
        });
        let earlier = earlier.flat_map(|memory| (0..vertex_count).filter(|&v| memory[v]));
        let needed = solution.routes.iter().flat_map(|(route, _)| links(&route.stops, &subset));
        let memory = needed.map(|&v| usize::from(v)).chain(earlier).chain(candidate.members.iter().copied());
        subset.clone().cut(vertex_set(vertex_count, memory))
    };
    spread(vertex_count, found.iter(), CUTS_PER_CUSTOMER).take(limit).map(cut).collect()
}

/// The candidates in order, but for those with a member that is already in `most` of them.
fn spread<'a>(
    vertex_count: usize,
    candidates: impl Iterator<Item = &'a Candidate>,
    most: usize,
) -> impl Iterator<Item = &'a Candidate> {
    let mut uses = vec![0; vertex_count];
    candidates.filter(move |candidate| {
        let fresh = candidate.members.iter().all(|&v| uses[v] < most);
        candidate.members.iter().for_each(|&v| uses[v] += usize::from(fresh));
        fresh
    })
}

/// The shortest stretch of a route that collects as many wholes as all of it.
fn links<'a>(stops: &'a [Stop], subset: &Subset) -> &'a [Stop] {
    let share = |at: usize| usize::from(subset.shares[usize::from(stops[at])]);
    let needed =
        (0..stops.len()).map(share).sum::<usize>() / usize::from(subset.whole) * usize::from(subset.whole);
    if needed == 0 {
        return &[];
    }
    let (mut shortest, mut first, mut sum) = (stops, 0, 0);
    for last in 0..stops.len() {
        sum += share(last);
        while sum >= needed {
            shortest = std::cmp::min_by_key(shortest, &stops[first..=last], |stretch| stretch.len());
            (sum, first) = (sum - share(first), first + 1);
        }
    }
    shortest
}

/// The triples that are violated or nearly so, the most violated first.
fn triples(vertex_count: usize, solution: &Fractional) -> Vec<Candidate> {
    let words = solution.routes.len().div_ceil(64);
    let mut serves = vec![0_u64; vertex_count * words];
    for (index, (route, _)) in solution.routes.iter().enumerate() {
        route.stops.iter().for_each(|&v| serves[usize::from(v) * words + index / 64] |= 1 << (index % 64));
    }
    let shared = |[a, b, c]: [usize; 3]| {
        let mut total = 0.0;
        for word in 0..words {
            let mut routes = serves[a * words + word] & serves[b * words + word] & serves[c * words + word];
            while routes != 0 {
                total += solution.routes[word * 64 + routes.trailing_zeros() as usize].1;
                routes &= routes - 1;
            }
        }
        total
    };
    let pairs: Vec<Vec<f64>> =
        (0..vertex_count).map(|a| (0..a).map(|b| shared([a, b, b])).collect()).collect();

    let mut found = Vec::new();
    for a in 1..vertex_count {
        for b in (1..a).filter(|&b| pairs[a][b] > 0.0) {
            for c in 1..b {
                let sides = [pairs[a][b], pairs[a][c], pairs[b][c]];
                let excess = sides.iter().sum::<f64>() - 1.0;
                // Two customers that always ride together make any triple tight, and none violated.
                if excess > -NEARLY && sides.iter().all(|&side| side < 1.0 - MIN_VIOLATION) {
                    found.push((excess - 2.0 * shared([a, b, c]), [a, b, c]));
                }
            }
        }
    }
    found.retain(|triple| triple.0 > -NEARLY);
    found.sort_by(|a, b| b.0.total_cmp(&a.0));
    let candidate = |(violation, members): (f64, [usize; 3])| Candidate {
        violation,
        pattern: TRIPLE,
        members: members.into(),
    };
    found.into_iter().map(candidate).collect()
}

/// Fills a pattern's places, and then gives each in turn to the customer that adds the most.
struct LocalSearch<'a> {
    solution: &'a Fractional,
    /// By vertex, the routes that visit it.
    routes: Vec<Vec<usize>>,
    /// By route, the shares that it collects.
    collected: Vec<u32>,
    gains: Vec<f64>,
}

impl<'a> LocalSearch<'a> {
    fn new(vertex_count: usize, solution: &'a Fractional) -> Self {
        let mut routes = vec![Vec::new(); vertex_count];
        for (index, (route, _)) in solution.routes.iter().enumerate() {
            route.stops.iter().for_each(|&v| routes[usize::from(v)].push(index));
        }
        Self { solution, routes, collected: vec![0; solution.routes.len()], gains: vec![0.0; vertex_count] }
    }

    fn from(&mut self, pattern: Pattern, mut members: Vec<usize>) -> Option<Candidate> {
        let (whole, shares) = (u32::from(pattern.0), pattern.1);
        self.collected.fill(0);
        for (&v, &share) in members.iter().zip(shares) {
            self.routes[v].iter().for_each(|&route| self.collected[route] += u32::from(share));
        }
        let mut settled = 0;
        for place in (0..shares.len()).cycle().skip(members.len()).take(4 * shares.len()) {
            let (share, old) = (u32::from(shares[place]), members.get(place).copied());
            old.iter().flat_map(|&v| &self.routes[v]).for_each(|&route| self.collected[route] -= share);
            self.gains.fill(0.0);
            for ((route, value), &collected) in self.solution.routes.iter().zip(&self.collected) {
                let remainder = if collected < whole { collected } else { collected % whole };
                if remainder + share >= whole {
                    route.stops.iter().for_each(|&v| self.gains[usize::from(v)] += value);
                }
            }
            let kept = old.map_or(0.0, |v| self.gains[v]);
            members.iter().for_each(|&v| self.gains[v] = 0.0);
            let best = |best: (f64, Option<usize>), (v, &gain): (usize, &f64)| {
                if gain > best.0 { (gain, Some(v)) } else { best }
            };
            let new = self.gains.iter().enumerate().fold((kept + 1e-9, old), best).1?;
            self.routes[new].iter().for_each(|&route| self.collected[route] += share);
            members.resize(members.len().max(place + 1), 0);
            members[place] = new;
            settled = if old == Some(new) { settled + 1 } else { 1 };
            if settled == shares.len() {
                break;
            }
        }
        let wholes = self
            .solution
            .routes
            .iter()
            .zip(&self.collected)
            .map(|(route, collected)| route.1 * f64::from(collected / whole));
        let violation = wholes.sum::<f64>() - f64::from(shares.iter().sum::<u8>() / pattern.0);
        (violation >= MIN_VIOLATION).then_some(Candidate { violation, pattern, members })
    }
}
