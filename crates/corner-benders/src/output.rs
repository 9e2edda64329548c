//! What the subcommands' reports share.

use std::fmt::{self, Display};
use std::io::{IsTerminal, stderr};

use command_kit::{ProgressTable, console};
use corner_cuts::{Budget, Progress, Status};
use serde::{Serialize, Serializer};

/// The version of the JSON object. Keys may be added without raising it.
pub const FORMAT_VERSION: u32 = 1;

/// Prints a report as JSON or as text.
pub fn print(report: &(impl Serialize + Display), json: bool) -> anyhow::Result<()> {
    console::print(&if json { serde_json::to_string_pretty(report)? + "\n" } else { report.to_string() })
}

/// An observer that shows a terminal the progress of a long solve.
pub fn progress(maximises: bool, budget: &Budget) -> impl FnMut(&Progress) {
    let mut table = ProgressTable::new(stderr().is_terminal().then_some(0.5));
    move |state| {
        let values = [Some(state.bound), state.objective].map(|value| in_own_sense(maximises, value));
        let counts =
            [("rounds", state.rounds as u64), ("nodes", state.nodes), ("cuts", state.cuts.total() as u64)];
        table.update(budget.elapsed().as_secs_f64(), values, &counts);
    }
}

pub fn warn(note: impl Display) {
    console::remark(format_args!("warning: {note}"));
}

/// A JSON object that keeps its order.
pub struct Named<'a, T>(pub Vec<(&'a str, T)>);

impl<T: Serialize + Copy> Serialize for Named<'_, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().copied())
    }
}

impl Named<'_, usize> {
    pub fn inline(&self) -> String {
        self.0.iter().map(|(name, count)| format!("{name} {count}")).collect::<Vec<_>>().join(", ")
    }
}

impl Named<'_, f64> {
    pub fn nonzeros(&self) -> impl Iterator<Item = (&str, f64)> {
        self.0.iter().copied().filter(|(_, value)| value.abs() > 1e-9)
    }

    pub fn write_nonzeros(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let width = self.nonzeros().map(|(name, _)| name.chars().count()).max().unwrap_or(0).min(40);
        self.nonzeros().try_for_each(|(name, value)| {
            writeln!(out, "  {:<width$}  {}", name.replace(char::is_control, "?"), console::number(value))
        })
    }
}

/// A finite value of the minimisation, with the sign that the file's objective gives it.
pub fn in_own_sense(maximises: bool, value: Option<f64>) -> Option<f64> {
    value.filter(|value| value.is_finite()).map(|value| if maximises { -value } else { value } + 0.0)
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Optimal => "optimal",
        Status::Infeasible => "infeasible",
        Status::Unbounded => "unbounded",
        Status::RootOnly => "root_only",
        Status::Stopped(stop) => command_kit::stop_name(stop),
        _ => "interrupted",
    }
}
