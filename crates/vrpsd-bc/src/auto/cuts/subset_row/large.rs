//! Rank-1 cuts on four and five customers (Pecin, Pessoa, Poggi, Uchoa and Santos), grown from the best triples.
//!
//! Their one pattern in fifths is left out, since its remainders would need a third bit.

use super::{Candidate, MIN_VIOLATION, Pattern, spread};
use crate::auto::master::Fractional;

const PATTERNS: [Pattern; 7] = [
    (3, &[2, 1, 1, 1]),
    (3, &[1, 1, 1, 1, 1]),
    (4, &[2, 2, 1, 1, 1]),
    (4, &[3, 1, 1, 1, 1]),
    (4, &[2, 2, 2, 2, 2]),
    (3, &[2, 2, 2, 1, 1]),
    (4, &[3, 3, 2, 2, 1]),
];
/// The search starts from this many triples with each customer.
const STARTS_PER_CUSTOMER: usize = 6;

/// The violated subsets that a local search reaches from `triples`. Some may come twice.
pub fn find(vertex_count: usize, solution: &Fractional, triples: &[Candidate]) -> Vec<Candidate> {
    let (mut search, mut found) = (LocalSearch::new(vertex_count, solution), Vec::new());
    for (turn, start) in spread(vertex_count, triples.iter(), STARTS_PER_CUSTOMER).enumerate() {
        let mut members = start.members.clone();
        members.rotate_left(turn % 3);
        found.extend(PATTERNS.iter().filter_map(|&pattern| search.improve(pattern, members.clone())));
    }
    found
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

    fn improve(&mut self, pattern: Pattern, mut members: Vec<usize>) -> Option<Candidate> {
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
