//! A CSV of stops: a name, a place, a mean demand and perhaps its deviation.

mod columns;
mod depot;
mod distances;
mod history;

use std::collections::HashMap;

use super::draft::{Distances, Draft};
use super::error::{listed, one_line, quoted, refuse};
use super::metrics::great_circle;
use super::sheet::{DELIMITERS, Locale, Row, rows};
use super::tokens::Quantity;
use super::{Format, ReadError, ReadOptions, read_beside};
use crate::generator::euclidean;
use crate::instance::variance;
use crate::{DemandLaw, MAX_VERTICES};
use columns::{Columns, Role, is_summary, known_titles};
use history::History;

/// The header is looked for in this many rows.
const MAX_TITLE_ROWS: usize = 30;

/// A table whose header has been found.
pub(super) struct Table<'a> {
    text: &'a str,
    delimiter: u8,
    header: Row,
}

/// A column of numbers.
type Field = (usize, Quantity);

impl<'a> Table<'a> {
    /// Finds the delimiter and the row that give the most known titles, if any give enough.
    pub fn find(text: &'a str, options: &ReadOptions) -> Option<Self> {
        let candidates = DELIMITERS.into_iter().flat_map(|delimiter| {
            rows(text, delimiter).take(MAX_TITLE_ROWS).map(move |header| Self { text, delimiter, header })
        });
        let best = candidates.min_by_key(|table| std::cmp::Reverse(known_titles(&table.header)))?;
        // With both other files, a list of names will do.
        let enough = if options.history.is_some() && options.distances.is_some() { 1 } else { 2 };
        (known_titles(&best.header) >= enough).then_some(best)
    }

    pub fn parse(self, options: &ReadOptions) -> Result<Draft, ReadError> {
        let mut notes = Vec::new();
        let columns = Columns::new(&self.header, &mut notes)?;
        if columns.get(Role::Mean).is_none() && options.history.is_none() {
            refuse!(
                self.header.line,
                "there is no column of mean demands; call it `demand`, or give --history"
            );
        }
        let place = self.place(&columns, options)?;
        let field = |role: Role, quantity: Quantity| Some((columns.get(role)?, quantity));
        let mean = field(Role::Mean, Quantity::DEMAND);
        let spread =
            field(Role::Deviation, Quantity::DEVIATION).or(field(Role::Variance, Quantity::VARIANCE));
        let service = field(Role::Service, Quantity::SERVICE_TIME).filter(|_| options.max_length.is_some());
        let stops = self.stops()?;
        let names = Names::new(&stops, &columns)?;

        let mut locale = Locale::new(self.delimiter);
        for (column, quantity) in
            [mean, spread, service].into_iter().flatten().chain(place.into_iter().flatten())
        {
            stops.iter().for_each(|stop| locale.observe(stop.cell(column), quantity));
        }
        let numbers = |field: Option<Field>| -> Result<Vec<Option<f64>>, ReadError> {
            let number = |stop: &Row| {
                let filled = field.filter(|field| !stop.cell(field.0).text.is_empty());
                filled.map(|(column, quantity)| locale.number(stop.cell(column), quantity)).transpose()
            };
            stops.iter().map(number).collect()
        };

        let stated = numbers(mean)?;
        let history = match &options.history {
            Some(path) => Some(read_beside(path, options, &mut notes, |text, notes| {
                history::parse(text, &names, notes)
            })?),
            None => None,
        };
        let has_demand = |stop: usize| {
            let past = history.iter().flat_map(|history| &history[stop]);
            past.chain(&stated[stop]).any(|&demand| demand > 0.0)
        };
        let has_demand: Vec<bool> = (0..stops.len()).map(has_demand).collect();
        let depot = depot::find(&names, &has_demand, options.depot.as_deref(), &mut notes)?;
        let demands = match history {
            Some(history) => Demands::past(history, &stated, &names, depot, &mut notes)?,
            None => Demands::stated(
                &stated,
                spread.map(|field| Ok((numbers(Some(field))?, field.1))).transpose()?,
                &names,
                depot,
            )?,
        };
        refuse_totals(&names, &demands.means)?;
        if demands.variances.is_none() && options.law.is_none_or(|law| law == DemandLaw::Normal) {
            notes.push("there is no `deviation` column, so each demand's variance equals its mean".into());
        }
        if service.is_none() && columns.get(Role::Service).is_some() {
            notes.push("the service times have no effect without --max-length".into());
        }
        let service_times = numbers(service)?.into_iter().map(|time| time.unwrap_or(0.0)).collect();

        let point = |stop: &Row, [x, y]: [Field; 2]| {
            Ok([locale.number(stop.cell(x.0), x.1)?, locale.number(stop.cell(y.0), y.1)?])
        };
        let points: Option<Vec<[f64; 2]>> = place
            .map(|place| stops.iter().map(|stop| point(stop, place)).collect::<Result<_, ReadError>>())
            .transpose()?;
        let on_earth = place.is_some_and(|[(_, x), _]| x == Quantity::LONGITUDE);
        let distances = match (&options.distances, points.clone().unwrap_or_default()) {
            (Some(path), _) => Distances::Matrix(read_beside(path, options, &mut notes, |text, notes| {
                distances::parse(text, &names, notes)
            })?),
            (None, points) if on_earth => {
                notes.push("distances are great-circle kilometres".into());
                Distances::Metric(points, great_circle)
            }
            (None, points) => Distances::Metric(points, euclidean),
        };
        let Some(capacity) = options.capacity else {
            refuse!(None, "a CSV of stops needs the capacity of a vehicle (--capacity)");
        };
        notes.extend(locale.doubt("the stops"));
        Ok(Draft {
            depot,
            variances: demands.variances,
            scenarios: demands.scenarios,
            service_times: service.and(Some(service_times)),
            coordinates: points
                .map(|points| if on_earth { projected(&points, points[depot]) } else { points }),
            labels: Some(names.list),
            notes,
            ..Draft::new(Format::Csv, distances, demands.means, capacity)
        })
    }

