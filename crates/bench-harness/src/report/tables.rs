//! The tables of a study.

use std::collections::BTreeSet;

use super::published;
use super::table::{Table, header, number};
use crate::record::Record;
use crate::results::{Group, Results, column, solved_count};
use crate::statistics::{
    SHORTEST_TIME, TIME_SHIFT, maximum, mean, median, percentage, shifted_geometric_mean,
};
use crate::variant::Variant::{self, Benders, Corner, CornerExplicit};

/// The shifted geometric mean of the times.
pub fn typical_seconds(records: &[&Record]) -> Option<f64> {
    shifted_geometric_mean(records.iter().map(|record| record.charged_seconds()), TIME_SHIFT)
}

pub fn mean_root_seconds(records: &[&Record]) -> Option<f64> {
    mean(records.iter().map(|record| record.charged_root_seconds()))
}

pub fn mean_benders_cuts(records: &[&Record]) -> Option<f64> {
    mean(records.iter().map(|record| record.outcome.separations.len() as f64))
}

pub fn stopped_in_root(records: &[&Record]) -> usize {
    records.iter().filter(|record| !record.finished_root()).count()
}

/// The groups that have records. The whole is left out where it equals a half.
pub fn groups(results: &Results) -> Vec<Group> {
    let is_present =
        |group: &Group| results.records.values().any(|record| group.contains(results.class(record)));
    let halves: Vec<_> = Group::HALVES.into_iter().filter(is_present).collect();
    if halves.len() == 2 { vec![Group::All, Group::Small, Group::Large] } else { halves }
}

pub fn summary(results: &Results) -> Table {
    let mut rows = Vec::new();
    for group in groups(results) {
        for method in results.methods() {
            let records = results.of(method, group);
            if records.is_empty() {
                continue;
            }
            let times = || records.iter().map(|record| record.charged_seconds());
            rows.push(vec![
                group.label().to_owned(),
                method.to_string(),
                records.len().to_string(),
                solved_count(&records).to_string(),
                number(median(times()), 2),
                number(maximum(times()), 2),
                number(times().sum::<f64>(), 1),
                number(shifted_geometric_mean(times().map(|time| time.max(SHORTEST_TIME)), 0.0), 3),
                number(typical_seconds(&records), 2),
                number(mean_root_seconds(&records), 2),
                number(mean(records.iter().filter_map(|record| results.root_gap(record))), 2),
                number(records.iter().map(|record| record.outcome.cpu_seconds).sum::<f64>(), 1),
                number(maximum(records.iter().filter_map(|record| record.outcome.peak_memory_mb)), 0),
            ]);
        }
    }
    Table {
        name: "summary",
        title: "Summary",
        note: format!(
            "Wall times, with an unsolved run counted as the limit of {} s. GM is the geometric mean, and SGM the \
             same with a shift of {TIME_SHIFT} s. Root time and gap are means; the gap is over the runs that have a \
             root bound and a proven optimum. CPU is the total that the processes really used.",
            results.study.settings.time_limit
        ),
        header: header(
            "Group | Method | Runs | Solved | Median s | Slowest s | Total s | GM s | SGM s | Root s | Root gap % | \
             CPU s | Peak MB",
        ),
        rows,
    }
}

pub fn network_sizes(results: &Results) -> Table {
    let mut deviations = Vec::new();
    let mut rows = Vec::new();
    for size in &results.study.networks {
        let (nodes, arcs) = published::network(size.class).unzip();
        let mut row =
            [size.class.vertices, size.class.k, size.instances].map(|count| count.to_string()).to_vec();
        for (here, paper) in [(size.nodes, nodes), (size.arcs, arcs)] {
            let deviation = paper.map(|paper| 100.0 * (here / paper - 1.0));
            deviations.extend(deviation.map(f64::abs));
            row.extend([number(here, 1), number(paper, 0), number(deviation, 1)]);
        }
        rows.push(row);
    }
    let count: usize = results.study.networks.iter().map(|size| size.instances).sum();
    let largest =
        maximum(deviations).map(|most| format!(" The largest difference from the paper is {most:.1} %."));
    Table {
        name: "table1-network-sizes",
        title: "Table 1: the mean size of the q-route network",
        note: format!("Over the whole set of {count} instances, run or not.{}", largest.unwrap_or_default()),
        header: header(
            "Vertices | k | Instances | Nodes | Paper nodes | Nodes off % | Arcs | Paper arcs | Arcs off %",
        ),
        rows,
    }
}

