//! Idle workers, kept for their caches and tables.

use std::ops::{Deref, DerefMut};
use std::sync::Mutex;

use abox_kb::Concept;

use super::Worker;
use crate::lock;
use crate::schema::Schema;

/// The workers of one ABox.
#[derive(Debug, Default)]
pub struct Pool(Mutex<Vec<Worker>>);

/// A worker that goes back to its pool, without its changes to the model.
pub struct Lease<'a> {
    worker: Option<Worker>,
    pool: &'a Pool,
    schema: &'a Schema,
}

impl Pool {
    /// Lets the workers serve another ABox over the same schema.
    pub fn change_abox(&self) {
        lock(&self.0).iter_mut().for_each(Worker::change_abox);
    }

    /// A worker to keep for a while.
    pub fn remove(&self, schema: &Schema) -> Worker {
        lock(&self.0).pop().unwrap_or_else(|| Worker::new(schema))
    }

    /// Takes a worker back, without its changes to the model.
    pub fn put(&self, schema: &Schema, mut worker: Worker) {
        worker.flush_counts(schema);
        worker.reset(schema);
        lock(&self.0).push(worker);
    }

    /// A worker that knows every lemma so far, and the `late` concepts of the labels.
    pub fn take<'a>(&'a self, schema: &'a Schema, late: &[Concept]) -> Lease<'a> {
        let mut worker = self.remove(schema);
        worker.catch_up(schema, late);
        Lease { worker: Some(worker), pool: self, schema }
    }
}

impl Deref for Lease<'_> {
    type Target = Worker;

    fn deref(&self) -> &Worker {
        self.worker.as_ref().expect("a lease has its worker until it is dropped")
    }
}

impl DerefMut for Lease<'_> {
    fn deref_mut(&mut self) -> &mut Worker {
        self.worker.as_mut().expect("a lease has its worker until it is dropped")
    }
}

impl Drop for Lease<'_> {
    fn drop(&mut self) {
        if let Some(worker) = self.worker.take() {
            self.pool.put(self.schema, worker);
        }
    }
}
