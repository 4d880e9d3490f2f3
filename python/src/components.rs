//! The steps of the connected components, from bytes to the bytes for each shard.

use std::collections::{BTreeMap, BTreeSet};

use abox_parts::components::{self, decode, encode, scatter};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// By group: the routes of its clumps, and the bins among them.
type Routes = BTreeMap<u64, (Vec<u8>, Vec<u64>)>;

#[pyfunction]
pub fn meet(py: Python<'_>, nodes: Vec<PyBackedBytes>, shards: usize) -> Vec<Vec<u8>> {
    py.detach(|| scatter(components::meet(&decode(&nodes)), 2, shards))
}

#[pyfunction]
pub fn contract(py: Python<'_>, links: Vec<PyBackedBytes>, shards: usize) -> (Vec<Vec<u8>>, bool) {
    py.detach(|| {
        let (stars, is_stable) = components::contract(decode(&links));
        (scatter(stars, 2, shards), is_stable)
    })
}

#[pyfunction]
pub fn resolve(py: Python<'_>, links: Vec<PyBackedBytes>, weights: Vec<PyBackedBytes>, shards: usize) -> Vec<Vec<u8>> {
    py.detach(|| {
        let mut weights = decode(&weights);
        components::resolve(&decode(&links), &mut weights);
        scatter(weights, 1, shards)
    })
}

/// The sizes of the bins, that of the largest part, and the routes.
#[pyfunction]
pub fn pack(py: Python<'_>, weights: Vec<PyBackedBytes>, capacity: u64) -> (Vec<u64>, u64, Routes) {
    py.detach(|| {
        let packing = components::pack(&decode(&weights), capacity);
        let routes = packing.routes.into_iter().map(|(group, routes)| {
            let (mut bytes, bins) = (Vec::new(), BTreeSet::from_iter(routes.iter().map(|route| route[1])));
            routes.into_iter().for_each(|route| encode(route, &mut bytes));
            (group, (bytes, bins.into_iter().collect()))
        });
        (packing.sizes, packing.largest_part, routes.collect())
    })
}
