//! Every public item of release 0.1.0, used as a program may use it. If this compiles, no path, signature, field,
//! variant or trait has been lost, and no trait has gained a required method.
//!
//! The modules record the release, so a change to the libraries never edits them.

#![allow(dead_code, unused_imports, unreachable_patterns, clippy::all)]

/// Calls each function with these arguments, for this result. Generic parameters stand in brackets.
macro_rules! calls {
    ($($($path:ident)::+ $([$($generic:tt)*])? ($($name:ident: $type:ty),*) $(-> $result:ty)?;)*) => {
        $(const _: () = {
            fn call<$($($generic)*)?>($($name: $type),*) $(-> $result)? {
                $($path)::+($($name),*)
            }
        };)*
    };
}

/// Takes a value apart into fields of these types. A pattern without `..` also forbids new ones.
macro_rules! shape {
    ($whole:ty: $($pattern:pat => [$($field:ident: $type:ty),*]),*) => {
        const _: fn($whole) = |whole| match whole {
            $($pattern => { $(let _: $type = $field;)* })*
        };
    };
}

macro_rules! implements {
    ($($bound:tt)*) => {
        fn implements() where $($bound)* {}
    };
}

mod prelude {
    pub use std::fmt::{Debug, Display};
    pub use std::hash::Hash;
    pub use std::ops::{Range, RangeBounds, RangeInclusive};
    pub use std::path::{Path, PathBuf};
    pub use std::str::FromStr;
    pub use std::sync::Arc;
    pub use std::time::Duration;
}

#[rustfmt::skip]
mod branch_cut;
#[rustfmt::skip]
mod corner_cuts;
#[rustfmt::skip]
mod flownet;
#[rustfmt::skip]
mod lp_backend;
#[rustfmt::skip]
mod saved_text;
#[rustfmt::skip]
mod two_stage;
#[rustfmt::skip]
mod vrpsd_bc;
#[rustfmt::skip]
mod vrpsd_model;
