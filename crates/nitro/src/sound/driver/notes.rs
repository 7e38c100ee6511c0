//! Starting notes: from a track's program to an instrument, a sound and a channel.

use std::sync::Arc;

use super::channel::{Channel, Phase, Sweep};
use super::hardware::{NOISE, SQUARES, Sound, Voice};
use super::track::FROM_INSTRUMENT;
use super::{Driver, Event};
use crate::sound::{Instrument, Tone};

/// The order in which the driver looks at channels.
const SEARCH_ORDER: [usize; 16] = [4, 5, 6, 7, 2, 0, 3, 1, 8, 9, 10, 11, 14, 12, 15, 13];
const SQUARE_CHANNELS: u16 = 0x3F00;
const NOISE_CHANNELS: u16 = 0xC000;
/// A release that means that a note's length is ignored.
const ENDLESS: u8 = 0xFF;

impl Driver<'_> {
    pub(super) fn channels_of(&mut self, track: usize) -> impl Iterator<Item = &mut Channel> {
        self.channels.iter_mut().flatten().filter(move |channel| channel.is_attached && channel.track == track)
    }

    /// Releases a track's notes, which then no longer follow it.
    pub(super) fn release_track_notes(&mut self, track: usize, at_once: bool) {
        let controls = self.controls(track);
        for channel in self.channels_of(track) {
            if channel.phase != Phase::Release {
                channel.controls = controls;
            }
            if at_once {
                channel.envelope[3] = 127;
            }
            channel.release();
            channel.is_attached = false;
        }
    }

    pub(super) fn play(&mut self, number: usize, code: u8, velocity: u8, length: i32) {
        let track = &self.tracks[number];
        let key = (i32::from(code) + i32::from(track.transpose)).clamp(0, 127) as u8;
        if !track.is_muted {
            self.record(number, Event::Note { key, velocity, length });
            if self.has_channels {
                self.sound(number, key, velocity, if length > 0 { length } else { -1 });
            }
        }
        let track = &mut self.tracks[number];
        track.glide_key = key;
        if track.waits_for_notes {
            (track.cursor.wait, track.is_asleep) = (length, length == 0);
        }
    }

    fn sound(&mut self, number: usize, key: u8, velocity: u8, length: i32) {
        let track = self.tracks[number].clone();
        let held = |&index: &usize| {
            self.channels[index]
                .as_ref()
                .filter(|held| held.is_attached && held.track == number)
                .map(|held| held.serial)
        };
        let tied = (0..self.channels.len()).filter(|index| track.is_tied && held(index).is_some()).max_by_key(held);
        let index = tied.or_else(|| self.start(number, key, if track.is_tied { -1 } else { length }));
        let Some(channel) = index.and_then(|index| self.channels[index].as_mut()) else { return };
        (channel.key, channel.velocity) = (key, velocity);
        channel
            .envelope
            .iter_mut()
            .zip(track.envelope)
            .filter(|(_, set)| *set != FROM_INSTRUMENT)
            .for_each(|(own, set)| *own = set);
        let glide = if track.glides { 64 * (i32::from(track.glide_key) - i32::from(key)) } else { 0 };
        let (pitch, time) = (i32::from(track.sweep.wrapping_add(glide as i16)), i64::from(track.glide_time));
        let frames = ((time * time * i64::from(pitch.abs())) >> 11) as i32;
        channel.sweep =
            Sweep { pitch, length: if time == 0 { length } else { frames }, count: 0, by_frames: time != 0 };
    }

    /// Gives the channel, unless the note is dropped.
    fn start(&mut self, number: usize, key: u8, length: i32) -> Option<usize> {
        let program = self.tracks[number].program;
        let bank = &self.song.bank;
        if bank.programs.get(usize::from(program)).is_none_or(Option::is_none) {
            self.report(format_args!("the bank has no program {program}, which is silent"));
        }
        let instrument = *bank.instrument(program.into(), key)?;
        let (sound, allowed) = match instrument.tone {
            Tone::Sample => (self.wave(&instrument)?, u16::MAX),
            Tone::Square => (SQUARES[usize::from(instrument.wave & 7)].clone(), SQUARE_CHANNELS),
            Tone::Noise => (NOISE.clone(), NOISE_CHANNELS),
            _ => return None,
        };
        let allowed = allowed & if self.song.channels == 0 { u16::MAX } else { self.song.channels };
        let priority = self.song.playing.channel_priority.saturating_add(self.tracks[number].priority);
        let claim = |&index: &usize| {
            self.channels[index].as_ref().map_or((0, 0), |channel| (channel.priority, channel.loudness()))
        };
        let index = SEARCH_ORDER.into_iter().filter(|index| allowed >> index & 1 == 1).min_by_key(claim)?;
        if priority < claim(&index).0 {
            return None;
        }
        let [attack, decay, sustain, release] = instrument.envelope;
        self.notes_started += 1;
        self.held[number] |= 1 << index;
        self.channels[index] = Some(Channel {
            voice: Voice::new(sound),
            track: number,
            is_attached: true,
            serial: self.notes_started,
            priority,
            key,
            root_key: instrument.root_key,
            velocity: 0,
            pan: i32::from(instrument.pan) - 64,
            is_square: instrument.tone == Tone::Square,
            envelope: [attack, decay, sustain, if release == ENDLESS { 0 } else { release }],
            length: if release == ENDLESS { -1 } else { length },
            controls: self.controls(number),
            sweep: Sweep::default(),
            phase: Phase::Attack,
            attenuation: Channel::START,
            lfo_frames: 0,
            lfo_phase: 0,
            // Until its first frame, a new note counts as loud.
            volume: (127, 0),
        });
        Some(index)
    }

    fn wave(&mut self, &Instrument { wave, slot, .. }: &Instrument) -> Option<Arc<Sound>> {
        let sound = self.song.sound(slot, wave);
        if sound.is_none() {
            self.report(format_args!("wave {wave} of the bank's slot {slot} is missing, and is silent"));
        }
        sound
    }
}