pub fn solved(results: &Results) -> Table {
    let methods = results.methods();
    let runs = results.side_by_side(&methods, Group::All);
    let row = |(index, &method): (usize, &Variant)| {
        let (here, paper) = (solved_count(&column(&runs, index)), published::solved(method));
        vec![
            method.to_string(),
            here.to_string(),
            number(percentage(here, runs.len()), 1),
            paper.map(|count| count.to_string()).unwrap_or_default(),
            number(paper.and_then(|count| percentage(count, published::INSTANCES)), 1),
        ]
    };
    Table {
        name: "table2-solved",
        title: "Table 2: instances solved",
        note: format!(
            "Here out of {} within {} s; in the paper out of {} within an hour.",
            runs.len(),
            results.study.settings.time_limit,
            published::INSTANCES
        ),
        header: header("Method | Solved | Share % | Paper solved | Paper share %"),
        rows: methods.iter().enumerate().map(row).collect(),
    }
}

pub fn root_effort(results: &Results) -> Table {
    let methods: Vec<_> =
        results.methods().into_iter().filter(|method| [Benders, Corner].contains(method)).collect();
    Table {
        name: "table3-root-effort",
        title: "Table 3: Benders' cuts and root time",
        note: "Means. A root loop that the limit stopped counts as the limit, with the cuts it had by then."
            .into(),
        header: header("Group | Method | Runs | Stopped in root | Cuts | Paper cuts | Root s | Paper root s"),
        rows: rows_by_half(results, &methods, |group, method, records| {
            let (cuts, seconds) = published::root(method, group).unzip();
            vec![
                stopped_in_root(records).to_string(),
                number(mean_benders_cuts(records), 2),
                number(cuts, 2),
                number(mean_root_seconds(records), 2),
                number(seconds, 2),
            ]
        }),
    }
}

pub fn solved_at_root(results: &Results) -> Table {
    Table {
        name: "solved-at-root",
        title: "Instances solved at the root",
        note: "Solved with no branching. The paper's root node also has Gurobi's presolve and general cuts."
            .into(),
        header: header("Group | Method | Runs | At the root | Share % | Paper share %"),
        rows: rows_by_half(results, &results.methods(), |group, method, records| {
            let count =
                records.iter().filter(|record| record.is_solved() && record.outcome.nodes <= 1).count();
            let paper = published::solved_at_root(method, group);
            vec![count.to_string(), number(percentage(count, records.len()), 1), number(paper, 0)]
        }),
    }
}

/// A row for each half of the instances and each method, which opens with those and the runs.
fn rows_by_half(
    results: &Results,
    methods: &[Variant],
    cells: impl Fn(Group, Variant, &[&Record]) -> Vec<String>,
) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for group in Group::HALVES {
        let runs = results.side_by_side(methods, group);
        for (index, &method) in methods.iter().enumerate().filter(|_| !runs.is_empty()) {
            let opening = vec![group.label().to_owned(), method.to_string(), runs.len().to_string()];
            rows.push([opening, cells(group, method, &column(&runs, index))].concat());
        }
    }
    rows
}

pub fn algorithm_4(results: &Results) -> Table {
    let mut pairs = results.side_by_side(&[Corner, CornerExplicit], Group::All);
    pairs.retain(|pair| pair[0].finished_root());
    let sizes: BTreeSet<_> = pairs.iter().map(|pair| results.class(pair[0]).vertices).collect();
    let row = |vertices: usize| {
        let pairs: Vec<_> =
            pairs.iter().filter(|pair| results.class(pair[0]).vertices == vertices).cloned().collect();
        let [with, without] = [0, 1].map(|index| mean_root_seconds(&column(&pairs, index)));
        vec![
            vertices.to_string(),
            pairs.len().to_string(),
            number(with, 2),
            number(without, 2),
            stopped_in_root(&column(&pairs, 1)).to_string(),
            number(with.zip(without).map(|(with, without)| without / with.max(SHORTEST_TIME)), 2),
            number((vertices == 40).then_some(2.0), 0),
        ]
    };
    Table {
        name: "algorithm4",
        title: "The root loop with and without Algorithm 4",
        note:
            "Mean root time of `corner` on large k, where that loop ends within the limit. Without Algorithm 4, \
               each ray's cycle is summed in turn."
                .into(),
        header: header("Vertices | Runs | With s | Without s | Stopped without | Factor | Paper factor"),
        rows: sizes.into_iter().map(row).collect(),
    }
}

