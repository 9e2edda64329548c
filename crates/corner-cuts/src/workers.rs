//! Threads that work on blocks side by side.

use rayon::prelude::*;

use crate::Error;

pub(crate) struct Workers(Option<rayon::ThreadPool>);

impl Workers {
    /// If the system refuses more threads, one does the work.
    pub fn new(threads: usize) -> Self {
        Self(
            (threads > 1)
                .then(|| rayon::ThreadPoolBuilder::new().num_threads(threads).build().ok())
                .flatten(),
        )
    }

    /// The results of `work` on each item and its position, in order.
    pub fn map<I: Send, T: Send>(
        &self,
        items: impl IntoIterator<Item = I>,
        work: impl Fn(usize, I) -> Result<T, Error> + Sync,
    ) -> Result<Vec<T>, Error> {
        let items: Vec<_> = items.into_iter().enumerate().collect();
        let work = |(position, item)| work(position, item);
        match &self.0 {
            Some(pool) => pool.install(|| items.into_par_iter().map(work).collect()),
            None => items.into_iter().map(work).collect(),
        }
    }
}
