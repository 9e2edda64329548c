//! Output files: tried before the work starts, and replaced in one step when it ends.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::console;

/// A path that could be written a moment ago.
pub struct Destination {
    path: PathBuf,
}

impl Destination {
    /// Claims the paths that are given. None may be one of `inputs`, or be given twice.
    pub fn claim_all<const N: usize>(
        paths: [&Option<PathBuf>; N],
        inputs: &[&Path],
    ) -> Result<[Option<Self>; N]> {
        let mut taken: Vec<PathBuf> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
        let mut destinations = [const { None }; N];
        for (destination, path) in destinations.iter_mut().zip(paths) {
            let Some(path) = path else { continue };
            let target =
                saved_text::writable(path).with_context(|| format!("cannot write {}", path.display()))?;
            if let Some(target) = target {
                ensure!(
                    !taken.contains(&target),
                    "cannot write {}: this command already uses that file",
                    path.display()
                );
                taken.push(target);
            }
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
