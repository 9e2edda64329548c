//! Flow networks, and the spanning trees that are the bases of their flow polytopes.
//!
//! A [`Network`] is a directed graph with a supply at each node and a capacity on each arc. It stands
//! for the polytope of flows `0 ≤ y ≤ u` in which every node sends out its supply (Definitions 8 and 9
//! of Ota, Fukasawa and Kazachkov, "Approximating value functions via corner Benders' cuts", where
//! `b` is minus the supply). Costs are passed to each call, since a decomposition changes them often.
//!
//! ```
//! use flownet::{MinCostFlow, NetworkBuilder};
//!
//! let mut builder = NetworkBuilder::new();
//! let [plant, hub, shop] = [3.0, 0.0, -3.0].map(|supply| builder.add_node(supply));
//! builder.add_arc(plant, hub, 2.0);
//! builder.add_arc(hub, shop, f64::INFINITY);
//! builder.add_arc(plant, shop, f64::INFINITY);
//! let network = builder.build()?;
//!
//! let MinCostFlow::Optimal(basis) = network.min_cost_flow(&[1.0, 1.0, 5.0]) else { unreachable!() };
//! assert_eq!(basis.flow(), [2.0, 2.0, 1.0]);
//! assert_eq!(network.decompose(basis.flow()).paths.len(), 2);
//! # Ok::<(), flownet::Error>(())
//! ```
//!
//! | To get | Call |
//! |---|---|
//! | A network | [`NetworkBuilder`], [`Network::from_petgraph`], [`StateGraph::explore`] |
//! | Shortest paths | [`Network::shortest_paths_from`], [`Network::shortest_paths_to`] |
//! | A basis | [`Network::min_cost_flow`], [`ShortestPaths::basis`], [`TreeBasis::new`] |
//! | Its potentials and cycles | [`TreeBasis::potentials`], [`TreeBasis::cycle`] |
//! | A flow in the relative interior | [`Network::interior_flow`] |
//! | The paths and cycles of a flow | [`Network::decompose`] |

mod basis;
mod convert;
mod decompose;
mod interior;
mod network;
mod shortest;
mod simplex;
mod states;

pub use basis::{ArcState, TreeBasis};
pub use decompose::{Decomposition, Walk};
pub use network::{ArcId, Network, NetworkBuilder, NodeId};
pub use petgraph;
pub use shortest::ShortestPaths;
pub use simplex::MinCostFlow;
pub use states::StateGraph;

/// Flows that differ by less than this share of the total supply are equal. Flows are sums of the
/// data, so they carry only rounding error.
const FLOW_TOLERANCE: f64 = 1e-11;

/// A sum of costs that is below this share of its terms has cancelled to zero.
const CANCELLED: f64 = 1e-13;

/// Why a network, or something asked of one, does not exist.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An arc ends at a node that was never added.
    #[error("arc {} ends at node {}, which is not in the network", .0.index(), .1.index())]
    UnknownNode(ArcId, NodeId),
    /// A capacity is negative or not a number.
    #[error("arc {} has capacity {}; it must be zero or more", .0.index(), .1)]
    BadCapacity(ArcId, f64),
    /// A supply is infinite or not a number.
    #[error("node {} has supply {}; it must be finite", .0.index(), .1)]
    BadSupply(NodeId, f64),
    /// A cycle of negative length leaves shortest paths undefined.
    #[error("the network has a cycle of negative length")]
    NegativeCycle,
    /// The arcs offered as a basis close a cycle, or do not span their component.
    #[error("the arcs are not a spanning forest of the network")]
    NotSpanningForest,
    /// The flow that a basis determines breaks a bound or leaves supply unsent.
    #[error("the basis gives no feasible flow")]
    InfeasibleBasis,
    /// A dynamic program can return to a state.
    #[error("the dynamic program can return to a state that it has left")]
    CyclicProgram,
    /// A dynamic program never finishes.
    #[error("the dynamic program has no sequence of decisions that finishes")]
    NoFinish,
    /// A dynamic program has more transitions than the caller allowed.
    #[error("the dynamic program has more than {0} transitions")]
    TooManyArcs(usize),
}
