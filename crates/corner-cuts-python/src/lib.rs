//! `corner_cuts._native`: the commands' calls, for the Python code in `python/corner_cuts`.
//!
//! That code is the public interface. It turns keyword arguments into flags, and checks the shapes of arrays.
//!
//! ```python
//! from corner_cuts import _native
//!
//! instance = _native.read_instance("A-n32-k5.vrp", ["--demand=fixed"], {})
//! print(instance.solve(["--time-limit=10"], None, False).json)
//! ```

mod arrays;
mod errors;
mod models;
mod routing;
mod worker;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::errors::save;
    #[pymodule_export]
    use crate::models::{ModelAnswer, solve_model, solve_scenarios, solve_smps, strengthen};
    #[pymodule_export]
    use crate::routing::{Instance, RoutingAnswer, build_instance, read_instance};
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
