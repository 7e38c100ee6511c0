//! The KSN section, and its ADPCM of 2 and 4 bits.

use std::ops::Range;
use std::sync::LazyLock;

use parapara_core::{Error, Reader, Result, Source, adpcm};

use crate::{Speed, Track};

pub(super) const HEADER_SIZE: usize = 28;
/// The step index at the start of every track that a 3DS recorded.
pub(super) const FIRST_INDEX: u8 = 40;
const LAST_INDEX: u8 = 79;
/// Below this index, codes have 2 bits.
const FIRST_WIDE_INDEX: u8 = 18;

#[derive(Debug, Clone)]
pub(super) struct SoundHeader {
    pub stored_bgm_speed: u32,
    /// Where each lies in the file.
    pub tracks: [Range<usize>; 5],
}

impl SoundHeader {
    pub fn read(source: &dyn Source, body: Range<usize>) -> Result<Self> {
        let mut next = body.start + HEADER_SIZE;
        let bytes = source.read_range(body.start as u64..next as u64, "KSN section")?;
        let reader = &mut Reader::new(&bytes);
        let mut header = Self { stored_bgm_speed: reader.u32("recording speed")?, tracks: Default::default() };
        for (track, range) in Track::ALL.into_iter().zip(&mut header.tracks) {
            let (offset, size) = (body.start + reader.position(), reader.size("track size")?);
            if next.saturating_add(size) > body.end {
                let error = Error::malformed("more than the section holds").at(format!("{track} size"), offset);
                return Err(error.expected(format_args!("at most {}", body.end.saturating_sub(next)), size));
            }
            (*range, next) = (next..next + size, next + size);
        }
        Ok(header)
    }

