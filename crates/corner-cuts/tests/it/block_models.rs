//! Block models against the enumeration of their points, and against the plain MIP.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use corner_cuts::lp_backend::{Column, Lp, Mip, MipStatus, Row};
use corner_cuts::{
    Block, BlockModel, Budget, Engine, Error, Method, Minimum, Oracle, Problem, Settings, Status, Stop,
};
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::random::{close, rng, seeds};

const INF: f64 = f64::INFINITY;

fn whole(rng: &mut ChaCha8Rng, range: std::ops::Range<i32>) -> f64 {
    f64::from(rng.random_range(range))
}

/// Knapsacks, general rows and repeats of the block before. Some variables link blocks, and some lie in none.
fn random_model(seed: u64, mixed: bool) -> (Mip, Vec<Vec<usize>>) {
    let (mut mip, mut blocks, choice) = (Mip::new(), Vec::new(), &mut rng(seed));
    let unit = [1.0, 1.0, 0.1, 1e-5, 1e4][choice.random_range(0..5)];
    for _ in 0..3 {
        let side = whole(choice, 1..4);
        mip.add_row(
            [Row::at_most(side, vec![]), Row::new(side - 1.0, side + 1.0, vec![])][choice.random_range(0..2)]
                .clone(),
        );
    }
    let shared =
        mip.add_column(Column::new(unit * whole(choice, -3..4), 0.0, 1.0).with_entries(vec![(0, 1.0)]), true);
    let mut pattern = 0;
    for _ in 0..choice.random_range(2..4) {
        pattern = if pattern > 0 && choice.random_bool(0.3) { pattern } else { choice.random() };
        let rng = &mut rng(pattern);
        let mut columns = Vec::new();
        for _ in 0..rng.random_range(2..5) {
            let (lower, mut range) =
                (-f64::from(rng.random_bool(0.1)), if rng.random_bool(0.2) { 2.0 } else { 1.0 });
            range = if mixed && rng.random_bool(0.1) { INF } else { range };
            let column = Column::new(unit * whole(rng, -9..3), lower, lower + range);
            let entries = vec![(rng.random_range(0..3), 1.0)];
            columns.push(mip.add_column(column.with_entries(entries), !mixed || rng.random_bool(0.7)));
        }
        columns.extend(rng.random_bool(0.2).then_some(shared));
        let row = |rng: &mut ChaCha8Rng| {
            let entries = columns.iter().map(|&column| (column, 0.1 * whole(rng, -2..9))).collect();
            let side = 0.1 * whole(rng, 2..12);
            Row::new(if rng.random_bool(0.2) { side - 0.3 } else { -INF }, side, entries)
        };
        blocks.push((0..if rng.random_bool(0.6) { 1 } else { 2 }).map(|_| mip.add_row(row(rng))).collect());
    }
    (mip, blocks)
}

/// Every whole point in the bounds of `columns`, with zeros elsewhere, that satisfies `rows`.
fn points(mip: &Mip, columns: &[usize], rows: &[usize]) -> Vec<Vec<f64>> {
    let mut points = vec![vec![0.0; mip.columns().len()]];
    for &column in columns {
        let values = mip.columns()[column].lower as i32..=mip.columns()[column].upper as i32;
        let with = |x: &Vec<f64>, value| [&x[..column], &[f64::from(value)], &x[column + 1..]].concat();
        points = points.iter().flat_map(|x| values.clone().map(move |value| with(x, value))).collect();
    }
    points.retain(|x| rows.iter().all(|&row| mip.rows()[row].violation(x) < 1e-9));
    points
}

fn columns_of(mip: &Mip, rows: &[usize]) -> Vec<usize> {
    let is_used = |&column: &usize| {
        rows.iter().any(|&row| mip.rows()[row].entries.iter().any(|entry| entry.0 == column))
    };
    (0..mip.columns().len()).filter(is_used).collect()
}

