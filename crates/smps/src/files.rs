//! The three files of a problem, and finding two of them from the third.

use std::path::{Path, PathBuf};

use mip_files::without_gz;

use crate::Error;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Core,
    Time,
    Stoch,
}

impl Kind {
    fn of(path: &Path) -> Option<Self> {
        match without_gz(path).extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "cor" | "core" | "mps" => Some(Self::Core),
            "tim" | "time" => Some(Self::Time),
            "sto" | "stoc" | "stoch" => Some(Self::Stoch),
            _ => None,
        }
    }

    fn description(self) -> &'static str {
        match self {
            Self::Core => "core file (.cor)",
            Self::Time => "time file (.tim)",
            Self::Stoch => "stoch file (.sto)",
        }
    }
}

/// The paths of an SMPS problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Files {
    /// The core file.
    pub core: PathBuf,
    /// The time file.
    pub time: PathBuf,
    /// The stoch file.
    pub stoch: PathBuf,
}

impl Files {
    /// Completes one, two or three paths. Three are taken as core, time and stoch, unless their extensions
    /// give another order. A lone `.smps` file lists them, one on each line.
    ///
    /// A missing file is looked for beside the others. It has the same name as one of them, or else the
    /// longest name that starts theirs, so `storm-125.sto` finds `storm.cor`; or else it is the only one whose
    /// name goes on from theirs.
    pub fn find(paths: &[PathBuf]) -> Result<Self, Error> {
        match paths {
            [list] if list.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("smps")) => {
                Self::complete(&listed(list)?)
            }
            _ => Self::complete(paths),
        }
    }

    fn complete(paths: &[PathBuf]) -> Result<Self, Error> {
        let given = |kind| paths.iter().find(|path| Kind::of(path) == Some(kind)).cloned();
        match (paths, [Kind::Core, Kind::Time, Kind::Stoch].map(given)) {
            (_, [Some(core), Some(time), Some(stoch)]) => return Ok(Self { core, time, stoch }),
            ([core, time, stoch], _) => {
                return Ok(Self { core: core.clone(), time: time.clone(), stoch: stoch.clone() });
            }
            _ => {}
        }
        for path in paths {
            std::fs::metadata(path).map_err(|error| unreadable(path, &error))?;
            if Kind::of(path).and_then(given).as_ref() != Some(path) {
                let cause =
                    "expected at most one each of .cor, .tim and .sto, or else all three files".into();
                return Err(Error::File { path: path.clone(), cause });
            }
        }
        let anchor = paths.iter().max_by_key(|path| stem(path).len()).cloned().unwrap_or_default();
        let find = |kind| given(kind).map_or_else(|| sibling(&anchor, kind), Ok);
        Ok(Self { core: find(Kind::Core)?, time: find(Kind::Time)?, stoch: find(Kind::Stoch)? })
    }
}

pub(crate) fn read(path: &Path) -> Result<String, Error> {
    mip_files::read_text(path).map_err(|error| Error::File { path: error.path, cause: error.cause })
}

/// The paths in a `.smps` file, which are relative to its folder.
fn listed(list: &Path) -> Result<Vec<PathBuf>, Error> {
    let (text, mut paths) = (read(list)?, Vec::new());
    for (name, line) in text.lines().map(str::trim).zip(1..) {
        if name.is_empty() || name.starts_with(['*', '#']) {
            continue;
        }
        let path = list.with_file_name(name);
        if paths.len() == 3 || !path.is_file() {
            let fault = if paths.len() == 3 { "is a fourth name" } else { "is not a file" };
            let cause =
                format!("expected the core, time and stoch files, but {} {fault}", mip_files::quoted(name));
            return Err(Error::Line { path: list.into(), line, cause });
        }
        paths.push(path);
    }
    if paths.is_empty() {
        Err(Error::File { path: list.into(), cause: "it lists no files".into() })
    } else {
        Ok(paths)
    }
}

fn unreadable(path: &Path, error: &std::io::Error) -> Error {
    Error::File { path: path.into(), cause: format!("it cannot be read: {error}") }
}

fn stem(path: &Path) -> String {
    without_gz(path).file_stem().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Whether `long` is `short`, or goes on from it after a separator.
fn extends(long: &str, short: &str) -> bool {
    long.strip_prefix(short).is_some_and(|rest| !rest.starts_with(char::is_alphanumeric))
}

fn sibling(anchor: &Path, kind: Kind) -> Result<PathBuf, Error> {
    let folder = anchor.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = folder.read_dir().map_err(|error| unreadable(folder, &error))?;
    let mut matches: Vec<PathBuf> =
        entries.flatten().map(|entry| anchor.with_file_name(entry.file_name())).collect();
    matches.retain(|path| Kind::of(path) == Some(kind));
    matches.sort();
    let name = stem(anchor);
    match matches.iter().map(|path| stem(path)).filter(|stem| extends(&name, stem)).max_by_key(String::len) {
        Some(longest) => matches.retain(|path| stem(path) == longest),
        None => matches.retain(|path| extends(&stem(path), &name)),
    }
    let wanted = kind.description();
    let cause = match &matches[..] {
        [only] => return Ok(only.clone()),
        [] => format!("there is no matching {wanted} beside it; name all three files"),
        several => {
            let names: Vec<_> = several.iter().filter_map(|path| path.file_name()?.to_str()).collect();
            format!("more than one {wanted} matches: {}; name one of them", names.join(", "))
        }
    };
    Err(Error::File { path: anchor.into(), cause })
}
