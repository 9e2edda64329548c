//! The progress table on standard error.

use crate::console::{number, remark};

/// A better solution is shown after this many seconds at the earliest.
const NEWS_INTERVAL: f64 = 0.1;

/// A table that shows a row for a better solution, and otherwise ever more rarely.
pub struct ProgressTable {
    /// When the next row is due, if any is ever shown.
    due: Option<f64>,
    /// The time and the incumbent of the last row.
    shown: Option<(f64, Option<f64>)>,
}

impl ProgressTable {
    /// A table whose first row comes after this many seconds, or never.
    pub fn new(due: Option<f64>) -> Self {
        Self { due, shown: None }
    }

    /// Shows the bound, the incumbent and some named counts, if a row is due.
    pub fn update(&mut self, seconds: f64, [bound, incumbent]: [Option<f64>; 2], counts: &[(&str, u64)]) {
        let is_news = self.shown.is_some_and(|(at, old)| old != incumbent && seconds >= at + NEWS_INTERVAL);
        if !is_news && self.due.is_none_or(|due| seconds < due) {
            return;
        }
        self.due = Some(seconds + (seconds / 10.0).clamp(0.5, 10.0));
        if self.shown.replace((seconds, incumbent)).is_none() {
            row(["time", "bound", "incumbent", "gap"], counts.iter().map(|(name, _)| name.to_string()));
        }
        let gap = bound.zip(incumbent).map(|(bound, best)| 100.0 * ((best - bound) / best).abs());
        let gap = gap.filter(|gap| gap.is_finite()).map_or("-".into(), |gap| format!("{gap:.3} %"));
        let [bound, incumbent] = [bound, incumbent].map(|value| value.map_or("-".into(), number));
        row(
            [&format!("{seconds:.2} s"), &bound, &incumbent, &gap],
            counts.iter().map(|(_, n)| n.to_string()),
        );
    }

    /// Makes the next row due at once, if the table was begun.
    pub fn finish(&mut self) {
        self.due = self.shown.map(|_| 0.0);
    }
}

fn row([time, bound, incumbent, gap]: [&str; 4], counts: impl Iterator<Item = String>) {
    let counts: String = counts.map(|count| format!(" {count:>8}")).collect();
    remark(format_args!("{time:>10} {bound:>16} {incumbent:>16} {gap:>10}{counts}"));
}