/// The LP's value, with the costs scaled for the engine.
fn value(mut lp: Lp) -> f64 {
    let size = lp.costs().iter().fold(1e-300, |size: f64, cost| size.max(cost.abs()));
    (0..lp.column_count()).for_each(|column| lp.set_cost(column, lp.costs()[column] / size));
    let is_feasible = lp.solve(&Budget::unlimited()).unwrap() == corner_cuts::lp_backend::Status::Optimal;
    if is_feasible { size * lp.objective() } else { INF }
}

/// One LP with a weight for every point of every block.
fn dantzig_wolfe_bound(mip: &Mip, blocks: &[Vec<usize>]) -> f64 {
    let mut lp = mip.relaxation(Engine::default()).unwrap();
    for rows in blocks {
        let (columns, first) = (columns_of(mip, rows), lp.row_count());
        columns.iter().for_each(|&column| lp.add_rows(&[Row::equal(0.0, vec![(column, -1.0)])]));
        lp.add_rows(&[Row::equal(1.0, vec![])]);
        for x in points(mip, &columns, rows) {
            let entries = (first..).zip(columns.iter().map(|&column| x[column]).chain([1.0]));
            lp.add_columns(&[Column::non_negative(0.0, entries.collect())]);
        }
    }
    value(lp)
}

#[test]
fn cuts_keep_every_point_and_reach_the_bound_of_all_columns() {
    let (budget, mut seen) = (Budget::unlimited(), [0; 3]);
    for seed in seeds(0..300) {
        let (mip, blocks) = random_model(seed, false);
        let (expected, model) =
            (dantzig_wolfe_bound(&mip, &blocks), BlockModel::new(mip.clone(), blocks.clone()));
        let all = points(&mip, &Vec::from_iter(0..mip.columns().len()), &Vec::from_iter(0..mip.rows().len()));
        let cost = |x: &Vec<f64>| mip.columns().iter().zip(x).map(|(column, x)| column.cost * x).sum();
        let optimum = all.iter().map(cost).fold(INF, f64::min);
        for method in [Method::Corner, Method::Lagrange, Method::Auto] {
            let (context, mut settings) = (format!("seed {seed}, {method}"), Settings::new(method));
            settings.engine = Engine::AVAILABLE[seed as usize % Engine::AVAILABLE.len()];
            let cuts = model.strengthen(&settings, &budget, |_| {}).expect(&context);
            assert_eq!(
                cuts.status,
                if expected < INF { Status::Optimal } else { Status::Infeasible },
                "{context}"
            );
            assert!(all.iter().all(|x| cuts.cuts.iter().all(|cut| cut.violation(x) <= 0.0)), "{context}");
            let mut stronger = mip.relaxation(Engine::default()).unwrap();
            stronger.add_rows(&cuts.cuts);
            assert!(
                [cuts.dw_bound, cuts.bound, value(stronger)].iter().all(|&bound| close(bound, expected)),
                "{context}"
            );
            assert_eq!(cuts.counts.total(), cuts.cuts.len(), "{context}");
            assert!(
                method == Method::Lagrange || expected == INF || cuts.counts.lagrangian == 0,
                "{context}"
            );

            let solved = model.solve(&settings, &budget, |_| {}).expect(&context);
            assert_eq!(
                solved.status,
                if optimum < INF { Status::Optimal } else { Status::Infeasible },
                "{context}"
            );
            assert!(
                close(solved.objective.unwrap_or(INF), optimum) && close(solved.bound, optimum),
                "{context}"
            );
            assert!(solved.values.is_none_or(|x| all.contains(&x)), "{context}");
            seen[0] += usize::from(cuts.counts.corner > 0);
        }
        seen[1] += usize::from(expected == INF);
        seen[2] += usize::from(expected < optimum && !close(expected, optimum));
    }
    assert!(seen[0] > 100 && seen[1] > 5 && seen[2] > 5, "{seen:?}");
}

