//! The past demands that may come with a table of stops: a row for each order, or a grid of stops and days.

use std::cmp::Reverse;
use std::collections::HashMap;

use super::columns::{Role, is_summary, role, words};
use super::{MAX_TITLE_ROWS, Names};
use crate::io::ReadError;
use crate::io::error::{listed, quoted, refuse};
use crate::io::sheet::{DELIMITERS, Locale, Row, is_numeric, rows};
use crate::io::tokens::{Quantity, Token};

/// Stops times days; this many take 270 MB.
const MAX_CELLS: usize = 1 << 25;
const DAY_TITLES: &str =
    "day date week month year period scenario timestamp datum tag jour fecha día dia data";
/// Beside the titles of a mean demand.
const AMOUNT_TITLES: &str =
    "amount units orders ordered delivered volume weight pallets menge quantité cantidad";
const UNKNOWN: [&str; 7] = ["na", "n/a", "#n/a", "nan", "null", "?", "unknown"];

/// For each stop its demand on each day, or nothing if the file does not have the stop.
pub(super) type History = Vec<Vec<f64>>;

/// One cell of demand.
struct Entry<'a> {
    stop: usize,
    day: usize,
    amount: Token<'a>,
}

#[derive(Default)]
struct Entries<'a> {
    list: Vec<Entry<'a>>,
    /// The names that are no stop's, and the rows and columns that are no day's.
    strangers: Vec<&'a str>,
    skipped: Vec<&'a str>,
}

pub(super) fn parse(text: &str, names: &Names, notes: &mut Vec<String>) -> Result<History, ReadError> {
    let is_title = |text: &str| is_day(text) || is_amount(text) || role(text).is_some();
    let is_name = |text: &str| !is_numeric(text) && names.find(text).is_some();
    let count =
        |row: &Row, is_one: &dyn Fn(&str) -> bool| row.cells().filter(|cell| is_one(cell.text)).count();
    let start = |delimiter: u8| rows(text, delimiter).take(MAX_TITLE_ROWS).filter(|row| row.filled() > 1);
    let known = |&delimiter: &u8| -> (usize, usize) {
        let known = start(delimiter).map(|row| count(&row, &|text| is_title(text) || is_name(text))).sum();
        (known, start(delimiter).count())
    };
    let delimiter = DELIMITERS.into_iter().max_by_key(known).unwrap_or(b',');
    // One name is what any row of a stop has.
    let header = start(delimiter)
        .min_by_key(|row| Reverse(count(row, &is_title) + count(row, &is_name).saturating_sub(1)));
    let Some(header) = header else { refuse!(None, "there is no table of past demands") };
    let is_remark = |row: &Row| row.width() == 1 && row.cell(0).text.starts_with('#');
    let body: Vec<Row> =
        rows(text, delimiter).filter(|row| row.line > header.line && !is_remark(row)).collect();
    body.iter().try_for_each(|row| row.fits_under(&header))?;

    let titled = |is_one: &dyn Fn(&str) -> bool| -> Vec<usize> {
        (0..header.width()).filter(|&column| is_one(header.cell(column).text)).collect()
    };
    let stop_titles = titled(&|text| matches!(role(text), Some(Role::Name | Role::Stop | Role::Id)));
    let matches =
        |&column: &usize| body.iter().filter(|row| names.find(row.cell(column).text).is_some()).count();
    let stop_column =
        stop_titles.into_iter().take(MAX_TITLE_ROWS).min_by_key(|column| Reverse(matches(column)));
    let (days, amounts) = (titled(&|text| is_day(text) && !is_name(text)), titled(&is_amount));
    let amounts = Some(titled(&|text| role(text) == Some(Role::Mean)))
        .filter(|plain| plain.len() == 1)
        .unwrap_or(amounts);
    let mut entries = Entries::default();
    match (stop_column, &amounts[..]) {
        (Some(stop), &[amount]) if !days.is_empty() => entries.by_order(&body, names, stop, &days, amount)?,
        (Some(_), [first, second, ..]) if !days.is_empty() => {
            let [first, second] = [first, second].map(|&column| quoted(header.cell(column).text));
            refuse!(header.line, "the columns {first} and {second} could both be the demand; keep one");
        }
        _ if count(&header, &is_name) > 0
            || stop_column.is_none() && !titled(&|text| names.find(text).is_some()).is_empty() =>
        {
            entries.by_day(&header, &body, names)?;
        }
        _ => entries.by_stop(&header, &body, names, stop_column.unwrap_or(0))?,
    }
    if entries.list.iter().all(|entry| !is_numeric(entry.amount.text)) {
        refuse!(
            header.line,
            "no stop has a past demand here; expected the columns `day`, `stop` and `demand`, or a column or a row for each stop"
        );
    }
    entries.tabulate(names, Locale::new(delimiter), notes)
}

