//! Summing the voices of a soundtrack into one stream.

use std::ops::Range;

use parapara_core::{Result, Soundtrack, TICKS_PER_SECOND, Voice};

use super::{Signal, filter::Filter};

/// How many blocks (6 MB, or 65 s at 24 kHz) are kept from the search for the peak, so that they need not be computed
/// again.
const CACHED_BLOCKS: usize = 384;
/// How many samples the search for the peak takes at once.
const BLOCK: usize = 4096;

/// A soundtrack as mono samples, read from start to end.
///
/// Voices are summed at their own loudness. If that would clip, the whole mix is turned down just enough.
#[derive(Debug)]
pub struct Mix<'a> {
    pass: Pass<'a>,
    /// The start of the pass, before `gain`. Blocks of one size leave no gaps in the heap from one note to the next.
    cache: Vec<Vec<f32>>,
    gain: f32,
    rate: u32,
    window_ticks: u64,
    sample_count: u64,
    position: u64,
    /// The repeat that was last read from.
    repeat: u32,
}

impl<'a> Mix<'a> {
    /// Mixes the window of `track`, `repeats` times over, at `rate` samples a second.
    ///
    /// This goes through the window once to find its peak.
    pub fn new(track: &'a Soundtrack, rate: u32, repeats: u32) -> Self {
        let window_ticks = track.window.end.saturating_sub(track.window.start);
        let sample_count = repeat_start(window_ticks, repeats, rate);
        // A repeat lasts its exact length rounded up or down.
        let longest = (u128::from(window_ticks) * u128::from(rate)).div_ceil(TICKS_PER_SECOND as u128);
        let mut pass = Pass::new(track, rate);
        let sounding = pass.end().min(longest.min(sample_count.into()) as u64);

        let (mut cache, mut highest) = (Vec::new(), 0.0_f32);
        for first in (0..sounding).step_by(BLOCK) {
            let mut block = vec![0.0; (sounding - first).min(BLOCK as u64) as usize];
            pass.render(first, &mut block);
            highest = peak(&block).max(highest);
            cache.extend((cache.len() < CACHED_BLOCKS).then_some(block));
        }
        Self { pass, cache, gain: highest.max(1.0).recip(), rate, window_ticks, sample_count, position: 0, repeat: 0 }
    }

    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// The length of the whole mix, which is that of the picture to the nearest sample.
    pub fn sample_count(&self) -> u64 {
        self.sample_count
    }

    /// How many samples have not been read yet.
    pub(crate) fn remaining(&self) -> u64 {
        self.sample_count - self.position
    }

    /// Fills `out` with the next samples, in `-1.0..=1.0`, and with zeros past the end.
    ///
    /// Returns how many samples lay before the end.
    pub fn read(&mut self, out: &mut [f32]) -> usize {
        let count = self.remaining().min(out.len() as u64) as usize;
        let (mut rest, past_end) = out.split_at_mut(count);
        past_end.fill(0.0);
        while !rest.is_empty() {
            let left = repeat_start(self.window_ticks, self.repeat + 1, self.rate) - self.position;
            if left == 0 {
                self.repeat += 1;
                continue;
            }
            let piece;
            (piece, rest) = rest.split_at_mut(left.min(rest.len() as u64) as usize);
            self.read_pass(self.position - repeat_start(self.window_ticks, self.repeat, self.rate), piece);
            self.position += piece.len() as u64;
        }
        count
    }

    /// What is kept from `position` to the end of its block.
    fn cached_from(&self, position: u64) -> Option<&[f32]> {
        self.cache.get(usize::try_from(position / BLOCK as u64).ok()?)?.get((position % BLOCK as u64) as usize..)
    }

    fn read_pass(&mut self, first: u64, out: &mut [f32]) {
        let (mut position, mut rest) = (first, &mut *out);
        while let Some(cached @ [_, ..]) = self.cached_from(position).filter(|_| !rest.is_empty()) {
            let piece;
            (piece, rest) = rest.split_at_mut(cached.len().min(rest.len()));
            piece.copy_from_slice(&cached[..piece.len()]);
            position += piece.len() as u64;
        }
        self.pass.render(position, rest);
        out.iter_mut().for_each(|sample| *sample = (*sample * self.gain).clamp(-1.0, 1.0));
    }
}

