//! One track's pitch bends, sweeps and glides, which MIDI has only pitch bends for.

use midly::{MidiMessage, PitchBend};

/// The steps of a semitone, as the driver counts pitch.
const SEMITONE: f64 = 64.0;

/// A note's way from another pitch to its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Slide {
    pub pitch: f64,
    pub start: u64,
    pub ticks: f64,
}

pub(super) struct Bends {
    pub bend: i8,
    /// In semitones.
    pub range: u8,
    pub slide: Option<Slide>,
    pub has_slid: bool,
    /// The pitch that each bend message stands for, by the message's number.
    pitches: Vec<(usize, f64)>,
}

impl Bends {
    pub fn new() -> Self {
        Self { bend: 0, range: 2, slide: None, has_slid: false, pitches: Vec::new() }
    }

    /// The bend at `tick`, which is to be message `number`. It is right as it is only if the track never slides.
    pub fn message(&mut self, tick: u64, number: usize) -> MidiMessage {
        self.slide.take_if(|slide| (tick - slide.start) as f64 >= slide.ticks);
        let slid =
            self.slide.map_or(0.0, |Slide { pitch, start, ticks }| pitch * (1.0 - (tick - start) as f64 / ticks));
        self.pitches.push((number, f64::from(self.bend) * f64::from(self.range) / 2.0 + slid));
        MidiMessage::PitchBend { bend: PitchBend::from_int(64 * i16::from(self.bend)) }
    }

    /// Restates every bend among `messages` for one range that holds them all, and gives that range.
    pub fn widen(&self, messages: &mut [(u64, MidiMessage)]) -> u8 {
        let widest = self.pitches.iter().fold(0.0, |widest, (_, pitch)| pitch.abs().max(widest));
        let range = (widest / SEMITONE).ceil().clamp(2.0, 127.0);
        for &(number, pitch) in &self.pitches {
            let bend = PitchBend::from_int((8192.0 * pitch / (range * SEMITONE)).round() as i16);
            messages[number].1 = MidiMessage::PitchBend { bend };
        }
        range as u8
    }
}
