//! Waves, square waves and noise as a SoundFont's samples.

use std::collections::HashMap;
use std::iter::repeat_n;
use std::ops::Range;

use crate::sound::driver::hardware::{TONE_TIMER, noise_steps, square_steps};
use crate::sound::wave::CLOCK;
use crate::sound::{Instrument, Song, Tone};

/// A player smooths between samples, so each step is held for several to keep its edge.
const SQUARE_HOLD: usize = 16;
const NOISE_HOLD: usize = 4;
/// The format asks for loops this long, with this many points on either side.
const SHORTEST_LOOP: usize = 32;
const MARGIN: usize = 8;

pub(super) struct Sample {
    pub name: String,
    pub points: Vec<i16>,
    pub repeat: Option<Range<usize>>,
    pub rate: u32,
}

impl Sample {
    fn new(name: String, mut points: Vec<i16>, loop_start: Option<usize>, timer: f64) -> Self {
        let repeat = loop_start.map(|start| {
            let pass = points[start..].to_vec();
            // The loop is turned round late, so that the points around both its ends are the same.
            let repeat = start + MARGIN..start + MARGIN + SHORTEST_LOOP.next_multiple_of(pass.len());
            points.extend(pass.iter().cycle().take(repeat.end + MARGIN - points.len()));
            repeat
        });
        points.resize(points.len().max(SHORTEST_LOOP + 2 * MARGIN), 0);
        Self { name, points, repeat, rate: (f64::from(CLOCK) / timer).round() as u32 }
    }

    fn tone(name: String, steps: impl IntoIterator<Item = i16>, hold: usize) -> Self {
        let points = steps.into_iter().flat_map(|step| repeat_n(step, hold)).collect();
        Self::new(name, points, Some(0), f64::from(TONE_TIMER) / hold as f64)
    }
}

/// Each sample once, however many instruments play it.
#[derive(Default)]
pub(super) struct Samples {
    pub list: Vec<Sample>,
    numbers: HashMap<String, usize>,
}

impl Samples {
    /// The instrument's sample with its number, if it sounds; or the slot and number of a wave that is missing.
    pub fn of(&mut self, song: &Song, instrument: &Instrument) -> Result<Option<(usize, &Sample)>, (u16, u16)> {
        let &Instrument { tone, wave, slot, .. } = instrument;
        Ok(match tone {
            Tone::Sample => {
                let found = song.wave(slot, wave).ok_or((slot, wave))?;
                let timer = found.timer.max(16).into();
                let make = |name| Sample::new(name, found.samples(), found.loop_start(), timer);
                Some(self.named(format!("Wave {slot}-{wave}"), make))
            }
            Tone::Square => Some(
                self.named(format!("Square {}", wave & 7), |name| Sample::tone(name, square_steps(wave), SQUARE_HOLD)),
            ),
            Tone::Noise => Some(self.named("Noise".into(), |name| Sample::tone(name, noise_steps(), NOISE_HOLD))),
            _ => None,
        })
    }

    fn named(&mut self, name: String, make: impl FnOnce(String) -> Sample) -> (usize, &Sample) {
        let number = *self.numbers.entry(name).or_insert_with_key(|name| {
            self.list.push(make(name.clone()));
            self.list.len() - 1
        });
        (number, &self.list[number])
    }
}
