//! Every kind of hull against the enumeration of its points.

use lp_backend::sparse::{dense_dot, dot, scatter};
use lp_backend::{Budget, Column, Engine, Mip, Row};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Goal;

fn random_set(rng: &mut ChaCha8Rng, kind: &str) -> Mip {
    let (mut set, count) = (Mip::new(), rng.random_range(2..8));
    for _ in 0..count {
        let lower = f64::from(rng.random_range(-1..2));
        set.add_column(Column::new(0.0, lower, lower + f64::from(rng.random_range(0..4))), true);
    }
    let sided = |rng: &mut ChaCha8Rng, side: f64, kinds, entries| match rng.random_range(0..kinds) {
        0 => Row::at_most(side, entries),
        1 => Row::at_least(side, entries),
        2 => Row::equal(side, entries),
        _ => Row::new(side - 1.0, side + 1.0, entries),
    };
    if kind == "Flows" {
        let mut rows = vec![Vec::new(); 4];
        for arc in 0..count {
            let (tail, step) = (rng.random_range(0..4), rng.random_range(1..4));
            rows[tail].push((arc, 1.0));
            rows[(tail + step) % 4].push((arc, -1.0));
        }
        for mut entries in rows.into_iter().skip(1) {
            let (sign, side) = (if rng.random() { 1.0 } else { -1.0 }, f64::from(rng.random_range(-1..2)));
            entries.iter_mut().for_each(|entry| entry.1 *= sign);
            set.add_row(sided(rng, side, 4, entries));
        }
        return set;
    }
    for _ in 0..if kind == "Knapsack" { 1 } else { 3 } {
        let entries = (0..count).map(|j| (j, 0.1 * f64::from(rng.random_range(-4..9)))).collect();
        let side = 0.1 * f64::from(rng.random_range(0..30));
        set.add_row(sided(rng, side, if kind == "Knapsack" { 2 } else { 4 }, entries));
    }
    set
}

fn points(set: &Mip) -> Vec<Vec<f64>> {
    let mut points = vec![Vec::new()];
    for column in set.columns() {
        let values = || (column.lower as i32..=column.upper as i32).map(f64::from);
        points = points
            .iter()
            .flat_map(|head| values().map(move |value| [&head[..], &[value]].concat()))
            .collect();
    }
    points.retain(|y| set.rows().iter().all(|row| row.violation(y) < 1e-9));
    points
}

#[test]
fn each_kind_finds_the_cheapest_point_and_proves_no_more() {
    for kind in ["Knapsack", "Flows", "Branching"] {
        let mut seen = [0; 2];
        for seed in 0..300 {
            let rng = &mut ChaCha8Rng::seed_from_u64(seed);
            let set = random_set(rng, kind);
            let (hull, points) =
                (super::of(set.clone(), Engine::default(), &Budget::unlimited()), points(&set));
            seen[usize::from(points.is_empty())] += usize::from(format!("{hull:?}").starts_with(kind));
            for round in 0..6 {
                let unit = 10f64.powi(rng.random_range(-6..7));
                let costs: Vec<f64> =
                    set.columns().iter().map(|_| unit * f64::from(rng.random_range(-9..9))).collect();
                let least = points.iter().map(|y| dense_dot(&costs, y)).fold(f64::INFINITY, f64::min);
                let goal = if round % 2 == 0 { Goal::CHEAPEST } else { Goal::any_below(-2.5 * unit) };
                let (found, context) = (hull.search(&costs, goal).unwrap(), format!("{kind} {seed} {round}"));
                assert!(found.bound <= least + 1e-13 * unit, "{context}");
                assert_eq!(found.points.is_empty(), least >= goal.ceiling, "{context}");
                for point in &found.points {
                    let mut y = vec![0.0; costs.len()];
                    scatter(point, 1.0, &mut y);
                    assert!(points.contains(&y) && dot(point, &costs) < goal.ceiling, "{context}");
                }
                if !goal.any || found.points.is_empty() {
                    let best = found.points.last().map_or(goal.ceiling, |point| dot(point, &costs));
                    assert!(found.bound >= best - 1e-7 * unit, "{context}");
                }
            }
        }
        assert!(seen[0] > 50 && seen[1] > 5, "{kind}: {seen:?}");
    }
}

#[test]
fn an_optimum_is_a_multiple_of_the_step() {
    let mut steps = 0;
    for seed in 0..400 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut draw = |values: &[f64]| values[rng.random_range(0..values.len())];
        let mut set = Mip::new();
        for column in 0..5 {
            let upper = draw(&[1.0, 1.0, 9.0, 9.0, 9.0, 2.5]);
            set.add_column(Column::new(draw(&[-6.0, -2.0, 0.0, 4.0, 10.0]), 0.0, upper), column < 3);
        }
        for slack in [3, 4] {
            let mut entries: Vec<_> =
                (0..3).map(|y| (y, draw(&[-2.0, 1.0, 1.0, 2.0, 3.0, 3.0, 0.5]))).collect();
            entries.push((slack, draw(&[-1.0, -1.0, 1.0, 1.0, 3.0])));
            set.add_row(Row::at_most(draw(&[1.0, 2.0, 2.0, 4.0, 1.5]), entries));
        }
        let costs: Vec<f64> = set.columns().iter().map(|column| column.cost).collect();
        let least = set.solve(Engine::default(), &Budget::unlimited()).unwrap().objective.unwrap();
        let found =
            super::of(set.clone(), Engine::default(), &Budget::unlimited()).search(&costs, Goal::CHEAPEST);
        assert!((found.unwrap().bound - least).abs() < 1e-6, "seed {seed}");
        if let Some(step) = super::step::cost_step(&set, &costs) {
            assert!((least / step - (least / step).round()).abs() < 1e-6, "seed {seed}");
            steps += 1;
        }
    }
    assert!((20..300).contains(&steps), "{steps}");
}

/// The capacities are the loads of a hidden assignment, and a job earns its load.
#[test]
fn annealing_fills_machines_exactly() {
    let (rng, mut set) = (&mut ChaCha8Rng::seed_from_u64(0), Mip::new());
    let mut machines = vec![Row::at_most(0.0, Vec::new()); 3];
    for job in 0..24 {
        let loads = [(); 3].map(|()| f64::from(rng.random_range(5..50)));
        let choices = loads.map(|load| set.add_column(Column::new(-load, 0.0, 1.0), true));
        set.add_row(Row::equal(1.0, choices.map(|y| (y, 1.0)).into()));
        (0..3).for_each(|machine| machines[machine].entries.push((choices[machine], loads[machine])));
        machines[job % 3].upper += loads[job % 3];
    }
    let full: f64 = machines.iter().map(|machine| -machine.upper).sum();
    machines.into_iter().for_each(|machine| _ = set.add_row(machine));
    let costs: Vec<f64> = set.columns().iter().map(|column| column.cost).collect();
    let annealing = super::annealing::Annealing::new(&set, &costs, &[0.0; 72]);
    let point = annealing.run(0.0, full + 0.5, 250_000, &Budget::unlimited()).unwrap();
    assert!(dense_dot(&costs, &point) == full && set.rows().iter().all(|row| row.violation(&point) <= 0.0));
}
