//! The commands' errors as Python's exceptions, with the same messages.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use vrpsd_model::io::ReadError;

/// A command's way of telling bad input from its own failure.
pub type IsBadInput = fn(&anyhow::Error) -> bool;

/// `OSError` for a file that cannot be opened, `ValueError` for other bad input, and `RuntimeError` for the rest.
pub fn exception(error: &anyhow::Error, is_bad_input: IsBadInput) -> PyErr {
    let message = format!("{error:#}");
    match unreadable_file(error).and_then(obstacle) {
        Some(kind) => io::Error::new(kind, message).into(),
        None if error.is::<command_kit::BadFlag>() || is_bad_input(error) => PyValueError::new_err(message),
        None => PyRuntimeError::new_err(message),
    }
}

/// The file that an error blames as a whole, and not for what it says.
fn unreadable_file(error: &anyhow::Error) -> Option<&Path> {
    if let Some(error) = error.downcast_ref::<ReadError>() {
        // Tables and arrays in memory have names too, which are no files.
        let is_unread = error.cause().starts_with("the file ") && error.cause() != "the file is empty";
        return is_unread.then(|| error.file());
    }
    match (error.downcast_ref::<mip_files::Error>(), error.downcast_ref()) {
        (Some(mip_files::Error { path, line: None, .. }), _) | (_, Some(smps::Error::File { path, .. })) => {
            Some(path)
        }
        _ => None,
    }
}

/// The readers keep only the text of the system's error, so the system is asked again.
fn obstacle(path: &Path) -> Option<ErrorKind> {
    match path.metadata() {
        Err(error) => Some(error.kind()),
        Ok(entry) if entry.is_dir() => Some(ErrorKind::IsADirectory),
        // Opening a pipe again would wait for a writer.
        Ok(entry) => entry.is_file().then(|| File::open(path).err())?.map(|error| error.kind()),
    }
}

/// Replaces a file in one step, gzipped if its name ends in `.gz`.
#[pyfunction]
pub fn save(py: Python, path: PathBuf, text: &str) -> io::Result<()> {
    py.detach(|| mip_files::save(&path, text)).map_err(|error| {
        let kind = saved_text::writable(&path).err().map_or(ErrorKind::Other, |error| error.kind());
        io::Error::new(kind, error.to_string())
    })
}
