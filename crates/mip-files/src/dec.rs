//! The `.dec` format of GCG and SCIP: which rows form which block.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Error, Fault, Model, quoted, read_text, without_gz};

/// A model's rows in blocks. The rows in no block are the master's.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Decomposition {
    /// The numbers of each block's rows. A file gives no empty block, and no row twice.
    pub blocks: Vec<Vec<usize>>,
    /// Readings of the file that the user should know of.
    pub notes: Vec<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Keyword {
    BlockCount,
    Presolved,
    DefaultMaster,
    Incomplete,
    BlockRows,
    MasterRows,
    BlockColumns,
    OtherColumns,
}

impl Keyword {
    fn of(word: &str) -> Option<Self> {
        Some(match word.to_ascii_uppercase().as_str() {
            "NBLOCKS" => Self::BlockCount,
            "PRESOLVED" => Self::Presolved,
            "CONSDEFAULTMASTER" => Self::DefaultMaster,
            "INCOMPLETE" => Self::Incomplete,
            "BLOCK" | "BLOCKCONS" | "BLOCKCONSS" => Self::BlockRows,
            "MASTERCONS" | "MASTERCONSS" => Self::MasterRows,
            "BLOCKVAR" | "BLOCKVARS" => Self::BlockColumns,
            "MASTERVAR" | "MASTERVARS" | "STATICVAR" | "STATICVARS" | "LINKINGVAR" | "LINKINGVARS" => {
                Self::OtherColumns
            }
            _ => return None,
        })
    }
}

impl Decomposition {
    /// A decomposition with these blocks.
    pub fn new(blocks: Vec<Vec<usize>>) -> Self {
        Self { blocks, notes: Vec::new() }
    }

    /// The `.dec` file that has a model's name, if there is one.
    pub fn beside(model: &Path) -> Option<PathBuf> {
        let model = without_gz(model);
        let paths =
            ["dec", "dec.gz", "DEC"].map(|end| [model.with_extension(end), model.with_added_extension(end)]);
        paths.into_iter().flatten().find(|path| path.is_file())
    }

    /// Reads a file, gzipped or not.
    pub fn read(path: &Path, model: &Model) -> Result<Self, Error> {
        Self::parse(&read_text(path)?, model).map_err(|fault| fault.in_file(path))
    }

    /// Parses a file's text. Blocks come in the order of their numbers, which are only labels.
    pub fn parse(text: &str, model: &Model) -> Result<Self, Fault> {
        let names = model.row_names();
        let rows: FxHashMap<&str, usize> = names.iter().map(AsRef::as_ref).zip(0..model.rows.len()).collect();
        let columns: FxHashSet<&str> = model.columns.iter().map(|column| column.name.as_str()).collect();
        let mut words = text.lines().zip(1..).flat_map(|(text, line)| {
            text.split('\\').next().unwrap_or_default().split_whitespace().map(move |word| (word, line))
        });
        let (mut blocks, mut listed_at) = (BTreeMap::<u64, Vec<usize>>::new(), vec![None; model.rows.len()]);
        let (mut section, mut label, mut count) = (None, 0, None);
        let (mut presolved, mut incomplete, mut lists_columns) = (false, false, false);
        while let Some((word, line)) = words.next() {
            let fault = |cause| Fault { line, cause };
            let is_name = rows.contains_key(word) || columns.contains(word);
            // A row may be called `block`, but keywords in capitals always count.
            let is_keyword = !is_name || section.is_none() || !word.contains(char::is_lowercase);
            if let Some(keyword) = Keyword::of(word).filter(|_| is_keyword) {
                let mut number = |most: u64, wanted: &str| {
                    let number = words.next().and_then(|(word, _)| word.parse().ok()).filter(|&n| n <= most);
                    number.ok_or_else(|| fault(format!("expected {wanted} after {}", quoted(word))))
                };
                match keyword {
                    Keyword::BlockCount => count = Some((number(u64::MAX, "the number of blocks")?, line)),
                    Keyword::Presolved => presolved = number(1, "0 or 1")? == 1,
                    Keyword::DefaultMaster => incomplete = number(1, "0 or 1")? == 0,
                    Keyword::Incomplete => incomplete = number(1, "0 or 1")? == 1,
                    Keyword::BlockRows | Keyword::BlockColumns => {
                        label = number(u64::MAX, "a block's number")?
                    }
                    Keyword::MasterRows | Keyword::OtherColumns => {}
                }
                section = Some(keyword);
                continue;
            }
            let unknown = |kind| {
                let reason = if presolved {
                    "; the file is for a presolved model, so make one for the original"
                } else {
                    ""
                };
                fault(format!("the model has no {kind} {}{reason}", quoted(word)))
            };
            match section {
                None => {}
                Some(keyword @ (Keyword::BlockRows | Keyword::MasterRows)) => {
                    let &row = rows.get(word).ok_or_else(|| unknown("row"))?;
                    if let Some(first) = listed_at[row].replace(line) {
                        return Err(fault(format!(
                            "the row {} is listed twice, first at line {first}",
                            quoted(word)
                        )));
                    } else if keyword == Keyword::BlockRows {
                        blocks.entry(label).or_default().push(row);
                    }
                }
                Some(Keyword::BlockColumns | Keyword::OtherColumns) if columns.contains(word) => {
                    lists_columns = true
                }
                Some(Keyword::BlockColumns | Keyword::OtherColumns) => return Err(unknown("column")),
                Some(_) => {
                    return Err(fault(format!("expected BLOCK or MASTERCONSS, found {}", quoted(word))));
                }
            }
        }
        let (found, unlisted) = (blocks.len() as u64, listed_at.iter().filter(|line| line.is_none()).count());
        let (count, line) = count.unwrap_or((found, 1));
        if section.is_none() {
            return Err(Fault {
                line,
                cause: "there is no NBLOCKS or BLOCK, so this is not a .dec file".into(),
            });
        } else if found > count {
            return Err(Fault { line, cause: format!("NBLOCKS is {count}, but {found} blocks follow") });
        }
        let notes = [
            presolved.then(|| {
                "the decomposition is marked as presolved, but all its names are the model's".into()
            }),
            (found < count).then(|| format!("only {found} of the decomposition's {count} blocks have rows")),
            (incomplete && unlisted > 0).then(|| {
                format!("the rows that the decomposition leaves open go to the master ({unlisted} of them)")
            }),
            lists_columns.then(|| {
                "the decomposition's lists of variables are not used: a variable goes with its rows".into()
            }),
        ];
        Ok(Self { blocks: blocks.into_values().collect(), notes: notes.into_iter().flatten().collect() })
    }

    /// The text of a `.dec` file, with the names of [`Model::to_mps`].
    pub fn to_dec(&self, model: &Model) -> String {
        let names = model.row_names();
        // Solvers drop a row without sides, so they would not know its name.
        let mut due: Vec<_> =
            model.rows.iter().map(|row| row.lower.is_finite() || row.upper.is_finite()).collect();
        let master: Vec<_> = (0..model.rows.len()).collect();
        let blocks = self.blocks.iter().zip(1..).map(|(rows, number)| (format!("BLOCK {number}\n"), rows));
        let mut text = format!("PRESOLVED\n0\nNBLOCKS\n{}\n", self.blocks.len());
        for (heading, rows) in blocks.chain([("MASTERCONSS\n".into(), &master)]) {
            text += &heading;
            text.extend(
                rows.iter()
                    .filter(|&&row| std::mem::take(&mut due[row]))
                    .flat_map(|&row| [&names[row], "\n"]),
            );
        }
        text
    }
}
