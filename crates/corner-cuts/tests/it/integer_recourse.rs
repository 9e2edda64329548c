//! Tiny programs with integer recourse, often incomplete, against the enumeration of every point.

use corner_cuts::{Block, Budget, CutCounts, Engine, Method, Outcome, Problem, Settings, Status, Stop};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::random::{Rng, close, dot, integer, rng, seeds, vector};

/// Each variable has a cost and a range of whole numbers.
type Variables = Vec<(f64, i32, i32)>;

/// The terms in x and in y, the lower side, and the price of a continuous shortfall, if one is allowed.
type Row = (Vec<f64>, Vec<f64>, f64, Option<f64>);

struct Scenario {
    weight: f64,
    variables: Variables,
    rows: Vec<Row>,
}

struct Tiny {
    first: Variables,
    /// x₀ may be at most this plus a continuous variable of this cost, which no block sees.
    extra: (f64, f64),
    scenarios: Vec<Scenario>,
}

fn points(variables: &Variables) -> Vec<(f64, Vec<f64>)> {
    variables.iter().fold(vec![(0.0, Vec::new())], |points, &(cost, lower, upper)| {
        let values = || (lower..=upper).map(f64::from);
        let longer = |(sum, point): &(f64, Vec<f64>)| {
            values().map(|x| (sum + cost * x, [&point[..], &[x]].concat())).collect::<Vec<_>>()
        };
        points.iter().flat_map(longer).collect()
    })
}

impl Tiny {
    fn new(seed: u64) -> Self {
        let rng = &mut rng(seed);
        if seed % 4 == 1 {
            return Self::servers(rng);
        }
        let variables = |rng: &mut Rng, ranges: &[(i32, i32)]| -> Variables {
            let one = |rng: &mut Rng| (integer(rng, -40..=40) / 4.0, *ranges.choose(rng).unwrap());
            (0..rng.random_range(1..5))
                .map(|_| one(rng))
                .map(|(cost, (lower, upper))| (cost, lower, upper))
                .collect()
        };
        let binary = [(0, 1), (0, 1), (0, 1), (0, 1), (-1, 0), (2, 3), (1, 1)];
        let first = variables(rng, if seed.is_multiple_of(8) { &[(0, 1), (0, 2)] } else { &binary });
        let penalty = *[3.0, 20.0, 20.0, 1e9].choose(rng).unwrap();
        let scenario = |rng: &mut Rng| {
            let variables = variables(rng, &[(0, 1), (0, 1), (0, 3), (-1, 2)]);
            let mut rows = Vec::new();
            for _ in 0..rng.random_range(1..4) {
                let (x, y, lower) =
                    (vector(rng, first.len()), vector(rng, variables.len()), integer(rng, -12..=2) / 2.0);
                let opposite = |terms: &[f64]| terms.iter().map(|value| -value).collect();
                rows.extend(rng.random_bool(0.1).then(|| (opposite(&x), opposite(&y), -lower - 0.5, None)));
                rows.push((x, y, lower, rng.random_bool(0.6).then_some(penalty)));
            }
            Scenario { weight: *[0.0, 0.1, 0.5, 0.5, 1.0, 2.0].choose(rng).unwrap(), variables, rows }
        };
        let scenarios = (0..rng.random_range(1..5)).map(|_| scenario(rng)).collect();
        Self { extra: (integer(rng, 0..=3) / 2.0, integer(rng, 0..=5)), first, scenarios }
    }

