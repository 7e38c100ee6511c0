//! One sounding note: its envelope, sweep and LFO, which become the hardware's settings once a frame.

use super::hardware::Voice;
use super::tables::{SILENCE, Tables, attack_factor, fall_rate};

/// The envelope counts in 128ths of a level.
const ENVELOPE_SHIFT: u32 = 7;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Lfo {
    pub depth: u8,
    pub speed: u8,
    /// 0 pitch, 1 level, 2 pan.
    pub target: u8,
    pub range: u8,
    pub delay: u16,
}

/// What a note takes from its track until it is released.
#[derive(Debug, Clone, Copy)]
pub(super) struct Controls {
    pub level: i32,
    pub pitch: i32,
    pub pan: i32,
    pub lfo: Lfo,
}

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Sweep {
    pub pitch: i32,
    pub length: i32,
    pub count: i32,
    /// Whether it counts frames, and not ticks.
    pub by_frames: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Phase {
    Attack,
    Decay,
    Release,
}

#[derive(Debug, Clone)]
pub(super) struct Channel {
    pub voice: Voice,
    /// The track that played it, and whether that still has a hold on it.
    pub track: usize,
    pub is_attached: bool,
    /// Higher for a later note.
    pub serial: u64,
    pub priority: u8,
    pub key: u8,
    pub root_key: u8,
    pub velocity: u8,
    pub pan: i32,
    pub is_square: bool,
    /// Attack, decay, sustain and release.
    pub envelope: [u8; 4],
    /// The ticks until it is released; negative for never.
    pub length: i32,
    pub controls: Controls,
    pub sweep: Sweep,
    pub phase: Phase,
    pub attenuation: i32,
    pub lfo_frames: u16,
    pub lfo_phase: u16,
    /// The hardware's volume and shift.
    pub volume: (u8, u8),
}

impl Channel {
    pub const START: i32 = SILENCE << ENVELOPE_SHIFT;

    pub fn release(&mut self) {
        (self.phase, self.priority) = (Phase::Release, 1);
    }

    /// Moves on by a tick of its track.
    pub fn tick(&mut self) {
        self.length -= i32::from(self.length > 0);
        self.sweep.count += i32::from(!self.sweep.by_frames && self.sweep.count < self.sweep.length);
    }

    /// Comparable with another channel's.
    pub fn loudness(&self) -> u32 {
        u32::from(self.volume.0) << 4 >> self.volume.1
    }

    /// Moves on by a frame, and tells whether it still sounds.
    pub fn update(&mut self, tables: &Tables) -> bool {
        let mut level = tables.square(self.velocity) + self.step_envelope(tables) + self.controls.level;
        let mut pitch = 64 * (i32::from(self.key) - i32::from(self.root_key)) + self.controls.pitch + self.step_sweep();
        let mut pan = 64 + self.pan + self.controls.pan;
        let wobble = self.step_lfo(tables);
        match self.controls.lfo.target {
            0 => pitch += ((64 * wobble) >> 14) as i32,
            1 => level += ((60 * wobble) >> 14) as i32,
            2 => pan += ((64 * wobble) >> 14) as i32,
            _ => {}
        }
        if self.voice.has_ended() || (self.phase == Phase::Release && level <= SILENCE) {
            return false;
        }
        let timer = tables.timer(self.voice.sound.timer, pitch) & if self.is_square { !3 } else { !0 };
        self.volume = tables.volume(level);
        self.voice.set(timer, self.volume, pan.clamp(0, 127) as u8);
        true
    }

    fn step_envelope(&mut self, tables: &Tables) -> i32 {
        let [attack, decay, sustain, release] = self.envelope;
        self.attenuation = match self.phase {
            Phase::Attack => -((-self.attenuation * attack_factor(attack)) >> 8),
            Phase::Decay => (self.attenuation - fall_rate(decay)).max(tables.square(sustain) << ENVELOPE_SHIFT),
            Phase::Release => self.attenuation - fall_rate(release),
        };
        if self.phase == Phase::Attack && self.attenuation == 0 {
            self.phase = Phase::Decay;
        }
        self.attenuation >> ENVELOPE_SHIFT
    }

    fn step_sweep(&mut self) -> i32 {
        let Sweep { pitch, length, count, by_frames } = self.sweep;
        if pitch == 0 || count >= length {
            return 0;
        }
        self.sweep.count += i32::from(by_frames);
        (i64::from(pitch) * i64::from(length - count) / i64::from(length)) as i32
    }

    fn step_lfo(&mut self, tables: &Tables) -> i64 {
        let Lfo { depth, speed, range, delay, .. } = self.controls.lfo;
        if self.lfo_frames < delay {
            self.lfo_frames += 1;
            return 0;
        }
        let sine = tables.sine[usize::from(self.lfo_phase >> 8)];
        self.lfo_phase = (self.lfo_phase + 64 * u16::from(speed)) % 0x8000;
        i64::from(sine) * i64::from(depth) * i64::from(range)
    }
}
