//! The figures of a study. One for which the study has no runs is absent.

use command_kit::console::counted;

use super::axis::Axis;
use super::chart::{Chart, Curve, staircase};
use crate::record::Record;
use crate::results::{Group, Results};
use crate::statistics::{SHORTEST_TIME, cumulative, maximum};
use crate::variant::Variant::{self, Benders, Corner, CornerExplicit, Lagrange, Parada};

pub struct Figure {
    /// The stem of its file.
    pub name: String,
    pub chart: Chart,
}

/// For each method, the values of the instances that it reaches, out of `total`.
struct Samples {
    total: usize,
    values: Vec<(Variant, Vec<f64>)>,
}

impl Samples {
    /// `measure` sees a record, and the records of all the methods on its instance.
    fn new(rows: &[Vec<&Record>], measure: impl Fn(&Record, &[&Record]) -> Option<f64>) -> Self {
        let methods = rows.first().into_iter().flatten().map(|record| record.run.method).enumerate();
        let values = |index: usize| rows.iter().filter_map(|row| measure(row[index], row)).collect();
        Self { total: rows.len(), values: methods.map(|(index, method)| (method, values(index))).collect() }
    }

    fn range(&self) -> Option<(f64, f64)> {
        range(self.values.iter().flat_map(|(_, values)| values).copied())
    }

    fn profile(self, name: &str, title: &str, group: Group, x: Axis) -> Figure {
        let curve = |(method, values): (Variant, Vec<f64>)| {
            let steps = std::iter::once((x.low(), 0.0)).chain(cumulative(values, self.total));
            Curve { method, points: staircase(steps, x.high()) }
        };
        let curves = self.values.into_iter().map(curve).collect();
        let title = format!("{title}, {} ({})", group.label(), counted(self.total, "instance"));
        let chart = Chart { title, x, y: Axis::linear("Instances (%)", 0.0, 100.0), curves };
        Figure { name: format!("{name}-{}", group.label().replace(' ', "-")), chart }
    }
}

fn range(values: impl Iterator<Item = f64> + Clone) -> Option<(f64, f64)> {
    values.clone().reduce(f64::min).zip(maximum(values))
}

fn solve_time(record: &Record) -> Option<f64> {
    record.is_solved().then(|| record.outcome.seconds.max(SHORTEST_TIME))
}

/// Up to the limit, unless no run met it: then the rest would be empty.
fn time_axis(results: &Results, (low, high): (f64, f64)) -> Axis {
    if results.records.values().all(Record::is_solved) {
        return Axis::logarithmic("Seconds", low, high);
    }
    let end = high.max(results.study.settings.time_limit);
    Axis::logarithmic("Seconds", low, end).ending_at(end)
}

pub fn gap_profile(results: &Results, group: Group) -> Option<Figure> {
    let mut rows = results.side_by_side(&results.methods(), group);
    rows.retain(|row| results.optimum(row[0]).is_some());
    let samples = Samples::new(&rows, |record, _| results.root_gap(record));
    let x = Axis::linear("Gap left by the root loop (%)", 0.0, samples.range()?.1.max(0.1));
    Some(samples.profile("gap", "Root gap", group, x))
}

pub fn time_profile(results: &Results, group: Group) -> Option<Figure> {
    let samples =
        Samples::new(&results.side_by_side(&results.methods(), group), |record, _| solve_time(record));
    let x = time_axis(results, samples.range()?);
    Some(samples.profile("time", "Time to optimality", group, x))
}

pub fn node_profile(results: &Results, group: Group) -> Option<Figure> {
    let nodes =
        |record: &Record, _: &[&Record]| record.is_solved().then(|| record.outcome.nodes.max(1) as f64);
    let samples = Samples::new(&results.side_by_side(&results.methods(), group), nodes);
    let x = Axis::logarithmic("Nodes", 1.0, samples.range()?.1);
    Some(samples.profile("nodes", "Nodes to optimality", group, x))
}

/// Dolan and Moré's profile: each time over the best time on its instance. The halves leave
/// `auto` out, since as the fastest nearly everywhere it would hide how the others rank.
pub fn ratio_profile(results: &Results, group: Group) -> Option<Figure> {
    let mut methods = results.methods();
    methods.retain(|&method| group == Group::All || method != Variant::Auto);
    if methods.len() < 2 {
        return None;
    }
    let samples = Samples::new(&results.side_by_side(&methods, group), |record, rivals| {
        Some(solve_time(record)? / rivals.iter().filter_map(|rival| solve_time(rival)).reduce(f64::min)?)
    });
    let x = Axis::logarithmic("Time over the fastest method's", 1.0, samples.range()?.1);
    Some(samples.profile("ratio", "Performance ratio", group, x))
}

pub fn algorithm_4(results: &Results) -> Option<Figure> {
    let rows = results.side_by_side(&[Corner, CornerExplicit], Group::Large);
    let samples = Samples::new(&rows, |record, _| Some(record.outcome.root_seconds?.max(SHORTEST_TIME)));
    let x = time_axis(results, samples.range()?);
    Some(samples.profile("algorithm4", "Root time", Group::Large, x))
}

