//! A program written against release 0.1.0, which must keep working.

pub use two_stage::{Error, Files, Program, Scenarios, corner_cuts};
