//! What can be wrong with a file.

use std::path::{Path, PathBuf};

/// Something wrong at a line of a text.
#[derive(Debug, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct Fault {
    /// The line, counted from one.
    pub line: usize,
    /// What is wrong with it.
    pub cause: String,
}

impl Fault {
    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { path: path.into(), line: Some(self.line), cause: self.cause }
    }
}

/// Why a file cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}{}: {cause}", path.display(), line.map_or(String::new(), |line| format!(":{line}")))]
#[non_exhaustive]
pub struct Error {
    /// The file.
    pub path: PathBuf,
    /// The line, unless the file as a whole is at fault.
    pub line: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

/// Text from a file, made safe and short enough for a message.
pub fn quoted(text: &str) -> String {
    let shown: String = text.chars().take(60).map(|c| if c.is_control() { '?' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(60).is_some() { "…" } else { "" })
}
