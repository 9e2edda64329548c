//! Tables as spreadsheets save them: any delimiter, and numbers in any locale.

use super::ReadError;
use super::error::{quoted, refuse};
use super::tokens::{Quantity, Token};

pub(super) const DELIMITERS: [u8; 4] = *b",;\t|";

/// A row that has content.
pub(super) struct Row {
    pub line: usize,
    cells: csv::StringRecord,
    width: usize,
}

impl Row {
    fn new(line: usize, cells: csv::StringRecord) -> Self {
        let last = (0..cells.len()).rposition(|column| !cells[column].trim().is_empty());
        Self { line, cells, width: last.map_or(0, |last| last + 1) }
    }

    /// A trimmed cell; those beyond the row's end are empty.
    pub fn cell(&self, column: usize) -> Token<'_> {
        Token { line: self.line, text: self.cells.get(column).unwrap_or_default().trim() }
    }

    /// The number of cells up to the last that has content.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of cells that have content.
    pub fn filled(&self) -> usize {
        self.cells().filter(|cell| !cell.text.is_empty()).count()
    }

    /// Refuses a row whose cells have shifted, or that has taken in the rows below.
    pub fn fits_under(&self, header: &Row) -> Result<(), ReadError> {
        if self.width > header.width {
            refuse!(
                self.line,
                "this row has {} cells, but the header has {}; a name or number that contains the delimiter needs quotes",
                self.width,
                header.width
            );
        }
        // A cell may span lines, but not lines that read as rows.
        let is_row = |line: &str| {
            DELIMITERS.iter().map(|&delimiter| line.split(char::from(delimiter))).any(|mut cells| {
                cells.clone().count() >= header.width.div_ceil(2).max(2) && cells.any(is_numeric)
            })
        };
        if self.cells().any(|cell| cell.text.lines().skip(1).any(is_row)) {
            refuse!(self.line, "a quote on this line is not closed, and takes in the rows below");
        }
        Ok(())
    }

    pub fn cells(&self) -> impl Iterator<Item = Token<'_>> {
        (0..self.width()).map(|column| self.cell(column))
    }

    /// Drops the empty cells, for a table that is aligned with spaces.
    pub fn squeezed(self) -> Self {
        Self::new(self.line, self.cells.iter().filter(|cell| !cell.is_empty()).collect())
    }
}

/// The rows of a table, without the blank ones.
pub(super) fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Row> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // The reader fails only on bad UTF-8 and on input errors, and a `str` has neither.
    let rows = reader.into_records().map_while(Result::ok).map(|cells| {
        // A record's position lies before the empty lines that precede it.
        let (line, start) = cells.position().map_or((1, 0), |at| (at.line() as usize, at.byte() as usize));
        Row::new(line + text.as_bytes()[start..].iter().take_while(|&&byte| byte == b'\n').count(), cells)
    });
    rows.filter(|row| row.width() > 0)
}

/// How a table writes numbers. `1,5` and `1.234,5` speak for themselves; `1,234` and `1.234` are read by
/// the decimal mark that the table's other numbers show.
pub(super) struct Locale {
    delimiter: u8,
    shows_point: bool,
    shows_comma: bool,
    /// The first number that could be read in two ways, with its line and its mark.
    doubtful: Option<(usize, String, char)>,
}

/// What a number shows of its decimal mark.
enum Mark {
    Absent,
    Certain(char),
    /// One mark, followed by three digits: it may just as well group thousands.
    Doubtful(char),
}

impl Mark {
    fn of(text: &str, quantity: Quantity) -> Self {
        let Some(last) = text.rfind(['.', ',']) else { return Self::Absent };
        let (head, mark, tail) = (&text[..last], char::from(text.as_bytes()[last]), &text[last + 1..]);
        let head = head.trim_start_matches(['+', '-']);
        let is_angle = quantity == Quantity::LATITUDE || quantity == Quantity::LONGITUDE;
        if head.contains(mark) {
            Self::Certain(other(mark))
        } else if is_leading_group(head) && is_group(tail) && !is_angle {
            Self::Doubtful(mark)
        } else {
            Self::Certain(mark)
        }
    }
}

impl Locale {
    pub fn new(delimiter: u8) -> Self {
        Self { delimiter, shows_point: false, shows_comma: false, doubtful: None }
    }

    pub fn observe(&mut self, cell: Token, quantity: Quantity) {
        match Mark::of(cell.text, quantity) {
            Mark::Certain('.') => self.shows_point = true,
            Mark::Certain(_) => self.shows_comma = true,
            Mark::Doubtful(mark) => {
                _ = self.doubtful.get_or_insert_with(|| (cell.line, cell.text.to_owned(), mark))
            }
            Mark::Absent => {}
        }
    }

