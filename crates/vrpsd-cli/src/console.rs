//! The forms in which results are printed.

use std::fmt::Display;

use anyhow::Result;
pub use command_kit::console::{counted, note, print};
use serde::Serialize;

/// Raised only when a key is removed or changes its meaning.
const JSON_VERSION: u32 = 1;

/// One object on a line, with the version of the JSON format added.
pub fn json_line(report: &impl Serialize) -> Result<String> {
    #[derive(Serialize)]
    struct Versioned<T> {
        version: u32,
        #[serde(flatten)]
        report: T,
    }
    Ok(serde_json::to_string(&Versioned { version: JSON_VERSION, report })? + "\n")
}

/// One line of a report: a label, and a value aligned with the others.
pub fn field(label: &str, value: impl Display) -> String {
    format!("{label:<11}{value}\n")
}

/// A number to at most six decimals, without trailing zeros.
pub fn trimmed(value: f64) -> String {
    format!("{value:.6}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