impl Signal for Mix<'_> {
    fn append(&mut self, out: &mut Vec<f32>) -> bool {
        let start = out.len();
        out.resize(start + self.remaining().min(BLOCK as u64) as usize, 0.0);
        self.read(&mut out[start..]) > 0
    }

    fn rewind(&mut self) -> Result<()> {
        (self.position, self.repeat) = (0, 0);
        Ok(())
    }
}

/// The sample nearest to a time.
fn sample_at(ticks: i128, rate: u32) -> i128 {
    let second = TICKS_PER_SECOND as i128;
    ticks.saturating_mul(rate.into()).saturating_add(second / 2).div_euclid(second)
}

/// Rounds the running time and not each repeat, so that repeats do not drift.
fn repeat_start(window_ticks: u64, repeat: u32, rate: u32) -> u64 {
    sample_at(i128::from(window_ticks) * i128::from(repeat), rate).try_into().unwrap_or(u64::MAX)
}

fn peak(samples: &[f32]) -> f32 {
    // Magnitudes order as their bits do, and an integer maximum vectorises.
    f32::from_bits(samples.iter().fold(0, |highest, sample| highest.max(sample.abs().to_bits() as i32)) as u32)
}

/// One play through the window, at unity gain.
#[derive(Debug)]
struct Pass<'a> {
    parts: Vec<Part<'a>>,
    /// Voices of the same rate share one.
    filters: Vec<Filter<i16>>,
    input: Vec<i16>,
}

/// A voice, with its times in output samples from the start of the window.
#[derive(Debug)]
struct Part<'a> {
    voice: &'a Voice,
    filter: usize,
    /// Ascending, and not overlapping.
    plays: Vec<Range<i128>>,
}

impl<'a> Pass<'a> {
    fn new(track: &'a Soundtrack, rate: u32) -> Self {
        let (mut parts, mut filters) = (Vec::<Part>::new(), Vec::new());
        for voice in track.voices.iter().filter(|voice| !voice.samples.is_empty() && !voice.starts.is_empty()) {
            let shared = parts.iter().find(|part| part.voice.rate == voice.rate).map(|part| part.filter);
            let filter = shared.unwrap_or_else(|| {
                filters.push(Filter::new(voice.rate, rate));
                filters.len() - 1
            });
            let length = i128::from(filters[filter].output_count(voice.samples.len() as u64));
            let place = |&tick: &u64| sample_at(i128::from(tick) - i128::from(track.window.start), rate);
            let cuts = voice.starts[1..].iter().map(place).chain([i128::MAX]);
            let plays = voice.starts.iter().map(place).zip(cuts).map(|(start, cut)| start..cut.min(start + length));
            parts.push(Part { voice, filter, plays: plays.collect() });
        }
        Self { parts, filters, input: Vec::new() }
    }

    /// The sample from which all is silent.
    fn end(&self) -> u64 {
        let ends = self.parts.iter().filter_map(|part| part.plays.last()).map(|play| play.end);
        ends.fold(0, i128::max).try_into().unwrap_or(u64::MAX)
    }

    fn render(&mut self, first: u64, out: &mut [f32]) {
        out.fill(0.0);
        let (first, end) = (i128::from(first), i128::from(first) + out.len() as i128);
        for part in &self.parts {
            let filter = &self.filters[part.filter];
            let over = part.plays.partition_point(|play| play.end <= first);
            for play in part.plays[over..].iter().take_while(|play| play.start < end) {
                let (from, to) = (play.start.max(first), play.end.min(end));
                if from >= to {
                    continue;
                }
                let mut played = (from - play.start) as u64;
                for block in out[(from - first) as usize..(to - first) as usize].chunks_mut(filter.block()) {
                    load(&part.voice.samples, filter.span(played, block.len()), &mut self.input);
                    filter.add(&self.input, played, block);
                    played += block.len() as u64;
                }
            }
        }
    }
}

/// Puts a span of a recording into `out`, with silence where it lies outside.
fn load(samples: &[i16], span: Range<i64>, out: &mut Vec<i16>) {
    let inside = |index: i64| index.clamp(0, samples.len() as i64) as usize;
    out.clear();
    out.resize((-span.start).max(0) as usize, 0);
    out.extend_from_slice(&samples[inside(span.start)..inside(span.end)]);
    out.resize((span.end - span.start) as usize, 0);
}
