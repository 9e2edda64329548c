//! Files as text, gzipped or not.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::read::MultiGzDecoder;
use flate2::write::GzEncoder;

use crate::Error;

/// The largest text that is read.
const FILE_BYTES: u64 = 1 << 29;

/// Reads a file or pipe in any usual encoding, and unpacks it if it is gzipped.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let read = || {
        let mut bytes = read_all(File::open(path).map_err(saved_text::Error::Io)?)?;
        if bytes.starts_with(b"\x1f\x8b") {
            bytes = read_all(MultiGzDecoder::new(&bytes[..])).map_err(|error| match error {
                saved_text::Error::Io(_) => saved_text::Error::Malformed("gzip"),
                other => other,
            })?;
        }
        saved_text::decode(&bytes)
    };
    read().map_err(|error| Error { path: path.into(), line: None, cause: format!("the file {error}") })
}

fn read_all(source: impl Read) -> Result<Vec<u8>, saved_text::Error> {
    let mut bytes = Vec::new();
    source.take(FILE_BYTES + 1).read_to_end(&mut bytes).map_err(saved_text::Error::Io)?;
    if bytes.len() as u64 > FILE_BYTES { Err(saved_text::Error::TooLarge(FILE_BYTES)) } else { Ok(bytes) }
}

/// Replaces a file in one step, so that it is never half-written. It is gzipped if its name ends in `.gz`.
pub fn save(path: &Path, text: &str) -> Result<(), Error> {
    let write = || -> io::Result<()> {
        if without_gz(path) == path {
            return saved_text::write(path, text.as_bytes());
        }
        let mut packer = GzEncoder::new(Vec::new(), Compression::default());
        packer.write_all(text.as_bytes())?;
        saved_text::write(path, &packer.finish()?)
    };
    write().map_err(|error| Error {
        path: path.into(),
        line: None,
        cause: format!("cannot be written: {error}"),
    })
}

/// The name of a file once it is unpacked.
pub fn without_gz(path: &Path) -> PathBuf {
    let is_packed = path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    if is_packed { path.with_extension("") } else { path.into() }
}
