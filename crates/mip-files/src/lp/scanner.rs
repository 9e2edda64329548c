//! The words of an LP file. White space between them is optional, so each is read when the grammar expects it.

use crate::mps::INFINITE;
use crate::{Fault, quoted};

#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    AtMost,
    AtLeast,
    Equal,
}

/// A place in the text, always at a word or at the end.
#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    pub rest: &'a str,
    pub line: usize,
    /// Whether the word is the first of its line.
    pub opens_line: bool,
    /// Whether white space comes before it on its line.
    pub indented: bool,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Self { rest: text, line: 1, opens_line: true, indented: false };
        scanner.take(0);
        Self { opens_line: true, ..scanner }
    }

    /// Returns the next `length` bytes, and moves past the white space and comments after them.
    pub fn take(&mut self, length: usize) -> &'a str {
        let (word, mut rest) = self.rest.split_at(length);
        let (mut line, mut indented) = (self.line, false);
        while let Some(next) = rest.chars().next().filter(|&c| c.is_whitespace() || c == '\\') {
            rest =
                &rest[if next == '\\' { rest.find('\n').unwrap_or(rest.len()) } else { next.len_utf8() }..];
            (line, indented) = (line + usize::from(next == '\n'), next != '\n');
        }
        let opens_line = line > self.line || rest.is_empty();
        *self = Self { rest, line: if rest.is_empty() { self.line } else { line }, opens_line, indented };
        word
    }

    pub fn fault(&self, cause: impl Into<String>) -> Fault {
        Fault { line: self.line, cause: cause.into() }
    }

    pub fn expected(&self, what: &str) -> Fault {
        self.fault(match self.rest.lines().next() {
            None => {
                "the file ends without `End`, so it may be cut short; if it is whole, add that line".into()
            }
            Some(found) if found.starts_with(['[', '^', '*']) => "quadratic terms are not supported".into(),
            Some(found) if found.starts_with("->") || found.starts_with("<->") => {
                "indicator constraints are not supported".into()
            }
            Some(found) => format!("expected {what}, found {}", quoted(found.trim_end())),
        })
    }

    pub fn eat(&mut self, symbol: &str) -> bool {
        self.rest.starts_with(symbol) && !self.take(symbol.len()).is_empty()
    }

    /// The result of `read`, which moves on only if there is one.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    /// Brackets may enclose an index, as in `x[a-1,2]`.
    pub fn name(&mut self) -> Option<&'a str> {
        if self.rest.starts_with(|c: char| c.is_ascii_digit() || c == '[') {
            return None;
        }
        let mut depth = 0;
        let end = self.rest.find(|c: char| {
            depth += i64::from(c == '[') - i64::from(c == ']');
            c.is_whitespace() || c == '\\' || depth < 0 || depth == 0 && "+-*^:<>=".contains(c)
        });
        Some(end.unwrap_or(self.rest.len())).filter(|&end| end > 0).map(|end| self.take(end))
    }

    /// A row's name and its colon.
    pub fn label(&mut self) -> Option<&'a str> {
        self.attempt(|ahead| {
            let plain = ahead.rest.find(|c: char| c.is_whitespace() || ":<>=\\".contains(c))?;
            let label = ahead.attempt(|ahead| ahead.name().filter(|_| ahead.rest.starts_with(':')));
            Some(label.unwrap_or_else(|| ahead.take(plain)))
                .filter(|label| !label.is_empty() && ahead.eat(":"))
        })
    }

    pub fn relation(&mut self) -> Option<Relation> {
        use Relation::{AtLeast, AtMost, Equal};
        let spellings = [
            ("<=", AtMost),
            ("=<", AtMost),
            ("<", AtMost),
            (">=", AtLeast),
            ("=>", AtLeast),
            (">", AtLeast),
            ("==", Equal),
            ("=", Equal),
        ];
        spellings.into_iter().find(|(symbol, _)| self.eat(symbol)).map(|(_, relation)| relation)
    }

    /// The product of the signs here, if there are any.
    pub fn sign(&mut self) -> Option<f64> {
        let one = || {
            if self.eat("+") {
                Some(1.0)
            } else {
                (!self.rest.starts_with("->") && self.eat("-")).then_some(-1.0)
            }
        };
        std::iter::from_fn(one).reduce(|product, sign| product * sign)
    }

    /// A number without a sign. In `2e1x` it is 20, and in `2ex` it is 2.
    pub fn number(&mut self) -> Option<f64> {
        let past = |start: usize, set: &[u8]| {
            start + self.rest.bytes().skip(start).take_while(|byte| set.contains(byte)).count()
        };
        let mantissa = past(0, b"0123456789.");
        let marker = past(mantissa, b"eE");
        let digits = past(marker, b"+-");
        let exponent = past(digits, b"0123456789");
        let end = if marker == mantissa + 1 && exponent > digits { exponent } else { mantissa };
        self.rest[..end].parse().ok().inspect(|_| _ = self.take(end))
    }

    /// A side or a bound, which has a sign and may be infinite.
    pub fn limit(&mut self) -> Option<f64> {
        self.attempt(|ahead| {
            let sign = ahead.sign().unwrap_or(1.0);
            let is_infinity =
                |word: &&str| ["inf", "infinity"].iter().any(|inf| word.eq_ignore_ascii_case(inf));
            let size = ahead.number().or_else(|| ahead.name().filter(is_infinity).map(|_| INFINITE))?;
            Some(sign * if size >= INFINITE { f64::INFINITY } else { size })
        })
    }
}
