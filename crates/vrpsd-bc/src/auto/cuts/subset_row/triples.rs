//! Every triple of customers, by the routes that each two of them share.

use super::{Candidate, MIN_VIOLATION, Pattern};
use crate::auto::master::Fractional;

const TRIPLE: Pattern = (4, &[2, 2, 2]);
/// A triple within this of being violated may grow into a subset that is.
const NEARLY: f64 = 0.25;

/// The triples that are violated or nearly so, the most violated first.
pub fn find(vertex_count: usize, solution: &Fractional) -> Vec<Candidate> {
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
