//! Small problems with very large or very small numbers, against optima known in closed form.

use corner_cuts::{Block, Budget, Engine, Evaluation, Method, Problem, Separator, Settings, Status};

use crate::random::close;

/// Every method on every engine. The optimum of an unbounded problem is minus infinity.
fn assert_optimum(label: &str, problem: &Problem, optimum: f64) {
    for &engine in Engine::AVAILABLE {
        for &method in Method::ALL {
            let mut settings = Settings::new(method);
            settings.engine = engine;
            let context = format!("{label}, {method}, {engine}");
            let outcome = match problem.solve(&settings) {
                Ok(outcome) => outcome,
                Err(error) => panic!("{context}: {error}"),
            };
            let status = if optimum.is_finite() { Status::Optimal } else { Status::Unbounded };
            let objective = outcome.objective().unwrap_or(f64::NEG_INFINITY);
            assert_eq!(outcome.status, status, "{context}");
            assert!(close(objective, optimum) && close(outcome.bound, optimum), "{context}: {objective}");
        }
    }
}

/// x ≤ M(1 − z). With z = 1, x = 0 and the cost is −8 + 15. With z = 0, x = 5 and the cost is 5.
#[test]
fn big_m_that_closes_at_one_is_enforced() {
    for big in [1e6, 2e7] {
        let mut problem = Problem::new();
        let (x, z) = (problem.add_variable(1.0, 0.0..), problem.add_integer(-8.0, 0.0..=1.0));
        problem.add_constraint([(x, 1.0), (z, big)], ..=big);
        let mut block = Block::new();
        let short = block.add_variable(3.0, 0.0..);
        block.add_link([(x, 1.0)], [(short, 1.0)], 5.0..);
        problem.add_block(block);
        assert_optimum(&format!("M = {big:e}"), &problem, 5.0);
    }
}

/// The first two items exceed the budget by one, so the first alone is best.
#[test]
fn whole_number_budget_is_not_exceeded() {
    let mut problem = Problem::new();
    let items = [(-20.0, 2_000_001.0), (-11.0, 1_000_000.0), (-1.0, 1_500_000.0)]
        .map(|(cost, price)| (problem.add_integer(cost, 0.0..=1.0), price));
    problem.add_constraint(items, ..=3_000_000.0);
    assert_optimum("knapsack", &problem, -20.0);
}

/// Capacity 10 costs 10, and each scenario serves its demand of 10 from its source of cost 1.
#[test]
fn big_penalty_does_not_hide_a_cheaper_source() {
    let mut problem = Problem::new();
    let x = problem.add_variable(1.0, 0.0..=10.0);
    for costs in [[1.0, 1.05], [1.05, 1.0]] {
        let mut block = Block::new();
        block.set_weight(0.5);
        let [a, b] = costs.map(|cost| block.add_variable(cost, 0.0..));
        let short = block.add_variable(1e9, 0.0..);
        block.add_constraint([(a, 1.0), (b, 1.0), (short, 1.0)], 10.0..=10.0);
        block.add_link([(x, -1.0)], [(a, 1.0), (b, 1.0)], ..=0.0);
        problem.add_block(block);
    }
    assert_optimum("penalty", &problem, 20.0);
}

/// x + 5e-8·y ≥ demand, with y ≥ 0 at a cost of one. It is feasible for every x.
fn small_yield(problem: &mut Problem, demands: &[f64]) -> Vec<Block> {
    let x = problem.add_variable(0.0, 0.0..=0.5);
    let block = |&demand: &f64| {
        let mut block = Block::new();
        let y = block.add_variable(1.0, 0.0..);
        block.add_link([(x, 1.0)], [(y, 5e-8)], demand..);
        block
    };
    demands.iter().map(block).collect()
}

/// x = 0.5 and y = 1e7.
#[test]
fn small_pivot_is_not_a_proof_of_infeasibility() {
    let mut problem = Problem::new();
    for block in small_yield(&mut problem, &[-1.0, 1.0]) {
        problem.add_block(block);
    }
    assert_optimum("small pivot", &problem, 1e7);
}

