//! The sets of customers that every method cuts and branches on.

pub(crate) mod capacity;
pub(crate) mod odd_sets;
mod set;
mod support;

pub(crate) use set::CustomerSet;
pub(crate) use support::Support;

/// Edge values below this are zero.
pub(crate) const EDGE_TOLERANCE: f64 = 1e-6;
/// A cut that is violated by less is not worth its row.
pub(crate) const MIN_VIOLATION: f64 = 1e-4;

/// Spreads an index over 64 bits (the SplitMix64 finaliser), so that the XOR over a set can stand for it.
pub(crate) fn scramble(index: u64) -> u64 {
    let mut bits = index.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ (bits >> 31)
}
