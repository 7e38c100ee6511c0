//! The state of one track of a sequence.

use super::channel::{Controls, Lfo};
use super::tables::Tables;
use crate::sound::command::*;

/// Calls and loops share a stack of this depth.
const STACK_DEPTH: usize = 3;
/// In a track's envelope, this means that the instrument's own value is used.
pub(super) const FROM_INSTRUMENT: u8 = 0xFF;

/// Where a track is, and so what it will play from here on.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Cursor {
    pub position: usize,
    pub wait: i32,
    pub flag: bool,
    /// Where to go back to, and for a loop how often; 0 is for ever.
    stack: [(usize, u8); STACK_DEPTH],
    depth: usize,
}

impl Cursor {
    /// Tells whether there was room.
    pub fn push(&mut self, count: u8) -> bool {
        let has_room = self.depth < STACK_DEPTH;
        if has_room {
            self.stack[self.depth] = (self.position, count);
            self.depth += 1;
        }
        has_room
    }

    fn pop(&mut self) -> usize {
        self.depth -= 1;
        std::mem::take(&mut self.stack[self.depth]).0
    }

    pub fn return_from_call(&mut self) {
        if self.depth > 0 {
            self.position = self.pop();
        }
    }

    pub fn end_loop(&mut self) {
        match self.stack[..self.depth].last_mut() {
            None => {}
            Some((_, 1)) => _ = self.pop(),
            Some((start, count)) => (self.position, *count) = (*start, count.saturating_sub(1)),
        }
    }
}

#[derive(Debug, Clone)]
pub(super) struct Track {
    pub is_running: bool,
    pub cursor: Cursor,
    /// Whether it waits for its notes to end.
    pub is_asleep: bool,
    /// Whether what it plays has ever depended on a variable.
    pub reads_variables: bool,
    /// Whether it ran a command in the last tick.
    pub has_moved: bool,
    pub program: u16,
    pan: u8,
    volume: u8,
    expression: u8,
    pub transpose: i8,
    bend: i8,
    bend_range: u8,
    pub priority: u8,
    pub waits_for_notes: bool,
    pub is_tied: bool,
    pub is_muted: bool,
    pub glides: bool,
    pub glide_key: u8,
    pub glide_time: u8,
    pub sweep: i16,
    pub envelope: [u8; 4],
    lfo: Lfo,
}

impl Default for Track {
    fn default() -> Self {
        Self {
            is_running: false,
            cursor: Cursor { flag: true, ..Cursor::default() },
            is_asleep: false,
            reads_variables: false,
            has_moved: false,
            program: 0,
            pan: 64,
            volume: 127,
            expression: 127,
            transpose: 0,
            bend: 0,
            bend_range: 2,
            priority: 64,
            waits_for_notes: true,
            is_tied: false,
            is_muted: false,
            glides: false,
            glide_key: 60,
            glide_time: 0,
            sweep: 0,
            envelope: [FROM_INSTRUMENT; 4],
            lfo: Lfo { depth: 0, speed: 16, target: 0, range: 1, delay: 0 },
        }
    }
}

impl Track {
    /// Carries out a command that only changes a setting. The value is cut to the setting's type.
    pub fn set(&mut self, code: u8, value: i32) {
        let (byte, is_on) = (value as u8, value & 1 == 1);
        match code {
            PROGRAM if value < 0x1_0000 => self.program = value as u16,
            PAN => self.pan = byte,
            VOLUME => self.volume = byte,
            EXPRESSION => self.expression = byte,
            TRANSPOSE => self.transpose = value as i8,
            BEND => self.bend = value as i8,
            BEND_RANGE => self.bend_range = byte,
            PRIORITY => self.priority = byte,
            NOTE_WAIT => self.waits_for_notes = is_on,
            TIE => self.is_tied = is_on,
            MUTE => self.is_muted = byte != 0,
            PORTAMENTO_KEY => (self.glide_key, self.glides) = (byte.wrapping_add_signed(self.transpose), true),
            PORTAMENTO => self.glides = is_on,
            PORTAMENTO_TIME => self.glide_time = byte,
            LFO_DEPTH => self.lfo.depth = byte,
            LFO_SPEED => self.lfo.speed = byte,
            LFO_TARGET => self.lfo.target = byte,
            LFO_RANGE => self.lfo.range = byte,
            LFO_DELAY => self.lfo.delay = value as u16,
            ATTACK..=RELEASE => self.envelope[usize::from(code - ATTACK)] = byte,
            SWEEP => self.sweep = value as i16,
            _ => {}
        }
    }

    /// `master` is the sequence's own volume, and `level` that of its record.
    pub fn controls(&self, tables: &Tables, master: u8, level: i32) -> Controls {
        let own = tables.square(self.volume) + tables.square(self.expression) + tables.square(master);
        Controls {
            level: own.max(i16::MIN.into()) + level,
            pitch: (i32::from(self.bend) * i32::from(self.bend_range) * 64) >> 7,
            pan: i32::from(self.pan) - 64,
            lfo: self.lfo,
        }
    }
}
