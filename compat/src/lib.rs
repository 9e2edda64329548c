//! A program written against release 0.1.0, which must keep compiling.

mod api;
