//! Work on a thread of its own, while the calling thread waits without the GIL.
//!
//! Only the calling thread runs Python code: signal handlers, the progress callback and oracles. So Ctrl-C reaches
//! each of them, and a worker that is left behind never touches an interpreter that is shutting down.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

use command_kit::ProgressTable;
use corner_cuts::{Budget, Minimum, Oracle};
use pyo3::exceptions::{PyKeyboardInterrupt, PyRuntimeError};
use pyo3::prelude::*;

use crate::arrays::Array;
use crate::errors::{IsBadInput, exception};

/// How often signals are looked for, and progress is passed on.
const POLL: Duration = Duration::from_millis(50);
/// The solvers recurse, and a command's main thread has this much.
const STACK_BYTES: usize = 8 << 20;

/// Seconds, bound, incumbent, nodes and cuts.
type State = (f64, Option<f64>, Option<f64>, u64, u64);

enum Request {
    Minimise { block: usize, costs: Vec<f64>, reply: Sender<Minimum> },
    Join,
}

/// The worker's line to the calling thread.
#[derive(Clone)]
pub struct Line {
    requests: Sender<Request>,
    budget: Arc<OnceLock<Budget>>,
    /// The solver never waits for a callback, which gets only the latest state.
    news: Arc<Mutex<Option<State>>>,
}

impl Line {
    /// Lets the calling thread stop the work.
    pub fn share(&self, budget: &Budget) {
        self.budget.get_or_init(|| budget.clone());
    }

    pub fn report(&self, [bound, incumbent]: [Option<f64>; 2], nodes: u64, cuts: u64) {
        let seconds = self.budget.get().map_or(0.0, |budget| budget.elapsed().as_secs_f64());
        _ = self.news.lock().map(|mut news| news.replace((seconds, bound, incumbent, nodes, cuts)));
    }

    /// The oracle at position `block` of [`Caller::oracles`].
    pub fn oracle(&self, block: usize) -> Box<dyn Oracle> {
        Box::new(RemoteOracle { block, requests: self.requests.clone() })
    }
}

struct RemoteOracle {
    block: usize,
    requests: Sender<Request>,
}

impl Oracle for RemoteOracle {
    fn minimise(&self, costs: &[f64]) -> Minimum {
        let (reply, answer) = mpsc::channel();
        _ = self.requests.send(Request::Minimise { block: self.block, costs: costs.to_vec(), reply });
        answer.recv().unwrap_or(Minimum::Unknown)
    }
}

/// Where progress goes.
#[derive(FromPyObject)]
pub enum Progress<'py> {
    /// To the commands' table, or nowhere.
    Table(bool),
    /// To a function of a [`State`], which returns whether to stop.
    Callback(Bound<'py, PyAny>),
}

/// The calling thread's side of a solve.
pub struct Caller<'py> {
    py: Python<'py>,
    callback: Option<Bound<'py, PyAny>>,
    table: ProgressTable,
    has_reported: bool,
    /// Functions of the costs, which return whether they found a ray, and the ray or the point.
    pub oracles: Vec<Bound<'py, PyAny>>,
    /// Whether the work returns its best result when it is interrupted.
    can_stop: bool,
    stopping: bool,
    raised: Option<PyErr>,
}

impl<'py> Caller<'py> {
    /// For a solve.
    pub fn new(py: Python<'py>, progress: Progress<'py>) -> Self {
        let table = ProgressTable::new(matches!(progress, Progress::Table(true)).then_some(0.0));
        let callback = if let Progress::Callback(callback) = progress { Some(callback) } else { None };
        let (has_reported, oracles, stopping, raised) = Default::default();
        Self { py, callback, table, has_reported, oracles, can_stop: true, stopping, raised }
    }

    /// For work that has no partial result, and so is left behind on Ctrl-C.
    pub fn impatient(py: Python<'py>) -> Self {
        Self { can_stop: false, ..Self::new(py, Progress::Table(false)) }
    }

    pub fn run<T: Send + 'static>(
        mut self,
        is_bad_input: IsBadInput,
        work: impl FnOnce(&Line) -> anyhow::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let (requests, inbox) = mpsc::channel();
        let line = Line { requests, budget: Arc::default(), news: Arc::default() };
        let far_end = line.clone();
        let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
            let result = catch_unwind(AssertUnwindSafe(|| work(&far_end)));
            _ = far_end.requests.send(Request::Join);
            result
        })?;
        if let Err(error) = self.serve(inbox, &line) {
            line.budget.get().inspect(|budget| budget.interrupt());
            return Err(error);
        }
        let result = self.py.detach(|| worker.join().flatten());
        self.raised.map_or(Ok(()), Err)?;
        let panicked = |_| PyRuntimeError::new_err("internal failure; its cause is on standard error");
        result.map_err(panicked)?.map_err(|error| exception(&error, is_bad_input))
    }

    /// Serves the worker until it is done. An error means that it is left behind.
    fn serve(&mut self, mut inbox: Receiver<Request>, line: &Line) -> PyResult<()> {
        let mut polled = Instant::now();
        loop {
            let (inbox, mut reply) = (&mut inbox, None);
            match self.py.detach(move || inbox.recv_timeout(POLL)) {
                Ok(Request::Join) => {
                    // The last state always gets a row.
                    if self.has_reported {
                        self.table.finish();
                    }
                    return self.pass_on(line).or_else(|error| self.stop(error));
                }
                Ok(Request::Minimise { block, costs, reply: sender }) if !self.stopping => {
                    match self.minimise(block, costs) {
                        Ok(minimum) => reply = Some((sender, minimum)),
                        Err(error) => {
                            reply = Some((sender, Minimum::Unknown));
                            self.stop(error)?;
                        }
                    }
                }
                _ => {}
            }
            if polled.elapsed() >= POLL {
                self.py
                    .check_signals()
                    .and_then(|()| self.pass_on(line))
                    .or_else(|error| self.stop(error))?;
                polled = Instant::now();
            }
            // Before the reply, so that an oracle's failure is seen as a stop.
            line.budget.get().filter(|_| self.stopping).inspect(|budget| budget.interrupt());
            _ = reply.map(|(sender, minimum)| sender.send(minimum));
        }
    }

    fn minimise(&self, block: usize, costs: Vec<f64>) -> PyResult<Minimum> {
        let (is_ray, Array(values)) = self.oracles[block].call1((costs,))?.extract()?;
        Ok(if is_ray { Minimum::Ray(values) } else { Minimum::Point(values) })
    }

    fn pass_on(&mut self, line: &Line) -> PyResult<()> {
        let Some(state) = line.news.lock().ok().and_then(|mut news| news.take()) else { return Ok(()) };
        let (seconds, bound, incumbent, nodes, cuts) = state;
        self.table.update(seconds, [bound, incumbent], &[("nodes", nodes), ("cuts", cuts)]);
        self.has_reported = true;
        if let Some(callback) = self.callback.as_ref().filter(|_| !self.stopping) {
            self.stopping = callback.call1(state)?.is_truthy()?;
        }
        Ok(())
    }

    /// Ends the work. Ctrl-C does only that, any other exception is raised afterwards, and a second does not wait.
    fn stop(&mut self, error: PyErr) -> PyResult<()> {
        if std::mem::replace(&mut self.stopping, true) || !self.can_stop {
            return Err(error);
        }
        self.raised = (!error.is_instance_of::<PyKeyboardInterrupt>(self.py)).then_some(error);
        Ok(())
    }
}
