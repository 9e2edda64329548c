//! What keeps rounding and the engines' tolerances from spoiling an answer.

pub mod bounds;
pub mod certified;
pub mod lift;
pub mod tolerance;