    /// Whole numbers, rows with one link each, and clients who may stay away: what the lifting of cuts, the
    /// fixing of variables and the rounding of bounds feed on.
    fn servers(rng: &mut Rng) -> Self {
        let (servers, clients) = *[(2, 3), (3, 2), (2, 4)].choose(rng).unwrap();
        let first = (0..servers).map(|_| (integer(rng, 0..=9), 0, 1)).collect();
        let penalty = *[None, Some(2.0), Some(1e3), Some(1e9)].choose(rng).unwrap();
        let scenario = |rng: &mut Rng| {
            let (pairs, mut rows) = (0..servers * clients, Vec::new());
            for server in 0..servers {
                let capacity =
                    (0..servers).map(|x| if x == server { integer(rng, 3..=9) } else { 0.0 }).collect();
                let loads =
                    pairs.clone().map(|y| if y % servers == server { integer(rng, -6..=0) } else { 0.0 });
                rows.push((capacity, loads.collect(), 0.0, penalty));
            }
            for client in 0..clients {
                let is_there = f64::from(rng.random_bool(0.7));
                rows.extend([1.0, -1.0].map(|sign| {
                    let choices = pairs.clone().map(|y| if y / servers == client { sign } else { 0.0 });
                    (vec![0.0; servers], choices.collect(), sign * is_there, None)
                }));
            }
            Scenario { weight: 0.5, variables: pairs.map(|_| (integer(rng, -9..=3), 0, 1)).collect(), rows }
        };
        Self { first, extra: (1.0, 1.0), scenarios: (0..3).map(|_| scenario(rng)).collect() }
    }

    fn problem(&self) -> Problem {
        let mut problem = Problem::new();
        let range = |lower: i32, upper: i32| f64::from(lower)..=f64::from(upper);
        let x: Vec<_> =
            self.first.iter().map(|&(cost, a, b)| problem.add_integer(cost, range(a, b))).collect();
        let extra = problem.add_variable(self.extra.1, 0.0..);
        problem.add_constraint([(x[0], 1.0), (extra, -1.0)], ..=self.extra.0);
        for Scenario { weight, variables, rows } in &self.scenarios {
            let mut block = Block::new();
            block.set_weight(*weight);
            let y: Vec<_> =
                variables.iter().map(|&(cost, a, b)| block.add_integer(cost, range(a, b))).collect();
            for (in_x, in_y, lower, penalty) in rows {
                let short = penalty.map(|price| (block.add_variable(price, 0.0..), 1.0));
                block.add_link(
                    x.iter().copied().zip(in_x.clone()),
                    y.iter().copied().zip(in_y.clone()).chain(short),
                    *lower..,
                );
            }
            problem.add_block(block);
        }
        problem
    }

    /// The least cost with this first stage, or infinity.
    fn cost(&self, x: &[f64]) -> f64 {
        let recourse = |scenario: &Scenario| {
            let total = |(cost, y): (f64, Vec<f64>)| {
                let shortfalls =
                    scenario.rows.iter().map(|(a, b, lower, price)| (lower - dot(a, x) - dot(b, &y), price));
                cost + shortfalls
                    .filter(|row| row.0 > 0.0)
                    .map(|(short, price)| short * price.unwrap_or(f64::INFINITY))
                    .sum::<f64>()
            };
            let least = points(&scenario.variables).into_iter().map(total).fold(f64::INFINITY, f64::min);
            if least.is_finite() { scenario.weight * least } else { least }
        };
        let first: f64 = self.first.iter().zip(x).map(|(variable, x)| variable.0 * x).sum();
        first
            + self.extra.1 * (x[0] - self.extra.0).max(0.0)
            + self.scenarios.iter().map(recourse).sum::<f64>()
    }

    fn optimum(&self) -> f64 {
        points(&self.first).iter().map(|(_, x)| self.cost(x)).fold(f64::INFINITY, f64::min)
    }
}

#[test]
fn every_method_finds_the_enumerated_optimum() {
    let (mut infeasible, mut solves, mut handed_over, mut cuts) = (0, 0, 0, Vec::new());
    for seed in seeds(0..250) {
        let tiny = Tiny::new(seed);
        let (problem, optimum) = (tiny.problem(), tiny.optimum());
        infeasible += usize::from(optimum.is_infinite());
        for &method in Method::ALL {
            let mut settings = Settings::new(method);
            settings.engine = Engine::AVAILABLE[usize::from(seed % 5 == 0) % Engine::AVAILABLE.len()];
            settings.theta_limit = (seed % 3 == 0).then_some(1);
            let context = format!("seed {seed}, {method}, {optimum}");
            let outcome = problem.solve(&settings).unwrap_or_else(|error| panic!("{context}: {error}"));
            let status = if optimum.is_finite() { Status::Optimal } else { Status::Infeasible };
            assert!(outcome.status == status && close(outcome.bound, optimum), "{context}: {outcome:?}");
            if let Some(solution) = &outcome.solution {
                assert!(
                    close(solution.objective, optimum) && close(tiny.cost(&solution.x), optimum),
                    "{context}"
                );
                let mut y =
                    tiny.scenarios.iter().zip(&solution.y).flat_map(|(block, y)| &y[..block.variables.len()]);
                assert!(y.all(|y| y.fract() == 0.0), "{context}");
            }
            if method != Method::Extensive && seed % 8 != 0 {
                solves += 1;
                handed_over += usize::from(outcome.settings.method == Method::Extensive);
            }
            cuts.push(outcome.cuts);
        }
    }
    // The decomposition itself must have been tested, with each of its cuts.
    assert!(
        infeasible > 10 && 25 * handed_over < solves,
        "{infeasible} infeasible, {handed_over} of {solves}"
    );
    let families =
        |cuts: &CutCounts| [cuts.feasibility, cuts.strengthened, cuts.lagrangian, cuts.corner, cuts.integer];
    assert!((0..5).all(|family| cuts.iter().filter(|cuts| families(cuts)[family] > 0).count() > 5));
}