fn is_day(title: &str) -> bool {
    !title.contains(|c: char| c.is_ascii_digit())
        && words(title).iter().any(|word| DAY_TITLES.split(' ').any(|known| known == word))
}

fn is_amount(title: &str) -> bool {
    let is_word =
        |word: &String| AMOUNT_TITLES.split(' ').any(|known| known == word) || role(word) == Some(Role::Mean);
    !title.contains(|c: char| c.is_ascii_digit()) && !is_day(title) && words(title).iter().any(is_word)
}

/// A day however it is padded or punctuated, and without the time of day.
fn day_key(text: &str) -> Vec<String> {
    let clock =
        text.find(':').map_or(text.len(), |colon| text[..colon].rfind([' ', 'T']).unwrap_or(text.len()));
    let parts = text[..clock].split(|c: char| !c.is_alphanumeric()).filter(|part| !part.is_empty());
    parts.map(|part| part.trim_start_matches('0').to_lowercase()).collect()
}

impl<'a> Entries<'a> {
    fn stop(&mut self, name: &'a str, names: &Names) -> Option<usize> {
        let stop = names.find(name);
        if stop.is_none() {
            (if is_summary(name) { &mut self.skipped } else { &mut self.strangers }).push(name);
        }
        stop
    }

    /// A row for each order.
    fn by_order(
        &mut self,
        body: &'a [Row],
        names: &Names,
        name: usize,
        days: &[usize],
        amount: usize,
    ) -> Result<(), ReadError> {
        let mut numbers = HashMap::new();
        for row in body {
            let key: Vec<String> = days.iter().flat_map(|&column| day_key(row.cell(column).text)).collect();
            if is_summary(row.cell(days[0]).text) {
                self.skipped.push(row.cell(days[0]).text);
            } else if row.cell(name).text.is_empty() {
                refuse!(row.line, "the stop of this order is missing");
            } else if let Some(stop) = self.stop(row.cell(name).text, names) {
                if key.is_empty() {
                    refuse!(row.line, "the day of this order is missing");
                }
                let next = numbers.len();
                self.list.push(Entry {
                    stop,
                    day: *numbers.entry(key).or_insert(next),
                    amount: row.cell(amount),
                });
            }
        }
        Ok(())
    }

    /// A row for each day, and a column for each stop.
    fn by_day(&mut self, header: &'a Row, body: &'a [Row], names: &Names) -> Result<(), ReadError> {
        let titles = header
            .cells()
            .enumerate()
            .filter(|(_, title)| !is_day(title.text) || names.find(title.text).is_some());
        let stops = self.distinct(titles, names)?;
        let (summaries, days): (Vec<&Row>, _) = body.iter().partition(|row| is_summary(row.cell(0).text));
        self.skipped.extend(summaries.iter().map(|row| row.cell(0).text));
        for (day, row) in days.into_iter().enumerate() {
            let cells = stops.iter().take_while(|&&(column, _)| column < row.width());
            self.list.extend(cells.map(|&(column, stop)| Entry { stop, day, amount: row.cell(column) }));
        }
        // A stop whose column is empty has still been listed.
        self.list.extend(stops.iter().map(|&(_, stop)| Entry {
            stop,
            day: 0,
            amount: Token { line: header.line, text: "" },
        }));
        Ok(())
    }

    /// A row for each stop, and a column for each day.
    fn by_stop(
        &mut self,
        header: &'a Row,
        body: &'a [Row],
        names: &Names,
        name: usize,
    ) -> Result<(), ReadError> {
        let is_other = |column: usize| {
            let title = header.cell(column).text;
            is_summary(title) || !title.contains(|c: char| c.is_ascii_digit()) && role(title).is_some()
        };
        let (others, days): (Vec<usize>, _) =
            (0..header.width()).filter(|&column| column != name).partition(|&column| is_other(column));
        self.skipped.extend(others.into_iter().map(|column| header.cell(column).text));
        for (row, stop) in self.distinct(body.iter().map(|row| row.cell(name)).enumerate(), names)? {
            let width = body[row].width();
            let cells = days.iter().enumerate().take_while(|&(day, &column)| day == 0 || column < width);
            self.list.extend(cells.map(|(day, &column)| Entry { stop, day, amount: body[row].cell(column) }));
        }
        Ok(())
    }

