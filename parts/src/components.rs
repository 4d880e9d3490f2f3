//! The steps that join the clumps of all groups into parts. Each works on one *shard*: the rows whose key it has.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use crate::sets::Sets;

/// A node and its clump, or two clumps of one part with the greater first.
pub type Link = [u64; 2];
/// The part that a clump is known to be in, the clump, its group and its size.
pub type Weight = [u64; 4];
/// A clump and its bin.
pub type Route = [u64; 2];

pub fn encode<const N: usize>(row: [u64; N], bytes: &mut Vec<u8>) {
    bytes.extend(row.into_iter().flat_map(u64::to_le_bytes));
}

/// Sorted.
pub fn decode<const N: usize>(all: &[impl AsRef<[u8]>]) -> Vec<[u64; N]> {
    let rows = all.iter().flat_map(|bytes| bytes.as_ref().as_chunks::<8>().0.as_chunks::<N>().0);
    let mut rows = Vec::from_iter(rows.map(|row| row.map(u64::from_le_bytes)));
    rows.sort_unstable();
    rows
}

/// Sends each row to the shards of its first `keys` numbers.
pub fn scatter<const N: usize>(rows: impl IntoIterator<Item = [u64; N]>, keys: usize, shards: usize) -> Vec<Vec<u8>> {
    let mut all = vec![Vec::new(); shards];
    for row in rows {
        row[..keys].iter().for_each(|key| encode(row, &mut all[(key % shards as u64) as usize]));
    }
    all
}

/// Links the clumps that have a node in common. The nodes are sorted.
pub fn meet(nodes: &[Link]) -> Vec<Link> {
    let links = nodes.chunk_by(|a, b| a[0] == b[0]).flat_map(|same| same.iter().map(|it| [it[1], same[0][1]]));
    let mut links = Vec::from_iter(links.filter(|link| link[0] != link[1]));
    links.sort_unstable();
    links.dedup();
    links
}

/// Links each clump to the least one that these links connect it with. Says too whether that changes nothing.
///
/// A shard has all the links of its own clumps. So once no shard changes, each part is a star around its least clump. This is the
/// "hash to min" of Rastogi and others, "Finding Connected Components in Map-Reduce in Logarithmic Rounds", with a shard as a node.
pub fn contract(mut links: Vec<Link>) -> (Vec<Link>, bool) {
    links.dedup();
    let mut clumps = links.concat();
    clumps.sort_unstable();
    clumps.dedup();
    let mut sets = Sets::new(clumps.len());
    links.iter().for_each(|link| sets.join(link.map(|clump| clumps.partition_point(|&other| other < clump))));
    let stars = (0..clumps.len()).map(|place| [clumps[place], clumps[sets.find(place)]]);
    let stars = Vec::from_iter(stars.filter(|link| link[0] != link[1]));
    let is_stable = stars == links;
    (stars, is_stable)
}

/// Puts the centre of its star into each weight.
pub fn resolve(stars: &[Link], weights: &mut [Weight]) {
    let centres: HashMap<u64, u64> = stars.iter().map(|&link| link.into()).collect();
    weights.iter_mut().for_each(|weight| weight[0] = centres.get(&weight[1]).copied().unwrap_or(weight[1]));
}

/// Whole parts, in bins that one worker takes at a time.
#[derive(Default)]
pub struct Packing {
    /// By bin.
    pub sizes: Vec<u64>,
    pub largest_part: u64,
    /// By group.
    pub routes: BTreeMap<u64, Vec<Route>>,
}

/// A part that is larger than the capacity gets a bin of its own. The weights are sorted.
pub fn pack(weights: &[Weight], capacity: u64) -> Packing {
    let mut packing = Packing::default();
    for part in weights.chunk_by(|a, b| a[0] == b[0]) {
        let size = part.iter().map(|weight| weight[3]).sum();
        match packing.sizes.last_mut() {
            Some(last) if *last + size <= capacity => *last += size,
            _ => packing.sizes.push(size),
        }
        packing.largest_part = packing.largest_part.max(size);
        for &[_, clump, group, _] in part {
            packing.routes.entry(group).or_default().push([clump, packing.sizes.len() as u64 - 1]);
        }
    }
    packing
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_becomes_a_star_in_few_rounds() {
        const SHARDS: usize = 31;
        let clump = |number: u64| number.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 3;
        let chain = (0..5000).map(|number| [clump(number), clump(number + 1)]);
        let mut sent = vec![scatter(chain.map(|[a, b]| [a.max(b), a.min(b)]), 2, SHARDS)];
        for _ in 0..30 {
            let received = |shard| decode(&Vec::from_iter(sent.iter().map(|all: &Vec<Vec<u8>>| &all[shard])));
            let outcomes = Vec::from_iter((0..SHARDS).map(|shard| contract(received(shard))));
            if outcomes.iter().all(|outcome| outcome.1) {
                let links = std::collections::BTreeSet::from_iter(outcomes.into_iter().flat_map(|outcome| outcome.0));
                return assert!(links.len() == 5000 && links.iter().all(|link| link[1] == 0));
            }
            sent = outcomes.into_iter().map(|outcome| scatter(outcome.0, 2, SHARDS)).collect();
        }
        panic!("it has not settled");
    }
}
