//! Kernels for small LPs, on which an engine spends most of a re-solve on setting up.
//!
//! [`Lp::dense`](crate::Lp::dense) keeps one LP on a dense tableau. [`resolve`] keeps nothing but a basis, so
//! thousands of LPs can share one sparse matrix.

mod dual_simplex;
mod lu;
mod tableau;

pub use dual_simplex::{Resolved, resolve};
pub use lu::Lu;
pub(crate) use tableau::Tableau;

/// Runs an inlined closure with AVX2 if the processor has it. The results are the same either way.
#[inline(always)]
pub fn vectorised<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if std::arch::is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: the processor has just been found to have AVX2.
        return unsafe { with_avx(work) };
    }
    work()
}
