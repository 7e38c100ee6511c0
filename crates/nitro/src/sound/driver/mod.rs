//! A sequencer and synthesiser that follow the console's sound driver frame by frame.

mod channel;
mod commands;
pub(super) mod hardware;
mod notes;
mod render;
mod song;
pub(super) mod tables;
mod timing;
mod track;

use std::fmt;

use parapara_core::limits;

use super::command::Command;
use channel::{Channel, Controls, Phase};
pub use hardware::Interpolation;
pub use render::{Length, Render, RenderOptions};
pub use song::Song;
use tables::{TABLES, Tables};
pub use timing::{Loop, Timing};
use track::Track;

/// The samples a second of what is rendered. The hardware's own rate is half a sample more.
pub const RATE: u32 = 32_728;

/// How often the driver runs.
pub(super) const FRAMES_A_SECOND: f64 = super::wave::CLOCK as f64 / (32.0 * 2728.0);

/// What the tempo is added to a counter for: a tick runs for each time that this can be taken from it.
const TICK_COST: u32 = 240;
/// Real songs stay below 600. Without a bound, a frame could be hundreds of ticks.
const FASTEST_TEMPO: u32 = 4096;

/// Something that a track did.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Event {
    /// A command that acted, with the value that its last operand came to.
    Command { command: Command, value: i32 },
    /// It follows its command. The key is transposed.
    Note { key: u8, velocity: u8, length: i32 },
}

pub(super) struct Driver<'a> {
    song: &'a Song,
    tables: &'static Tables,
    tracks: [Track; 16],
    /// A bit for each track that may be opened.
    allocated: u16,
    channels: [Option<Channel>; 16],
    /// For each track, a bit for each channel that it may still hold, which spares looking at all of them.
    held: [u16; 16],
    /// Whether notes get channels at all. Without them it runs much faster, and the same unless a track waits for its notes.
    has_channels: bool,
    variables: [i16; 32],
    volume: u8,
    tempo: u32,
    tempo_counter: u32,
    random: u32,
    notes_started: u64,
    /// How many commands each track may still run. It grows with time, up to what one tick allows. With it is the frame for
    /// which it was last worked out.
    allowances: [(u64, u64); 16],
    /// How many have been run.
    commands: u64,
    /// How many have been run.
    pub ticks: u64,
    /// How many have been run.
    pub frames: u64,
    /// If wanted, each event with its tick and track.
    pub log: Option<Vec<(u64, usize, Event)>>,
    /// The first problem of each kind.
    problems: Vec<String>,
}

impl<'a> Driver<'a> {
    pub fn new(song: &'a Song) -> Self {
        let mut driver = Self {
            song,
            tables: &TABLES,
            tracks: Default::default(),
            allocated: 1,
            channels: Default::default(),
            held: [0; 16],
            has_channels: true,
            variables: [-1; 32],
            volume: 127,
            tempo: 120,
            tempo_counter: TICK_COST,
            random: 0x1234_5678,
            notes_started: 0,
            allowances: [(limits::TICK_COMMANDS.most, 0); 16],
            commands: 0,
            ticks: 0,
            frames: 0,
            log: None,
            problems: Vec::new(),
        };
        driver.begin();
        driver
    }

    /// The output samples before a frame: each has 170.5.
    fn sample_at(frame: u64) -> u64 {
        frame * 341 / 2
    }

    fn controls(&self, track: usize) -> Controls {
        self.tracks[track].controls(self.tables, self.volume, self.tables.linear(self.song.playing.volume))
    }

    fn record(&mut self, track: usize, event: Event) {
        if let Some(log) = &mut self.log {
            log.push((self.ticks, track, event));
        }
    }

    /// Keeps one problem of each kind. Two are of the same kind if their first words are the same.
    fn report(&mut self, problem: fmt::Arguments<'_>) {
        let problem = problem.to_string();
        if !self.problems.iter().any(|known| known.split(' ').next() == problem.split(' ').next()) {
            self.problems.push(problem);
        }
    }

    /// Whether any track can still play something.
    pub fn is_running(&self) -> bool {
        self.tracks.iter().any(|track| track.is_running && track.cursor.wait >= 0)
            && (self.tempo > 0 || self.tempo_counter >= TICK_COST)
    }

    /// Whether a note of a track sounds, and has not been released.
    pub fn holds(&self, track: usize, key: u8) -> bool {
        let mut held = self.channels.iter().flatten().filter(|channel| channel.phase != Phase::Release);
        held.any(|channel| channel.track == track && channel.key == key)
    }

    /// Runs one frame, and `after_tick` after each of its ticks. The hardware is left to the caller.
    fn step(&mut self, mut after_tick: impl FnMut(&Self)) {
        while self.tempo_counter >= TICK_COST {
            self.tempo_counter -= TICK_COST;
            for number in 0..self.tracks.len() {
                self.tracks[number].has_moved = false;
                if self.tracks[number].is_running {
                    self.tick_track(number);
                }
            }
            after_tick(self);
            self.ticks += 1;
        }
        self.tempo_counter += self.tempo.min(FASTEST_TEMPO);
        if self.has_channels {
            self.update_channels();
        }
        self.random();
        self.frames += 1;
    }

    fn update_channels(&mut self) {
        let level = self.tables.linear(self.song.playing.volume);
        for slot in &mut self.channels {
            let Some(channel) = slot else { continue };
            if channel.is_attached && channel.phase != Phase::Release {
                channel.controls = self.tracks[channel.track].controls(self.tables, self.volume, level);
                if channel.length == 0 {
                    channel.release();
                }
            }
            if !channel.update(self.tables) {
                *slot = None;
            }
        }
    }

    /// Runs one frame, unheard.
    pub fn skip(&mut self, after_tick: impl FnMut(&Self)) {
        self.step(after_tick);
        if self.has_channels {
            let count = (Self::sample_at(self.frames) - Self::sample_at(self.frames - 1)) as usize;
            self.channels.iter_mut().flatten().for_each(|channel| channel.voice.skip(count));
        }
    }
}
