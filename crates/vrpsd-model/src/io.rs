//! Instance and solution files.
//!
//! The kind of an instance file is told from its content, and each kind brings the conventions of its
//! benchmark set, which [`ReadOptions`] can override.
//!
//! ```
//! use vrpsd_model::io::{Format, ReadOptions, parse_instance};
//!
//! let stops = "name,x,y,demand\nDepot,0,0,0\nBakery,3,4,7\n";
//! let mut options = ReadOptions::default();
//! options.capacity = Some(10.0);
//! let file = parse_instance(stops.as_bytes(), "stops.csv", &options)?;
//! assert_eq!(file.format, Format::Csv);
//! assert_eq!(file.instance.label(1), Some("Bakery"));
//! assert_eq!(file.instance.distance(0, 1), 5.0);
//! # Ok::<(), vrpsd_model::io::ReadError>(())
//! ```

mod arrays;
mod draft;
mod error;
mod jabali;
mod keywords;
mod matrix;
mod metrics;
mod sheet;
mod sol;
mod stops;
mod svrp;
mod tokens;
mod vrplib;

use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

pub use arrays::Arrays;
pub use error::ReadError;
pub use sol::{SolutionFile, parse_solution, read_solution, write_solution};
pub use svrp::{NotSvrp, write_svrp};

use saved_text::Text;

use crate::{DemandLaw, Fleet, Instance, Recourse};
use error::refuse;

/// The largest file that is read. A full matrix of the largest instance fits.
pub const MAX_FILE_BYTES: u64 = 512 << 20;

/// The kinds of instance file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// The files of Parada et al.: normal demands with variance = mean, rounded distances, a fixed fleet.
    Svrp,
    /// VRPLIB and TSPLIB: Poisson demands in their greatest common unit, rounded distances, a free fleet.
    Vrplib,
    /// The files of Jabali et al.: normal demands with given deviations, and a fixed fleet.
    Jabali,
    /// A table of stops: normal demands and a free fleet.
    Csv,
    /// No file, but [`Arrays`]: normal demands and a free fleet.
    Arrays,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Svrp => "svrp",
            Self::Vrplib => "vrplib",
            Self::Jabali => "jabali",
            Self::Csv => "csv",
            Self::Arrays => "arrays",
        })
    }
}

/// What is done to each distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rounding {
    /// To the nearest integer, halves up.
    Nearest,
    /// Up to the next integer.
    Up,
    /// Nothing.
    None,
    /// Down to the next integer.
    Down,
}

impl fmt::Display for Rounding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Nearest => "nearest",
            Self::Up => "up",
            Self::Down => "down",
            Self::None => "none",
        })
    }
}

/// Departures from what a file says and from the conventions of its [`Format`].
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The demand law.
    pub law: Option<DemandLaw>,
    /// The number of routes.
    pub fleet: Option<Fleet>,
    /// The rounding of distances.
    pub rounding: Option<Rounding>,
    /// The capacity, in the file's units. A table of stops needs it.
    pub capacity: Option<f64>,
    /// A file with the distance matrix of a table of stops.
    pub distances: Option<PathBuf>,
    /// A file with the past demands of a table of stops. Unless `law` says otherwise, each day is a scenario.
    pub history: Option<PathBuf>,
    /// The name of the depot in a table of stops.
    pub depot: Option<String>,
    /// The recourse policy.
    pub recourse: Option<Recourse>,
    /// The cost of each vehicle used.
    pub vehicle_cost: Option<f64>,
    /// The limit on a route's planned length. Infinity lifts a file's limit.
    pub max_length: Option<f64>,
    /// What every stop adds to that length.
    pub service_time: Option<f64>,
    /// Files that are held in memory, by the paths that stand for them.
    pub contents: HashMap<PathBuf, Vec<u8>>,
}

