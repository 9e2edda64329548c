//! Rows, columns and bases as plain data.

/// A constraint `lower <= Σ coefficient · x[column] <= upper`.
#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    /// The lower bound, or minus infinity.
    pub lower: f64,
    /// The upper bound, or infinity.
    pub upper: f64,
    /// Pairs of column and coefficient. Repeats of a column are summed.
    pub entries: Vec<(usize, f64)>,
}

impl Row {
    /// A row with both bounds.
    pub fn new(lower: f64, upper: f64, entries: Vec<(usize, f64)>) -> Self {
        Self { lower, upper, entries }
    }

    /// A `>=` row.
    pub fn at_least(lower: f64, entries: Vec<(usize, f64)>) -> Self {
        Self::new(lower, f64::INFINITY, entries)
    }

    /// A `<=` row.
    pub fn at_most(upper: f64, entries: Vec<(usize, f64)>) -> Self {
        Self::new(f64::NEG_INFINITY, upper, entries)
    }

    /// An equation.
    pub fn equal(value: f64, entries: Vec<(usize, f64)>) -> Self {
        Self::new(value, value, entries)
    }

    /// The left-hand side at `x`.
    pub fn activity(&self, x: &[f64]) -> f64 {
        crate::sparse::dot(&self.entries, x)
    }

    /// How far `x` lies outside the bounds; not positive if it satisfies the row.
    pub fn violation(&self, x: &[f64]) -> f64 {
        let activity = self.activity(x);
        (self.lower - activity).max(activity - self.upper)
    }
}

/// A variable, with its coefficients in the rows that exist already.
#[derive(Clone, Debug, PartialEq)]
pub struct Column {
    /// The objective coefficient.
    pub cost: f64,
    /// The lower bound, or minus infinity.
    pub lower: f64,
    /// The upper bound, or infinity.
    pub upper: f64,
    /// Pairs of row and coefficient. Repeats of a row are summed.
    pub entries: Vec<(usize, f64)>,
}

impl Column {
    /// A variable that is in no row yet.
    pub fn new(cost: f64, lower: f64, upper: f64) -> Self {
        Self { cost, lower, upper, entries: Vec::new() }
    }

    /// A variable in `[0, ∞)` with the given coefficients.
    pub fn non_negative(cost: f64, entries: Vec<(usize, f64)>) -> Self {
        Self { cost, lower: 0.0, upper: f64::INFINITY, entries }
    }

    /// Sets the coefficients.
    #[must_use]
    pub fn with_entries(self, entries: Vec<(usize, f64)>) -> Self {
        Self { entries, ..self }
    }
}

/// Where a basis puts a column's value or a row's activity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BasisStatus {
    /// In the basis.
    Basic,
    /// At its lower bound. A non-basic equation or fixed column may have either bound's status.
    AtLower,
    /// At its upper bound.
    AtUpper,
    /// Non-basic, but at neither bound: a free variable.
    Free,
}

/// A simplex basis.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Basis {
    /// The status of each column.
    pub columns: Vec<BasisStatus>,
    /// The status of each row.
    pub rows: Vec<BasisStatus>,
}
