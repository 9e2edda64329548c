//! The one error of all readers.

use std::path::{Path, PathBuf};

/// Why a file was refused. It is shown as `file:line: cause`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}{}: {cause}", self.file().display(), line.map(|line| format!(":{line}")).unwrap_or_default())]
pub struct ReadError {
    file: Option<PathBuf>,
    line: Option<usize>,
    cause: String,
}

impl ReadError {
    pub(super) fn new(line: impl Into<Option<usize>>, cause: impl Into<String>) -> Self {
        Self { file: None, line: line.into(), cause: cause.into() }
    }

    /// Names the file, unless the error already comes from another one.
    pub(super) fn in_file(mut self, path: &Path) -> Self {
        self.file.get_or_insert_with(|| path.to_owned());
        self
    }

    /// The file at fault.
    pub fn file(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new(""))
    }

    /// The line at fault, counted from 1, unless the fault is in the file as a whole.
    pub fn line(&self) -> Option<usize> {
        self.line
    }

    /// What is wrong.
    pub fn cause(&self) -> &str {
        &self.cause
    }
}

/// Returns a [`ReadError`] for a line (or `None`) with a formatted cause.
macro_rules! refuse {
    ($line:expr, $($cause:tt)+) => {
        return Err($crate::io::ReadError::new($line, format!($($cause)+)))
    };
}
pub(super) use refuse;

/// A piece of a file, quoted for a message: short, and harmless on a terminal.
pub(super) fn quoted(text: &str) -> String {
    const SHOWN: usize = 40;
    let shown: String = text.chars().take(SHOWN).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(SHOWN).is_some() { "…" } else { "" })
}

/// The first few distinct pieces that are not empty, quoted, if there are any.
pub(super) fn listed<'a>(pieces: impl IntoIterator<Item = &'a str>) -> Option<String> {
    const SHOWN: usize = 5;
    let mut seen = std::collections::HashSet::new();
    let distinct: Vec<&str> =
        pieces.into_iter().filter(|piece| !piece.is_empty() && seen.insert(*piece)).collect();
    let shown =
        distinct.iter().take(SHOWN).map(|piece| quoted(piece)).reduce(|list, next| list + ", " + &next)?;
    Some(if distinct.len() > SHOWN { format!("{shown} and {} more", distinct.len() - SHOWN) } else { shown })
}

/// A name from a file, on one line and without the characters that terminals and XML choke on.
pub(super) fn one_line(text: &str) -> String {
    let words = text
        .split(|c: char| c.is_whitespace() || c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'))
        .filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join(" ")
}
