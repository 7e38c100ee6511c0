//! GIF's LZW, for pixels that have two spellings.
//!
//! A pixel that has not changed may be written as its colour or as transparent. A general encoder, such as the `gif`
//! crate's, needs that settled beforehand; this one chooses for each string. It also crosses a run of one index in a
//! single step, and drawings are mostly runs.
//!
//! Changing the spelling inside a string, or for a small gain, makes files larger: the dictionary fills with variants
//! of the same shapes.

const MAX_CODES: usize = 4096;

/// By how many pixels a masked run must beat the plain one.
const MASKED_MARGIN: usize = 2;

/// How far past the dictionary's longest run a run is counted, so that a spelling not used yet can still win.
const RUN_LOOKAHEAD: usize = 16;

pub(super) struct Compressor {
    /// The bits of an index, which GIF calls the minimum code size.
    index_bits: u32,
    /// For each code and index: the code of that string with the index added, or 0.
    longer: Vec<u16>,
    /// For each index: the codes of its runs, from one pixel upwards.
    runs: Vec<Vec<u16>>,
    next_code: usize,
    output: Bits,
}

impl Compressor {
    pub fn new(colours: usize) -> Self {
        let index_bits = colours.next_power_of_two().ilog2().max(2);
        Self {
            index_bits,
            longer: vec![0; MAX_CODES << index_bits],
            runs: (0..1 << index_bits).map(|index| vec![index]).collect(),
            next_code: 0,
            output: Bits::default(),
        }
    }

    /// Gives the minimum code size and then the codes of a picture that takes each pixel from `plain` or `masked`.
    pub fn compress(&mut self, plain: &[u8], masked: &[u8]) -> &[u8] {
        let clear = 1 << self.index_bits;
        self.output.bytes.clear();
        self.output.bytes.push(self.index_bits as u8);
        self.output.push(clear, self.index_bits + 1);
        self.reset();

        // Where everything moves, masking shows the old outlines as well as the new.
        let mask_helps = count_edges(masked) * 10 <= count_edges(plain) * 9;
        let mut last = None;
        let mut position = 0;
        while position < plain.len() {
            let (mut pixels, mut run) = (plain, self.run_at(plain, position));
            if mask_helps && masked[position] != plain[position] {
                let masked_run = self.run_at(masked, position);
                if masked_run > run + MASKED_MARGIN {
                    (pixels, run) = (masked, masked_run);
                }
            }
            if let Some(last) = last {
                self.define(last, pixels[position]);
            }
            let (code, length) = self.longest_match(&pixels[position..], run);
            self.output.push(code, (self.next_code - 1).ilog2() + 1);
            last = Some(code);
            position += length;
            if self.next_code == MAX_CODES - 1 {
                self.output.push(clear, MAX_CODES.ilog2());
                self.reset();
                last = None;
            }
        }
        // A decoder widens its codes as if one more had been defined.
        self.output.push(clear + 1, self.next_code.ilog2() + 1);
        self.output.finish()
    }

    fn reset(&mut self) {
        self.longer[..self.next_code << self.index_bits].fill(0);
        self.runs.iter_mut().for_each(|runs| runs.truncate(1));
        self.next_code = (1 << self.index_bits) + 2;
    }

    fn slot(&self, code: u16, index: u8) -> usize {
        usize::from(code) << self.index_bits | usize::from(index)
    }

    fn define(&mut self, prefix: u16, index: u8) {
        let (slot, code) = (self.slot(prefix, index), self.next_code as u16);
        self.longer[slot] = code;
        let runs = &mut self.runs[usize::from(index)];
        if runs.last() == Some(&prefix) {
            runs.push(code);
        }
        self.next_code += 1;
    }

    /// The length of the run at `start`, counted only a little past the longest in the dictionary.
    fn run_at(&self, pixels: &[u8], start: usize) -> usize {
        let index = pixels[start];
        let most = self.runs[usize::from(index)].len() + RUN_LOOKAHEAD;
        let (words, rest) = pixels[start..].as_chunks::<16>();
        let pattern = u128::from_le_bytes([index; 16]);
        let mut length = 0;
        for word in words {
            let difference = u128::from_le_bytes(*word) ^ pattern;
            if difference != 0 {
                return most.min(length + difference.trailing_zeros() as usize / 8);
            }
            length += 16;
            if length >= most {
                return most;
            }
        }
        most.min(length + rest.iter().take_while(|&&pixel| pixel == index).count())
    }

    /// The code and length of the longest known string at the start of `pixels`, which begin with a run of `run`.
    fn longest_match(&self, pixels: &[u8], run: usize) -> (u16, usize) {
        let runs = &self.runs[usize::from(pixels[0])];
        let mut length = run.min(runs.len());
        let mut code = runs[length - 1];
        for &index in &pixels[length..] {
            match self.longer[self.slot(code, index)] {
                0 => break,
                longer => (code, length) = (longer, length + 1),
            }
        }
        (code, length)
    }
}

/// How many pixels differ from the one before.
fn count_edges(pixels: &[u8]) -> usize {
    // Sums that fit a byte are vectorised.
    let count = |(a, b): (&[u8], &[u8])| a.iter().zip(b).fold(0u8, |sum, (a, b)| sum.wrapping_add((a != b).into()));
    pixels.chunks(224).zip(pixels[1..].chunks(224)).map(|pair| usize::from(count(pair))).sum()
}

/// Packs codes from the lowest bit upwards.
#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    waiting: u64,
    count: u32,
}

impl Bits {
    fn push(&mut self, code: u16, width: u32) {
        self.waiting |= u64::from(code) << self.count;
        self.count += width;
        if self.count >= 32 {
            self.bytes.extend_from_slice(&(self.waiting as u32).to_le_bytes());
            self.waiting >>= 32;
            self.count -= 32;
        }
    }

    fn finish(&mut self) -> &[u8] {
        self.bytes.extend_from_slice(&self.waiting.to_le_bytes()[..self.count.div_ceil(8) as usize]);
        (self.waiting, self.count) = (0, 0);
        &self.bytes
    }
}
