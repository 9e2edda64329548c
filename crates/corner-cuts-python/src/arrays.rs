//! NumPy's arrays as models and scenarios. The Python side has checked their shapes.

use corner_cuts::{Block, Constraint, Problem, Recourse, Variable};
use mip_files::{Column, Model, Row};
use pyo3::buffer::{Element, PyBuffer};
use pyo3::prelude::*;

/// A copy of an array, row by row.
pub struct Array<T = f64>(pub Vec<T>);

impl<T: Element> FromPyObject<'_, '_> for Array<T> {
    type Error = PyErr;

    fn extract(object: Borrowed<PyAny>) -> PyResult<Self> {
        // An empty array need not be aligned.
        if object.len()? == 0 {
            Ok(Self(Vec::new()))
        } else {
            PyBuffer::get(&object)?.to_vec(object.py()).map(Self)
        }
    }
}

/// Columns, and rows in compressed form.
#[derive(FromPyObject)]
pub struct Stage {
    cost: Array,
    lower: Array,
    upper: Array,
    integer: Array<u8>,
    row_lower: Array,
    row_upper: Array,
    starts: Array<u64>,
    indices: Array<u64>,
    values: Array,
}

impl Stage {
    fn column_bounds(&self, column: usize) -> std::ops::RangeInclusive<f64> {
        self.lower.0[column]..=self.upper.0[column]
    }

    fn row_bounds(&self, row: usize) -> std::ops::RangeInclusive<f64> {
        self.row_lower.0[row]..=self.row_upper.0[row]
    }

    fn terms(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        (self.starts.0[row] as usize..self.starts.0[row + 1] as usize)
            .map(|entry| (self.indices.0[entry] as usize, self.values.0[entry]))
    }
}

/// A stage with what else a model has.
#[derive(FromPyObject)]
pub struct NamedStage {
    stage: Stage,
    name: String,
    columns: Vec<String>,
    rows: Vec<String>,
    maximise: bool,
    constant: f64,
}

impl NamedStage {
    pub fn into_model(self) -> Model {
        let (stage, mut model) = (self.stage, Model::default());
        let column = |(j, name)| {
            Column::new(name, stage.cost.0[j], stage.lower.0[j], stage.upper.0[j], stage.integer.0[j] != 0)
        };
        let row =
            |(i, name)| Row::new(name, stage.row_lower.0[i], stage.row_upper.0[i], stage.terms(i).collect());
        model.columns = self.columns.into_iter().enumerate().map(column).collect();
        model.rows = self.rows.into_iter().enumerate().map(row).collect();
        (model.name, model.maximise, model.constant) = (self.name, self.maximise, self.constant);
        model.objective_name = model.unused_prefix("objective");
        model
    }
}

/// A two-stage problem that is stated scenario by scenario. Their rows count the first stage's columns first.
pub struct Stages {
    pub problem: Problem,
    x: Vec<Variable>,
    sign: f64,
    /// The first scenario. Copies of its block share what is not changed, which saves memory and time.
    template: Option<(Stage, Block, Vec<Constraint>)>,
}

impl Stages {
    pub fn new(first: &Model) -> Self {
        let (mut problem, sign) = (Problem::new(), if first.maximise { -1.0 } else { 1.0 });
        let add = |column: &Column| match column.integer {
            true => problem.add_integer(sign * column.cost, column.lower..=column.upper),
            false => problem.add_variable(sign * column.cost, column.lower..=column.upper),
        };
        let x: Vec<Variable> = first.columns.iter().map(add).collect();
        for row in &first.rows {
            problem.add_constraint(row.terms.iter().map(|&(j, value)| (x[j], value)), row.lower..=row.upper);
        }
        if first.constant != 0.0 {
            problem.add_variable(sign * first.constant, 1.0..=1.0);
        }
        Self { problem, x, sign, template: None }
    }

    pub fn add(&mut self, probability: f64, scenario: Stage) {
        let mut block = self.copied(&scenario).unwrap_or_else(|| {
            let (block, rows) = self.built(&scenario);
            self.template.get_or_insert_with(|| (scenario, block.clone(), rows));
            block
        });
        block.set_weight(probability);
        self.problem.add_block(block);
    }

    fn built(&self, scenario: &Stage) -> (Block, Vec<Constraint>) {
        let (mut block, x) = (Block::new(), &self.x);
        let add = |j: usize| match scenario.integer.0[j] {
            0 => block.add_variable(self.sign * scenario.cost.0[j], scenario.column_bounds(j)),
            _ => block.add_integer(self.sign * scenario.cost.0[j], scenario.column_bounds(j)),
        };
        let y: Vec<Recourse> = (0..scenario.cost.0.len()).map(add).collect();
        let link = |i: usize| {
            let in_x = scenario.terms(i).filter_map(|(j, value)| Some((*x.get(j)?, value)));
            let in_y = scenario.terms(i).filter_map(|(j, value)| Some((y[j.checked_sub(x.len())?], value)));
            block.add_link(in_x, in_y, scenario.row_bounds(i))
        };
        let rows = (0..scenario.row_lower.0.len()).map(link).collect();
        (block, rows)
    }

    /// The template with this scenario's numbers, unless its pattern of entries or its integers differ.
    fn copied(&self, new: &Stage) -> Option<Block> {
        let (old, block, rows) = self.template.as_ref()?;
        if (&new.starts.0, &new.indices.0, &new.integer.0) != (&old.starts.0, &old.indices.0, &old.integer.0)
        {
            return None;
        }
        let (y, mut block): (Vec<Recourse>, _) = (block.variables().collect(), block.clone());
        for (j, &variable) in y.iter().enumerate() {
            if new.cost.0[j] != old.cost.0[j] {
                block.set_cost(variable, self.sign * new.cost.0[j]);
            }
            if new.column_bounds(j) != old.column_bounds(j) {
                block.set_bounds(variable, new.column_bounds(j));
            }
        }
        for (i, &row) in rows.iter().enumerate() {
            block.set_row_bounds(row, new.row_bounds(i));
            for ((j, value), _) in new.terms(i).zip(old.terms(i)).filter(|(new, old)| new != old) {
                match j.checked_sub(self.x.len()) {
                    None => block.set_link_coefficient(row, self.x[j], value),
                    Some(j) => block.set_coefficient(row, y[j], value),
                }
            }
        }
        Some(block)
    }
}
