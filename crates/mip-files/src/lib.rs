//! The files of mixed-integer programs. No solver is needed.
//!
//! ```
//! let file = mip_files::mps::Mps::parse("NAME tiny\nROWS\n N cost\nCOLUMNS\n x cost 3\nENDATA").unwrap();
//! assert_eq!(file.entry(0, file.objective), 3.0);
//! ```

pub mod mps;
