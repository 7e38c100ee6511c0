//! IMA ADPCM, which Flipnotes and DS games both use: 4 bits a sample, low nibble first.

/// The step for each step index.
pub const STEPS: [u16; 89] = [
    7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107,
    118, 130, 143, 157, 173, 190, 209, 230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963,
    1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749, 3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894,
    6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385, 24623, 27086, 29794,
    32767,
];

/// The highest step index.
pub const LAST_INDEX: u8 = 88;

const INDEX_CHANGES: [i8; 8] = [-1, -1, -1, -1, 2, 4, 6, 8];

/// For each step index and code: the change of the sample, and the next index.
static TRANSITIONS: [[(i32, u8); 16]; 89] = {
    let mut table = [[(0, 0); 16]; 89];
    let mut entry = 0;
    while entry < 89 * 16 {
        let (index, code) = (entry / 16, entry as i32 % 16);
        let step = STEPS[index] as i32;
        let size = (step >> 3) + (code & 1) * (step >> 2) + (code >> 1 & 1) * (step >> 1) + (code >> 2 & 1) * step;
        let next = (index as u8).saturating_add_signed(INDEX_CHANGES[code as usize & 7]);
        table[index][code as usize] =
            (if code < 8 { size } else { -size }, if next > LAST_INDEX { LAST_INDEX } else { next });
        entry += 1;
    }
    table
};

/// The state that a decoder, and an encoder that follows it, carry from sample to sample.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct State {
    predictor: i32,
    index: u8,
    floor: i32,
}

impl State {
    /// A starting state. An index past the table counts as the last one.
    pub fn new(predictor: i16, index: u8) -> Self {
        Self { predictor: predictor.into(), index: index.min(LAST_INDEX), floor: i16::MIN.into() }
    }

    /// The same state on the DS's sound hardware, which stops at -32767 instead of -32768.
    #[must_use]
    pub fn symmetric(self) -> Self {
        Self { floor: -i32::from(i16::MAX), ..self }
    }

    /// Decodes one 4-bit code.
    #[inline]
    pub fn decode(&mut self, code: u8) -> i16 {
        let (change, index) = TRANSITIONS[usize::from(self.index)][usize::from(code & 15)];
        self.predictor = (self.predictor + change).max(self.floor).min(i16::MAX.into());
        self.index = index;
        self.predictor as i16
    }

    /// Decodes two samples from each byte.
    pub fn decode_all(&mut self, codes: &[u8]) -> Vec<i16> {
        let mut state = *self;
        let pairs: Vec<[i16; 2]> = codes.iter().map(|&byte| [state.decode(byte), state.decode(byte >> 4)]).collect();
        *self = state;
        pairs.into_flattened()
    }

    /// The starting state from which `samples` encode best, so that they need no time to settle.
    pub fn fitting(samples: &[i16]) -> Self {
        let start = &samples[..samples.len().min(BLOCK)];
        let state = |index| Self::new(start.first().copied().unwrap_or(0), index);
        state((0..=LAST_INDEX).min_by_key(|&index| state(index).search(start).error).unwrap_or(0))
    }

    /// The last sample.
    pub fn predictor(self) -> i16 {
        self.predictor as i16
    }

    /// The step index.
    pub fn index(self) -> u8 {
        self.index
    }

    /// Gives the code that comes nearest to `sample`, and moves on as a decoder will.
    #[inline]
    pub fn encode(&mut self, sample: i16) -> u8 {
        let code = self.nearest(sample);
        self.decode(code);
        code
    }

    /// Encodes two samples to each byte. An odd last sample is held for one more.
    ///
    /// A code also sets the next step, so the nearest is not always the best: this looks ahead, and is less noisy than
    /// [`State::encode`].
    pub fn encode_all(&mut self, samples: &[i16]) -> Vec<u8> {
        let mut codes = Vec::with_capacity(samples.len().div_ceil(2));
        for block in samples.chunks(BLOCK) {
            let mut even = [block[block.len() - 1]; BLOCK];
            even[..block.len()].copy_from_slice(block);
            let bytes = block.len().div_ceil(2);
            let best = self.search(&even[..2 * bytes]);
            codes.extend(&best.codes.to_le_bytes()[..bytes]);
            *self = best.state;
        }
        codes
    }

