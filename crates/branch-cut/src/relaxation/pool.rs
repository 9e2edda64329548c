//! The cut pool: cuts that have left the LP, until they are violated again or grow old.

use std::cell::{Cell, RefCell};
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use lp_backend::Row;
use lp_backend::sparse::scatter;
use rustc_hash::{FxHashMap, FxHasher};

/// The cuts outside the LP grow one older with every so many scans, and are forgotten at the second figure's age.
const AGEING: (u32, u32) = (100, 4);
/// The most cuts that one scan returns.
const CUTS_PER_SCAN: usize = 15;

/// How long a row lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Life {
    /// Always in the LP.
    Constraint,
    /// Always in the pool.
    Lasting,
    /// In the pool while it is of use.
    Ageing,
    /// In the LP within one subtree.
    Branch,
}

/// A row in the application's variables, shared by the LP, the pool and the open nodes.
#[derive(Debug)]
pub struct SharedRow {
    pub row: RefCell<Row>,
    pub life: Life,
    /// Its place in the LP, if it is there.
    pub position: Cell<Option<usize>>,
    /// In the LP, the solves since it was last tight; outside, the time since it left.
    pub age: Cell<u32>,
}

impl SharedRow {
    pub fn new(row: Row, life: Life) -> Rc<Self> {
        Rc::new(Self { row: RefCell::new(row), life, position: Cell::new(None), age: Cell::new(0) })
    }
}

#[derive(Default)]
pub struct Pool {
    /// Each with its bounds, so that a scan need not follow the pointer.
    cuts: Vec<(f64, f64, Rc<SharedRow>)>,
    by_fingerprint: FxHashMap<u64, usize>,
    /// Each variable's coefficients in the cuts. Cuts may be dense, but few variables of a solution are not zero.
    by_variable: Vec<Vec<(usize, f64)>>,
    scans: u32,
}

impl Pool {
    /// The pool's copy of `row`.
    pub fn intern(&mut self, row: Row, life: Life) -> Rc<SharedRow> {
        let key = fingerprint(&row);
        let known = self.by_fingerprint.get(&key).map(|&at| &self.cuts[at].2);
        if let Some(known) = known.filter(|known| *known.row.borrow() == row) {
            return known.clone();
        }
        let shared = SharedRow::new(row, life);
        self.push(key, &shared);
        shared
    }

    fn push(&mut self, key: u64, cut: &Rc<SharedRow>) {
        let (at, row) = (self.cuts.len(), cut.row.borrow());
        self.by_fingerprint.insert(key, at);
        for &(variable, coefficient) in &row.entries {
            if variable >= self.by_variable.len() {
                self.by_variable.resize(variable + 1, Vec::new());
            }
            self.by_variable[variable].push((at, coefficient));
        }
        self.cuts.push((row.lower, row.upper, cut.clone()));
    }

    /// The cuts outside the LP that `x` violates most, by more than `least`.
    pub fn scan(&mut self, x: &[f64], least: f64) -> Vec<Rc<SharedRow>> {
        self.scans = (self.scans + 1) % AGEING.0;
        if self.scans == 0 {
            self.forget_old_cuts();
        }
        let mut activities = vec![0.0; self.cuts.len()];
        for (column, &value) in self.by_variable.iter().zip(x).filter(|(_, value)| **value != 0.0) {
            scatter(column, value, &mut activities);
        }
        let cuts = self.cuts.iter().zip(activities);
        let mut violated: Vec<_> = cuts
            .map(|((lower, upper, cut), activity)| ((lower - activity).max(activity - upper), cut))
            .filter(|(violation, cut)| *violation > least && cut.position.get().is_none())
            .collect();
        violated.sort_by(|a, b| b.0.total_cmp(&a.0));
        violated.into_iter().take(CUTS_PER_SCAN).map(|(_, cut)| cut.clone()).collect()
    }

    fn forget_old_cuts(&mut self) {
        let mut places = Vec::with_capacity(self.cuts.len());
        for entry in std::mem::take(&mut self.cuts) {
            let cut = &entry.2;
            let is_idle = cut.life != Life::Lasting && cut.position.get().is_none();
            let stays = !is_idle || cut.age.replace(cut.age.get() + 1) < AGEING.1;
            places.push(stays.then_some(self.cuts.len()));
            self.cuts.extend(stays.then_some(entry));
        }
        let follow = |at: &mut usize| places[*at].map(|new| *at = new).is_some();
        self.by_fingerprint.retain(|_, at| follow(at));
        self.by_variable.iter_mut().for_each(|column| column.retain_mut(|(at, _)| follow(at)));
    }

    /// Rewrites every cut.
    pub fn rewrite(&mut self, edit: impl Fn(&mut Row)) {
        for (.., cut) in std::mem::take(self).cuts {
            edit(&mut cut.row.borrow_mut());
            self.push(fingerprint(&cut.row.borrow()), &cut);
        }
    }
}

fn fingerprint(row: &Row) -> u64 {
    let mut hasher = FxHasher::default();
    (row.lower.to_bits(), row.upper.to_bits()).hash(&mut hasher);
    row.entries.iter().for_each(|&(column, value)| (column, value.to_bits()).hash(&mut hasher));
    hasher.finish()
}