    /// The columns of the horizontal and the vertical coordinate.
    fn place(&self, columns: &Columns, options: &ReadOptions) -> Result<Option<[Field; 2]>, ReadError> {
        match [Role::X, Role::Y, Role::Longitude, Role::Latitude].map(|role| columns.get(role)) {
            [Some(x), Some(y), None, None] => {
                Ok(Some([(x, Quantity::COORDINATE), (y, Quantity::COORDINATE)]))
            }
            [None, None, Some(x), Some(y)] => Ok(Some([(x, Quantity::LONGITUDE), (y, Quantity::LATITUDE)])),
            [None, None, None, None] if options.distances.is_some() => Ok(None),
            _ => refuse!(
                self.header.line,
                "expected either the columns `x` and `y`, or `latitude` and `longitude`, or neither and a matrix \
                 (--distances)"
            ),
        }
    }

    /// The rows below the header.
    fn stops(&self) -> Result<Vec<Row>, ReadError> {
        let is_remark = |row: &Row| row.width() == 1 && row.cell(0).text.starts_with('#');
        let below =
            rows(self.text, self.delimiter).filter(|row| row.line > self.header.line && !is_remark(row));
        let stops: Vec<Row> = below.take(MAX_VERTICES + 1).collect();
        if let Some(extra) = stops.get(MAX_VERTICES) {
            refuse!(extra.line, "there are more stops than the limit of {MAX_VERTICES}");
        }
        stops.iter().try_for_each(|stop| stop.fits_under(&self.header))?;
        if stops.len() < 2 {
            refuse!(self.header.line, "the table needs a depot and at least one customer");
        }
        Ok(stops)
    }
}

/// The names of the stops, which other files refer to in any letter case.
struct Names {
    list: Vec<String>,
    lines: Vec<usize>,
    index: HashMap<String, usize>,
}