    /// A note if only the delimiter has decided what a number means.
    pub fn doubt(&self, table: &str) -> Option<String> {
        let (line, text, mark) = self.doubtful.as_ref().filter(|_| !self.shows_point && !self.shows_comma)?;
        let (whole, text) = (text.replace(*mark, ""), quoted(text));
        Some(format!(
            "{text} on line {line} of {table} is ambiguous, and is read as a fraction; if `{mark}` separates thousands, write {whole}"
        ))
    }

    pub fn number(&self, cell: Token, quantity: Quantity) -> Result<f64, ReadError> {
        let mark = match (Mark::of(cell.text, quantity), self.shows_point, self.shows_comma) {
            (Mark::Absent, ..) | (Mark::Doubtful(_), true, false) => '.',
            (Mark::Certain(mark), ..) => mark,
            (Mark::Doubtful(_), false, true) => ',',
            // Spreadsheets separate with semicolons exactly where the comma is the decimal mark.
            (Mark::Doubtful(mark), false, false) if (mark == ',') == (self.delimiter == b';') => mark,
            (Mark::Doubtful(mark), ..) => refuse!(
                cell.line,
                "{} is ambiguous: write {} for the whole number, or {}0 for the fraction",
                quoted(cell.text),
                cell.text.replace(mark, ""),
                cell.text
            ),
        };
        quantity.check(parse(cell.text, mark), cell)
    }
}

/// Whether a cell is a number in some locale.
pub(super) fn is_numeric(text: &str) -> bool {
    text.contains(|c: char| c.is_ascii_digit())
        && text.replace([',', '.', ' ', '\'', '’'], "").parse::<f64>().is_ok()
}

fn parse(text: &str, mark: char) -> Option<f64> {
    let separators = [other(mark), ' ', '\'', '’'];
    if mark == '.' && !text.contains(separators) {
        return text.parse().ok();
    }
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let mut groups = whole.trim_start_matches(['+', '-']).split(separators);
    let well_grouped =
        !whole.contains(separators) || groups.next().is_some_and(is_leading_group) && groups.all(is_group);
    well_grouped.then(|| format!("{}.{fraction}", whole.replace(separators, "")).parse().ok())?
}

fn other(mark: char) -> char {
    if mark == '.' { ',' } else { '.' }
}

fn is_group(text: &str) -> bool {
    text.len() == 3 && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn is_leading_group(text: &str) -> bool {
    (1..=3).contains(&text.len()) && !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads the first cell in the light of all of them.
    fn first(delimiter: u8, cells: &[&str]) -> Option<f64> {
        let mut locale = Locale::new(delimiter);
        cells.iter().for_each(|text| locale.observe(Token { line: 1, text }, Quantity::COORDINATE));
        locale.number(Token { line: 1, text: cells[0] }, Quantity::COORDINATE).ok()
    }

    #[test]
    fn plain_spellings_need_no_context() {
        for text in ["-1234.5", "-1234,5", "-1,234.5", "-1.234,5", "-1 234,5", "-1'234.5", "-1,2345E+03"] {
            assert_eq!(first(b',', &[text]), Some(-1234.5), "{text}");
        }
        assert_eq!(first(b';', &["1.234.567"]), Some(1234567.0));
        assert_eq!(first(b';', &["0.125"]), Some(0.125));
        for text in ["1,2,3", "12 34", "1.2.3", "1,23.4", "5 kg", ","] {
            assert_eq!(first(b';', &[text]), None, "{text}");
        }
    }

    #[test]
    fn three_digits_after_a_mark_follow_the_table_or_are_refused() {
        assert_eq!(first(b';', &["1.234", "2,5"]), Some(1234.0));
        assert_eq!(first(b';', &["1.234", "2.5"]), Some(1.234));
        assert_eq!(first(b',', &["1,234", "2.5"]), Some(1234.0));
        assert_eq!(first(b';', &["1,234"]), Some(1.234));
        assert_eq!(first(b',', &["1.234"]), Some(1.234));
        assert_eq!(first(b';', &["1.234"]), None);
        assert_eq!(first(b',', &["1,234"]), None);
        assert_eq!(first(b';', &["1,234", "2.5", "2,5"]), None);
    }

    #[test]
    fn rows_know_their_lines() {
        let lines: Vec<usize> = rows("\na,b\n\n\n\"c\nd\",e\n,\nf", b',').map(|row| row.line).collect();
        assert_eq!(lines, [2, 5, 8]);
    }
}
