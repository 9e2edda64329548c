//! Seeded property tests against enumeration of every integer flow.

mod magnitudes;

use flownet::{ArcId, ArcState, Error, MinCostFlow, Network, NetworkBuilder, NodeId, StateGraph, TreeBasis};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A network with loops, parallel arcs, zero capacities and often several components, and its costs.
fn random_network(seed: u64, nodes: usize, arcs: usize, uncapacitated_share: f64) -> (Network, Vec<f64>) {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut supplies = vec![0.0; nodes];
    let mut list = Vec::new();
    for _ in 0..arcs {
        let (tail, head, capacity) =
            (rng.random_range(0..nodes), rng.random_range(0..nodes), rng.random_range(0..3));
        // Now and then the planted flow is beyond the capacity, which may leave no flow at all.
        let flow = f64::from(rng.random_range(0..=capacity) + i32::from(rng.random_bool(0.03)));
        supplies[tail] += flow;
        supplies[head] -= flow;
        let capacity = if rng.random_bool(uncapacitated_share) { f64::INFINITY } else { f64::from(capacity) };
        list.push((tail, head, capacity));
    }
    let mut builder = NetworkBuilder::new();
    let ids: Vec<NodeId> = supplies.into_iter().map(|supply| builder.add_node(supply)).collect();
    for (tail, head, capacity) in list {
        builder.add_arc(ids[tail], ids[head], capacity);
    }
    (builder.build().unwrap(), (0..arcs).map(|_| f64::from(rng.random_range(-4..9)) / 10.0).collect())
}

fn is_feasible(network: &Network, flow: &[f64]) -> bool {
    let total = |arcs: &[ArcId]| arcs.iter().map(|arc| flow[arc.index()]).sum::<f64>();
    network.arcs().all(|arc| (0.0..=network.capacity(arc)).contains(&flow[arc.index()]))
        && network.nodes().all(|node| {
            (total(network.outgoing(node)) - total(network.incoming(node)) - network.supply(node)).abs()
                < 1e-9
        })
}

fn integer_flows(network: &Network) -> Vec<Vec<f64>> {
    let mut flows = vec![Vec::new()];
    for arc in network.arcs() {
        let values = || (0..=network.capacity(arc) as u32).map(f64::from);
        flows =
            flows.iter().flat_map(|flow| values().map(move |value| [flow, &[value][..]].concat())).collect();
    }
    flows.retain(|flow| is_feasible(network, flow));
    flows
}