    pub fn bgm_speed(&self) -> Option<Speed> {
        Speed::THREE_DS.get(self.stored_bgm_speed as usize).copied()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct State {
    /// 12 bits.
    pub predictor: i32,
    pub index: u8,
}

/// For each step index, and each code of 4 bits and then of 2: the change of the sample, and the next index.
static TRANSITIONS: [[(i32, u8); 20]; LAST_INDEX as usize + 1] = {
    let mut table = [[(0, 0); 20]; LAST_INDEX as usize + 1];
    let mut entry = 0;
    while entry < 20 * table.len() {
        let (index, code) = (entry / 20, entry as i32 % 20);
        let step = adpcm::STEPS[index] as i32;
        let (size, is_negative, change) = if code < 16 {
            let size = (code & 1) * (step >> 2) + (code >> 1 & 1) * (step >> 1) + (code >> 2 & 1) * step;
            (size, code & 8 != 0, if code & 4 == 0 { -1 } else { 2 * (code & 3) + 2 })
        } else {
            ((code & 1) * step, code & 2 != 0, 3 * (code & 1) - 1)
        };
        let next = (index as u8).saturating_add_signed(change as i8);
        let size = size + (step >> 3);
        table[index][code as usize] =
            (if is_negative { -size } else { size }, if next > LAST_INDEX { LAST_INDEX } else { next });
        entry += 1;
    }
    table
};

impl State {
    /// The bits of the next code, if `left` bits of its byte remain.
    #[inline]
    pub fn width(self, left: u32) -> u32 {
        if self.index < FIRST_WIDE_INDEX || left == 2 { 2 } else { 4 }
    }

    /// Takes the low `width` bits of `bits`.
    #[inline]
    pub fn step(self, bits: u8, width: u32) -> Self {
        let (change, index) = transition(self.index, bits, width);
        Self { predictor: changed(self.predictor, change), index }
    }

    /// The samples of `codes`, in 16 bits.
    fn run(&mut self, codes: &[u8]) -> Vec<i16> {
        let mut samples = Vec::new();
        self.index = read_changes(codes, self.index, &mut samples);
        self.predictor = samples.iter_mut().fold(self.predictor, |before, slot| {
            let sample = changed(before, (*slot).into());
            *slot = 16 * sample as i16;
            sample
        });
        samples
    }
}

#[inline]
fn changed(sample: i32, change: i32) -> i32 {
    (sample + change).clamp(-2048, 2047)
}

/// What the two to four codes of a byte do.
#[derive(Clone, Copy, Default)]
struct ByteEffect {
    changes: [i16; 4],
    count: u8,
    next_index: u8,
}

/// By step index and byte. The widths of codes depend on the data, so decoding them one by one mispredicts often.
static BYTE_EFFECTS: LazyLock<Vec<[ByteEffect; 256]>> = LazyLock::new(|| {
    let effect = |index: u8, byte: u8| {
        let (mut effect, mut left) = (ByteEffect { next_index: index, ..ByteEffect::default() }, 8);
        while left > 0 {
            let width = State { predictor: 0, index: effect.next_index }.width(left);
            let change;
            (change, effect.next_index) = transition(effect.next_index, byte >> (8 - left), width);
            effect.changes[usize::from(effect.count)] = change as i16;
            (effect.count, left) = (effect.count + 1, left - width);
        }
        effect
    };
    (0..=LAST_INDEX).map(|index| std::array::from_fn(|byte| effect(index, byte as u8))).collect()
});

/// Replaces `changes` with what each code adds to the sample, from step index `index` on. Gives the index after the last.
fn read_changes(codes: &[u8], mut index: u8, changes: &mut Vec<i16>) -> u8 {
    let (effects, mut length) = (BYTE_EFFECTS.as_slice(), 0);
    changes.resize(4 * codes.len(), 0);
    for &byte in codes {
        let effect = &effects[usize::from(index)][usize::from(byte)];
        changes[length..length + 4].copy_from_slice(&effect.changes);
        (length, index) = (length + usize::from(effect.count), effect.next_index);
    }
    changes.truncate(length);
    index
}

/// The change of the sample and the next index, for the code in the low `width` bits of `bits`.
#[inline]
fn transition(index: u8, bits: u8, width: u32) -> (i32, u8) {
    TRANSITIONS[usize::from(index)][usize::from(if width == 2 { 16 + (bits & 3) } else { bits & 15 })]
}

pub(super) fn decode(codes: &[u8], index: u8) -> Vec<i16> {
    State { predictor: 0, index }.run(codes)
}

/// Bytes of the smallest codes, which bring every starting index down to 0 and leave the sample near 0.
const LEAD_IN: [u8; 16] = [0x80; 16];

/// With `any_start`, the first 2.5 ms are given up so that the rest sounds the same from any starting index, as it must
/// in a note whose sound players will try to repair.
pub(super) fn encode(samples: &[i16], any_start: bool) -> Vec<u8> {
    let mut state = State { predictor: 0, index: FIRST_INDEX };
    let mut codes = if any_start && !samples.is_empty() { LEAD_IN.to_vec() } else { Vec::new() };
    let mut next = state.run(&codes).len();
    // Each code that moves towards the sample at `at`, with the state and the squared error that it gives.
    let choices = |state: State, left: u32, at: usize| {
        let (wanted, width) = (i32::from(samples[at.min(samples.len() - 1)]), state.width(left));
        let sign = u8::from(wanted < 16 * state.predictor) << (width - 1);
        (sign..sign + (1 << (width - 1))).map(move |code| {
            let after = state.step(code, width);
            (code, after, i64::from(wanted - 16 * after.predictor).pow(2))
        })
    };
    while next < samples.len() {
        let (mut byte, mut left) = (0, 8);
        while left > 0 {
            let rest = left - state.width(left);
            // A code also sets the next step, so the nearest is not always the best.
            let ahead = |after| choices(after, if rest == 0 { 8 } else { rest }, next + 1).map(|(.., miss)| miss).min();
            let best = choices(state, left, next).min_by_key(|&(_, after, miss)| miss + ahead(after).unwrap_or(0));
            let (code, after, _) = best.unwrap_or((0, state, 0));
            byte |= code << (8 - left);
            (state, left, next) = (after, rest, next + 1);
        }
        codes.push(byte);
    }
    codes
}

/// The step index that Nintendo's converter probably started from, which it did not store. A wrong one gives loud,
/// lopsided sound, so this is the one with the least power.
pub(super) fn quietest_start(codes: &[u8]) -> u8 {
    // Each start's state, the sum of its squares, and its number of samples.
    let mut runs: Vec<(State, u64, u64)> =
        (0..=FIRST_INDEX).map(|index| (State { predictor: 0, index }, 0, 0)).collect();
    // Most starts soon reach the same index, and from then on change by the same amounts. Many reach the same state.
    let (mut changes, mut order) = (Vec::new(), Vec::from_iter(0..runs.len()));
    for block in codes.chunks(512) {
        order.sort_unstable_by_key(|&start| (runs[start].0.index, runs[start].0.predictor));
        let (mut last, mut after, mut more) = (None, runs[0].0, 0);
        for &start in &order {
            let (state, power, count) = &mut runs[start];
            if last.is_none_or(|last: State| last.index != state.index) {
                after.index = read_changes(block, state.index, &mut changes);
            }
            if last.replace(*state) != Some(*state) {
                (after.predictor, more) = changes.iter().fold((state.predictor, 0), |(sample, power), &change| {
                    let sample = changed(sample, change.into());
                    (sample, power + (sample * sample) as u64)
                });
            }
            (*state, *power, *count) = (after, *power + more, *count + changes.len() as u64);
        }
    }
    let mean = |index: &u8| runs[usize::from(*index)].1 as f64 / runs[usize::from(*index)].2.max(1) as f64;
    (0..=FIRST_INDEX).min_by(|a, b| mean(a).total_cmp(&mean(b))).unwrap_or(FIRST_INDEX)
}
