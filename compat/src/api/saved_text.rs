use super::prelude::*;
use saved_text::*;

shape!(Error: Error::Io(a) => [a: std::io::Error], Error::TooLarge(a) => [a: u64], Error::NotText(a) => [a: &'static str], Error::Malformed(a) => [a: &'static str], _ => []);

implements! {
    Error: Send + Sync + std::error::Error + Debug + Display,
}

calls! {
    read(a: &Path, b: u64) -> Result<String, Error>;
    decode(a: &[u8]) -> Result<String, Error>;
}
