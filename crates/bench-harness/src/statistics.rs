//! Averages and distributions. Each average is absent for an empty sample.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// Shifts of the geometric means, as is usual in integer programming. They keep the easiest
/// instances from deciding a ratio.
pub const TIME_SHIFT: f64 = 1.0;
pub const NODE_SHIFT: f64 = 10.0;

/// Shorter times are noise, and count as this many seconds in ratios and logarithms.
pub const SHORTEST_TIME: f64 = 1e-3;

/// Enough to steady the ends of an interval in their second digit.
pub const RESAMPLES: usize = 4000;

/// A statistic with its 95 % confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

/// The percentile bootstrap (Efron, 1979). An item that holds several methods' runs on one instance makes it a paired one.
pub fn bootstrap<T: Copy>(sample: &[T], statistic: impl Fn(&[T]) -> Option<f64>) -> Option<Estimate> {
    let (value, mut rng) = (statistic(sample)?, ChaCha8Rng::seed_from_u64(0));
    let resample = |_| {
        let drawn = sample.iter().map(|_| sample[rng.random_range(0..sample.len() as u32) as usize]);
        statistic(&drawn.collect::<Vec<_>>())
    };
    let values = sorted((0..RESAMPLES).map(resample).collect::<Option<Vec<_>>>()?);
    Some(Estimate { value, low: values[RESAMPLES / 40], high: values[RESAMPLES - 1 - RESAMPLES / 40] })
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let (count, sum) = values.into_iter().fold((0, 0.0), |(count, sum), value| (count + 1, sum + value));
    (count > 0).then(|| sum / f64::from(count))
}

pub fn maximum(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    values.into_iter().reduce(f64::max)
}

pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let values = sorted(values);
    let last = values.len().checked_sub(1)?;
    Some(values[last / 2].midpoint(values[values.len() / 2]))
}

pub fn shifted_geometric_mean(values: impl IntoIterator<Item = f64>, shift: f64) -> Option<f64> {
    mean(values.into_iter().map(|value| (value + shift).ln())).map(|log| log.exp() - shift)
}

pub fn percentage(part: usize, whole: usize) -> Option<f64> {
    (whole > 0).then(|| 100.0 * part as f64 / whole as f64)
}

/// Each distinct value, with the percentage of `total` instances that lie at or below it.
pub fn cumulative(values: impl IntoIterator<Item = f64>, total: usize) -> Vec<(f64, f64)> {
    let mut reached = 0;
    let values = sorted(values);
    let steps = values.chunk_by(|a, b| a == b).map(|equal| {
        reached += equal.len();
        (equal[0], 100.0 * reached as f64 / total as f64)
    });
    steps.collect()
}

fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn averages_match_hand_calculations() {
        assert_eq!(mean([1.0, 2.0, 6.0]), Some(3.0));
        assert_eq!(median([9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median([9.0, 1.0, 2.0, 4.0]), Some(3.0));
        assert!((shifted_geometric_mean([1.0, 7.0], 1.0).unwrap() - 3.0).abs() < 1e-12);
        assert_eq!([mean([]), median([]), maximum([]), shifted_geometric_mean([], 1.0)], [None; 4]);
    }

    #[test]
    fn the_interval_of_a_mean_is_that_of_normal_theory() {
        let sample: Vec<f64> = (0..100).map(f64::from).collect();
        let Estimate { value, low, high } = bootstrap(&sample, |drawn| mean(drawn.iter().copied())).unwrap();
        let reach = 1.96 * (9999.0_f64 / 12.0 / 100.0).sqrt();
        assert!(value == 49.5 && (value - low - reach).abs() < 0.3 && (high - value - reach).abs() < 0.3);
    }

    #[test]
    fn a_distribution_counts_ties_once_and_leaves_room_for_the_unsolved() {
        assert_eq!(cumulative([2.0, 1.0, 2.0], 4), [(1.0, 25.0), (2.0, 75.0)]);
    }
}