#[test]
fn threads_change_nothing() {
    for seed in seeds(0..30) {
        let [mut tiny, twin] = [Tiny::new(seed), Tiny::new(seed)];
        tiny.scenarios.extend(twin.scenarios);
        let [one, three] = [1, 3].map(|threads| {
            let mut settings = Settings::new(Method::ALL[seed as usize % 5]);
            settings.threads = threads;
            let Outcome { solution, bound, cuts, nodes, .. } = tiny.problem().solve(&settings).unwrap();
            (solution, bound, cuts, nodes)
        });
        assert_eq!(one, three, "seed {seed}");
    }
}

#[test]
fn a_stop_at_any_report_leaves_a_valid_bound_and_solution() {
    let mut with_solution = 0;
    for seed in seeds(0..100) {
        let tiny = Tiny::new(seed);
        let (problem, optimum, settings) =
            (tiny.problem(), tiny.optimum(), Settings::new(Method::ALL[seed as usize % 5]));
        for last in 0.. {
            let (budget, mut reports) = (Budget::unlimited(), 0..last);
            let outcome = problem
                .solve_with(&settings, &budget, |_| reports.next().map_or_else(|| budget.interrupt(), drop))
                .unwrap();
            assert!(outcome.bound < optimum || close(outcome.bound, optimum), "seed {seed}");
            if outcome.status != Status::Stopped(Stop::Interrupted) {
                break;
            } else if let Some(solution) = outcome.solution {
                let least = tiny.cost(&solution.x);
                assert!(least < solution.objective || close(least, solution.objective), "seed {seed}");
                with_solution += 1;
            }
        }
    }
    assert!(with_solution > 5, "{with_solution}");
}

/// With many links and weak LPs, the default method strengthens its cuts.
#[test]
fn many_links_agree_with_the_extensive_form() {
    let mut strengthened = 0;
    for seed in seeds(0..6) {
        let (rng, mut problem) = (&mut rng(seed), Problem::new());
        let trucks =
            [(); 10].map(|()| (problem.add_integer(integer(rng, 8..=16), 0.0..=1.0), integer(rng, 7..=13)));
        for _ in 0..2 {
            let (mut day, mut loads) = (Block::new(), trucks.map(|_| Vec::new()));
            for size in [(); 4].map(|()| integer(rng, 4..=9)) {
                let choices = trucks.map(|_| day.add_integer(integer(rng, 0..=3), 0.0..=1.0));
                day.add_constraint(choices.map(|y| (y, 1.0)), 1.0..=1.0);
                loads.iter_mut().zip(choices).for_each(|(load, y)| load.push((y, size)));
            }
            trucks
                .iter()
                .zip(loads)
                .for_each(|(&(x, capacity), load)| _ = day.add_link([(x, -capacity)], load, ..=0.0));
            problem.add_block(day);
        }
        let [auto, whole] =
            [Method::Auto, Method::Extensive].map(|method| problem.solve(&Settings::new(method)).unwrap());
        assert!(auto.status == Status::Optimal && auto.settings.method == Method::Benders, "seed {seed}");
        assert!(close(auto.bound, whole.bound), "seed {seed}");
        strengthened += auto.cuts.strengthened;
    }
    assert!(strengthened > 0);
}