    /// The places that bear a stop's name, each with that stop.
    fn distinct(
        &mut self,
        cells: impl Iterator<Item = (usize, Token<'a>)>,
        names: &Names,
    ) -> Result<Vec<(usize, usize)>, ReadError> {
        let (mut found, mut seen) = (Vec::new(), vec![false; names.list.len()]);
        for (place, name) in cells {
            let Some(stop) = self.stop(name.text, names) else { continue };
            if std::mem::replace(&mut seen[stop], true) {
                refuse!(
                    name.line,
                    "{} is repeated; a list of orders needs the columns `day`, `stop` and `demand`",
                    quoted(name.text)
                );
            }
            found.push((place, stop));
        }
        Ok(found)
    }

    fn tabulate(
        self,
        names: &Names,
        mut locale: Locale,
        notes: &mut Vec<String>,
    ) -> Result<History, ReadError> {
        let is_blank = |entry: &Entry| ["", "-", "–", "—"].contains(&entry.amount.text);
        let is_unknown =
            |entry: &Entry| UNKNOWN.iter().any(|word| word.eq_ignore_ascii_case(entry.amount.text));
        // A day without any number is one without a record, not one without orders.
        let mut recorded = vec![false; self.list.iter().map(|entry| entry.day + 1).max().unwrap_or(0)];
        for entry in self.list.iter().filter(|entry| !is_blank(entry) && !is_unknown(entry)) {
            recorded[entry.day] = true;
            locale.observe(entry.amount, Quantity::DEMAND);
        }
        if recorded.len().saturating_mul(names.list.len()) > MAX_CELLS {
            refuse!(
                None,
                "{} days of {} stops are more than the limit of {MAX_CELLS} demands",
                recorded.len(),
                names.list.len()
            );
        }
        let (mut table, mut repeats) = (vec![Vec::new(); names.list.len()], 0);
        for entry in &self.list {
            table[entry.stop].resize(recorded.len(), None);
            if !is_blank(entry) {
                let amount = if is_unknown(entry) {
                    f64::NAN
                } else {
                    locale.number(entry.amount, Quantity::DEMAND)?
                };
                let total: &mut Option<f64> = &mut table[entry.stop][entry.day];
                repeats += usize::from(total.is_some());
                *total = Some(total.unwrap_or(0.0) + amount);
            }
        }
        let (mut blanks, mut unknown) = (0, 0);
        let complete = |cells: Vec<Option<f64>>| -> Vec<f64> {
            let cells = || cells.iter().zip(&recorded).filter(|cell| *cell.1).map(|cell| *cell.0);
            let known: Vec<f64> =
                cells().map(|cell| cell.unwrap_or(0.0)).filter(|amount| !amount.is_nan()).collect();
            if known.is_empty() {
                return Vec::new();
            }
            (blanks, unknown) =
                (blanks + cells().filter(Option::is_none).count(), unknown + cells().count() - known.len());
            let mean = known.iter().sum::<f64>() / known.len() as f64;
            cells()
                .map(|cell| cell.map_or(0.0, |amount| if amount.is_nan() { mean } else { amount }))
                .collect()
        };
        let history = table.into_iter().map(complete).collect();

        let days = recorded.iter().filter(|&&recorded| recorded).count();
        notes.push(format!(
            "days in the history: {days}, each as likely as any other; a day that it lacks does not count"
        ));
        let counts = [
            (recorded.len() - days, "days without any number, which are left out"),
            (blanks, "times that a stop has no entry on a day, which means no demand"),
            (unknown, "demands marked as unknown, which count as their stop's mean"),
            (repeats, "further orders of a stop on the same day, which are added up"),
        ];
        notes.extend(
            counts.iter().filter(|count| count.0 > 0).map(|(count, what)| format!("{what}: {count}")),
        );
        notes.extend(
            listed(self.strangers)
                .map(|names| format!("in the history but not among the stops, so ignored: {names}")),
        );
        notes.extend(listed(self.skipped).map(|titles| format!("ignored in the history: {titles}")));
        notes.extend(locale.doubt("the history"));
        Ok(history)
    }
}
