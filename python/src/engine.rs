//! An engine in Python, and the TBox as it sees it.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, PoisonError};

use abox_kb::{Answer, Cancel, EngineError, Form, Id, Logic, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyFrozenSet};

use crate::calls::Raised;

/// How many levels of a concept are shown. Its parts are shared, so all of it could be exponentially long.
const SHOWN: usize = 4;

/// An id and the TBox that it belongs to.
#[derive(Clone)]
struct Within<I>(I, Arc<abox_kb::TBox>);

impl<I: PartialEq> PartialEq for Within<I> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0 && Arc::ptr_eq(&self.1, &other.1)
    }
}

impl<I: Hash> Hash for Within<I> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<I: Copy> Within<I> {
    fn id_in(&self, tbox: &Arc<abox_kb::TBox>) -> PyResult<I> {
        Arc::ptr_eq(&self.1, tbox).then_some(self.0).ok_or_else(|| PyValueError::new_err("this is of another TBox"))
    }
}

/// A concept in negation normal form.
#[pyclass(frozen, eq, hash, module = "abox")]
#[derive(PartialEq, Hash)]
pub struct Concept(Within<abox_kb::Concept>);

/// An object property or its inverse.
#[pyclass(frozen, eq, hash, module = "abox")]
#[derive(PartialEq, Hash)]
pub struct Role(Within<abox_kb::Role>);

/// A compiled schema.
#[pyclass(frozen, module = "abox")]
pub struct TBox(Arc<abox_kb::TBox>);

fn concept(id: abox_kb::Concept, tbox: &Arc<abox_kb::TBox>) -> Concept {
    Concept(Within(id, Arc::clone(tbox)))
}

fn concepts(ids: &[abox_kb::Concept], tbox: &Arc<abox_kb::TBox>) -> Vec<Concept> {
    ids.iter().map(|&id| concept(id, tbox)).collect()
}

impl Concept {
    fn form(&self) -> &Form {
        self.0.1.form(self.0.0)
    }

    fn text(&self, depth: usize) -> String {
        let parts = || Vec::from_iter(self.parts().iter().map(|part| part.text(depth - 1)));
        match (self.kind(), self.role()) {
            ("name", _) => format!("A{}", self.0.0.index() / 2),
            (kind @ ("top" | "bottom"), _) => kind.into(),
            _ if depth == 0 => "…".into(),
            ("not", _) => format!("not {}", parts().concat()),
            (kind, Some(role)) => format!("({} {kind} {})", role.__repr__(), parts().concat()),
            (kind, None) => format!("({})", parts().join(&format!(" {kind} "))),
        }
    }
}

#[pymethods]
impl Concept {
    /// Its outermost constructor. `not` is the complement of a name.
    #[getter]
    fn kind(&self) -> &'static str {
        // An engine for SHI is asked about no other forms.
        match self.form() {
            Form::Top => "top",
            Form::Bottom => "bottom",
            Form::NotName(_) => "not",
            Form::And(_) => "and",
            Form::Or(_) => "or",
            Form::AtLeast(..) => "some",
            Form::All(..) => "all",
            _ => "name",
        }
    }

    /// The operands of `and` and `or`, the name under `not`, or the filler of `some` and `all`.
    #[getter]
    fn parts(&self) -> Vec<Self> {
        match self.form() {
            Form::And(parts) | Form::Or(parts) => concepts(parts, &self.0.1),
            &(Form::AtLeast(_, _, filler) | Form::All(_, filler)) => concepts(&[filler], &self.0.1),
            Form::NotName(_) => vec![self.__invert__()],
            _ => Vec::new(),
        }
    }

    /// The role of `some` and `all`.
    #[getter]
    fn role(&self) -> Option<Role> {
        let &(Form::AtLeast(_, role, _) | Form::All(role, _)) = self.form() else { return None };
        Some(Role(Within(role, Arc::clone(&self.0.1))))
    }

    /// What it asks of the neighbours by each role. For `all` this covers transitive roles too.
    #[getter]
    fn transitions(&self) -> Vec<(Role, Self)> {
        let Within(id, tbox) = &self.0;
        let steps = tbox.concepts().transitions(*id).iter();
        steps.map(|&(role, next)| (Role(Within(role, Arc::clone(tbox))), concept(next, tbox))).collect()
    }

    fn __invert__(&self) -> Self {
        concept(!self.0.0, &self.0.1)
    }

    fn __repr__(&self) -> String {
        self.text(SHOWN)
    }
}

