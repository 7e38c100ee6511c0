//! Sequences as standard MIDI files, and back. `docs/midi.md` has the rules.

mod arrange;
mod bends;
pub(super) mod controls;
mod export;
mod part;
mod running_status;
mod score;

use parapara_core::{Error, Result};

use super::Sequence;

const TICKS_A_QUARTER: u16 = 48;
const MICROSECONDS_A_MINUTE: u32 = 60_000_000;
/// The channel that General MIDI keeps for percussion.
const PERCUSSION: usize = 9;
/// The GS message that makes that channel like the others.
const NO_PERCUSSION: &[u8] = &[0x41, 0x10, 0x42, 0x12, 0x40, 0x10, 0x15, 0x00, 0x1B, 0xF7];
const LOOP_START: &str = "loopStart";
const LOOP_END: &str = "loopEnd";

/// Something in another format, with what that could not hold.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Converted<T> {
    /// The result.
    pub value: T,
    /// What is missing from it or differs, each kind once.
    pub losses: Vec<Error>,
}

/// Kinds of loss, each with a bit for the tracks that have it.
#[derive(Default)]
struct Losses(Vec<(&'static str, u16)>);

impl Losses {
    fn add(&mut self, track: usize, what: &'static str) {
        match self.0.iter_mut().find(|(known, _)| *known == what) {
            Some((_, tracks)) => *tracks |= 1 << track,
            None => self.0.push((what, 1 << track)),
        }
    }

    /// One warning for each kind that any of `among` has. They are called `noun`, and counted from `first`.
    fn warnings(&self, among: u16, noun: &str, first: usize) -> Vec<Error> {
        let tell = |&(what, tracks): &(&str, u16)| {
            let numbers = (0..16).filter(|track| (tracks & among) >> track & 1 == 1);
            let numbers: Vec<_> = numbers.map(|track| (track + first).to_string()).collect();
            let plural = if numbers.len() > 1 { "s" } else { "" };
            (!numbers.is_empty()).then(|| Error::unsupported(format!("{what} ({noun}{plural} {})", numbers.join(", "))))
        };
        self.0.iter().filter_map(tell).collect()
    }
}

impl Sequence {
    /// Makes a sequence of a MIDI file of format 0 or 1. Each channel becomes the track of its number.
    pub fn from_midi(data: &[u8]) -> Result<Converted<Self>> {
        arrange::arrange(score::Score::read(data)?)
    }
}
