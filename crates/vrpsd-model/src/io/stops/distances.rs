//! The distance matrix that may come with a table of stops.

use super::Names;
use crate::io::ReadError;
use crate::io::error::{listed, quoted, refuse};
use crate::io::matrix::{Layout, Matrix};
use crate::io::sheet::{DELIMITERS, Locale, Row, is_numeric, rows};
use crate::io::tokens::{Quantity, Token};

/// A title may take this many rows.
const MAX_TITLE_ROWS: usize = 10;

/// Where things are in each row of distances.
struct Shape {
    /// The column of the distance to each stop.
    columns: Vec<usize>,
    /// The column of the row's name, if rows have names.
    name: Option<usize>,
}

/// Reads a square table, from rows to columns: bare numbers in the order of the stops, or with their names.
pub(super) fn parse(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<Matrix, ReadError> {
    let size = names.list.len();
    let delimiter = delimiter(text, size);
    // A title is a lone cell; a header of names has at least two, even when its corner is empty.
    let body = || {
        let is_title = |row: &Row| row.filled() < 2 && !is_numeric(row.cell(0).text);
        table(text, delimiter).skip_while(is_title).filter(|row| !row.cell(0).text.starts_with("# "))
    };
    let Some(first) = body().next() else { refuse!(None, "there is no table of distances") };
    let has_header = body().take(size + 1).count() > size
        || first.cells().filter(|cell| is_numeric(cell.text)).count() + 1 < size;
    let data = || body().skip(usize::from(has_header));
    let sample: Vec<Row> = data().take(MAX_TITLE_ROWS).collect();
    let mut shape = if has_header { headed(&first, &sample, names, notes)? } else { bare(&sample, names) };

    // The stop of each row.
    let (mut origins, mut seen, mut last_line) = (Vec::new(), vec![false; size], first.line);
    let mut by_column: Vec<usize> = (0..size).collect();
    by_column.sort_by_key(|&stop| shape.columns[stop]);
    let (titled, mut locale) = (if has_header { first.width() } else { 0 }, Locale::new(delimiter));
    for row in data() {
        if origins.len() == size {
            refuse!(row.line, "there are more rows of distances than the {size} stops");
        }
        let is_distance = |&column: &usize| is_numeric(row.cell(column).text) && Some(column) != shape.name;
        let beyond = (shape.columns[by_column[size - 1]] + 1).max(titled)..row.width();
        let (within, further) = (
            shape.columns.iter().filter(|&&at| at < row.width()).count(),
            beyond.filter(is_distance).count(),
        );
        // The last entry of the diagonal may be left empty, like the others.
        if within + 1 < size || further > 0 {
            refuse!(row.line, "expected {size} distances, one for each stop, but found {}", within + further);
        }
        let from =
            shape.name.map_or(Ok(by_column[origins.len()]), |at| claim(names, row.cell(at), &mut seen))?;
        shape.columns.iter().for_each(|&at| locale.observe(row.cell(at), Quantity::DISTANCE));
        (seen[from], last_line) = (true, row.line);
        origins.push(from);
    }
    if let Some(stop) = seen.iter().position(|&seen| !seen) {
        refuse!(last_line, "the row of {} is missing; is the file truncated?", quoted(&names.list[stop]));
    }

    // Without a header, only the diagonal tells whether the columns follow the stops or the rows.
    let has_diagonal = |columns: &[usize]| {
        data()
            .zip(&origins)
            .all(|(row, &from)| !row.cell(columns[from]).text.contains(|c| ('1'..='9').contains(&c)))
    };
    if !has_header && !origins.is_sorted() && !has_diagonal(&shape.columns) {
        let start = shape.columns[0];
        origins.iter().enumerate().for_each(|(position, &stop)| shape.columns[stop] = start + position);
        if !has_diagonal(&shape.columns) {
            refuse!(first.line, "the order of the columns is unclear; put the names of the stops above them");
        }
    }

    let mut matrix = vec![Vec::new(); size];
    for (row, &from) in data().zip(&origins) {
        let distance = |to: usize| {
            if to == from { Ok(0.0) } else { locale.number(row.cell(shape.columns[to]), Quantity::DISTANCE) }
        };
        matrix[from] = (0..size).map(distance).collect::<Result<_, _>>()?;
    }
    notes.extend(locale.doubt("the matrix"));
    Matrix::new(Layout::Full, matrix, first.line)
}

/// Whether most of these rows have the name of a stop in a column.
fn has_names(sample: &[Row], column: usize, names: &Names) -> bool {
    2 * sample.iter().filter(|row| names.find(row.cell(column).text).is_some()).count() > sample.len()
}

fn is_text(cell: Token) -> bool {
    cell.text.contains(char::is_alphanumeric) && !is_numeric(cell.text)
}

/// Columns are matched by their titles. One of the others may hold the rows' names; the rest are remarks.
fn headed(header: &Row, sample: &[Row], names: &Names, notes: &mut Vec<String>) -> Result<Shape, ReadError> {
    let size = names.list.len();
    let stop = |column: usize| names.find(header.cell(column).text);
    let starts_with_name =
        |row: &Row| is_text(row.cell(0)) || row.width() > size && is_numeric(row.cell(size).text);
    // The corner may read like a stop's name, and R writes no corner at all.
    let has_corner = stop(0).is_none() || (1..header.width()).any(|column| stop(column) == stop(0));
    let shift =
        usize::from(!has_corner && header.width() == size && sample.first().is_some_and(starts_with_name));
    let (mut columns, mut seen, mut others) = (vec![0; size], vec![false; size], Vec::new());
    for (column, title) in header.cells().enumerate() {
        if stop(column).is_some() && !(column == 0 && has_corner) {
            columns[claim(names, title, &mut seen)?] = column + shift;
        } else {
            others.push(column);
        }
    }
    if let Some(missing) = seen.iter().position(|&seen| !seen) {
        let unknown = others.iter().filter(|&&column| column > 0).map(|&column| header.cell(column).text);
        let hint = listed(unknown).map(|titles| format!("; no stop is called {titles}")).unwrap_or_default();
        refuse!(header.line, "the column of {} is missing{hint}", quoted(&names.list[missing]));
    }
    let named =
        others.iter().copied().chain([header.width()]).find(|&column| has_names(sample, column, names));
    let leading = !columns.contains(&0) && sample.iter().any(|row| !row.cell(0).text.is_empty());
    let name = if shift == 1 { Some(0) } else { named.or(leading.then_some(0)) };
    let ignored =
        others.iter().filter(|&&column| Some(column) != name).map(|&column| header.cell(column).text);
    notes.extend(listed(ignored).map(|titles| format!("ignored columns of the matrix: {titles}")));
    Ok(Shape { columns, name })
}

/// The distances stand together, with names and remarks before or after them.
fn bare(sample: &[Row], names: &Names) -> Shape {
    let size = names.list.len();
    let has_text = |column: usize| sample.iter().any(|row| is_text(row.cell(column)));
    let mut start = (0..).take_while(|&column| has_text(column)).count();
    // A number too many in each row is a name, which comes first unless only the last could be one.
    if start == 0 && sample.iter().any(|row| is_numeric(row.cell(size).text)) {
        start = usize::from(has_names(sample, 0, names) || !has_names(sample, size, names));
    }
    let mut others = (0..start).chain(start + size..sample.iter().map(Row::width).max().unwrap_or(0));
    let name = others.find(|&column| has_names(sample, column, names)).or((start > 0).then_some(0));
    Shape { columns: (start..start + size).collect(), name }
}

fn table(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    rows(text, delimiter).map(move |row| if delimiter == b' ' { row.squeezed() } else { row })
}

/// The delimiter that cuts most of the first rows into enough numbers, and not too many. Commas and spaces also
/// occur inside cells, so they lose ties.
fn delimiter(text: &str, size: usize) -> u8 {
    let score = |&delimiter: &u8| {
        table(text, delimiter).take(MAX_TITLE_ROWS + 2).fold((0, 0), |(fitting, split), row| {
            let numbers = row.cells().filter(|cell| is_numeric(cell.text)).count();
            (
                fitting + usize::from(row.width() > 1 && numbers.abs_diff(size) <= 1),
                split + usize::from(row.width() > 1),
            )
        })
    };
    [b' '].into_iter().chain(DELIMITERS).max_by_key(score).unwrap_or(b',')
}

fn claim(names: &Names, name: Token, seen: &mut [bool]) -> Result<usize, ReadError> {
    match names.find(name.text) {
        None => refuse!(name.line, "{} is not the name of a stop", quoted(name.text)),
        Some(stop) if std::mem::replace(&mut seen[stop], true) => {
            refuse!(name.line, "{} is repeated", quoted(name.text))
        }
        Some(stop) => Ok(stop),
    }
}