#[pymethods]
impl Role {
    /// The same edges, the other way round.
    #[getter]
    fn inverse(&self) -> Self {
        Self(Within(self.0.0.inverse(), Arc::clone(&self.0.1)))
    }

    /// Whether each edge of this role is one of the other.
    fn is_below(&self, other: &Self) -> PyResult<bool> {
        Ok(self.0.1.roles().is_sub(self.0.0, other.0.id_in(&self.0.1)?))
    }

    fn __repr__(&self) -> String {
        format!("{}r{}", if self.0.0.is_inverse() { "inverse " } else { "" }, self.0.0.index() / 2)
    }
}

#[pymethods]
impl TBox {
    /// The concepts that every element satisfies.
    #[getter]
    fn everywhere(&self) -> Vec<Concept> {
        concepts(&[&[abox_kb::Concept::TOP], self.0.global()].concat(), &self.0)
    }

    /// The rules with this concept in their body. An element with all of a body satisfies the head.
    fn rules(&self, concept: &Concept) -> PyResult<Vec<(Vec<Concept>, Concept)>> {
        let (id, rule) =
            (concept.0.id_in(&self.0)?, |body: &[_], head| (concepts(body, &self.0), self::concept(head, &self.0)));
        let alone = self.0.unfolding(id).iter().map(|&head| rule(&[id], head));
        Ok(alone.chain(self.0.joins(id).map(|join| rule(&join.body, join.head))).collect())
    }

    /// The concepts that an element satisfies if an edge of the role leaves it.
    fn domain(&self, role: &Role) -> PyResult<Vec<Concept>> {
        Ok(concepts(self.0.domain(role.0.id_in(&self.0)?), &self.0))
    }
}

struct Own {
    engine: Py<PyAny>,
    tbox: Arc<abox_kb::TBox>,
    raised: Raised,
}

/// Keeps an exception for the call that led to it.
fn in_python<T>(raised: &Raised, work: impl FnOnce(Python<'_>) -> PyResult<T>) -> Result<T, EngineError> {
    let outcome = Python::try_attach(|py| {
        work(py).map_err(|error| {
            let failure = EngineError::Failed(format!("the engine raised {error}"));
            let earlier = raised.lock().unwrap_or_else(PoisonError::into_inner).replace(error);
            drop(earlier);
            failure
        })
    });
    outcome.unwrap_or_else(|| Err(EngineError::Failed("Python is shutting down".into())))
}

pub fn factory(
    make: Py<PyAny>,
    raised: Raised,
) -> impl Fn(Arc<abox_kb::TBox>, &Settings) -> Result<Box<dyn abox_kb::Engine>, EngineError> {
    move |tbox, _| {
        let engine = in_python(&raised, |py| make.call1(py, (TBox(Arc::clone(&tbox)),)))?;
        Ok(Box::new(Own { engine, tbox, raised: Arc::clone(&raised) }))
    }
}

impl abox_kb::Engine for Own {
    fn name(&self) -> &str {
        "Python"
    }

    fn logic(&self) -> Logic {
        Logic::SHI
    }

    fn satisfiable(&self, question: &[abox_kb::Concept], cancel: &Cancel) -> Result<Answer, EngineError> {
        cancel.check()?;
        in_python(&self.raised, |py| {
            let asked = PyFrozenSet::new(py, concepts(question, &self.tbox))?;
            let answer = self.engine.bind(py).call_method1("satisfiable", (asked,))?;
            if let Ok(verdict) = answer.cast::<PyBool>() {
                return Ok(if verdict.is_true() {
                    Answer::Satisfiable
                } else {
                    Answer::Unsatisfiable(question.into())
                });
            }
            let ids = answer.try_iter()?.map(|member| member?.cast::<Concept>()?.get().0.id_in(&self.tbox));
            let core = ids.collect::<PyResult<Vec<_>>>()?;
            if !core.iter().all(|member| question.contains(member)) {
                return Err(PyValueError::new_err("a core must be a subset of the question"));
            }
            Ok(Answer::Unsatisfiable(question.iter().copied().filter(|member| core.contains(member)).collect()))
        })
    }
}
