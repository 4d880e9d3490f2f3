//! Rows in columns, each of which holds every distinct entry once.

use abox_api::{Literal, Term};
use abox_kb::{Id, NameTable};
use hashbrown::HashMap;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyCapsule, PyList, PyString};

use crate::arrow;
use crate::error::Fault;

/// The place of no entry.
const UNBOUND: u32 = u32::MAX;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Entry {
    /// An IRI, or `_:label`.
    Name(Box<str>),
    Literal(Box<Literal>),
}

impl Entry {
    fn text(&self) -> &str {
        match self {
            Self::Name(name) => name,
            Self::Literal(literal) => &literal.lexical,
        }
    }
}

impl From<Term> for Entry {
    fn from(term: Term) -> Self {
        match term {
            Term::Iri(iri) => Self::Name(iri),
            Term::Literal(literal) => Self::Literal(literal.into()),
            other => Self::Name(other.to_string().into()),
        }
    }
}

pub struct Column {
    name: String,
    entries: Vec<Entry>,
    /// By row: the place of its entry.
    places: Vec<u32>,
}

impl Column {
    pub fn of_ids<I: Id>(name: &str, names: &NameTable<I>, ids: impl Iterator<Item = I>) -> Self {
        let (mut known, mut entries) = (vec![UNBOUND; names.len()], Vec::new());
        let place = |id: I| {
            if known[id.index()] == UNBOUND {
                // There are no more entries than ids.
                known[id.index()] = entries.len() as u32;
                entries.push(Entry::Name(names.name(id).into()));
            }
            known[id.index()]
        };
        Self { name: name.into(), places: ids.map(place).collect(), entries }
    }

    fn texts(&self) -> impl Iterator<Item = Option<&str>> + Clone + Send {
        self.places.iter().map(|&place| self.entries.get(place as usize).map(Entry::text))
    }

    pub fn of_entries(name: &str, all: impl Iterator<Item = Option<Entry>>) -> Result<Self, Fault> {
        let mut known = HashMap::new();
        let place = |entry: Option<Entry>| {
            let next = u32::try_from(known.len()).ok().filter(|&next| next != UNBOUND);
            let next =
                next.ok_or_else(|| Fault::Limit(format!("a column has more than {UNBOUND} distinct entries")))?;
            Ok(entry.map_or(UNBOUND, |entry| *known.entry(entry).or_insert(next)))
        };
        let places = all.map(place).collect::<Result<_, Fault>>()?;
        let mut entries = Vec::from_iter(known);
        entries.sort_unstable_by_key(|entry| entry.1);
        Ok(Self { name: name.into(), entries: entries.into_iter().map(|entry| entry.0).collect(), places })
    }
}

#[pyclass(frozen, module = "abox._native")]
pub struct Table {
    columns: Vec<Column>,
    count: usize,
}

impl Table {
    pub fn new<const N: usize>(columns: [Column; N]) -> Self {
        Self { count: columns[0].places.len(), columns: columns.into() }
    }

    pub fn of_terms(names: &[impl AsRef<str>], mut rows: Vec<Vec<Option<Term>>>) -> Result<Self, Fault> {
        let column = |(place, name): (usize, &_)| {
            let terms = rows.iter_mut().map(|row| row[place].take().map(Entry::from));
            Column::of_entries(AsRef::as_ref(name), terms)
        };
        Ok(Self { columns: names.iter().enumerate().map(column).collect::<Result<_, _>>()?, count: rows.len() })
    }
}

#[pymethods]
impl Table {
    fn names(&self) -> Vec<&str> {
        self.columns.iter().map(|column| &*column.name).collect()
    }

    fn count(&self) -> usize {
        self.count
    }

    /// Equal entries are one object.
    #[pyo3(signature = (place, most=None))]
    fn column<'py>(&self, py: Python<'py>, place: usize, most: Option<usize>) -> PyResult<Bound<'py, PyList>> {
        let column = self.columns.get(place).ok_or_else(|| PyIndexError::new_err("no such column"))?;
        let places = &column.places[..most.unwrap_or(usize::MAX).min(self.count)];
        let literal = py.import("abox._answers")?.getattr("Literal")?;
        let object = |entry: &Entry| match entry {
            Entry::Name(name) => Ok(PyString::new(py, name).into_any()),
            Entry::Literal(it) => literal.call1((&*it.lexical, &*it.datatype, it.language.as_deref())),
        };
        // The entries stand in the order of their first rows.
        let objects = column.entries.iter().take(places.len()).map(object).collect::<PyResult<Vec<_>>>()?;
        PyList::new(py, places.iter().map(|&place| objects.get(place as usize)))
    }

    fn arrow<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        arrow::export(py, self.count, self.columns.iter().map(|column| (&*column.name, column.texts())))
    }
}
