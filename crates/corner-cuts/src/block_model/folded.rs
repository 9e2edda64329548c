//! A block model as the algorithms see it: master rows first, and one block for each set of identical ones.
//!
//! The relaxations have an optimum in which identical blocks agree. So the first stands for all, with its costs and
//! its master entries multiplied by their number. The others' variables keep their places, fixed at zero.

use std::ops::Range;
use std::sync::Arc;

use lp_backend::{Budget, Column, Engine, Mip, Row};
use rustc_hash::FxHashMap;

use super::Member;
use crate::hull::{self, Hull};
use crate::lagrangian_dual::Part;

pub(super) struct Folded {
    pub mip: Mip,
    /// The original position of each master row.
    pub master: Vec<usize>,
    pub parts: Vec<Part>,
    /// For each part, the columns of every block that it stands for.
    pub copies: Vec<Vec<Vec<usize>>>,
    /// Each part's own rows.
    rows: Vec<Range<usize>>,
}

impl Folded {
    pub fn new(model: &Mip, blocks: &[Member], engine: Engine, budget: &Budget) -> Self {
        let mut is_master = vec![true; model.rows().len()];
        blocks.iter().flat_map(|block| block.rows()).for_each(|&row| is_master[row] = false);
        let master: Vec<usize> = (0..is_master.len()).filter(|&row| is_master[row]).collect();
        let mut in_master = vec![Vec::new(); model.columns().len()];
        for &row in &master {
            model.rows()[row]
                .entries
                .iter()
                .for_each(|&(column, value)| in_master[column].push((row, value)));
        }
        let columns: Vec<Vec<usize>> = blocks.iter().map(|block| block.columns(model)).collect();
        let mut owners = vec![0; model.columns().len()];
        columns.iter().flatten().for_each(|&column| owners[column] += 1);

        let (mut parts, mut copies, mut kept_rows) = (Vec::new(), Vec::<Vec<_>>::new(), master.clone());
        let (mut classes, mut rows) = (FxHashMap::default(), Vec::new());
        for (block, columns) in blocks.iter().zip(columns) {
            let hull = match block {
                Member::Oracle(part) => part.hull.clone(),
                Member::Rows(rows) if columns.is_empty() => {
                    kept_rows.extend(rows);
                    continue;
                }
                Member::Rows(rows) => {
                    let set = restrict(model, rows, &columns);
                    if columns.iter().all(|&column| owners[column] == 1) {
                        let in_master = columns.iter().map(|&column| &in_master[column]);
                        let class = *classes.entry(signature(&set, in_master)).or_insert(parts.len());
                        if class < parts.len() {
                            copies[class].push(columns);
                            continue;
                        }
                    }
                    hull::of(set, engine, budget)
                }
            };
            rows.push(kept_rows.len()..kept_rows.len() + block.rows().len());
            kept_rows.extend(block.rows());
            copies.push(vec![columns.clone()]);
            parts.push(Part { columns, hull });
        }

        let mut factors = vec![1.0; model.columns().len()];
        for blocks in copies.iter().filter(|blocks| blocks.len() > 1) {
            blocks.iter().flatten().for_each(|&column| factors[column] = 0.0);
            blocks[0].iter().for_each(|&column| factors[column] = blocks.len() as f64);
        }
        let mut mip = Mip::new();
        for (index, (column, &factor)) in model.columns().iter().zip(&factors).enumerate() {
            let (lower, upper) = if factor > 0.0 { (column.lower, column.upper) } else { (0.0, 0.0) };
            mip.add_column(Column::new(factor * column.cost, lower, upper), model.is_integer(index));
        }
        for row in kept_rows {
            let mut copy = model.rows()[row].clone();
            copy.entries.retain_mut(|(column, value)| {
                *value *= if is_master[row] { factors[*column] } else { 1.0 };
                *value != 0.0
            });
            mip.add_row(copy);
        }
        Self { mip, master, parts, copies, rows }
    }

    /// A part's hull within the bounds of `model`, which is otherwise the folded one.
    pub fn hull(&self, part: usize, model: &Mip, engine: Engine, budget: &Budget) -> Arc<dyn Hull> {
        hull::of(
            restrict(model, &Vec::from_iter(self.rows[part].clone()), &self.parts[part].columns),
            engine,
            budget,
        )
    }
}

/// The `rows` in the sorted `columns`. Any other variable in them is fixed.
fn restrict(model: &Mip, rows: &[usize], columns: &[usize]) -> Mip {
    let mut set = Mip::new();
    columns
        .iter()
        .for_each(|&column| _ = set.add_column(model.columns()[column].clone(), model.is_integer(column)));
    for Row { lower, upper, entries } in rows.iter().map(|&row| &model.rows()[row]) {
        let (mut own, mut fixed, mut size) = (Vec::new(), 0.0, 0.0);
        for &(column, value) in entries.iter().filter(|entry| entry.1 != 0.0) {
            match columns.binary_search(&column) {
                Ok(variable) => own.push((variable, value)),
                Err(_) => {
                    fixed += value * model.columns()[column].lower;
                    size += (value * model.columns()[column].lower).abs();
                }
            }
        }
        // Fractions that cancel must not leave the row a hair too tight.
        let slack = if fixed.fract() == 0.0 { 0.0 } else { crate::tolerance::CANCELLED * size };
        set.add_row(Row::new(lower - fixed - slack, upper - fixed + slack, own));
    }
    set
}

/// Equal for two blocks only if exchanging them leaves the model as it is.
fn signature<'a>(set: &Mip, in_master: impl Iterator<Item = &'a Vec<(usize, f64)>>) -> Vec<u64> {
    let mut words = vec![set.columns().len() as f64];
    let mut line = |head: &[f64], entries: &[(usize, f64)]| {
        words.extend(head.iter().chain(&[entries.len() as f64]));
        words.extend(entries.iter().flat_map(|&(index, value)| [index as f64, value]));
    };
    for (index, (column, entries)) in set.columns().iter().zip(in_master).enumerate() {
        line(&[column.cost, column.lower, column.upper, f64::from(set.is_integer(index))], entries);
    }
    set.rows()
        .iter()
        .for_each(|row| line(&[row.lower, row.upper], &lp_backend::sparse::merged(row.entries.clone())));
    words.into_iter().map(|word| word.to_bits().rotate_left(16)).collect()
}
