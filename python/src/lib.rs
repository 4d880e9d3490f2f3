//! The native half of the Python package. It converts values and errors; python/abox has the interface and its documentation.

mod arrow;
mod axiom;
mod calls;
mod components;
mod divider;
mod engine;
mod error;
mod knowledge_base;
mod listings;
mod options;
mod schema;
mod shared_schema;
mod table;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::axiom::{Axiom, picture};
    #[pymodule_export]
    use crate::components::{contract, meet, pack, resolve};
    #[pymodule_export]
    use crate::divider::Divider;
    #[pymodule_export]
    use crate::engine::{Concept, Role, TBox};
    #[pymodule_export]
    use crate::knowledge_base::KnowledgeBase;
    #[pymodule_export]
    use crate::options::Options;
    #[pymodule_export]
    use crate::schema::Schema;
    #[pymodule_export]
    use crate::table::Table;

    #[pymodule_init]
    fn add_version(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }

    #[pyfunction]
    fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        py.detach(|| abox_cli::command(arguments))
    }

    #[pyfunction]
    fn engines() -> Vec<(String, String, String, String)> {
        abox_cli::engines().into_iter().map(Into::into).collect()
    }
}
