//! The methods in the order of their times, and which of them the sample can tell apart.

use super::table::{Table, header, number};
use super::tables::{groups, typical_seconds};
use crate::record::Record;
use crate::results::{Group, Results, column, solved_count};
use crate::statistics::{Estimate, RESAMPLES, SHORTEST_TIME, bootstrap, percentage};
use crate::variant::Variant;

/// Winning on every one of fewer instances happens by chance more than once in twenty times.
const FEWEST_INSTANCES: usize = 6;

/// One method against another, on the instances that all methods of the study have run.
pub struct Comparison {
    pub instances: usize,
    /// The second method's shifted geometric mean time over the first's.
    pub speedup: Estimate,
    /// The first method's share solved less the second's, in percentage points.
    more_solved: Estimate,
}

impl Comparison {
    pub fn new(results: &Results, group: Group, methods: [Variant; 2]) -> Option<Self> {
        let rows = results.side_by_side(&results.methods(), group);
        let of = |row: &Vec<&Record>, method| results.record(&row[0].run.instance, method);
        let pairs = rows.iter().map(|row| of(row, methods[0]).zip(of(row, methods[1])));
        let pairs: Vec<_> = pairs.collect::<Option<_>>()?;
        let measured = |drawn: &[(&Record, &Record)], measure: fn(&[&Record]) -> Option<f64>| {
            let (first, second): (Vec<_>, Vec<_>) = drawn.iter().copied().unzip();
            measure(&first).zip(measure(&second))
        };
        let speedup = bootstrap(&pairs, |drawn| {
            let (first, second) = measured(drawn, typical_seconds)?;
            Some(second.max(SHORTEST_TIME) / first.max(SHORTEST_TIME))
        })?;
        let more_solved = bootstrap(&pairs, |drawn| {
            let (first, second) = measured(drawn, |runs| percentage(solved_count(runs), runs.len()))?;
            Some(first - second)
        })?;
        Some(Self { instances: pairs.len(), speedup, more_solved })
    }

    pub fn tells_times_apart(&self) -> bool {
        self.excludes(self.speedup, 1.0)
    }

    fn excludes(&self, estimate: Estimate, equality: f64) -> bool {
        self.instances >= FEWEST_INSTANCES && !(estimate.low..=estimate.high).contains(&equality)
    }
}

/// Each method with its records, the fastest first. Empty unless there are methods to compare.
fn ranked(results: &Results, group: Group) -> Vec<(Variant, Vec<&Record>, Estimate)> {
    let methods = results.methods();
    let rows = results.side_by_side(&methods, group);
    let entry = |(index, &method)| {
        let records = column(&rows, index);
        bootstrap(&records, typical_seconds).map(|seconds| (method, records, seconds))
    };
    let mut ranked: Vec<_> =
        methods.iter().enumerate().filter(|_| methods.len() > 1).filter_map(entry).collect();
    ranked.sort_by(|a, b| a.2.value.total_cmp(&b.2.value));
    ranked
}

fn cells(estimate: Estimate, decimals: usize) -> [String; 3] {
    [estimate.value, estimate.low, estimate.high].map(|value| number(value, decimals))
}

pub fn ranking(results: &Results) -> Table {
    let mut rows = Vec::new();
    for group in groups(results) {
        let ranked = ranked(results, group);
        for (rank, (method, records, seconds)) in (1..).zip(&ranked) {
            let is_alike = |&other: &Variant| {
                other != *method
                    && Comparison::new(results, group, [*method, other])
                        .is_none_or(|it| !it.tells_times_apart())
            };
            let alike = ranked.iter().map(|other| other.0).filter(is_alike).map(|other| other.to_string());
            let mut row = vec![group.label().to_owned(), rank.to_string(), method.to_string()];
            row.extend([records.len(), solved_count(records)].map(|count| count.to_string()));
            row.extend(cells(*seconds, 2));
            row.push(alike.collect::<Vec<_>>().join(", "));
            rows.push(row);
        }
    }
    Table {
        name: "ranking",
        title: "Ranking",
        note: format!(
            "By the shifted geometric mean of the times, with its 95 % interval from {RESAMPLES} resamples of the \
             instances. Two methods are told apart if the interval of their ratio, on the same resamples, excludes 1. \
             That takes at least {FEWEST_INSTANCES} instances."
        ),
        header: header("Group | Rank | Method | Runs | Solved | SGM s | From | To | Not told apart from"),
        rows,
    }
}

pub fn differences(results: &Results) -> Table {
    let mut rows = Vec::new();
    for group in groups(results) {
        let methods: Vec<_> = ranked(results, group).into_iter().map(|entry| entry.0).collect();
        for (rank, &faster) in methods.iter().enumerate() {
            for &slower in &methods[rank + 1..] {
                let Some(pair) = Comparison::new(results, group, [faster, slower]) else { continue };
                let told = match (pair.tells_times_apart(), pair.excludes(pair.more_solved, 0.0)) {
                    (true, true) => "both",
                    (true, false) => "time",
                    (false, true) => "share solved",
                    (false, false) => "neither",
                };
                let names = [group.label().to_owned(), faster.to_string(), slower.to_string()];
                let row = [names, cells(pair.speedup, 2), cells(pair.more_solved, 0)].concat();
                rows.push([row, vec![told.to_owned()]].concat());
            }
        }
    }
    Table {
        name: "differences",
        title: "Each pair of methods",
        note: "The ratio of the shifted geometric mean times, and the lead in the share solved, in percentage points, \
               each with its 95 % interval from a paired bootstrap. An unsolved run counts as the limit, which \
               understates a ratio."
            .into(),
        header: header(
            "Group | Faster | Slower | Ratio | Ratio from | Ratio to | Lead | Lead from | Lead to | Told apart in",
        ),
        rows,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{results, solved};
    use crate::variant::Variant::{Corner, Lagrange, Parada};

    /// `parada` always takes a fifth longer than `corner`, and `lagrange` wins and loses by turns.
    fn study(instances: i32) -> Results {
        results((0..instances).flat_map(|i| {
            let factors = [(Corner, 1.0), (Parada, 1.2), (Lagrange, if i % 2 == 0 { 0.6 } else { 1.8 })];
            factors.map(|(method, factor)| solved(&i.to_string(), method, factor * 1.5_f64.powi(i)))
        }))
    }

    #[test]
    fn pairing_tells_a_small_steady_difference_from_a_large_erratic_one() {
        let rows = ranking(&study(8)).rows;
        let told: Vec<_> = rows.iter().map(|row| format!("{} {}: {}", row[1], row[2], row[8])).collect();
        assert_eq!(told, ["1 corner: lagrange", "2 lagrange: corner, parada", "3 parada: lagrange"]);
        let [corner_to, parada_from] = [&rows[0][7], &rows[2][6]].map(|cell| cell.parse::<f64>().unwrap());
        assert!(parada_from < corner_to, "the methods' own intervals overlap");
        assert_eq!(
            differences(&study(8)).rows[1].join(","),
            "large k,corner,parada,1.19,1.18,1.20,0,0,0,time"
        );
    }

    #[test]
    fn a_few_instances_tell_nothing_apart() {
        assert!(differences(&study(5)).rows.iter().all(|row| row[9] == "neither"));
    }
}
