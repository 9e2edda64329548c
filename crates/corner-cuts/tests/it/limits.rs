//! Budgets, bad input and degenerate problems.

use corner_cuts::{
    Block, Budget, Engine, Error, Method, Minimum, Oracle, Problem, Separator, Settings, Status, Stop,
};

use crate::random::rng;
use crate::twin::{Shape, Twin};

#[test]
fn an_interrupted_solve_has_a_true_bound_and_a_feasible_solution() {
    let mut stopped = 0;
    for (seed, &method) in (0..100).zip(Method::ALL.iter().cycle()) {
        let twin =
            Twin::new(&mut rng(seed), Shape { blocks: 3, integers: true, oracles: false, alike: false });
        let Some(optimum) = twin.plain_optimum().objective else { continue };
        let budget = Budget::unlimited();
        let outcome = twin.problem.solve_with(&Settings::new(method), &budget, |progress| {
            assert!(progress.bound <= optimum + 1e-6, "seed {seed}");
            if progress.rounds as u64 > seed % 3 {
                budget.interrupt();
            }
        });
        let outcome = outcome.unwrap();
        assert!(outcome.bound <= optimum + 1e-6, "seed {seed}");
        assert!(outcome.solution.is_none_or(|solution| twin.plain_cost(&solution).is_some()), "seed {seed}");
        stopped += usize::from(outcome.status == Status::Stopped(Stop::Interrupted));
    }
    assert!(stopped > 10);
}

#[test]
fn root_only_gives_the_bound_of_the_relaxation() {
    let mut problem = Problem::new();
    let x = problem.add_integer(1.0, 0.0..);
    let mut block = Block::new();
    let y = block.add_variable(3.0, 0.0..);
    block.add_link([(x, 2.0)], [(y, 1.0)], 3.0..);
    problem.add_block(block);
    for &method in Method::ALL {
        let mut settings = Settings::new(method);
        assert_eq!(problem.solve(&settings).unwrap().objective(), Some(2.0));
        settings.root_only = true;
        let outcome = problem.solve(&settings).unwrap();
        assert!(outcome.status == Status::RootOnly && (outcome.bound - 1.5).abs() < 1e-9, "{method}");
    }
}

struct Answering(Minimum);

impl Oracle for Answering {
    fn minimise(&self, _: &[f64]) -> Minimum {
        self.0.clone()
    }
}

fn with_block(block: Block) -> Problem {
    let mut problem = Problem::new();
    problem.add_block(block);
    problem
}

#[test]
fn empty_and_contradictory_problems_get_their_status() {
    let mut crossed = Block::new();
    crossed.add_variable(1.0, 2.0..=1.0);
    let mut no_integer = Problem::new();
    no_integer.add_integer(1.0, 0.2..=0.8);
    // The relaxation is unbounded, but no integer is a half.
    let mut unbounded_relaxation = Problem::new();
    let half = unbounded_relaxation.add_integer(0.0, 0.0..=1.0);
    unbounded_relaxation.add_constraint([(half, 2.0)], 1.0..=1.0);
    unbounded_relaxation.add_variable(-1.0, 0.0..);
    let cases = [
        (Problem::new(), Status::Optimal),
        (with_block(Block::new()), Status::Optimal),
        (with_block(crossed), Status::Infeasible),
        (with_block(Block::from_oracle(Answering(Minimum::Empty), [1.0])), Status::Infeasible),
        (no_integer, Status::Infeasible),
        (unbounded_relaxation, Status::Infeasible),
    ];
    for (index, (problem, status)) in cases.iter().enumerate() {
        for &method in Method::ALL {
            assert_eq!(
                problem.solve(&Settings::new(method)).map(|outcome| outcome.status),
                Ok(*status),
                "{index}, {method}"
            );
        }
    }
}

#[test]
fn bad_input_is_named() {
    let block_with = |change: fn(&mut Block)| {
        let mut block = Block::new();
        change(&mut block);
        block
    };
    let cases = [
        (
            block_with(|block| _ = block.add_variable(f64::NAN, 0.0..)),
            "in block 0, variable 0 has the cost NaN",
        ),
        (block_with(|block| _ = block.add_constraint([], f64::NAN..)), "constraint 0 has the bounds NaN"),
        (block_with(|block| block.set_weight(-1.0)), "the weight is -1"),
        (
            block_with(|block| _ = block.add_link([(Problem::new().add_variable(0.0, ..), 1.0)], [], ..)),
            "another problem",
        ),
        (Block::from_oracle(Answering(Minimum::Point(vec![1.0])), [1.0, 2.0]), "must return 2 finite values"),
    ];
    for (block, expected) in cases {
        let Err(Error::Invalid(message)) = with_block(block).solve(&Settings::default()) else {
            panic!("{expected}")
        };
        assert!(message.contains(expected), "{message}");
    }

    let linked =
        block_with(|block| _ = block.add_link([(Problem::new().add_variable(0.0, ..), 1.0)], [], ..));
    let short = Separator::new(linked, Engine::default()).unwrap().evaluate(&[], &Budget::unlimited());
    assert!(matches!(short, Err(Error::Invalid(_))));
}

/// A machine that is bought for 10 lifts the limit on making. Any shortfall from the demand costs 50 a unit.
fn make_or_buy(limit: f64, scenarios: &[(f64, f64)]) -> Problem {
    let mut problem = Problem::new();
    let machine = problem.add_integer(10.0, 0.0..=1.0);
    for &(probability, demand) in scenarios {
        let mut block = Block::new();
        let [make, buy] = [-1.0, 50.0].map(|cost| block.add_variable(cost, 0.0..));
        block.add_constraint([(make, 1.0), (buy, 1.0)], demand..=demand);
        block.add_link([(machine, -limit)], [(make, 1.0)], ..=0.0);
        block.set_weight(probability);
        problem.add_block(block);
    }
    problem
}

#[test]
fn big_coefficients_and_tiny_weights_leave_the_optimum_exact() {
    let mut first_stage_limit = make_or_buy(1e3, &[(1.0, 2.0)]);
    let (licence, sales) =
        (first_stage_limit.add_integer(3.0, 0.0..=1.0), first_stage_limit.add_variable(-1.0, 0.0..=5.0));
    first_stage_limit.add_constraint([(sales, 1.0), (licence, -1e8)], ..=0.0);
    for (problem, optimum) in [
        (make_or_buy(1e8, &[(0.5, 1.0), (0.5, 3.0)]), 8.0),
        (make_or_buy(1e4, &[(1.0, 2.0), (1e-6, 1e3), (1e-8, 1e4)]), 8.0 - 1e-3 - 1e-4),
        (first_stage_limit, 8.0 - 2.0),
    ] {
        for &method in Method::ALL {
            let outcome = match problem.solve(&Settings::new(method)) {
                // An engine may take 1e-8 for zero. That must show as an error, and not as an optimum.
                Err(Error::Inexact(_) | Error::Invalid(_)) if method == Method::Extensive => continue,
                outcome => outcome.unwrap(),
            };
            assert!(
                (outcome.objective().unwrap() - optimum).abs() < 1e-8 && outcome.bound > optimum - 1e-5,
                "{method}"
            );
        }
    }
}