impl Names {
    fn new(stops: &[Row], columns: &Columns) -> Result<Self, ReadError> {
        let column = [Role::Name, Role::Stop, Role::Id].into_iter().find_map(|role| columns.get(role));
        let mut names = Self { list: Vec::new(), lines: Vec::new(), index: HashMap::new() };
        for stop in stops {
            let name = column
                .map_or_else(|| format!("line {}", stop.line), |column| one_line(stop.cell(column).text));
            if name.is_empty() {
                refuse!(stop.line, "the name of this stop is missing");
            }
            if let Some(first) = names.index.insert(name.to_lowercase(), names.list.len()) {
                refuse!(
                    stop.line,
                    "the stop {} is repeated; it first appears on line {}",
                    quoted(&name),
                    names.lines[first]
                );
            }
            names.list.push(name);
            names.lines.push(stop.line);
        }
        Ok(names)
    }

    fn find(&self, name: &str) -> Option<usize> {
        self.index.get(&one_line(name).to_lowercase()).copied()
    }
}

struct Demands {
    means: Vec<f64>,
    variances: Option<Vec<f64>>,
    scenarios: Option<History>,
}

impl Demands {
    fn stated(
        means: &[Option<f64>],
        spread: Option<(Vec<Option<f64>>, Quantity)>,
        names: &Names,
        depot: usize,
    ) -> Result<Self, ReadError> {
        let mut variances = vec![0.0; means.len()];
        for stop in (0..means.len()).filter(|&stop| stop != depot) {
            let (name, line) = (quoted(&names.list[stop]), names.lines[stop]);
            variances[stop] = match (means[stop], spread.as_ref().map(|(values, kind)| (values[stop], *kind)))
            {
                (None, _) => refuse!(line, "the demand of {name} is missing"),
                (_, Some((Some(variance), Quantity::VARIANCE))) => variance,
                (_, Some((Some(deviation), _))) => deviation * deviation,
                (_, None) | (Some(0.0), _) => 0.0,
                _ => refuse!(line, "the deviation of {name} is missing; write 0 if its demand is certain"),
            };
        }
        let means = means.iter().map(|mean| mean.unwrap_or(0.0)).collect();
        Ok(Self { means, variances: spread.and(Some(variances)), scenarios: None })
    }

    /// A stop that the history lacks has its stated demand every day.
    fn past(
        mut history: History,
        stated: &[Option<f64>],
        names: &Names,
        depot: usize,
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let (days, mut absent) = (history.iter().map(Vec::len).max().unwrap_or(0), Vec::new());
        for (stop, past) in history.iter_mut().enumerate().filter(|(_, past)| past.is_empty()) {
            let name = names.list[stop].as_str();
            if stop != depot && stated[stop].is_none() {
                refuse!(
                    names.lines[stop],
                    "the history does not have {}; give it a `demand` here, or remove it",
                    quoted(name)
                );
            }
            absent.extend((stop != depot).then_some(name));
            *past = vec![stated[stop].unwrap_or(0.0); days];
        }
        notes.extend(
            listed(absent)
                .map(|names| format!("not in the history, so with the stated demand every day: {names}")),
        );
        if stated.iter().any(Option::is_some) {
            notes.push("the history's means replace the stated demands".into());
        }
        let means = history.iter().map(|past| past.iter().sum::<f64>() / days as f64).collect();
        Ok(Self {
            means,
            variances: Some(history.iter().map(|past| variance(past)).collect()),
            scenarios: Some(history),
        })
    }
}

/// A row of sums would pass for a customer. Its name alone does not tell, as a firm may be called Total.
fn refuse_totals(names: &Names, means: &[f64]) -> Result<(), ReadError> {
    let all: f64 = means.iter().sum();
    match (0..means.len())
        .find(|&stop| (2.0 * means[stop] - all).abs() < 1e-3 * all && is_summary(&names.list[stop]))
    {
        Some(stop) => refuse!(
            names.lines[stop],
            "{} is the sum of the other rows; remove it",
            quoted(&names.list[stop])
        ),
        None => Ok(()),
    }
}

/// A map that is true to scale around `centre`, also across the date line.
fn projected(points: &[[f64; 2]], centre: [f64; 2]) -> Vec<[f64; 2]> {
    let east = |longitude: f64| (longitude - centre[0] + 180.0).rem_euclid(360.0) - 180.0;
    points
        .iter()
        .map(|&[longitude, latitude]| [east(longitude) * centre[1].to_radians().cos(), latitude])
        .collect()
}
