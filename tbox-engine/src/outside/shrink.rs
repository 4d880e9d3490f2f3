//! Finds small cores with few batches. A core is only ever replaced by a set that the engine has called unsatisfiable.

use abox_kb::{Answer, Concept, EngineError};

/// A core is cut into at most this many blocks, which keeps the size of a batch linear in the size of its cores.
const BLOCKS: usize = 24;
/// Each round takes at most two batches.
const ROUNDS: usize = 3;

type Set = Vec<Concept>;

/// Shrinks all the cores side by side.
///
/// A round first leaves out each block in turn, which shows the blocks that are needed. It then puts the spare blocks back
/// one after the other, and keeps the first set that is unsatisfiable.
pub fn shrink(
    mut cores: Vec<&mut Set>,
    mut ask: impl FnMut(Vec<Set>) -> Result<Vec<Answer>, EngineError>,
) -> Result<(), EngineError> {
    let mut refute = |trials: Vec<Vec<Set>>| {
        let counts: Vec<usize> = trials.iter().map(Vec::len).collect();
        let mut answers = ask(trials.into_iter().flatten().collect())?.into_iter();
        let refuted = |count| answers.by_ref().take(count).map(|answer| answer != Answer::Satisfiable).collect();
        Ok::<Vec<Vec<bool>>, EngineError>(counts.into_iter().map(refuted).collect())
    };
    for _ in 0..ROUNDS {
        cores.retain(|core| core.len() > 1);
        let each_left_out = |core: &&mut Set| (0..blocks(core).len()).map(|block| without(core, &[block])).collect();
        let spares: Vec<Vec<usize>> = refute(cores.iter().map(each_left_out).collect())?
            .into_iter()
            .map(|refuted| (0..refuted.len()).filter(|&block| refuted[block]).collect())
            .collect();
        // Leaving out just the last spare block has been tried.
        let put_back = |(core, spare): (&&mut Set, &Vec<usize>)| {
            (0..spare.len().saturating_sub(1)).map(|kept| without(core, &spare[kept..])).collect()
        };
        let refuted = refute(cores.iter().zip(&spares).map(put_back).collect())?;
        let mut unfinished = Vec::new();
        for ((core, spare), refuted) in cores.into_iter().zip(spares).zip(refuted) {
            let kept = refuted.iter().position(|&refuted| refuted).unwrap_or(refuted.len());
            // The last block that was put back is needed. Those before it may not be, nor all of a large block.
            let again = kept > 1 || (core.len() > BLOCKS && !spare.is_empty());
            *core = without(core, &spare[kept..]);
            unfinished.extend(again.then_some(core));
        }
        cores = unfinished;
    }
    Ok(())
}

fn blocks(core: &[Concept]) -> std::slice::Chunks<'_, Concept> {
    core.chunks(core.len().div_ceil(BLOCKS))
}

fn without(core: &[Concept], left_out: &[usize]) -> Set {
    blocks(core).enumerate().filter(|(at, _)| !left_out.contains(at)).flat_map(|(_, block)| block).copied().collect()
}
