//! What one track of a sequence does, as the messages of one MIDI channel.

use std::collections::HashSet;

use midly::MidiMessage;

use super::bends::{Bends, Slide};
use super::{Losses, controls as cc};
use crate::sound::command::*;

/// The programs that bank select and program change can name.
const MAX_PROGRAMS: i32 = 128 * 128;

/// A note that has not been ended yet.
struct OpenNote {
    key: u8,
    /// Which message started it.
    message: usize,
    /// `None` if it has no length.
    until: Option<u64>,
    /// Whether the driver was seen to play it, so that it can also be seen to end.
    was_heard: bool,
}

pub(super) struct Part {
    number: usize,
    pub messages: Vec<(u64, MidiMessage)>,
    pub has_notes: bool,
    /// The tick that is being written.
    pub now: u64,
    held: Vec<OpenNote>,
    /// The messages that start notes which end in the same tick. The driver never sounds those.
    unheard: HashSet<usize>,
    /// The track's own and the whole sequence's.
    volumes: [u8; 2],
    uses_banks: bool,
    transpose: i8,
    is_tied: bool,
    glides: bool,
    glide_key: u8,
    glide_time: u8,
    sweep: i16,
    bends: Bends,
    /// For each change of the bends' range, the first of its three messages. A bend follows them.
    range_changes: Vec<usize>,
    lfo_depth: u8,
    lfo_range: u8,
    lfo_target: u8,
}

impl Part {
    pub fn new(number: usize) -> Self {
        let mut part = Self {
            number,
            messages: vec![(0, MidiMessage::ProgramChange { program: 0.into() })],
            has_notes: false,
            now: 0,
            held: Vec::new(),
            unheard: HashSet::new(),
            volumes: [127; 2],
            uses_banks: false,
            transpose: 0,
            is_tied: false,
            glides: false,
            glide_key: 60,
            glide_time: 0,
            sweep: 0,
            bends: Bends::new(),
            range_changes: Vec::new(),
            lfo_depth: 0,
            lfo_range: 1,
            lfo_target: 0,
        };
        // MIDI starts at 100.
        part.control(cc::VOLUME, 127);
        part
    }

    fn send(&mut self, message: MidiMessage) {
        self.messages.push((self.now, message));
    }

    fn control(&mut self, controller: u8, value: u8) {
        self.send(MidiMessage::Controller { controller: controller.into(), value: value.min(127).into() });
    }

    fn bend(&mut self, tick: u64) {
        let message = self.bends.message(tick, self.messages.len());
        self.messages.push((tick, message));
    }

    fn set_range(&mut self, semitones: u8) {
        for (controller, value) in [(cc::PARAMETER, 0), (cc::FINE_PARAMETER, 0), (cc::DATA, semitones)] {
            self.control(controller, value);
        }
    }

    /// Starts the sweep and the glide of a note on `key` that follows one on `from`.
    fn slide(&mut self, [from, key]: [u8; 2], length: i32, tempo: u32, losses: &mut Losses) {
        let glide = if self.glides { 64 * (i16::from(from) - i16::from(key)) } else { 0 };
        let (pitch, time) = (f64::from(self.sweep.wrapping_add(glide)), f64::from(self.glide_time));
        // With a time it counts the driver's frames, of which a tick has 240 divided by the tempo.
        let ticks = if time == 0.0 {
            length.into()
        } else {
            (time * time * pitch.abs() / 2048.0).floor() * f64::from(tempo) / 240.0
        };
        let slide = Some(Slide { pitch, start: self.now, ticks }).filter(|_| pitch != 0.0 && ticks > 0.0);
        if slide != self.bends.slide {
            if !self.held.is_empty() && !self.is_tied {
                losses.add(
                    self.number,
                    "MIDI bends a whole channel: notes that overlap share the last one's sweep or glide",
                );
            }
            (self.bends.slide, self.bends.has_slid) = (slide, true);
            self.bend(self.now);
        }
    }

    /// Ends the notes for which `end` gives a tick.
    fn end(&mut self, mut end: impl FnMut(&mut OpenNote) -> Option<u64>) {
        self.held.retain_mut(|note| {
            let off = MidiMessage::NoteOff { key: note.key.into(), vel: 64.into() };
            match end(note) {
                None => return true,
                Some(tick) if tick == self.messages[note.message].0 => _ = self.unheard.insert(note.message),
                Some(tick) => self.messages.push((tick, off)),
            }
            false
        });
    }

    pub fn release_all(&mut self) {
        let now = self.now;
        self.end(|_| Some(now));
    }

    /// Moves to `tick`, and ends the notes whose time is up.
    pub fn advance(&mut self, tick: u64) {
        for tick in self.now + 1..=tick {
            self.bends.slide.is_some().then(|| self.bend(tick));
        }
        self.now = tick;
        self.end(|note| note.until.filter(|&until| until <= tick));
    }

    /// Ends the notes with no length whose samples have played out.
    pub fn follow(&mut self, sounds: impl Fn(u8) -> bool) {
        let now = self.now;
        self.end(|note| {
            let is_heard = note.until.is_none() && sounds(note.key);
            note.was_heard |= is_heard;
            (note.was_heard && !is_heard).then_some(now)
        });
    }