pub fn by_class(results: &Results) -> Table {
    let methods = results.methods();
    let mut runs = results.side_by_side(&methods, Group::All);
    runs.sort_by_key(|row| results.class(row[0]));
    let row = |runs: &[Vec<&Record>]| {
        let class = results.class(runs[0][0]);
        let mut row = [class.vertices, class.k, runs.len()].map(|count| count.to_string()).to_vec();
        for index in 0..methods.len() {
            let records = column(runs, index);
            row.extend([solved_count(&records).to_string(), number(typical_seconds(&records), 2)]);
        }
        row
    };
    let titles = methods.iter().flat_map(|method| [format!("{method} solved"), format!("{method} s")]);
    Table {
        name: "by-class",
        title: "Each size and k",
        note: "The instances solved, and the shifted geometric mean of the times.".into(),
        header: header("Vertices | k | Runs").into_iter().chain(titles).collect(),
        rows: runs.chunk_by(|a, b| results.class(a[0]) == results.class(b[0])).map(row).collect(),
    }
}

/// One row for each record, for a spreadsheet.
pub fn runs(results: &Results) -> Table {
    let row = |record: &Record| {
        let (class, outcome) = (results.class(record), &record.outcome);
        vec![
            record.run.instance.clone(),
            class.vertices.to_string(),
            class.k.to_string(),
            record.run.method.to_string(),
            outcome.status.to_string(),
            number(outcome.objective, 6),
            number(outcome.bound, 6),
            number(outcome.root_bound, 6),
            number(results.root_gap(record), 3),
            number(outcome.root_seconds, 3),
            number(outcome.seconds, 3),
            number(outcome.cpu_seconds, 3),
            number(outcome.peak_memory_mb, 0),
            outcome.nodes.to_string(),
            outcome.separations.len().to_string(),
        ]
    };
    Table {
        name: "runs",
        title: "Every run",
        note: String::new(),
        header: header(
            "instance | vertices | k | method | status | objective | bound | root_bound | root_gap | root_seconds | \
             seconds | cpu_seconds | peak_memory_mb | nodes | benders_cuts",
        ),
        rows: results.records.values().map(row).collect(),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixtures::{results, solved, unsolved};
    use crate::record::{Outcome, Status};

    #[test]
    fn the_summary_charges_an_early_crash_the_whole_limit() {
        let mut crash = unsolved("c", Corner);
        crash.outcome = Outcome { status: Status::Crashed, seconds: 0.1, ..Outcome::default() };
        let table = summary(&results([solved("a", Corner, 1.0), solved("b", Corner, 3.6), crash]));
        // 1 * 3.6 * 60 is 6 cubed; the cube root of 2 * 4.6 * 61 is 8.25; the roots took 0.5, 0.5 and 60.
        let expected = "large k,corner,3,2,3.60,60.00,64.6,6.000,7.25,20.33,2.00,0.0,";
        assert_eq!(table.rows.iter().map(|row| row.join(",")).collect::<Vec<_>>(), [expected]);
    }

    #[test]
    fn only_a_solved_run_counts_as_solved_at_the_root() {
        let mut records = [solved("a", Corner, 1.0), unsolved("b", Corner), solved("c", Corner, 1.0)];
        (records[0].outcome.nodes, records[1].outcome.nodes) = (1, 1);
        assert_eq!(solved_at_root(&results(records)).rows, [["large k", "corner", "3", "1", "33.3", "14"]]);
    }
}
