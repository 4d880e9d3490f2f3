//! Formats rows on all threads, and writes them in order.

use std::io::{self, Write};

use rayon::prelude::*;

/// The most items whose rows make one write.
const BLOCK: usize = 512;
/// Blocks start short and grow by at most this factor in a round, since one item may have very many rows.
const GROWTH: usize = 8;
/// Blocks get shorter when one has more text than this.
const BLOCK_BYTES: usize = 1 << 20;
/// The blocks that each thread formats in one round. This bounds the text that waits in memory.
const BLOCKS_A_ROUND: usize = 8;

/// Writes what `format` appends for each item of `0..count`. One round is written while the next is formatted.
pub fn write(
    out: &mut (impl Write + Send),
    count: usize,
    format: impl Fn(usize, &mut String) + Sync,
) -> io::Result<()> {
    let blocks = count.div_ceil(GROWTH).clamp(1, BLOCKS_A_ROUND * rayon::current_num_threads());
    let (mut ready, mut next) = (vec![String::new(); blocks], vec![String::new(); blocks]);
    let mut emit = |texts: &[String]| texts.iter().try_for_each(|text| out.write_all(text.as_bytes()));
    let (mut start, mut length) = (0, GROWTH);
    while start < count {
        let fill = |(block, text): (usize, &mut String)| {
            let first = start + block * length;
            text.clear();
            (first..count.min(first + length)).for_each(|item| format(item, text));
        };
        rayon::join(|| emit(&ready), || next.par_iter_mut().enumerate().for_each(fill)).0?;
        start += blocks * length;
        let longest = next.iter().map(String::len).fold(1, usize::max);
        length = (length * BLOCK_BYTES / longest).clamp(1, BLOCK.min(length * GROWTH));
        std::mem::swap(&mut ready, &mut next);
    }
    emit(&ready)
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_row_comes_once_and_in_order() {
        for count in [0, 1, super::BLOCK, super::BLOCK + 1, 100_003] {
            let mut out = Vec::new();
            super::write(&mut out, count, |item, text| *text += &format!("{item}\n")).unwrap();
            let rows = str::from_utf8(&out).unwrap().lines().map(|row| row.parse::<usize>().unwrap());
            assert!(rows.eq(0..count), "{count} rows");
        }
    }
}
