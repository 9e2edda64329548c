//! Output files: tried before the work starts, and replaced in one step when it ends.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::console;

/// An output path that cannot be used, which is the user's to mend.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {}: {cause}", path.display())]
pub struct Unwritable {
    path: PathBuf,
    cause: String,
}

/// A path that could be written a moment ago.
pub struct Destination {
    path: PathBuf,
}

impl Destination {
    /// Claims the paths that are given. None may be one of `inputs`, or be given twice.
    pub fn claim_all<const N: usize>(
        paths: [&Option<PathBuf>; N],
        inputs: &[&Path],
    ) -> Result<[Option<Self>; N], Unwritable> {
        let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let mut destinations = [const { None }; N];
        for (destination, path) in destinations.iter_mut().zip(paths) {
            let Some(path) = path else { continue };
            let refusal = |cause: String| Unwritable { path: path.clone(), cause };
            let target = saved_text::writable(path).map_err(|error| refusal(error.to_string()))?;
            if target.as_ref().is_some_and(|target| taken.contains(target)) {
                return Err(refusal("this command already uses that file".into()));
            }
            taken.extend(target);
            *destination = Some(Self { path: path.clone() });
        }
        Ok(destinations)
    }

    /// Tells the user that the file was left as it was, so that an old one is not taken for the result.
    pub fn skip(&self) {
        console::note(format_args!("there is no solution, so {} is not written", self.path.display()));
    }

    /// The path as it was given.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Replaces the file.
    pub fn write(&self, text: &str) -> Result<()> {
        saved_text::write(&self.path, text.as_bytes())
            .with_context(|| format!("cannot write {}", self.path.display()))
    }
}
