//! No damage makes a reader panic, hang, or take memory out of proportion to its text.

use mip_files::{Decomposition, Model};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::dec::DEC;
use crate::{LP, MPS, model, seeds};

const WORDS: &str = "0 -1 1e30 -1e30 1e999 99999999999999999999 nan inf . e + - < = : [ ] \\ $ * é \u{2003} \n \t N E FR MI SC BV free";

fn damaged(text: &str, seed: u64) -> String {
    let rng = &mut ChaCha8Rng::seed_from_u64(seed);
    let words: Vec<_> =
        WORDS.split(' ').chain(text.split_whitespace()).chain(text.split_inclusive('\n')).collect();
    let mut text: Vec<char> = text.chars().collect();
    for _ in 0..rng.random_range(1..4) {
        let start = rng.random_range(0..=text.len());
        let end = text.len().min(start + [0, 0, 1, 3, 40].choose(rng).unwrap());
        text.splice(start..end, [words.choose(rng).unwrap(), ""].choose(rng).unwrap().chars());
    }
    text.into_iter().collect()
}

/// Counting every request for memory also bounds the work, unless a loop allocates nothing.
fn within_allowance<T>(text: &str, read: impl FnOnce(&str) -> T) -> T {
    let mut result = None;
    let requested = allocation_counter::measure(|| result = Some(read(text))).bytes_total as usize;
    assert!(requested <= 10_000 + 500 * text.len(), "{requested} bytes for:\n{text:.1000}");
    result.unwrap()
}

#[test]
fn texts_that_claim_much_or_repeat_one_thing() {
    let model = model();
    for start in [
        "",
        "Minimize\n",
        "Minimize\n x\nSubject To\n",
        "NAME\nROWS\n N c\nCOLUMNS\n",
        "NBLOCKS 4000000000\n",
    ] {
        for piece in ["- ", "x + ", "x <= 1\n", "[", " x c 1\n", "BLOCK 4000000000\n", "\n", "ROWS\n"] {
            let text = start.to_owned() + &piece.repeat(5000);
            _ = within_allowance(&text, Model::from_lp);
            _ = within_allowance(&text, Model::from_mps);
            _ = within_allowance(&text, |text| Decomposition::parse(text, &model));
        }
    }
}

#[test]
fn damaged_models() {
    for (original, parse) in [(LP, Model::from_lp as fn(&str) -> _), (MPS, Model::from_mps)] {
        let mut accepted = 0;
        for seed in seeds(20_000) {
            let text = damaged(original, seed);
            let model = match within_allowance(&text, parse) {
                Ok(model) => model,
                Err(fault) => {
                    assert!((1..=text.lines().count().max(1)).contains(&fault.line), "{fault}\n{text}");
                    continue;
                }
            };
            let size = model.columns.len() + model.rows.iter().map(|row| 1 + row.terms.len()).sum::<usize>();
            assert!(size < text.len() && model.rows.iter().all(|row| row.lower <= row.upper), "{text}");
            let written = model.to_mps();
            let again = Model::from_mps(&written).unwrap_or_else(|fault| panic!("{fault}\n{text}"));
            assert!(
                again.rows.iter().map(|row| &row.terms).eq(model.rows.iter().map(|row| &row.terms)),
                "{text}"
            );
            let columns = |model: &Model| {
                model.columns.iter().map(|c| (c.cost, c.lower, c.upper, c.integer)).collect::<Vec<_>>()
            };
            assert_eq!(columns(&again), columns(&model), "{text}");
            accepted += 1;
        }
        assert!(accepted > 2000, "{accepted}");
    }
}

#[test]
fn damaged_decompositions() {
    let model = model();
    let read: Vec<_> = seeds(20_000)
        .filter_map(|seed| {
            within_allowance(&damaged(DEC, seed), |text| Decomposition::parse(text, &model)).ok()
        })
        .collect();
    assert!(read.len() > 2000);
    for dec in read {
        assert_eq!(Decomposition::parse(&dec.to_dec(&model), &model).unwrap().blocks, dec.blocks);
    }
}