/// The instance most like the one that the paper draws, of those on which `corner` made cuts.
fn showcase(results: &Results) -> Option<&str> {
    let records =
        results.of(Corner, Group::All).into_iter().filter(|record| !record.outcome.separations.is_empty());
    let names = records.map(|record| record.run.instance.as_str());
    names.min_by_key(|&name| results.study.instances[name].entry.distance_from_showcase())
}

/// One curve for each of the methods that has points on the showcase.
fn showcase_curves(
    results: &Results,
    methods: &[Variant],
    points: impl Fn(&Record) -> Vec<(f64, f64)>,
) -> Option<(String, Vec<Curve>)> {
    let instance = showcase(results)?;
    let records = methods.iter().filter_map(|&method| results.record(instance, method));
    let curves = records.map(|record| Curve { method: record.run.method, points: points(record) });
    Some((instance.to_owned(), curves.filter(|curve| !curve.points.is_empty()).collect()))
}

fn points(curves: &[Curve]) -> impl Iterator<Item = (f64, f64)> + Clone {
    curves.iter().flat_map(|curve| curve.points.iter().copied())
}

pub fn convergence(results: &Results) -> Option<Figure> {
    let trace = |record: &Record| {
        record.outcome.root_trace.iter().map(|&(t, bound)| (t.max(SHORTEST_TIME), bound)).collect()
    };
    let (instance, mut curves) = showcase_curves(results, &[Parada, Benders, Lagrange, Corner], trace)?;
    let x = time_axis(results, range(points(&curves).map(|point| point.0))?);

    // The first LPs lie far below, and would squeeze the part in which the methods differ.
    let (lowest_end, high) = range(curves.iter().filter_map(|curve| Some(curve.points.last()?.1)))?;
    let low = (lowest_end - (high - lowest_end).max(0.01 * high))
        .max(range(points(&curves).map(|point| point.1))?.0);
    let y = Axis::linear("Lower bound", low, high);
    for curve in &mut curves {
        let hidden = curve.points.iter().take_while(|point| point.1 < y.low()).count();
        let entry =
            (hidden > 0).then(|| curve.points.get(hidden)).flatten().map(|&(time, _)| (time, y.low()));
        curve.points = staircase(entry.into_iter().chain(curve.points.drain(hidden..)), x.high());
    }
    Some(Figure {
        name: "convergence".into(),
        chart: Chart { title: format!("Root bound on {instance}"), x, y, curves },
    })
}

/// The cuts of the root loop in their order, each with one of its measures.
fn by_cut(
    results: &Results,
    methods: &[Variant],
    measure: fn(&(f64, u64)) -> f64,
) -> Option<(String, Vec<Curve>, Axis)> {
    let series =
        |record: &Record| (1..).map(f64::from).zip(record.outcome.separations.iter().map(measure)).collect();
    let (instance, curves) = showcase_curves(results, methods, series)?;
    // Up to six, the ticks would be fractions of a cut.
    let x = Axis::linear("Cut", 0.0, maximum(points(&curves).map(|point| point.0))?.max(6.0));
    Some((instance, curves, x))
}

pub fn separation_time(results: &Results) -> Option<Figure> {
    let (instance, curves, x) = by_cut(results, &[Benders, Corner], |cut| (1e3 * cut.0).max(0.1))?;
    let (low, high) = range(points(&curves).map(|point| point.1))?;
    let y = Axis::logarithmic("Milliseconds", low, high);
    let chart = Chart { title: format!("Time for each cut on {instance}"), x, y, curves };
    Some(Figure { name: "separation-time".into(), chart })
}

pub fn separation_rays(results: &Results) -> Option<Figure> {
    let (instance, curves, x) = by_cut(results, &[Corner], |cut| cut.1 as f64)?;
    let y = Axis::linear(
        "Ray inequalities generated",
        0.0,
        maximum(points(&curves).map(|point| point.1))?.max(6.0),
    );
    let total: f64 = points(&curves).map(|point| point.1).sum();
    let chart = Chart { title: format!("Rays for each cut on {instance} ({total} in all)"), x, y, curves };
    Some(Figure { name: "separation-rays".into(), chart })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{results, solved, unsolved};

    #[test]
    fn a_ratio_profile_matches_a_hand_calculation() {
        let results = results([
            solved("a", Parada, 1.0),
            solved("a", Corner, 4.0),
            unsolved("b", Parada),
            solved("b", Corner, 30.0),
        ]);
        let curves = ratio_profile(&results, Group::Large).unwrap().chart.curves;
        assert_eq!((curves[0].method, curves[1].method), (Parada, Corner));
        assert_eq!(curves[0].points, [(1.0, 0.0), (1.0, 0.0), (1.0, 50.0), (5.0, 50.0)]);
        assert_eq!(curves[1].points[2..], [(1.0, 50.0), (4.0, 50.0), (4.0, 100.0), (5.0, 100.0)]);
    }

    #[test]
    fn a_gap_profile_leaves_out_instances_with_no_proven_optimum() {
        let results = results([solved("a", Corner, 1.0), unsolved("b", Corner)]);
        let chart = gap_profile(&results, Group::Large).unwrap().chart;
        assert_eq!(chart.title, "Root gap, large k (1 instance)");
        assert!(chart.curves[0].points.contains(&(2.0, 100.0)));
        assert!(time_profile(&results, Group::Small).is_none());
    }
}