#[test]
fn small_pivot_in_a_separator() {
    let block = small_yield(&mut Problem::new(), &[1.0]).remove(0);
    let (mut separator, budget) = (Separator::new(block, Engine::default()).unwrap(), Budget::unlimited());
    separator.evaluate(&[2.0], &budget).unwrap();
    let evaluation = separator.evaluate(&[0.0], &budget).unwrap();
    assert!(
        matches!(evaluation, Evaluation::Optimal { cost, .. } if (cost - 2e7).abs() < 1.0),
        "{evaluation:?}"
    );
}

/// Sales earn 1 and need capacity, sales ≤ 1e8·plants. The block allows one plant.
#[test]
fn short_component_of_a_direction_is_not_lost() {
    let mut problem = Problem::new();
    let (sales, plants) = (problem.add_variable(-1.0, 0.0..), problem.add_variable(0.0, 0.0..));
    problem.add_constraint([(sales, 1.0), (plants, -1e8)], ..=0.0);
    let mut block = Block::new();
    let staff = block.add_variable(1.0, 0.0..=1.0);
    block.add_link([(plants, -1.0)], [(staff, 1.0)], 0.0..);
    problem.add_block(block);
    assert_optimum("plants", &problem, 1.0 - 1e8);

    // 5e-8·x + y ≤ 1 limits x to 2e7.
    let mut problem = Problem::new();
    let x = problem.add_variable(-1.0, 0.0..);
    let mut block = Block::new();
    let y = block.add_variable(1.0, 0.0..);
    block.add_link([(x, 5e-8)], [(y, 1.0)], ..=1.0);
    problem.add_block(block);
    assert_optimum("small coefficient", &problem, -2e7);
}

/// Buying costs 1 and yields `rate`, which is cheaper than the shortfall, so x = demand / rate.
#[test]
fn trust_region_gives_no_bound_at_large_values() {
    for demand in [9e9, 7e11] {
        for rate in [0.7, 1.3, 3.0, 7.0, 11.0] {
            for penalty in [5.0, 13.0, 170.0] {
                let mut problem = Problem::new();
                let x = problem.add_variable(1.0, 0.0..);
                let mut block = Block::new();
                let short = block.add_variable(penalty, 0.0..);
                block.add_link([(x, rate)], [(short, 1.0)], demand..);
                problem.add_block(block);
                assert_optimum(&format!("{demand:e}, {rate}, {penalty}"), &problem, demand / rate);
            }
        }
    }
}

/// x in [0, 1] costs 1 and allows `amount` of y. The optimum is 1 + weight·cost·amount.
#[test]
fn tiny_block_costs_count() {
    for (weight, cost, amount, optimum) in [(1e9, -3e-9, 1.0, -2.0), (1.0, -1e-8, 1e9, -9.0)] {
        let mut problem = Problem::new();
        let x = problem.add_variable(1.0, 0.0..=1.0);
        let mut block = Block::new();
        block.set_weight(weight);
        let y = block.add_variable(cost, 0.0..);
        block.add_link([(x, -amount)], [(y, 1.0)], ..=0.0);
        problem.add_block(block);
        assert_optimum(&format!("weight {weight:e}, cost {cost:e}"), &problem, optimum);
    }
}

/// Two variables that earn 1e-9 and 2e-9 share 1e9 units.
#[test]
fn tiny_first_stage_costs_count() {
    let mut problem = Problem::new();
    let terms = [-1e-9, -2e-9].map(|cost| (problem.add_variable(cost, 0.0..), 1.0));
    problem.add_constraint(terms, ..=1e9);
    assert_optimum("first stage", &problem, -2.0);
}