    /// Notes keep their lengths, even past the end of a loop.
    pub fn finish(&mut self) {
        let now = self.now;
        self.end(|note| Some(note.until.unwrap_or(now)));
        // A track that slides has one range throughout, and a bend wherever its own range changes.
        let unused = if self.bends.has_slid { 0..3 } else { 3..4 };
        self.unheard.extend(self.range_changes.iter().flat_map(|first| unused.clone().map(move |at| first + at)));
        let range = self.bends.has_slid.then(|| self.bends.widen(&mut self.messages));
        let mut is_heard = (0..).map(|message| !self.unheard.contains(&message));
        self.messages.retain(|_| is_heard.next() == Some(true));
        if let Some(range) = range {
            self.now = 0;
            self.set_range(range);
            self.messages.rotate_right(3);
        }
        self.messages.sort_by_key(|&(tick, _)| tick);
    }

    pub fn set_master_volume(&mut self, volume: u8) {
        self.set_volume(1, volume);
    }

    fn set_volume(&mut self, which: usize, volume: u8) {
        self.volumes[which] = volume.min(127);
        self.control(cc::VOLUME, ((u16::from(self.volumes[0]) * u16::from(self.volumes[1]) + 63) / 127) as u8);
    }

    pub fn note(&mut self, key: u8, velocity: u8, length: i32, tempo: u32, losses: &mut Losses) {
        let (now, from) = (self.now, std::mem::replace(&mut self.glide_key, key));
        let repeats = self.held.iter().find(|note| note.key == key);
        if self.is_tied && !self.held.is_empty() {
            losses.add(self.number, "MIDI has no ties: a tied note is struck anew, or held if its key is the same");
            if repeats.is_some() && velocity > 0 {
                return self.slide([from, key], length, tempo, losses);
            }
            self.release_all();
        } else if velocity > 0 {
            if repeats.is_some_and(|note| note.until.is_some()) {
                losses.add(self.number, "MIDI cannot sound one key twice at once: the earlier note ends early");
            }
            self.end(|note| (note.key == key).then_some(now));
        }
        // In MIDI that would end a note.
        if velocity == 0 {
            return;
        }
        self.slide([from, key], length, tempo, losses);
        if self.lfo_depth > 0 && self.lfo_target != 0 {
            losses.add(self.number, "MIDI has no LFO on volume or pan: it is left out");
        } else if u16::from(self.lfo_depth) * u16::from(self.lfo_range) > 127 {
            losses.add(self.number, "MIDI has no vibrato deeper than a semitone: it is held to that");
        }
        self.send(MidiMessage::NoteOn { key: key.into(), vel: velocity.min(127).into() });
        let until = (length > 0 && !self.is_tied).then(|| now + length as u64);
        self.held.push(OpenNote { key, message: self.messages.len() - 1, until, was_heard: false });
        self.has_notes = true;
    }

    pub fn command(&mut self, code: u8, value: i32, losses: &mut Losses) {
        let (byte, is_on) = (value as u8, value & 1 == 1);
        match code {
            PROGRAM if (0..MAX_PROGRAMS).contains(&value) => {
                self.uses_banks |= value > 127;
                if self.uses_banks {
                    self.control(cc::BANK, (value >> 7) as u8);
                }
                self.send(MidiMessage::ProgramChange { program: (byte & 0x7F).into() });
            }
            PROGRAM => losses.add(self.number, "MIDI has no programs over 16383: they are left out"),
            PAN => self.control(cc::PAN, byte),
            VOLUME => self.set_volume(0, byte),
            EXPRESSION => self.control(cc::EXPRESSION, byte),
            TRANSPOSE => self.transpose = value as i8,
            BEND => {
                self.bends.bend = value as i8;
                self.bend(self.now);
            }
            BEND_RANGE => {
                self.bends.range = byte;
                self.range_changes.push(self.messages.len());
                self.set_range(byte);
                self.bend(self.now);
            }
            TIE => {
                self.is_tied = is_on;
                self.release_all();
            }
            END => self.release_all(),
            MUTE if matches!(byte, 2 | 3) => self.release_all(),
            PORTAMENTO_KEY => (self.glide_key, self.glides) = (byte.wrapping_add_signed(self.transpose), true),
            PORTAMENTO => self.glides = is_on,
            PORTAMENTO_TIME => self.glide_time = byte,
            LFO_DEPTH | LFO_RANGE | LFO_TARGET => {
                match code {
                    LFO_DEPTH => self.lfo_depth = byte,
                    LFO_RANGE => self.lfo_range = byte,
                    _ => self.lfo_target = byte,
                }
                let depth = if self.lfo_target == 0 { self.lfo_depth.saturating_mul(self.lfo_range) } else { 0 };
                self.control(cc::MODULATION, depth);
            }
            LFO_SPEED => self.control(cc::VIBRATO_RATE, cc::rate_of_speed(byte)),
            LFO_DELAY => self.control(cc::VIBRATO_DELAY, cc::delay_of_frames(value as u16)),
            ATTACK..=RELEASE if byte != 0xFF => {
                losses.add(self.number, "MIDI cannot set an envelope: the instrument's own is used");
            }
            SWEEP => self.sweep = value as i16,
            _ => {}
        }
    }
}
