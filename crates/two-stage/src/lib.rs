//! The earlier name of [`smps`].

pub use smps::*;