impl ReadOptions {
    fn text(&self, path: &Path) -> Result<Text, saved_text::Error> {
        self.contents.get(path).map_or_else(|| Text::read(path, MAX_FILE_BYTES), |bytes| Text::decode(bytes))
    }
}

/// An instance, and how it was read.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InstanceFile {
    /// The instance.
    pub instance: Instance,
    /// The kind of file.
    pub format: Format,
    /// The rounding that was applied.
    pub rounding: Rounding,
    /// The file's demands and capacity were divided by this.
    pub demand_divisor: f64,
    /// What a user should know about the reading, one sentence each.
    pub notes: Vec<String>,
}

/// Reads an instance file of any [`Format`].
pub fn read_instance(path: impl AsRef<Path>, options: &ReadOptions) -> Result<InstanceFile, ReadError> {
    let path = path.as_ref();
    with_text(options.text(path), path, |text| parse(text, path, options))
}

/// Like [`read_instance`], for the content of a file. `path` only names the instance and its errors.
pub fn parse_instance(
    bytes: &[u8],
    path: impl AsRef<Path>,
    options: &ReadOptions,
) -> Result<InstanceFile, ReadError> {
    let path = path.as_ref();
    with_text(Text::decode(bytes), path, |text| parse(text, path, options))
}

/// Runs a parser on decoded text, and puts the file's name on whatever goes wrong.
fn with_text<T>(
    text: Result<Text, saved_text::Error>,
    path: &Path,
    parser: impl FnOnce(&Text) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let parsed = match text {
        Ok(text) if text.content.trim().is_empty() => Err(ReadError::new(None, "the file is empty")),
        Ok(text) => parser(&text),
        Err(error) => Err(ReadError::new(None, format!("the file {error}"))),
    };
    parsed.map_err(|error| error.in_file(path))
}

/// Reads a file that goes with a table of stops.
fn read_beside<T>(
    path: &Path,
    options: &ReadOptions,
    notes: &mut Vec<String>,
    parser: impl FnOnce(&str, &mut Vec<String>) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    with_text(options.text(path), path, |text| {
        notes.extend(text.doubt.iter().map(|doubt| format!("{} {doubt}", path.display())));
        parser(&text.content, notes)
    })
}

fn parse(decoded: &Text, path: &Path, options: &ReadOptions) -> Result<InstanceFile, ReadError> {
    let text = decoded.content.as_str();
    let mut draft = if keywords::recognises(text) {
        vrplib::parse(text, options)?
    } else if let Some(table) = stops::Table::find(text, options) {
        table.parse(options)?
    } else if jabali::recognises(text) {
        jabali::parse(text)?
    } else if keywords::opens_like_one(text) {
        vrplib::parse(text, options)?
    } else {
        return Err(unrecognised(text));
    };
    let for_tables = [
        (options.distances.is_some(), "a separate distance matrix (--distances)"),
        (options.history.is_some(), "a history of demands (--history)"),
        (options.depot.is_some(), "the name of a depot (--depot)"),
    ];
    if let Some((_, option)) = for_tables.iter().find(|option| option.0 && draft.format != Format::Csv) {
        refuse!(None, "{option} goes only with a CSV of stops");
    }
    draft.notes.extend(decoded.doubt.iter().map(|doubt| format!("the file {doubt}")));
    draft.finish(path, options)
}

fn unrecognised(text: &str) -> ReadError {
    let start = || tokens::lines(text, 1).take(20);
    if let Some((line, _)) = start().find(|(_, content)| content.to_uppercase().contains("READY TIME")) {
        return ReadError::new(line, "time windows are not supported");
    }
    let (line, content) = start().next().unwrap_or((1, ""));
    if content.to_uppercase().starts_with("ROUTE") {
        return ReadError::new(line, "this is a solution, not an instance");
    }
    let expected = "expected VRPLIB keywords such as DIMENSION, the vertex count of a Jabali file, or a CSV \
                    header such as `name,x,y,demand`";
    ReadError::new(line, format!("unknown kind of file: {expected}"))
}
