//! The routes on the plane.

use anyhow::Result;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use vrpsd_model::{Instance, Solution};

use super::{Area, FAINT_INK, INK, embedding, font, route_colour, shortened};
use crate::model::stop_name;
use crate::routes::amount;

/// With more vertices than this, names would hide the routes.
const MAX_NAMED: usize = 120;
const MARGIN: f64 = 45.0;

type Pixel = (i32, i32);

pub fn draw(area: &Area, instance: &Instance, solution: Option<&Solution>) -> Result<()> {
    let routes = solution.map_or(&[][..], Solution::routes);
    let mut thresholds = vec![String::new(); instance.vertex_count()];
    let rules = solution.into_iter().flat_map(Solution::restock_rules).flatten();
    for (&v, rule) in routes.iter().flatten().zip(rules).filter(|(_, rule)| rule.threshold() > 0.0) {
        let always = rule.threshold() > instance.capacity();
        thresholds[v] = format!(" ({})", if always { "always".to_owned() } else { amount(rule.threshold()) });
    }
    let (width, height) = area.dim_in_pixel();
    let points = instance.coordinates().map_or_else(|| embedding::embed(instance), <[_]>::to_vec);
    let pixels = fitted(&points, [f64::from(width), f64::from(height) - 30.0]);
    let crowded = pixels.len() > MAX_NAMED;

    let mut colours = vec![FAINT_INK.to_rgba(); pixels.len()];
    let mut neighbours = vec![[pixels[0]; 2]; pixels.len()];
    for (index, route) in routes.iter().enumerate() {
        let colour = route_colour(index);
        route.iter().for_each(|&v| colours[v] = colour.to_rgba());
        let stops: Vec<Pixel> = route.iter().map(|&v| pixels[v]).collect();
        // The legs at the depot all cross each other, so they are drawn faintly.
        area.draw(&PathElement::new([stops[0], pixels[0], stops[stops.len() - 1]], colour.mix(0.45)))?;
        area.draw(&PathElement::new(stops.clone(), colour.stroke_width(2)))?;
        let tour = [&[pixels[0]], &stops[..], &[pixels[0]]].concat();
        route.iter().zip(tour.windows(3)).for_each(|(&v, around)| neighbours[v] = [around[0], around[2]]);
        let legs = tour.windows(2).take(if crowded || stops.len() == 1 { 1 } else { usize::MAX });
        for head in legs.filter_map(|leg| arrowhead(leg[0], leg[1])) {
            area.draw(&Polygon::new(head, colour.filled()))?;
        }
    }

    let largest = instance.customers().map(|v| instance.mean(v)).fold(f64::MIN_POSITIVE, f64::max);
    for v in instance.customers() {
        let radius = 2.0 + (instance.mean(v) / largest).sqrt() * if crowded { 2.0 } else { 5.0 };
        area.draw(&Circle::new(pixels[v], radius.round() as i32, colours[v].filled()))?;
    }
    let (x, y) = pixels[0];
    area.draw(&Rectangle::new([(x - 7, y - 7), (x + 7, y + 7)], INK.filled()))?;
    let first_named = usize::from(instance.label(0).is_none());
    for v in (first_named..pixels.len()).filter(|_| !crowded) {
        let name = shortened(&stop_name(instance, v), 24) + &thresholds[v];
        let (place, anchor) = name_place(pixels[v], neighbours[v], name.chars().count(), width as i32);
        area.draw_text(&name, &font(14, INK).pos(anchor), place)?;
    }

    let placement =
        if instance.coordinates().is_some() { "" } else { " Positions are fitted to the distances." };
    let caption = format!("The square is the depot; larger dots have larger demands.{placement}");
    area.draw_text(&caption, &font(15, FAINT_INK), (24, height as i32 - 26))?;
    if instance.restocking().is_some() && !crowded {
        let caption = "With less than the load in brackets left, the driver refills before the next stop.";
        area.draw_text(caption, &font(15, FAINT_INK), (24, height as i32 - 44))?;
    }
    Ok(())
}

/// The corner of a stop that its two legs leave free, unless a name there would leave the picture.
fn name_place((x, y): Pixel, neighbours: [Pixel; 2], letters: usize, width: i32) -> (Pixel, Pos) {
    let pulls = neighbours.map(|other| {
        let (dx, dy) = (f64::from(other.0 - x), f64::from(other.1 - y));
        [dx, dy].map(|along| along / dx.hypot(dy).max(1.0))
    });
    let [rightwards, downwards] = [0, 1].map(|axis| pulls[0][axis] + pulls[1][axis]);
    let length = 10 + 7 * letters as i32;
    let on_the_left = x + length > width || rightwards > 0.0 && x > length;
    let (side, dx) = if on_the_left { (HPos::Right, -7) } else { (HPos::Left, 7) };
    let (level, dy) = if downwards < 0.0 { (VPos::Top, 6) } else { (VPos::Bottom, -6) };
    ((x + dx, y + dy), Pos::new(side, level))
}

/// Centres the points in a frame, at one scale for both axes and with north up.
fn fitted(points: &[[f64; 2]], frame: [f64; 2]) -> Vec<Pixel> {
    let along = |axis: usize| points.iter().map(move |point| point[axis]);
    let low = [0, 1].map(|axis| along(axis).fold(f64::INFINITY, f64::min));
    let high = [0, 1].map(|axis| along(axis).fold(f64::NEG_INFINITY, f64::max));
    let [across, up] = [0, 1].map(|axis| (high[axis] - low[axis]) / (frame[axis] - 2.0 * MARGIN));
    let unit = across.max(up).max(f64::MIN_POSITIVE);
    let offset = |point: &[f64; 2], axis: usize| (point[axis] - low[axis].midpoint(high[axis])) / unit;
    points
        .iter()
        .map(|point| pixel(frame[0] / 2.0 + offset(point, 0), frame[1] / 2.0 - offset(point, 1)))
        .collect()
}

/// A triangle that points along a leg, if the leg has room for it.
fn arrowhead(from: Pixel, to: Pixel) -> Option<[Pixel; 3]> {
    let (dx, dy) = (f64::from(to.0 - from.0), f64::from(to.1 - from.1));
    let length = dx.hypot(dy);
    let corner = |ahead: f64, aside: f64| {
        let (along, across) = (0.5 + ahead / length, aside / length);
        pixel(f64::from(from.0) + along * dx - across * dy, f64::from(from.1) + along * dy + across * dx)
    };
    (length > 35.0).then(|| [corner(6.0, 0.0), corner(-5.0, 4.5), corner(-5.0, -4.5)])
}

fn pixel(x: f64, y: f64) -> Pixel {
    (x.round() as i32, y.round() as i32)
}
