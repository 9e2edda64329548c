//! Points in the plane whose distances resemble a matrix.

use vrpsd_model::Instance;

/// Each point is fitted to at most this many others, which keeps large instances quick.
const ANCHORS: usize = 60;
const SWEEPS: usize = 60;

/// Projects onto two long axes (FastMap, Faloutsos and Lin 1995), then lowers the stress by majorisation.
pub fn embed(instance: &Instance) -> Vec<[f64; 2]> {
    let size = instance.vertex_count();
    let distance = |u, v| instance.distance(u, v).midpoint(instance.distance(v, u));
    let xs = longest_axis(size, |u, v| distance(u, v).powi(2));
    let ys = longest_axis(size, |u, v| distance(u, v).powi(2) - (xs[u] - xs[v]).powi(2));
    let mut points: Vec<[f64; 2]> = xs.into_iter().zip(ys).map(Into::into).collect();
    for v in (0..SWEEPS).flat_map(|_| 0..size) {
        let (mut sum, mut count) = ([0.0; 2], 0.0);
        for anchor in (0..size).step_by(size.div_ceil(ANCHORS)).filter(|&anchor| anchor != v) {
            // Where v would be if it kept its bearing from the anchor, at the right distance.
            let away = [0, 1].map(|axis| points[v][axis] - points[anchor][axis]);
            let length = (away[0] * away[0] + away[1] * away[1]).sqrt();
            let stretch = if length > 0.0 { distance(v, anchor) / length } else { 0.0 };
            sum = [0, 1].map(|axis| sum[axis] + points[anchor][axis] + stretch * away[axis]);
            count += 1.0;
        }
        points[v] = sum.map(|total| total / count);
    }
    points
}

/// Each vertex's position along the line through two that are far apart, given squared distances.
fn longest_axis(size: usize, square: impl Fn(usize, usize) -> f64) -> Vec<f64> {
    let farthest = |u| (0..size).max_by(|&a, &b| square(u, a).total_cmp(&square(u, b))).unwrap_or(u);
    let start = farthest(0);
    let end = farthest(start);
    let span = square(start, end);
    let position =
        |v| if span > 0.0 { (square(start, v) + span - square(end, v)) / (2.0 * span.sqrt()) } else { 0.0 };
    (0..size).map(position).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn planar_distances_are_recovered() {
        for size in [2, 3, 30, 200] {
            let instance = vrpsd_model::generate(size, 1, 0.9, 1).unwrap();
            let points = embed(&instance);
            for (u, v) in (0..instance.edge_count()).map(vrpsd_model::edge_ends) {
                let drawn = (points[u][0] - points[v][0]).hypot(points[u][1] - points[v][1]);
                assert!((drawn - instance.distance(u, v)).abs() < 1.5, "{size} vertices, {u} to {v}");
            }
        }
    }
}
