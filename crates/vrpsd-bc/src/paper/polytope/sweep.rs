//! The one vectorised kernel: a (min, +) product of a vector and a matrix.
//!
//! In the q-route network, the arcs between two vertices differ only in their load. Both pricing and
//! Algorithm 4 are therefore products of dense tables, with no list of arcs.

/// The rows of a matrix are padded to a multiple of this.
pub const LANES: usize = 4;

/// Sets `out[j]` to the least `vector[i] + matrix[i][j]`. The matrix has `out.len()` columns.
pub fn min_plus(vector: &[f64], matrix: &[f64], out: &mut [f64]) {
    assert!(out.len().is_multiple_of(LANES) && matrix.len() >= vector.len() * out.len());
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx") {
        // SAFETY: the processor has just been found to have AVX.
        return unsafe { min_plus_avx(vector, matrix, out) };
    }
    in_blocks(vector, matrix, out);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx")]
fn min_plus_avx(vector: &[f64], matrix: &[f64], out: &mut [f64]) {
    in_blocks(vector, matrix, out);
}

/// Takes as many columns at a time as the registers hold. Inlining compiles this once for each
/// instruction set.
#[inline(always)]
fn in_blocks(vector: &[f64], matrix: &[f64], out: &mut [f64]) {
    let mut first = 0;
    while first < out.len() {
        first += match out.len() - first {
            32.. => block::<32>(vector, matrix, out, first),
            20.. => block::<20>(vector, matrix, out, first),
            12.. => block::<12>(vector, matrix, out, first),
            8.. => block::<8>(vector, matrix, out, first),
            _ => block::<LANES>(vector, matrix, out, first),
        };
    }
}

#[inline(always)]
fn block<const WIDTH: usize>(vector: &[f64], matrix: &[f64], out: &mut [f64], first: usize) -> usize {
    let mut least = [f64::INFINITY; WIDTH];
    for (&offset, row) in vector.iter().zip(matrix.chunks_exact(out.len())) {
        let row: &[f64; WIDTH] = row[first..].first_chunk().expect("the block lies within the row");
        for (least, entry) in least.iter_mut().zip(row) {
            // Unlike `f64::min`, a comparison is one instruction.
            let sum = offset + entry;
            *least = if *least < sum { *least } else { sum };
        }
    }
    out[first..][..WIDTH].copy_from_slice(&least);
    WIDTH
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    #[test]
    fn every_instruction_set_equals_the_plain_loop() {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let mut draw = |_| if rng.random_bool(0.3) { f64::INFINITY } else { rng.random_range(-9.0..9.0) };
        for (rows, width) in (1..30).map(|step| (step % 7, LANES * step)) {
            let vector: Vec<f64> = (0..rows).map(&mut draw).collect();
            let matrix: Vec<f64> = (0..rows * width).map(&mut draw).collect();
            let column =
                |j| (0..rows).map(|i| vector[i] + matrix[i * width + j]).fold(f64::INFINITY, f64::min);
            let plain: Vec<f64> = (0..width).map(column).collect();
            for kernel in [min_plus, in_blocks] {
                let mut out = vec![0.0; width];
                kernel(&vector, &matrix, &mut out);
                assert_eq!(out, plain);
            }
        }
    }
}