#[test]
fn continuous_and_unbounded_variables_keep_their_points() {
    let (budget, mut checked) = (Budget::unlimited(), 0);
    for seed in seeds(1000..1080) {
        let (mip, blocks) = random_model(seed, true);
        let (model, plain) =
            (BlockModel::new(mip.clone(), blocks), mip.solve(Engine::for_mips(), &budget).unwrap());
        for method in [Method::Corner, Method::Lagrange] {
            let (context, settings) = (format!("seed {seed}, {method}"), Settings::new(method));
            let solved = model.solve(&settings, &budget, |_| {}).expect(&context);
            assert!(close(solved.bound, plain.bound), "{context}");
            let cuts = model.strengthen(&settings, &budget, |_| {}).expect(&context);
            assert!(plain.status != MipStatus::Optimal || cuts.status == Status::Optimal, "{context}");
            for cut in cuts.cuts {
                let mut probe = mip.clone();
                (0..mip.columns().len()).for_each(|column| probe.set_cost(column, 0.0));
                cut.entries.iter().for_each(|&(column, value)| probe.set_cost(column, value));
                assert!(
                    probe.solve(Engine::for_mips(), &budget).unwrap().bound >= cut.lower - 1e-5,
                    "{context}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 50, "{checked}");
}

#[test]
fn the_units_of_rows_and_continuous_variables_do_not_matter() {
    let budget = Budget::unlimited();
    for seed in seeds(2000..2200) {
        let ((mip, blocks), rng, mut distorted) = (random_model(seed, true), &mut rng(seed), Mip::new());
        let mut power = || 10f64.powi(rng.random_range(-6..=6));
        let units =
            Vec::from_iter((0..mip.columns().len()).map(|j| if mip.is_integer(j) { 1.0 } else { power() }));
        for (j, (column, unit)) in mip.columns().iter().zip(&units).enumerate() {
            let column = Column::new(column.cost * unit, column.lower / unit, column.upper / unit);
            distorted.add_column(column, mip.is_integer(j));
        }
        for row in mip.rows() {
            let scale = power();
            let entries = row.entries.iter().map(|&(j, value)| (j, scale * value * units[j])).collect();
            distorted.add_row(Row::new(scale * row.lower, scale * row.upper, entries));
        }
        let [plain, distorted] = [mip.clone(), distorted].map(|mip| BlockModel::new(mip, blocks.clone()));
        let method = [Method::Auto, Method::Corner, Method::Extensive][seed as usize % 3];
        let (context, settings) = (format!("seed {seed}, {method}"), Settings::new(method));
        let [expected, found] =
            [&plain, &distorted].map(|model| model.solve(&settings, &budget, |_| {}).expect(&context));
        assert_eq!(found.status, expected.status, "{context}");
        assert!(close(found.objective.unwrap_or(INF), expected.objective.unwrap_or(INF)), "{context}");
        let Some(values) = found.values else { continue };
        let x = Vec::from_iter(values.iter().zip(&units).map(|(value, unit)| value * unit));
        assert!(mip.rows().iter().all(|row| row.violation(&x) < 1e-4), "{context}");
        let cuts = distorted.strengthen(&settings, &budget, |_| {}).expect(&context).cuts;
        assert!(cuts.iter().all(|cut| cut.violation(&values) < 1e-5), "{context}");
    }
}

/// Assigns ten jobs to four knapsacks. Some must be opened, some jobs come in pairs, and some may be left at a price.
fn assignment(seed: u64) -> (Mip, Vec<Vec<usize>>) {
    let (mut mip, rng) = (Mip::new(), &mut rng(seed));
    let (unit, mut amounts) = ([1.0, 0.37, 1e5][rng.random_range(0..3)], Vec::new());
    for job in 0..10 {
        amounts.push(if rng.random_bool(0.2) { 2.0 } else { 1.0 });
        mip.add_row(Row::equal(amounts[job], vec![]));
        if rng.random_bool(0.3) {
            let column = Column::new(unit * whole(rng, 50..90), 0.0, INF).with_entries(vec![(job, 1.0)]);
            mip.add_column(column, rng.random_bool(0.7));
        }
    }
    let knapsack = |_| {
        let (mut entries, mut capacity) = (Vec::new(), whole(rng, 35..50));
        for (job, &amount) in amounts.iter().enumerate() {
            let weight = whole(rng, 8..25);
            let column = Column::new(unit * (whole(rng, 30..40) - weight), 0.0, amount);
            entries.push((mip.add_column(column.with_entries(vec![(job, 1.0)]), true), weight));
        }
        if rng.random_bool(0.3) {
            let opening = mip.add_column(Column::new(unit * whole(rng, 5..30), 0.0, 1.0), true);
            entries.push((opening, -std::mem::take(&mut capacity)));
        }
        vec![mip.add_row(Row::at_most(capacity, entries))]
    };
    let blocks = (0..4).map(knapsack).collect();
    (mip, blocks)
}

#[test]
fn branch_and_price_keeps_its_bound_below_the_optimum_of_the_plain_model() {
    let (budget, mut branched) = (Budget::unlimited(), 0);
    for seed in seeds(0..80) {
        let (mip, blocks) = assignment(seed);
        let (optimum, mut nodes) = (mip.solve(Engine::for_mips(), &budget).unwrap().bound, 0);
        let solved = BlockModel::new(mip, blocks).solve(&Settings::default(), &budget, |progress| {
            assert!(progress.bound < optimum || close(progress.bound, optimum), "seed {seed}");
            nodes = progress.nodes;
        });
        assert!(close(solved.unwrap().objective.unwrap_or(INF), optimum), "seed {seed}");
        branched += usize::from(nodes > 2);
    }
    assert!(branched > 10, "{branched}");
}

/// Lists its points, and interrupts the budget after so many calls.
struct Listed(Vec<Vec<f64>>, AtomicUsize, Budget);

impl Oracle for Listed {
    fn minimise(&self, costs: &[f64]) -> Minimum {
        if self.1.fetch_sub(1, Relaxed) == 0 {
            self.2.interrupt();
        }
        let cost = |y: &Vec<f64>| y.iter().zip(costs).map(|(y, cost)| y * cost).sum::<f64>();
        self.0
            .iter()
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))
            .cloned()
            .map_or(Minimum::Empty, Minimum::Point)
    }
}

#[test]
fn oracles_give_the_same_bound_and_valid_cuts_at_any_stop() {
    let mut seen = [0; 2];
    for seed in seeds(2000..2200) {
        let ((mip, blocks), budget) = (random_model(seed, false), Budget::unlimited());
        let (expected, mut model) = (dantzig_wolfe_bound(&mip, &blocks), BlockModel::new(mip.clone(), []));
        for rows in &blocks {
            let columns = columns_of(&mip, rows);
            let own = points(&mip, &columns, rows)
                .into_iter()
                .map(|x| columns.iter().map(|&column| x[column]).collect());
            let calls = if seed % 2 == 0 { usize::MAX } else { seed as usize % 15 };
            model.add_oracle(columns.clone(), Listed(own.collect(), calls.into(), budget.clone()));
        }
        let outcome = model.strengthen(&Settings::default(), &budget, |_| {}).unwrap();
        let all = points(&mip, &Vec::from_iter(0..mip.columns().len()), &Vec::from_iter(0..mip.rows().len()));
        assert!(all.iter().all(|x| outcome.cuts.iter().all(|cut| cut.violation(x) <= 0.0)), "seed {seed}");
        let is_stopped = outcome.status == Status::Stopped(Stop::Interrupted);
        assert!(close(outcome.bound, expected) || (is_stopped && outcome.bound < expected), "seed {seed}");
        seen[usize::from(is_stopped)] += usize::from(!outcome.cuts.is_empty());
    }
    assert!(seen.iter().all(|&count| count > 10), "{seen:?}");
}

#[test]
fn integer_blocks_of_a_problem_give_the_bound_of_their_hulls() {
    let mut corner_cuts = 0;
    for seed in seeds(3000..3060) {
        let ((mip, blocks), mut problem) = (random_model(seed, false), Problem::new());
        let x: Vec<_> = mip
            .columns()
            .iter()
            .map(|column| problem.add_integer(column.cost, column.lower..=column.upper))
            .collect();
        for Row { lower, upper, entries } in &mip.rows()[..3] {
            problem
                .add_constraint(entries.iter().map(|&(column, value)| (x[column], value)), *lower..=*upper);
        }
        for rows in &blocks {
            let (mut block, mut y) = (Block::new(), vec![None; x.len()]);
            for column in columns_of(&mip, rows) {
                let copy = *y[column].insert(
                    block.add_integer(0.0, mip.columns()[column].lower..=mip.columns()[column].upper),
                );
                block.add_link([(x[column], -1.0)], [(copy, 1.0)], 0.0..=0.0);
            }
            for Row { lower, upper, entries } in rows.iter().map(|&row| &mip.rows()[row]) {
                block.add_constraint(
                    entries.iter().map(|&(column, value)| (y[column].unwrap(), value)),
                    *lower..=*upper,
                );
            }
            problem.add_block(block);
        }
        let cuts = problem.bound_cuts(&Settings::default(), &Budget::unlimited()).unwrap();
        assert!(
            close(cuts.as_ref().map_or(INF, |cuts| cuts.bound), dantzig_wolfe_bound(&mip, &blocks)),
            "seed {seed}"
        );
        let all = points(&mip, &Vec::from_iter(0..x.len()), &Vec::from_iter(0..mip.rows().len()));
        if let Some(cuts) = cuts {
            assert!(
                cuts.cuts.iter().flatten().all(|cut| all.iter().all(|x| cut.violation(x, 0.0) < 1e-7)),
                "seed {seed}"
            );
            corner_cuts += cuts.cuts.iter().map(Vec::len).sum::<usize>() - cuts.lagrangian_cuts;
        }
    }
    assert!(corner_cuts > 50, "{corner_cuts}");
}

#[test]
fn threads_change_no_cut() {
    for seed in seeds(0..20) {
        let (mip, blocks) = random_model(seed, seed % 2 == 0);
        let [one, three] = [1, 3].map(|threads| {
            let mut settings = Settings::default();
            settings.threads = threads;
            BlockModel::new(mip.clone(), blocks.clone())
                .strengthen(&settings, &Budget::unlimited(), |_| {})
                .unwrap()
                .cuts
        });
        assert_eq!(one, three);
    }
}

#[test]
fn a_missing_or_repeated_row_is_an_error_and_an_endless_gain_a_status() {
    let mut mip = Mip::new();
    let x = [(); 2].map(|()| mip.add_column(Column::new(-1.0, 0.0, INF), true));
    mip.add_row(Row::at_most(0.5, vec![(x[0], 2.0), (x[1], -3.0)]));
    let run = |blocks: Vec<Vec<usize>>| {
        let (model, settings, budget) =
            (BlockModel::new(mip.clone(), blocks), Settings::default(), Budget::unlimited());
        [model.strengthen(&settings, &budget, |_| {}), model.solve(&settings, &budget, |_| {})]
            .map(|end| end.map(|end| end.status))
    };
    assert_eq!(run(vec![vec![0]]), [Ok(Status::Unbounded), Ok(Status::Unbounded)]);
    for blocks in [vec![vec![1]], vec![vec![0], vec![0]]] {
        assert!(run(blocks).iter().all(|end| matches!(end, Err(Error::Invalid(_)))));
    }
}
