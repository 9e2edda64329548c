//! The kernels of `corner`, on generated instances at the corners of the paper's Table 1 and beyond.

#![allow(missing_docs)] // Criterion's macros make public items.

use std::cell::LazyCell;
use std::time::Duration;

use corner_cuts::{Corner, Point};
use criterion::{BatchSize, Criterion, criterion_group, criterion_main};
use vrpsd_bc::workbench::{CornerSeparator, Separator, Workbench};
use vrpsd_bc::{Budget, Engine, Method, RayScan, Settings, solve};
use vrpsd_model::{Instance, generate};

/// Vertices and vehicles.
const SIZES: [(usize, usize); 5] = [(20, 2), (20, 7), (50, 2), (50, 7), (100, 12)];
/// The warm separations that are timed together.
const WARM_CUTS: usize = 5;

fn instance(vertices: usize, vehicles: usize) -> Instance {
    generate(vertices, vehicles, 0.9, 1).unwrap()
}

fn network_kernels(criterion: &mut Criterion) {
    for (vertices, vehicles) in SIZES {
        let instance = instance(vertices, vehicles);
        let mut bench = LazyCell::new(|| Workbench::new(&instance));
        let mut group = criterion.benchmark_group(format!("{vertices} vertices, k = {vehicles}"));
        // A disturbed α̂ violates rays on most edges, so every scan also builds its 100 rays.
        let mut scan = |name: &str, corner: &dyn Fn(&Workbench) -> Box<dyn Corner>| {
            let (mut corner, mut rays) = (LazyCell::new(|| corner(&bench)), Vec::new());
            group.bench_function(format!("rays/{name}"), |timer| {
                let alpha: Vec<f64> =
                    bench.alpha().iter().zip(0..).map(|(a, edge)| a - f64::from(edge % 3)).collect();
                let corner = &mut *corner;
                timer.iter(|| {
                    rays.clear();
                    corner.violated_rays(&alpha, 1.0, 1e-8, 100, &mut rays);
                });
            });
        };
        scan("stored", &|bench| Box::new(bench.explicit_corner()));
        let scans = [("cycles", RayScan::Cycles), ("arc list", RayScan::ArcList), ("sweep", RayScan::Sweep)];
        for (name, kind) in scans {
            scan(name, &|bench| Box::new(bench.corner(kind)));
        }
        for (name, kind) in scans {
            group.bench_function(format!("scan only/{name}"), |timer| {
                let mut corner = bench.corner(kind);
                timer.iter(|| corner.scan(bench.alpha(), 1.0)[0]);
            });
        }
        group.bench_function("network", |timer| {
            let bench = &*bench;
            timer.iter(|| bench.build_network());
        });
        group.bench_function("shortest-path tree", |timer| {
            let bench = &*bench;
            timer.iter(|| bench.corner(RayScan::Sweep));
        });
        group.bench_function("pricing", |timer| {
            let bench = &mut *bench;
            timer.iter(|| bench.price());
        });
    }
}

fn separate(separator: &mut CornerSeparator, points: &[Point]) {
    for point in points {
        separator.separate(&point.w, point.theta, &Budget::unlimited(), &mut Vec::new()).unwrap();
    }
}

fn linear_programs(criterion: &mut Criterion) {
    let instance = instance(30, 7);
    let bench = LazyCell::new(|| Workbench::new(&instance));
    let points = LazyCell::new(|| bench.candidates(1 + WARM_CUTS));
    for &engine in Engine::AVAILABLE {
        let mut group = criterion.benchmark_group(format!("30 vertices, k = 7, {engine}"));
        for (name, cuts) in [("cold", 0..1), ("5 warm", 1..1 + WARM_CUTS)] {
            group.bench_function(format!("SolveReversePolar/{name}"), |timer| {
                let prepare = || {
                    let mut separator = bench.separator(engine);
                    separate(&mut separator, &points[..cuts.start]);
                    (separator, &points[cuts.clone()])
                };
                timer.iter_batched_ref(
                    prepare,
                    |(separator, points)| separate(separator, points),
                    BatchSize::PerIteration,
                );
            });
        }
        group.bench_function("warm re-solve", |timer| {
            let mut lp = bench.master(engine);
            let basis = lp.basis();
            let used: Vec<usize> = (0..lp.column_count()).filter(|&edge| lp.values()[edge] > 0.1).collect();
            let mut edges = used.iter().cycle();
            timer.iter(|| {
                let edge = *edges.next().unwrap();
                let (lower, upper) = lp.column_bounds(edge);
                lp.set_basis(&basis);
                lp.set_column_bounds(edge, 0.0, 0.0);
                lp.solve(&Budget::unlimited()).unwrap();
                lp.set_column_bounds(edge, lower, upper);
            });
        });
    }
}

fn tree(criterion: &mut Criterion) {
    let instance = instance(20, 5);
    for (name, dense_tableau) in [("dense tableau", true), ("engine", false)] {
        let mut settings = Settings::new(Method::Parada);
        settings.paper.dense_tableau = dense_tableau;
        criterion.bench_function(&format!("20 vertices, k = 5/parada/{name}"), |timer| {
            timer.iter(|| solve(&instance, &settings, &Budget::unlimited(), |_| {}).unwrap());
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(500))
        .nresamples(2000);
    targets = network_kernels, linear_programs, tree
}
criterion_main!(benches);
