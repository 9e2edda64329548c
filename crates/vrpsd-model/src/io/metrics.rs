//! Distances between points.

use super::Rounding;
use crate::generator::euclidean;

pub(super) type Metric = fn([f64; 2], [f64; 2]) -> f64;

/// The `EDGE_WEIGHT_TYPE`s of points in two dimensions, from Reinelt's TSPLIB 95 and from LKH-3.
pub(super) const NAMED: [(&str, Metric, Rounding); 8] = [
    ("EUC_2D", euclidean, Rounding::Nearest),
    ("EXACT_2D", euclidean, Rounding::None),
    ("CEIL_2D", euclidean, Rounding::Up),
    ("FLOOR_2D", euclidean, Rounding::Down),
    ("MAN_2D", |a, b| (a[0] - b[0]).abs() + (a[1] - b[1]).abs(), Rounding::Nearest),
    ("MAX_2D", |a, b| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()), Rounding::Nearest),
    ("ATT", |a, b| (((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)) / 10.0).sqrt(), Rounding::Up),
    ("GEO", geographical, Rounding::Down),
];

/// Kilometres on a sphere of the Earth's mean radius, between points of longitude and latitude in degrees.
pub(super) fn great_circle(a: [f64; 2], b: [f64; 2]) -> f64 {
    6371.0088 * central_angle(a.map(f64::to_radians), b.map(f64::to_radians))
}

/// TSPLIB's kilometres, between points of latitude and longitude written as degrees.minutes.
#[expect(clippy::approx_constant, reason = "the published distances rest on this value of π")]
fn geographical(a: [f64; 2], b: [f64; 2]) -> f64 {
    let radians = |angle: f64| 3.141592 * (angle.trunc() + 5.0 * angle.fract() / 3.0) / 180.0;
    6378.388 * central_angle([a[1], a[0]].map(radians), [b[1], b[0]].map(radians)) + 1.0
}

fn central_angle([lon_a, lat_a]: [f64; 2], [lon_b, lat_b]: [f64; 2]) -> f64 {
    let haversine = |angle: f64| (angle / 2.0).sin().powi(2);
    let central = haversine(lat_b - lat_a) + lat_a.cos() * lat_b.cos() * haversine(lon_b - lon_a);
    2.0 * central.clamp(0.0, 1.0).sqrt().asin()
}
