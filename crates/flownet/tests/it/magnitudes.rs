//! Costs of very different sizes, and supplies that balance only up to rounding.

use flownet::{MinCostFlow, Network, NetworkBuilder, NodeId, TreeBasis};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const INF: f64 = f64::INFINITY;

/// Arcs are (tail, head, capacity, cost).
fn build(supplies: &[f64], arcs: &[(usize, usize, f64, f64)]) -> (Network, Vec<f64>) {
    let mut builder = NetworkBuilder::new();
    let nodes: Vec<NodeId> = supplies.iter().map(|&supply| builder.add_node(supply)).collect();
    for &(tail, head, capacity, _) in arcs {
        builder.add_arc(nodes[tail], nodes[head], capacity);
    }
    (builder.build().unwrap(), arcs.iter().map(|arc| arc.3).collect())
}

fn optimum(network: &Network, costs: &[f64]) -> Option<f64> {
    let MinCostFlow::Optimal(basis) = network.min_cost_flow(costs) else { return None };
    Some(basis.flow().iter().zip(costs).map(|(flow, cost)| flow * cost).sum())
}

fn worst_rate(network: &Network, costs: &[f64], basis: &TreeBasis) -> f64 {
    let rate = |arc| {
        let length: f64 = basis.cycle(network, arc).map(|(arc, sign)| sign * costs[arc.index()]).sum();
        basis.state(arc).direction() * length
    };
    network.arcs().map(rate).fold(0.0, f64::min)
}

#[test]
fn an_unused_dear_arc_does_not_hide_a_profitable_cycle() {
    let (network, costs) =
        build(&[0.0, 0.0], &[(0, 1, 1000.0, -2.0), (1, 0, 1000.0, 1.0), (0, 1, INF, 1e12)]);
    assert_eq!(optimum(&network, &costs), Some(-1000.0));
}

#[test]
fn an_unused_dear_arc_does_not_lengthen_a_shortest_path() {
    let (network, costs) = build(&[0.0, 0.0], &[(0, 1, INF, 5.0), (0, 1, INF, 1.0), (1, 0, INF, 1e12)]);
    let paths = network.shortest_paths_from(NodeId::new(0), &costs).unwrap();
    assert_eq!(paths.distance(NodeId::new(1)), 1.0);
}

/// Costs in [0, 0.1], and one penalty arc at 1e9 that no optimum uses.
#[test]
fn a_penalty_arc_does_not_change_a_transport_optimum() {
    for seed in 0..200 {
        let mut rng = ChaCha8Rng::seed_from_u64(seed);
        let supplies: Vec<f64> = (0..12).map(|node| if node < 6 { 100.0 } else { -100.0 }).collect();
        let mut arcs: Vec<(usize, usize, f64, f64)> =
            (0..36).map(|at| (at / 6, 6 + at % 6, INF, rng.random_range(0.0..0.1))).collect();
        let (network, costs) = build(&supplies, &arcs);
        let plain = optimum(&network, &costs).unwrap();
        arcs.push((0, 6, INF, 1e9));
        let (network, costs) = build(&supplies, &arcs);
        let found = optimum(&network, &costs).unwrap();
        assert!((found - plain).abs() < 1e-6, "seed {seed}: {found} against {plain}");
    }
}

/// 0.3 − 0.1 − 0.2 leaves 3e-17 on an artificial arc.
#[test]
fn the_basis_is_optimal_when_supplies_balance_only_up_to_rounding() {
    let arcs = [(2, 3, INF, 0.0), (2, 4, INF, 0.0), (2, 0, INF, 1.0), (1, 0, INF, 2.0), (2, 1, INF, -10.0)];
    let (network, costs) = build(&[0.0, 0.0, 0.3, -0.1, -0.2], &arcs);
    let MinCostFlow::Optimal(basis) = network.min_cost_flow(&costs) else { panic!("it has an optimum") };
    let rate = worst_rate(&network, &costs, &basis);
    assert!(rate > -1e-9, "a cycle improves the basis at {rate}");
}
