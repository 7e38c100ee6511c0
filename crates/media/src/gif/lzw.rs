//! GIF's LZW, for pixels that have two spellings.
//!
//! A pixel that has not changed may be written as its colour or as transparent. A general encoder needs that settled
//! beforehand; this one takes whichever makes the match longer. It also crosses a run of one index in a single step,
//! and drawings are mostly runs.

const MOST_CODES: usize = 4096;

/// A string in the dictionary that matches the pixels up to `end`.
#[derive(Clone, Copy)]
struct Match {
    code: u16,
    end: usize,
}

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
            longer: vec![0; MOST_CODES << index_bits],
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

        let mut last: Option<u16> = None;
        let mut position = 0;
        while position < plain.len() {
            let plain_run = self.run_at(plain, position);
            let masked_run = self.run_at(masked, position);
            let (first, second, run) =
                if masked_run > plain_run { (masked, plain, masked_run) } else { (plain, masked, plain_run) };
            let index = first[position];
            if let Some(last) = last {
                self.define(last, index);
            }
            let runs = &self.runs[usize::from(index)];
            let run = run.min(runs.len());
            let found = self.extend(Match { code: runs[run - 1], end: position + run }, first, second);
            self.output.push(found.code, (self.next_code - 1).ilog2() + 1);
            (last, position) = (Some(found.code), found.end);
            if self.next_code == MOST_CODES - 1 {
                self.output.push(clear, MOST_CODES.ilog2());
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

    /// The length of the run at `start`, counted no further than one past the longest in the dictionary.
    fn run_at(&self, pixels: &[u8], start: usize) -> usize {
        let index = pixels[start];
        let most = self.runs[usize::from(index)].len() + 1;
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

    /// Lengthens a match for as long as either spelling allows, trying `first` before `second`.
    fn extend(&self, Match { mut code, mut end }: Match, first: &[u8], second: &[u8]) -> Match {
        for (&preferred, &other) in first[end..].iter().zip(&second[end..]) {
            code = match self.longer[self.slot(code, preferred)] {
                0 => match self.longer[self.slot(code, other)] {
                    0 => break,
                    longer => longer,
                },
                longer => longer,
            };
            end += 1;
        }
        Match { code, end }
    }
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
