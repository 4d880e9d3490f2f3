//! Parses a stream in parallel, block by block, without holding it in memory.
//!
//! Where a statement starts cannot be known without reading all that comes before it, so each cut is a guess, and so
//! is the parser's state there. The results are taken in order. One counts only if the block before it was consumed
//! to its end and left the state that was guessed; otherwise its text is parsed again, joined to what was left over.
//! The outcome is therefore that of one sequential pass, whatever the cuts and the number of threads.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::sync::{Arc, Mutex};

use abox_vocabulary::{Cancel, Origin};

use crate::LoadError;
use crate::fault::{Fault, Place, Stop};

/// Each name of a block is merged once, on one thread, so larger blocks leave less work that is not parallel.
pub(crate) const BLOCK_SIZE: usize = 2 << 20;

/// A syntax whose documents are sequences of statements.
pub(crate) trait Grammar: Sync {
    /// What earlier statements mean for later ones, such as prefixes. It should seldom change.
    type State: Clone + PartialEq + Send;
    type Output: Send;

    /// A late position in `bytes` where a statement probably starts. It must not be inside a UTF-8 sequence.
    fn cut(&self, bytes: &[u8]) -> Option<usize>;

    /// Parses the complete statements of `text`, whose first line is `first`, and says how many bytes they take.
    /// Unless the block is the `last`, a statement that runs past the end is no fault: it is left unconsumed.
    fn parse(&self, text: &str, first: Origin, last: bool, state: &mut Self::State) -> Stop<(Self::Output, usize)>;

    /// The same for a block that may not be valid UTF-8.
    fn parse_bytes(
        &self,
        bytes: &[u8],
        first: Origin,
        last: bool,
        state: &mut Self::State,
    ) -> Stop<(Self::Output, usize)> {
        let text = std::str::from_utf8(bytes).map_err(|error| Fault::not_utf_8(error.valid_up_to()))?;
        self.parse(text, first, last, state)
    }
}

/// A document to read.
pub(crate) struct Blocks<'a> {
    input: &'a mut dyn Read,
    file: &'a str,
    first: Origin,
    size: usize,
    /// How many blocks have been read.
    count: usize,
    /// The bytes after the last cut, and where they start.
    ahead: Vec<u8>,
    place: Place,
    ended: bool,
    spare: Vec<Vec<u8>>,
}

struct Block {
    bytes: Vec<u8>,
    place: Place,
    last: bool,
}

/// A block after parsing.
struct Parsed<G: Grammar> {
    block: Block,
    before: G::State,
    after: G::State,
    result: Stop<(G::Output, usize)>,
}

/// A block, the state that it is guessed to start in, and where its result goes.
type Task<G> = (Block, <G as Grammar>::State, Sender<Parsed<G>>);

/// A block that waits for whichever thread takes it first.
struct Job<G: Grammar>(Mutex<Option<Task<G>>>);

/// Runs `f` with room to drop the deepest expression that a reader accepts.
pub(crate) fn with_stack<T>(f: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(6 << 20, 16 << 20, f)
}

fn parse<G: Grammar>(grammar: &G, block: Block, first: Origin, before: G::State) -> Parsed<G> {
    let mut after = before.clone();
    let result = with_stack(|| grammar.parse_bytes(&block.bytes, first.plus(block.place.line), block.last, &mut after));
    Parsed { block, before, after, result }
}

impl<G: Grammar> Job<G> {
    /// Parses the block, unless another thread took it.
    fn run(&self, grammar: &G, first: Origin) -> bool {
        let Some((block, state, done)) = self.0.lock().ok().and_then(|mut job| job.take()) else { return false };
        // Nobody listens once an earlier block has failed.
        let _ = done.send(parse(grammar, block, first, state));
        true
    }
}

/// A job, and where its result arrives.
type Pending<G> = (Arc<Job<G>>, Receiver<Parsed<G>>);

/// The blocks that have been read and not yet merged, in order.
struct Window<G: Grammar>(VecDeque<Pending<G>>);

impl<G: Grammar> Window<G> {
    /// The first block's result. The caller parses while it waits, so a busy pool cannot starve it.
    fn next(&mut self, grammar: &G, first: Origin) -> Option<Parsed<G>> {
        let (job, result) = self.0.pop_front()?;
        loop {
            if let Ok(parsed) = result.try_recv() {
                return Some(parsed);
            }
            if !job.run(grammar, first) && !self.0.iter().any(|later| later.0.run(grammar, first)) {
                return result.recv().ok();
            }
        }
    }
}