/// A scenario of probability 1e-9 has an unbounded profit.
#[test]
fn rare_unbounded_scenario_is_unbounded() {
    let mut problem = Problem::new();
    let x = problem.add_variable(1.0, 0.0..=1.0);
    for (weight, cost) in [(1.0, 1.0), (1e-9, -1.0)] {
        let mut block = Block::new();
        block.set_weight(weight);
        let [y, z] = [cost, 0.0].map(|cost| block.add_variable(cost, 0.0..));
        block.add_link([(x, 1.0)], [(y, -1.0), (z, 1.0)], 0.0..=0.0);
        problem.add_block(block);
    }
    assert_optimum("rare", &problem, f64::NEG_INFINITY);
}

/// The upper bounds never bind. x = 1 covers 2 of the demand of 3, and y the rest: 1 + 3.
#[test]
fn huge_upper_bound_means_none() {
    for upper in [1e15, 1e20, 1e30, f64::MAX] {
        for own_row in [false, true] {
            let mut problem = Problem::new();
            let x = problem.add_variable(1.0, 0.0..=1.0);
            let mut block = Block::new();
            let [y, z] = [3.0, 4.0].map(|cost| block.add_variable(cost, 0.0..=upper));
            block.add_link([(x, 2.0)], [(y, 1.0), (z, 1.0)], 3.0..);
            if own_row {
                block.add_constraint([(y, 1.0), (z, -1.0)], ..=5.0);
            }
            problem.add_block(block);
            assert_optimum(&format!("upper {upper:e}, own row {own_row}"), &problem, 4.0);
        }
    }
}

/// x earns 1, and each unit beyond 4 costs 2.
#[test]
fn huge_upper_bound_in_the_master_means_none() {
    let mut problem = Problem::new();
    let x = problem.add_variable(-1.0, 0.0..=1e30);
    let mut block = Block::new();
    let y = block.add_variable(2.0, 0.0..=1e30);
    block.add_link([(x, 1.0)], [(y, -1.0)], ..=4.0);
    problem.add_block(block);
    assert_optimum("1e30", &problem, -4.0);
}

/// A machine for 10 covers the demand. The first cut has the coefficient 1e9·1e7.
#[test]
fn penalty_times_big_m_does_not_panic() {
    let mut problem = Problem::new();
    let machine = problem.add_integer(10.0, 0.0..=1.0);
    let mut block = Block::new();
    let short = block.add_variable(1e9, 0.0..);
    block.add_link([(machine, 1e7)], [(short, 1.0)], 100.0..);
    problem.add_block(block);
    assert_optimum("1e16 in a cut", &problem, 10.0);
}

/// The coefficient passes validation. The optimum is z = 1 and x = 5.
#[test]
fn coefficient_of_1e15_does_not_panic() {
    let mut problem = Problem::new();
    let (x, z) = (problem.add_variable(-1.0, 0.0..=5.0), problem.add_integer(3.0, 0.0..=1.0));
    problem.add_constraint([(x, 1.0), (z, -2e15)], ..=0.0);
    assert_optimum("2e15", &problem, -2.0);
}

/// A scenario of weight 1e-30 still forces x ≥ 2, so its multipliers are near 1e30.
#[test]
fn binding_scenario_of_tiny_weight() {
    let mut problem = Problem::new();
    let x = problem.add_variable(1.0, 0.0..);
    for (weight, demand) in [(1.0, 1.0), (1e-30, 2.0)] {
        let mut block = Block::new();
        block.set_weight(weight);
        let [a, b] = [1.0, 2.0].map(|cost| block.add_variable(cost, 0.0..));
        block.add_constraint([(a, 1.0), (b, 1.0)], demand..=demand);
        block.add_link([(x, -1.0)], [(a, 1.0), (b, 1.0)], ..=0.0);
        problem.add_block(block);
    }
    assert_optimum("1e-30", &problem, 3.0);
}

/// 0.3 / 0.1 is 2.9999999999999996. As a row, the same limit allows 3.
#[test]
fn integer_bound_allows_for_rounding() {
    let mut problem = Problem::new();
    problem.add_integer(-1.0, 0.0..=0.3 / 0.1);
    assert_optimum("0.3 / 0.1", &problem, -3.0);
}