    #[inline]
    fn nearest(self, sample: i16) -> u8 {
        let wanted = i32::from(sample) - self.predictor;
        let changes = &TRANSITIONS[usize::from(self.index)][..8];
        let size = changes.windows(2).filter(|pair| 2 * wanted.abs() > pair[0].0 + pair[1].0).count() as u8;
        size | if wanted < 0 { 8 } else { 0 }
    }

    /// A beam search over at most [`BLOCK`] samples, trying the codes on either side of each.
    fn search(self, samples: &[i16]) -> Path {
        let mut paths = [Path { error: 0, state: self, codes: 0 }; BEAM];
        let mut count = 1;
        for (position, &sample) in samples.iter().enumerate() {
            // The error, then the path and the code, so that plain numbers can be ranked without a branch.
            let mut ranks = [u64::MAX; BEAM];
            for (number, path) in paths[..count].iter().enumerate() {
                let nearest = path.state.nearest(sample);
                let miss = |code| i64::from(sample) - i64::from({ path.state }.decode(code));
                let falls_short = (miss(nearest) < 0) == (nearest >= 8);
                let other = match (nearest & 7, falls_short) {
                    (0, false) => nearest ^ 8,
                    (7, _) | (_, false) => nearest - 1,
                    (_, true) => nearest + 1,
                };
                for code in [nearest, other] {
                    let mut rank =
                        (path.error + miss(code).pow(2) as u64) << 8 | (number as u64) << 4 | u64::from(code);
                    for kept in &mut ranks {
                        (*kept, rank) = (rank.min(*kept), rank.max(*kept));
                    }
                }
            }
            count = BEAM.min(2 * count);
            let before = paths;
            for (path, rank) in paths[..count].iter_mut().zip(ranks) {
                *path = before[rank as usize >> 4 & 15];
                path.error = rank >> 8;
                path.state.decode(rank as u8);
                path.codes |= u128::from(rank & 15) << (4 * position);
            }
        }
        paths[0]
    }
}

/// How many samples are searched at once: as many codes as [`Path::codes`] holds.
const BLOCK: usize = 32;
/// How many paths the search keeps.
const BEAM: usize = 4;

/// One way to encode the samples so far.
#[derive(Clone, Copy)]
struct Path {
    error: u64,
    state: State,
    codes: u128,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decodes_the_low_nibble_first() {
        // Step 7 with code 7 adds 0+1+3+7; step 16 with code 9 takes away 2+4.
        assert_eq!(State::new(100, 0).decode_all(&[0x97]), [111, 105]);
    }

    #[test]
    fn clamps_the_sample_and_the_index() {
        assert_eq!(State::new(0, 200).decode_all(&[0x77, 0xFF]), [32767, 32767, -28669, -32768]);
    }

    #[test]
    fn a_tone_survives_encoding() {
        let tone: Vec<i16> = (0..2000).map(|n| ((n as f32 * 0.2).sin() * 9000.0) as i16).collect();
        let heard = State::new(0, 55).decode_all(&State::new(0, 55).encode_all(&tone));
        let worst = tone.iter().zip(&heard).map(|(a, b)| (a - b).abs()).max().unwrap();
        assert!(worst < 300, "{worst}");
    }

    fn squared_error(samples: &[i16], mut state: State, codes: &[u8]) -> f64 {
        samples.iter().zip(state.decode_all(codes)).map(|(&a, b)| (f64::from(a) - f64::from(b)).powi(2)).sum()
    }

    fn chord() -> Vec<i16> {
        (0..4001).map(|n| n as f32).map(|n| ((n * 0.31).cos() * 12000.0 + (n * 0.83).sin() * 7000.0) as i16).collect()
    }

    #[test]
    fn looking_ahead_beats_the_nearest_code() {
        let (samples, start) = (chord(), State::fitting(&chord()));
        let mut state = start;
        let nearest: Vec<u8> =
            samples.chunks_exact(2).map(|two| state.encode(two[0]) | state.encode(two[1]) << 4).collect();
        let searched = { start }.encode_all(&samples);
        assert_eq!(searched.len(), 2001);
        let gain = squared_error(&samples, start, &nearest) / squared_error(&samples, start, &searched);
        assert!(gain > 1.1, "{gain}");
    }

    #[test]
    fn a_fitted_state_needs_no_time_to_settle() {
        let start = &chord()[..16];
        let error = |state: State| squared_error(start, state, &{ state }.encode_all(start));
        assert!(error(State::fitting(start)) * 50.0 < error(State::new(0, 0)));
    }
}