/// Reads until the buffer is full or the input ends, and tells how many bytes came.
fn fill(input: &mut dyn Read, buffer: &mut [u8]) -> io::Result<usize> {
    let mut length = 0;
    while length < buffer.len() {
        match input.read(&mut buffer[length..]) {
            Ok(0) => break,
            Ok(count) => length += count,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
    Ok(length)
}

/// Runs `here`, and `aside` on another thread if one is idle meanwhile.
fn overlap<A: Send, B>(aside: impl FnOnce() -> A + Send, here: impl FnOnce() -> B) -> (Option<A>, B) {
    // A thread outside the pool could not take the job back.
    if rayon::current_thread_index().is_none() {
        return (Some(aside()), here());
    }
    let mut first = None;
    let second = rayon::in_place_scope(|scope| {
        scope.spawn(|_| first = Some(with_stack(aside)));
        here()
    });
    (first, second)
}

impl<'a> Blocks<'a> {
    /// `first` is the origin of the document's first line.
    pub fn new(input: &'a mut dyn Read, file: &'a str, first: Origin) -> Self {
        let (ahead, place, ended, spare) = Default::default();
        Self { input, file, first, size: BLOCK_SIZE, count: 0, ahead, place, ended, spare }
    }

    /// For an input that starts at `place` in its document.
    pub fn starting_at(self, place: Place) -> Self {
        Self { place, ..self }
    }

    #[cfg(test)]
    pub fn of_size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    fn read(&mut self, grammar: &impl Grammar) -> Result<Block, LoadError> {
        let mut bytes = self.spare.pop().unwrap_or_default();
        // What a spare buffer holds is overwritten, which saves clearing it.
        let mut length = self.ahead.len();
        bytes.splice(..length.min(bytes.len()), self.ahead.drain(..));
        // The first block is parsed alone, and a short file should still be shared out, so the sizes start small.
        let size = self.size.min((64 << 10) << (self.count / 2).min(8));
        self.count += 1;
        loop {
            // Doubling keeps the search for a cut linear when one statement is huge.
            bytes.resize(length + size.max(length), 0);
            length += fill(self.input, &mut bytes[length..]).map_err(|error| LoadError::io(self.file, error))?;
            self.ended = length < bytes.len();
            bytes.truncate(length);
            if self.ended {
                break;
            }
            if let Some(cut) = grammar.cut(&bytes).filter(|&cut| cut > 0) {
                self.ahead.extend(bytes.drain(cut..));
                break;
            }
        }
        let place = self.place;
        self.place = place.after(&bytes);
        Ok(Block { bytes, place, last: self.ended })
    }

    /// Parses the document from `state`, and hands the outputs to `merge` in order. Returns the last line.
    pub fn parse<G: Grammar>(
        mut self,
        grammar: &G,
        mut state: G::State,
        cancel: &Cancel,
        mut merge: impl FnMut(G::Output) -> Result<(), LoadError> + Send,
    ) -> Result<Origin, LoadError> {
        let (first, threads) = (self.first, rayon::current_num_threads());
        let mut window = Window(VecDeque::new());
        // The first block goes alone: it sets the state that the others are guessed to start in.
        let mut width = 1;
        // An unfinished statement, and the length at which to try it again.
        let mut left_over: Option<(Block, usize)> = None;
        let mut unmerged = None;
        rayon::in_place_scope(|scope| {
            loop {
                cancel.check()?;
                // Neither reading nor merging can be shared out, but they can run side by side.
                let read_on = || {
                    while !self.ended && window.0.len() < width {
                        let (done, result) = channel();
                        let job = Arc::new(Job(Mutex::new(Some((self.read(grammar)?, state.clone(), done)))));
                        window.0.push_back((Arc::clone(&job), result));
                        if width > 1 {
                            scope.spawn(move |_| _ = job.run(grammar, first));
                        }
                    }
                    Ok::<_, LoadError>(())
                };
                let (merged, read) = overlap(|| unmerged.take().map_or(Ok(()), &mut merge), read_on);
                merged.unwrap_or(Ok(())).and(read)?;
                width = if threads > 1 { (2 * threads).min(32) } else { 1 };
                let Some(mut parsed) = window.next(grammar, first) else { return Ok(first.plus(self.place.line)) };
                if let Some((mut joined, enough)) = left_over.take() {
                    joined.bytes.extend_from_slice(&parsed.block.bytes);
                    joined.last = parsed.block.last;
                    if !joined.last && joined.bytes.len() < enough {
                        left_over = Some((joined, enough));
                        continue;
                    }
                    parsed = parse(grammar, joined, first, state);
                } else if parsed.before != state {
                    parsed = parse(grammar, parsed.block, first, state);
                }
                let Parsed { mut block, after, result, .. } = parsed;
                let (output, consumed) = result.map_err(|fault| fault.locate(self.file, &block.bytes, block.place))?;
                state = after;
                unmerged = Some(output);
                if consumed < block.bytes.len() {
                    block.place = block.place.after(&block.bytes[..consumed]);
                    block.bytes.drain(..consumed);
                    let enough = 2 * block.bytes.len();
                    left_over = Some((block, enough));
                } else if block.bytes.capacity() <= 4 * self.size {
                    self.spare.push(block.bytes);
                }
            }
        })
    }
}
