//! The picture of a solve: a map of the routes, their key, and the bounds over time.

mod bounds;
mod embedding;
mod map;

use std::path::PathBuf;

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;
use vrpsd_bc::Progress;
use vrpsd_model::{Instance, Solution};

use crate::console::counted;
use crate::routes;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const SIZE: (u32, u32) = (1280, 840);
const TITLE_HEIGHT: u32 = 70;
const MAP_WIDTH: u32 = 800;
const BOUNDS_HEIGHT: u32 = 370;
const KEY_ROW_HEIGHT: i32 = 21;
const INK: RGBColor = RGBColor(34, 34, 34);
const FAINT_INK: RGBColor = RGBColor(110, 110, 110);

/// Accepts the path of a picture unless its extension promises another format.
pub fn svg_path(text: &str) -> Result<PathBuf, &'static str> {
    let path = PathBuf::from(text);
    if path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg")) {
        return Err("pictures are written as SVG, so the name must end in .svg");
    }
    Ok(path)
}

/// The text of an SVG file. Without a history there is no chart of the bounds.
pub fn draw(
    instance: &Instance,
    solution: Option<&Solution>,
    status: &str,
    history: &[Progress],
) -> Result<String> {
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, SIZE).into_drawing_area();
        page.fill(&WHITE)?;
        let (title, body) = page.split_vertically(TITLE_HEIGHT);
        title.draw_text(&shortened(instance.name(), 80), &font(28, INK), (24, 14))?;
        title.draw_text(&summary(solution, &status.replace('_', " ")), &font(19, FAINT_INK), (24, 46))?;

        let (left, mut right) = body.split_horizontally(MAP_WIDTH);
        map::draw(&left, instance, solution)?;
        if history.iter().any(|moment| moment.bound.or(moment.incumbent).is_some()) {
            let (chart, rest) = right.split_vertically(BOUNDS_HEIGHT);
            bounds::draw(&chart, history)?;
            right = rest;
        }
        if let Some(solution) = solution {
            draw_key(&right, instance, solution)?;
        }
        page.present()?;
    }
    Ok(svg)
}

fn summary(solution: Option<&Solution>, status: &str) -> String {
    let Some(solution) = solution else { return format!("{status}: no solution") };
    let cost = routes::objective(solution, |cost| format!("{cost:.2}"));
    format!("{status}: {}, expected cost {cost}", counted(solution.routes().len(), "route"))
}

/// A row for each route that there is room for.
fn draw_key(area: &Area, instance: &Instance, solution: &Solution) -> Result<()> {
    use plotters::style::text_anchor::{HPos, Pos, VPos};
    let top = |row: usize| 20 + KEY_ROW_HEIGHT * row as i32;
    let draw_row = |row: usize, cells: [String; 5], colour| {
        let style = font(16, colour).pos(Pos::new(HPos::Right, VPos::Center));
        cells
            .iter()
            .zip([100, 180, 270, 360, 455])
            .try_for_each(|(cell, x)| area.draw_text(cell, &style, (x, top(row))))
    };
    draw_row(0, routes::TITLES.map(String::from), FAINT_INK)?;
    let room = (area.dim_in_pixel().1 as i32 / KEY_ROW_HEIGHT - 3) as usize;
    for index in 0..solution.routes().len().min(room) {
        let y = top(index + 1);
        area.draw(&PathElement::new([(30, y), (62, y)], route_colour(index).stroke_width(4)))?;
        draw_row(index + 1, routes::figures(instance, solution, index), INK)?;
    }
    if solution.routes().len() > room {
        let rest = format!("and {} more", solution.routes().len() - room);
        area.draw_text(&rest, &font(16, FAINT_INK), (30, top(room + 1) - 6))?;
    }
    Ok(())
}

/// Hues a golden angle apart stay distinct for any number of routes.
fn route_colour(index: usize) -> HSLColor {
    HSLColor((0.58 + 0.381_966 * index as f64).fract(), 0.7, [0.40, 0.50, 0.32][index % 3])
}

fn font(size: u32, colour: RGBColor) -> TextStyle<'static> {
    ("sans-serif", size).into_font().color(&colour)
}

fn shortened(text: &str, length: usize) -> String {
    match text.char_indices().nth(length) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}
