//! The rows of the route master, and their coefficients.

use std::sync::Arc;

/// A route's customers, in half the space of `usize`s: there can be millions of routes.
pub type Stop = u16;

/// The edges of a route, from the depot and back.
pub fn edges(stops: &[Stop]) -> impl Iterator<Item = (usize, usize)> {
    let inner = stops.iter().map(|&v| usize::from(v));
    std::iter::once(0).chain(inner.clone()).zip(inner.chain([0]))
}

/// A set of vertices, as a flag for each.
pub type VertexSet = Arc<[bool]>;

pub fn vertex_set(vertex_count: usize, members: impl IntoIterator<Item = usize>) -> VertexSet {
    let mut flags = vec![false; vertex_count];
    members.into_iter().for_each(|v| flags[v] = true);
    flags.into()
}

/// A share for each of a few customers, in thirds or quarters. A solution collects each share once, so its routes
/// together make no more wholes than all the shares do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Subset {
    /// By vertex, each less than a whole.
    pub shares: Arc<[u8]>,
    /// 3 or 4.
    pub whole: u8,
}

impl Subset {
    pub fn new(vertex_count: usize, whole: u8, members: impl IntoIterator<Item = (usize, u8)>) -> Self {
        let mut shares = vec![0; vertex_count];
        members.into_iter().for_each(|(v, share)| shares[v] = share);
        Self { shares: shares.into(), whole }
    }

    pub fn wholes(&self) -> u8 {
        self.shares.iter().sum::<u8>() / self.whole
    }

    pub fn cut(self, memory: VertexSet) -> Constraint {
        let wholes = self.wholes();
        Constraint::cut(Shape::SubsetRow { subset: self, memory }, f64::NEG_INFINITY, wholes.into())
    }
}

/// The left-hand side of a row.
#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    /// The visits to a vertex; at the depot, the number of routes.
    Visits(usize),
    /// The uses of an edge.
    Edge(usize, usize),
    /// The entries into a set of customers, which is half of `x(δ(S))`.
    Entries(VertexSet),
    /// The wholes that a route collects. It loses its remainder when it leaves the memory, which has all the subset.
    /// That weakens the cut and keeps labels comparable (Pecin, Pessoa, Poggi and Uchoa).
    SubsetRow { subset: Subset, memory: VertexSet },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Constraint {
    pub shape: Shape,
    pub lower: f64,
    pub upper: f64,
    /// Whether it is a cut, which may be dropped, and not part of the node's definition.
    pub removable: bool,
}

impl Constraint {
    pub fn defining(shape: Shape, lower: f64, upper: f64) -> Self {
        Self { shape, lower, upper, removable: false }
    }

    pub fn cut(shape: Shape, lower: f64, upper: f64) -> Self {
        Self { shape, lower, upper, removable: true }
    }

    pub fn is_subset_row(&self) -> bool {
        matches!(self.shape, Shape::SubsetRow { .. })
    }

    /// The nearest multiplier to `dual` that has the sign which this row allows.
    pub fn clamp_dual(&self, dual: f64) -> f64 {
        if self.bound_for(dual).is_finite() { dual } else { 0.0 }
    }

    /// The bound that a multiplier of this sign pays for.
    pub fn bound_for(&self, dual: f64) -> f64 {
        if dual > 0.0 { self.lower } else { self.upper }
    }
}

impl Shape {
    #[inline]
    pub fn on_edge(&self, u: usize, v: usize) -> f64 {
        match self {
            Self::Visits(vertex) if *vertex == u || *vertex == v => 0.5,
            Self::Edge(a, b) if (*a, *b) == (u, v) || (*a, *b) == (v, u) => 1.0,
            Self::Entries(set) if set[u] != set[v] => 0.5,
            _ => 0.0,
        }
    }

    pub fn on_route(&self, stops: &[Stop]) -> f64 {
        let visits = stops.iter().map(|&v| usize::from(v));
        match self {
            Self::Visits(0) => 1.0,
            Self::Visits(vertex) => visits.filter(|v| v == vertex).count() as f64,
            Self::Entries(set) => {
                let step = |(entries, inside): (u32, bool), v: usize| {
                    (entries + u32::from(set[v] & !inside), set[v])
                };
                f64::from(visits.fold((0, false), step).0)
            }
            Self::SubsetRow { subset: Subset { shares, whole }, memory } => {
                let (mut wholes, mut remainder) = (0, 0);
                for v in visits {
                    remainder = (remainder + shares[v]) * u8::from(memory[v]);
                    wholes += u32::from(remainder >= *whole);
                    remainder = remainder.min(remainder.wrapping_sub(*whole));
                }
                f64::from(wholes)
            }
            Self::Edge(..) => edges(stops).map(|(u, v)| self.on_edge(u, v)).sum(),
        }
    }
}
