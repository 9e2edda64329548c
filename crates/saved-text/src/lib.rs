//! Decodes text files as editors and spreadsheets save them, so that parsers see only clean text.
//!
//! The input may be UTF-8 or UTF-16, with or without a byte-order mark, or Windows-1252 (which includes
//! Latin-1). Other scripts' code pages, such as GBK and Shift-JIS, are guessed, and [`Text`] says so.
//! In the output, lines end in `\n` and keep their numbers, no-break spaces are spaces, the
//! minus sign is `-`, there are no zero-width spaces, and accents are composed (NFC).
//!
//! ```
//! assert_eq!(saved_text::decode(b"Z\xfcrich\r\n8001\r\n")?, "Zürich\n8001\n");
//! assert_eq!(saved_text::decode(b"\xff\xfeo\0k\0")?, "ok");
//! # Ok::<(), saved_text::Error>(())
//! ```

mod replace;

mod legacy;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use unicode_normalization::UnicodeNormalization;

pub use replace::{writable, write};

/// Why there is no text. The message does not name the file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be opened or read.
    #[error("cannot be read: {0}")]
    Io(std::io::Error),
    /// The file has more bytes than this limit.
    #[error("is larger than the limit of {} MiB", *.0 as f64 / f64::from(1 << 20))]
    TooLarge(u64),
    /// The file is something else, described here with a remedy.
    #[error("is not plain text but {0}")]
    NotText(&'static str),
    /// The bytes break the rules of the encoding that the file starts in.
    #[error("is damaged or cut short: it is not valid {0}")]
    Malformed(&'static str),
}

const SIGNATURES: [(&[u8], &str); 7] = [
    (b"\x1f\x8b", "a gzip archive; unpack it first"),
    (b"\xfd7zXZ", "an xz archive; unpack it first"),
    (b"PK\x03\x04", "a zip archive or a workbook; unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document; save the sheet as CSV"),
    (b"%PDF-", "a PDF document"),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// Reads and [decodes](decode) a file or pipe of at most `max_bytes`.
pub fn read(path: &Path, max_bytes: u64) -> Result<String, Error> {
    Text::read(path, max_bytes).map(|text| text.content)
}

/// Turns the bytes of a text file into clean text.
pub fn decode(bytes: &[u8]) -> Result<String, Error> {
    Text::decode(bytes).map(|text| text.content)
}

/// Clean text, and how sure its decoding is.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Text {
    /// The text.
    pub content: String,
    /// What to tell the user, after the file's name, if its encoding had to be guessed.
    pub doubt: Option<String>,
}

impl Text {
    /// Like [`read`].
    pub fn read(path: &Path, max_bytes: u64) -> Result<Self, Error> {
        let file = File::open(path).map_err(Error::Io)?;
        if file.metadata().is_ok_and(|metadata| metadata.len() > max_bytes) {
            return Err(Error::TooLarge(max_bytes));
        }
        let mut bytes = Vec::new();
        file.take(max_bytes.saturating_add(1)).read_to_end(&mut bytes).map_err(Error::Io)?;
        if bytes.len() as u64 > max_bytes {
            return Err(Error::TooLarge(max_bytes));
        }
        Self::decode(&bytes)
    }

    /// Like [`decode`].
    pub fn decode(bytes: &[u8]) -> Result<Self, Error> {
        if let Some((_, kind)) = SIGNATURES.iter().find(|(signature, _)| bytes.starts_with(signature)) {
            return Err(Error::NotText(kind));
        }
        let marked = Encoding::for_bom(bytes).or_else(|| Some((unmarked_utf16(bytes)?, 0)));
        let mut doubt = None;
        let text = match marked {
            Some((encoding, mark)) => encoding
                .decode_without_bom_handling_and_without_replacement(&bytes[mark..])
                .ok_or(Error::Malformed(encoding.name()))?,
            None => {
                str::from_utf8(bytes).map_or_else(|_| legacy::decode(bytes, &mut doubt).into(), Cow::Borrowed)
            }
        };
        // DOS ends a file with Ctrl-Z, and some transfers pad it with zeros.
        let text = text.trim_end_matches(['\x1a', '\0']);
        if text.contains('\0') {
            return Err(Error::NotText("binary data"));
        }
        Ok(Self { content: clean(text), doubt })
    }
}

/// Data files are mostly ASCII, so in UTF-16 every other byte is zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = || bytes.chunks_exact(2).take(512);
    let mostly_zero = |at: usize| 2 * pairs().filter(|pair| pair[at] == 0).count() > pairs().count();
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

fn clean(text: &str) -> String {
    let mut text = Cow::Borrowed(text);
    if text.contains('\r') {
        // The first form is what writing CRLF through a text-mode file on Windows gives.
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.is_ascii() {
        return text.into_owned();
    }
    let plain = |character| match character {
        '\u{feff}' | '\u{200b}' | '\u{2060}' => None,
        '\u{a0}' | '\u{2009}' | '\u{202f}' => Some(' '),
        '\u{2212}' => Some('-'),
        other => Some(other),
    };
    text.chars().filter_map(plain).nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "NAME Zürich\n\n1 -2.5\n";

    #[test]
    fn every_encoding_gives_the_same_text() {
        for saved in [TEXT.to_owned(), format!("\u{feff}{TEXT}"), TEXT.replace('\n', "\r\n")] {
            let little: Vec<u8> = saved.encode_utf16().flat_map(u16::to_le_bytes).collect();
            let big: Vec<u8> = saved.encode_utf16().flat_map(u16::to_be_bytes).collect();
            for bytes in [saved.as_bytes(), &little, &big] {
                assert_eq!(decode(bytes).unwrap(), TEXT);
            }
        }
        assert_eq!(decode(b"Zu\xcc\x88rich Z\xc3\xbcrich Z\xfcrich").unwrap(), "Zürich Zürich Zürich");
        assert_eq!(decode(b"NAME Z\xfcrich\r\r1\xa0-2.5\r\x1a").unwrap(), TEXT);
        assert_eq!(decode("NAME\u{a0}Zürich\r\r\n\u{200b}\n1 \u{2212}2.5\n".as_bytes()).unwrap(), TEXT);
    }

    #[test]
    fn other_files_are_named_for_what_they_are() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert!(message(b"\x1f\x8b\x08").contains("gzip"));
        assert!(message(b"PK\x03\x04").contains("CSV"));
        assert!(message(b"ELF\x02\x01\0\0\x03").contains("binary"));
        assert!(message(b"\xff\xfea\0b").contains("UTF-16LE"));
    }

    #[test]
    fn the_size_limit_holds() {
        let manifest = Path::new(concat!(env!("CARGO_MANIFEST_DIR"), "/Cargo.toml"));
        assert!(read(manifest, 1 << 20).unwrap().contains("saved-text"));
        assert!(matches!(read(manifest, 10), Err(Error::TooLarge(10))));
    }
}
