//! Subset-row cuts (Jepsen, Petersen, Spoorendonk and Pisinger): of three customers, at most one route serves two.

mod large;
mod triples;

use crate::auto::master::Fractional;
use crate::auto::master::constraint::{Constraint, Shape, Stop, Subset, vertex_set};

/// A whole, and the members' shares of it.
type Pattern = (u8, &'static [u8]);
/// What each stop that a cut must remember takes off its violation, when cuts are ranked.
const MEMORY_PENALTY: f64 = 0.01;
const MIN_VIOLATION: f64 = 0.05;
/// The cuts of one round in which a customer may be a member. Spreading them out makes each count.
const CUTS_PER_CUSTOMER: usize = 3;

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

/// Up to `limit` violated cuts, on `large` subsets too if asked. With `forgetful`, each remembers only what its
/// violation needs, and what a cut in `existing` on the same subset does.
pub fn separate(
    vertex_count: usize,
    solution: &Fractional,
    existing: &[Constraint],
    forgetful: bool,
    large: bool,
    limit: usize,
) -> Vec<Constraint> {
    let triples = triples::find(vertex_count, solution);
    let mut found: Vec<_> = triples
        .iter()
        .take(20 * vertex_count)
        .take_while(|triple| triple.violation >= MIN_VIOLATION)
        .cloned()
        .collect();
    if large {
        found.extend(large::find(vertex_count, solution, &triples));
    }

    let mut seen = std::collections::BTreeSet::new();
    found.retain_mut(|candidate| {
        let subset = candidate.subset(vertex_count);
        if !seen.insert(subset.clone()) {
            return false;
        }
        let links =
            solution.routes.iter().map(|(route, value)| value * links(&route.stops, &subset).len() as f64);
        // A cut with a larger right-hand side is less deep at the same violation.
        candidate.violation =
            (candidate.violation - MEMORY_PENALTY * links.sum::<f64>()) / f64::from(subset.wholes()).sqrt();
        true
    });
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