fn dot(left: &[f64], right: &[f64]) -> f64 {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// Each cycle is a circulation, its length is what the potentials say, and it does not improve the flow.
fn assert_optimal(network: &Network, basis: &TreeBasis, costs: &[f64]) {
    assert!(is_feasible(network, basis.flow()));
    let mut potentials = Vec::new();
    basis.potentials(|arc| costs[arc.index()], &mut potentials);
    for arc in network.arcs().filter(|&arc| basis.state(arc) != ArcState::Tree) {
        let (mut length, mut balance) = (0.0, vec![0.0; network.node_count()]);
        for (member, sign) in basis.cycle(network, arc) {
            assert!(member == arc || basis.state(member) == ArcState::Tree);
            length += sign * costs[member.index()];
            balance[network.tail(member).index()] += sign;
            balance[network.head(member).index()] -= sign;
        }
        assert!(balance.iter().all(|&net| net == 0.0));
        let rise = potentials[network.head(arc).index()] - potentials[network.tail(arc).index()];
        assert!((costs[arc.index()] - rise - length).abs() < 1e-9);
        assert!(basis.state(arc).direction() * length > -1e-9);
    }
}

#[test]
fn min_cost_flow_equals_enumeration() {
    let mut infeasible = 0;
    for seed in 0..1000 {
        let (network, costs) = random_network(seed, 2 + seed as usize % 6, 8, 0.0);
        let best = integer_flows(&network).iter().map(|flow| dot(flow, &costs)).reduce(f64::min);
        match (network.min_cost_flow(&costs), best) {
            (MinCostFlow::Optimal(basis), Some(best)) => {
                assert!((dot(basis.flow(), &costs) - best).abs() < 1e-9, "seed {seed}");
                assert_optimal(&network, &basis, &costs);
            }
            (MinCostFlow::Infeasible, None) => infeasible += 1,
            (found, best) => panic!("seed {seed}: {found:?} against {best:?}"),
        }
    }
    assert!(infeasible > 10);
}

#[test]
fn larger_networks_come_with_certificates() {
    let (mut optimal, mut unbounded) = (0, 0);
    for seed in 0..300 {
        let (network, costs) = random_network(seed, 40, 60 + seed as usize, 0.25);
        match network.min_cost_flow(&costs) {
            MinCostFlow::Optimal(basis) => {
                assert_optimal(&network, &basis, &costs);
                optimal += 1;
            }
            MinCostFlow::Unbounded(cycle) => {
                assert!(cycle.iter().map(|arc| costs[arc.index()]).sum::<f64>() < 0.0);
                for (&arc, &next) in cycle.iter().zip(cycle.iter().cycle().skip(1)) {
                    assert!(network.capacity(arc).is_infinite() && network.head(arc) == network.tail(next));
                }
                unbounded += 1;
            }
            other => assert!(matches!(other, MinCostFlow::Infeasible)),
        }
    }
    assert!(optimal > 50 && unbounded > 20, "{optimal} optimal, {unbounded} unbounded");
}

#[test]
fn interior_flow_is_at_a_bound_only_where_every_flow_is() {
    for seed in 0..500 {
        let (network, _) = random_network(seed, 2 + seed as usize % 5, 8, 0.0);
        let flows = integer_flows(&network);
        let interior = network.interior_flow();
        assert_eq!(interior.is_none(), flows.is_empty());
        let Some(interior) = interior else { continue };
        assert!(is_feasible(&network, &interior), "seed {seed}");
        for arc in network.arcs() {
            for bound in [0.0, network.capacity(arc)] {
                let always = flows.iter().all(|flow| flow[arc.index()] == bound);
                assert_eq!((interior[arc.index()] - bound).abs() < 1e-9, always, "seed {seed}");
            }
        }
    }
}

#[test]
fn walks_add_up_to_the_flow() {
    for seed in 0..200 {
        let (network, _) = random_network(seed, 8, 25, 0.3);
        let Some(mut flow) = network.interior_flow() else { continue };
        let parts = network.decompose(&flow);
        for path in &parts.paths {
            assert!(network.supply(network.tail(path.arcs[0])) > 0.0);
            assert!(network.supply(network.head(*path.arcs.last().unwrap())) < 0.0);
        }
        for cycle in &parts.cycles {
            assert_eq!(network.tail(cycle.arcs[0]), network.head(*cycle.arcs.last().unwrap()));
        }
        for walk in parts.paths.iter().chain(&parts.cycles) {
            assert!(walk.arcs.windows(2).all(|pair| network.head(pair[0]) == network.tail(pair[1])));
            walk.arcs.iter().for_each(|arc| flow[arc.index()] -= walk.amount);
        }
        assert!(flow.iter().all(|rest| rest.abs() < 1e-7), "seed {seed}");
    }
}

#[test]
fn shortest_paths_equal_petgraphs() {
    for seed in 0..300 {
        let (network, costs) = random_network(seed, 7, 5 + seed as usize % 12, 1.0);
        let costs: Vec<f64> = costs.iter().map(|cost| (cost * 10.0).round()).collect();
        let mut graph = network.to_petgraph().map(|_, _| (), |edge, _| costs[edge.index()]);
        let root = NodeId::new(0);
        for paths in [network.shortest_paths_from(root, &costs), network.shortest_paths_to(root, &costs)] {
            match flownet::petgraph::algo::bellman_ford(&graph, 0.into()) {
                Err(_) => assert_eq!(paths.unwrap_err(), Error::NegativeCycle),
                Ok(expected) => {
                    let paths = paths.unwrap();
                    for (node, &distance) in network.nodes().zip(&expected.distances) {
                        let length = paths.path(node).map(|arcs| arcs.iter().map(|a| costs[a.index()]).sum());
                        assert_eq!([paths.distance(node), length.unwrap_or(f64::INFINITY)], [distance; 2]);
                    }
                }
            }
            graph.reverse();
        }
    }
}

#[test]
fn petgraph_round_trip_keeps_everything() {
    let (network, _) = random_network(1, 6, 12, 0.3);
    let copy = Network::from_petgraph(&network.to_petgraph(), |_, &supply| supply, |&capacity| capacity);
    assert_eq!(format!("{:?}", copy.unwrap()), format!("{network:?}"));
}

#[test]
fn a_dynamic_program_loses_its_dead_ends() {
    // The ways to reach exactly 7 in steps of 2 and 3; the state 6 cannot finish.
    let steps = |&sum: &u32| {
        let open = [2, 3].into_iter().filter(move |step| sum + step <= 7);
        open.map(move |step| (Some(sum + step).filter(|&next| next < 7), step))
    };
    let graph = StateGraph::explore(0, 2.0, 100, steps).unwrap();
    assert_eq!((graph.network.node_count(), graph.network.arc_count()), (6, 7));
    let flow = graph.network.interior_flow().unwrap();
    assert!(is_feasible(&graph.network, &flow) && flow.iter().all(|&flow| flow > 0.0));
    for path in graph.network.decompose(&flow).paths {
        assert_eq!(graph.decisions_along(&path.arcs).sum::<u32>(), 7);
    }
    let costs: Vec<f64> = (0..7).map(|arc| f64::from(arc * arc % 5)).collect();
    let into_sink = graph.network.shortest_paths_to(graph.sink, &costs).unwrap();
    assert_optimal(&graph.network, &into_sink.basis(&graph.network).unwrap(), &costs);

    assert_eq!(StateGraph::explore(0, 1.0, 3, steps).unwrap_err(), Error::TooManyArcs(3));
    assert_eq!(StateGraph::explore(6, 1.0, 9, steps).unwrap_err(), Error::NoFinish);
    assert_eq!(StateGraph::explore(0, 1.0, 9, |&s| [(Some(1 - s), ())]).unwrap_err(), Error::CyclicProgram);
}

#[test]
fn bad_networks_and_bases_are_refused() {
    let mut builder = NetworkBuilder::new();
    let [from, to] = [2.0, -2.0].map(|supply| builder.add_node(supply));
    let [narrow, wide] = [1.0, f64::INFINITY].map(|capacity| builder.add_arc(from, to, capacity));
    let network = builder.clone().build().unwrap();
    assert_eq!(TreeBasis::new(&network, [wide], [narrow]).unwrap().flow(), [1.0, 1.0]);
    assert_eq!(TreeBasis::new(&network, [narrow], []).unwrap_err(), Error::InfeasibleBasis);
    assert_eq!(TreeBasis::new(&network, [narrow], [wide]).unwrap_err(), Error::InfeasibleBasis);
    assert_eq!(TreeBasis::new(&network, [narrow, wide], []).unwrap_err(), Error::NotSpanningForest);
    assert_eq!(TreeBasis::new(&network, [], []).unwrap_err(), Error::NotSpanningForest);

    let mut negative = builder.clone();
    let arc = negative.add_arc(from, to, -1.0);
    assert_eq!(negative.build().unwrap_err(), Error::BadCapacity(arc, -1.0));
    builder.add_arc(from, NodeId::new(5), 1.0);
    assert_eq!(builder.build().unwrap_err(), Error::UnknownNode(arc, NodeId::new(5)));
}
