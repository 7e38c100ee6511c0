//! The values of a bank that fit their bytes, but not the console's driver.

use std::ops::RangeInclusive;

use parapara_core::Error;

use super::instrument::{Instrument, Program, Tone};

const SEVEN_BITS: RangeInclusive<usize> = 0..=127;
/// The release with which notes' lengths are ignored.
const ENDLESS: u8 = 255;

/// A value outside its range.
pub(super) struct OutOfRange {
    /// The keys that lead from the program to `field`.
    path: String,
    field: &'static str,
    value: usize,
    range: RangeInclusive<usize>,
}

impl OutOfRange {
    /// As a manifest's `odd_values` has it.
    pub fn name(&self) -> String {
        format!("{} {}", self.field, self.value)
    }

    pub fn error(&self, program: usize) -> Error {
        Error::request(format!("programs[{program}].{}.{} is out of range", self.path, self.field))
            .expected(format_args!("{} to {}", self.range.start(), self.range.end()), self.value)
    }
}

pub(super) fn values_out_of_range(program: &Program) -> Vec<OutOfRange> {
    let mut found = RangeChecker(Vec::new());
    match program {
        Program::Single(instrument) => found.instrument("single", instrument),
        Program::Drums { lowest_key, keys } => {
            found.value("drums", "lowest_key", (*lowest_key).into(), SEVEN_BITS);
            found.value("drums", "keys.length", keys.len(), 1..=128 - usize::from(*lowest_key).min(127));
            for (number, instrument) in keys.iter().enumerate() {
                found.instrument(&format!("drums.keys[{number}]"), instrument);
            }
        }
        Program::Split(regions) => {
            // A last bound of 0 would be read as unused.
            let mut least = usize::from(regions.len() == 1);
            for (number, region) in regions.iter().enumerate() {
                found.value(&format!("split[{number}]"), "up_to", region.up_to.into(), least..=127);
                found.instrument(&format!("split[{number}].instrument"), &region.instrument);
                least = usize::from(region.up_to) + 1;
            }
        }
    }
    found.0
}

struct RangeChecker(Vec<OutOfRange>);

impl RangeChecker {
    fn value(&mut self, path: &str, field: &'static str, value: usize, range: RangeInclusive<usize>) {
        if !range.contains(&value) {
            self.0.push(OutOfRange { path: path.into(), field, value, range });
        }
    }

    fn instrument(&mut self, path: &str, instrument: &Instrument) {
        let Instrument { tone, wave, slot, root_key, envelope: [attack, decay, sustain, release], pan } = *instrument;
        match tone {
            Tone::Sample => self.value(path, "slot", slot.into(), 0..=3),
            Tone::Square => self.value(path, "wave", wave.into(), 0..=6),
            _ => {}
        }
        let release = if release == ENDLESS { 0 } else { release };
        let fields = ["root_key", "envelope[0]", "envelope[1]", "envelope[2]", "envelope[3]", "pan"];
        for (field, value) in fields.into_iter().zip([root_key, attack, decay, sustain, release, pan]) {
            self.value(path, field, value.into(), SEVEN_BITS);
        }
    }
}
