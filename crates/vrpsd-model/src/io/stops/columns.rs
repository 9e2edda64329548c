//! What the titles in a header row mean.

use crate::io::ReadError;
use crate::io::error::{listed, quoted, refuse};
use crate::io::sheet::Row;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Name,
    /// Stands in for a missing name.
    Stop,
    /// Stands in for that.
    Id,
    X,
    Y,
    Latitude,
    Longitude,
    Mean,
    Deviation,
    Variance,
    Service,
}

/// Titles in lower case, without punctuation or a unit in brackets.
const TITLES: [(Role, &str); 11] = [
    (Role::Name, "name stopname customername label"),
    (Role::Stop, "stop customer client location site"),
    (Role::Id, "id stopid customerid node no"),
    (Role::X, "x xcoord xcoordinate coordx easting"),
    (Role::Y, "y ycoord ycoordinate coordy northing"),
    (Role::Latitude, "lat latitude"),
    (Role::Longitude, "lon long lng longitude"),
    (
        Role::Mean,
        "demand mean meandemand demandmean expecteddemand averagedemand avgdemand quantity qty load",
    ),
    (
        Role::Deviation,
        "deviation sd std stdev stddev sigma standarddeviation stddeviation demanddeviation demandsd demandstd \
         demandstdev demandstddev sddemand stddemand",
    ),
    (Role::Variance, "variance var demandvariance"),
    (Role::Service, "service servicetime serviceduration"),
];

const TIME_WINDOW_TITLES: &str = "ready readytime due duedate duetime earliest latest open opens close closes tw twstart twend twearly twlate deadline";

fn normalised(title: &str) -> String {
    let without_unit = title.split(['(', '[']).next().unwrap_or_default();
    without_unit.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The runs of letters in a text, in lower case.
pub(super) fn words(text: &str) -> Vec<String> {
    text.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

/// Whether a row or column with this name sums up the others.
pub(super) fn is_summary(name: &str) -> bool {
    const WORDS: &str = "total totals totale totaal sum summe gesamt somme mean average avg";
    words(name).iter().any(|word| WORDS.split(' ').any(|known| known == word))
}

pub(super) fn role(title: &str) -> Option<Role> {
    let exactly = |title: &str| {
        TITLES.iter().find(|(_, titles)| titles.split(' ').any(|known| known == title)).map(|known| known.0)
    };
    let (plain, words) = (exactly(&normalised(title)), words(title));
    // `X (longitude)`, `gps_lat` and `Y [°]` are angles, whatever else they say.
    const FILLERS: &str =
        "x y coord coordinate gps wgs geo deg degrees decimal dd in n e stop customer location";
    let is_angle = |word: &str| exactly(word).filter(|role| matches!(role, Role::Latitude | Role::Longitude));
    let is_planar = matches!(plain, Some(Role::X | Role::Y));
    if !is_planar
        && !words.iter().all(|word| is_angle(word).is_some() || FILLERS.split(' ').any(|known| known == word))
    {
        return plain;
    }
    let has = |any: &[&str]| words.iter().any(|word| any.contains(&word.as_str()));
    let in_degrees = title.contains('°') || has(&["deg", "degrees", "wgs", "gps"]);
    words.iter().find_map(|word| is_angle(word)).or(
        match (in_degrees, has(&["x", "easting"]), has(&["y", "northing"])) {
            (true, true, false) => Some(Role::Longitude),
            (true, false, true) => Some(Role::Latitude),
            _ => plain,
        },
    )
}

/// The number of titles in a row that mean something.
pub(super) fn known_titles(row: &Row) -> usize {
    row.cells().filter(|cell| role(cell.text).is_some()).count()
}

/// The role of each column that has one.
pub(super) struct Columns(Vec<(Role, usize)>);

impl Columns {
    pub fn new(header: &Row, notes: &mut Vec<String>) -> Result<Self, ReadError> {
        let mut columns = Self(Vec::new());
        let mut ignored = Vec::new();
        for (column, title) in header.cells().map(|cell| cell.text).enumerate() {
            let plain = normalised(title);
            if plain.contains("window") || TIME_WINDOW_TITLES.split(' ').any(|known| known == plain) {
                refuse!(
                    header.line,
                    "time windows are not supported; remove the column {} to plan without",
                    quoted(title)
                );
            }
            match role(title).map(|role| (role, columns.get(role))) {
                Some((role, None)) => columns.0.push((role, column)),
                Some((role, Some(first))) if !matches!(role, Role::Stop | Role::Id | Role::Service) => {
                    let first = quoted(header.cell(first).text);
                    refuse!(header.line, "the columns {first} and {} mean the same; keep one", quoted(title));
                }
                _ => ignored.push(title),
            }
        }
        if columns.get(Role::Deviation).and(columns.get(Role::Variance)).is_some() {
            refuse!(header.line, "there are columns for both the deviation and the variance; keep one");
        }
        notes.extend(listed(ignored).map(|titles| format!("ignored columns: {titles}")));
        Ok(columns)
    }

    pub fn get(&self, role: Role) -> Option<usize> {
        self.0.iter().find(|&&(other, _)| other == role).map(|&(_, column)| column)
    }
}
