//! A song as MIDI, by running it: calls, loops and variables leave only what they play.

use std::ops::Range;

use midly::{Format, Header, MetaMessage, Smf, TrackEvent, TrackEventKind};
use parapara_core::{Result, limits};

use super::part::Part;
use super::{
    Converted, LOOP_END, LOOP_START, Losses, MICROSECONDS_A_MINUTE, NO_PERCUSSION, PERCUSSION, TICKS_A_QUARTER,
};
use crate::sound::command::{Command, MASTER_VOLUME, OPEN_TRACK, Operand, TEMPO};
use crate::sound::driver::{Driver, Event, FRAMES_A_SECOND};
use crate::sound::{Length, RenderOptions, SAMPLE_RATE, Song};

const LONGEST_DELTA: u64 = (1 << 28) - 1;
const SLOWEST_QUARTER: u32 = (1 << 24) - 1;
const RANDOM_VALUE: u8 = 0xB6;

/// What a song has played so far.
struct Recording {
    parts: [Part; 16],
    /// With the tick from which each holds; never empty.
    tempos: Vec<(u64, u32)>,
    losses: Losses,
}

impl Recording {
    fn take(&mut self, tick: u64, track: usize, event: Event) {
        self.parts.iter_mut().filter(|part| part.now < tick).for_each(|part| part.advance(tick));
        match event {
            Event::Note { key, velocity, length } => {
                let tempo = self.tempos.last().map_or(0, |&(_, tempo)| tempo);
                self.parts[track].note(key, velocity, length, tempo, &mut self.losses);
            }
            Event::Command { command: Command { conditional, code, first, last }, value } => {
                if matches!(last, Operand::Random(..)) || code == RANDOM_VALUE {
                    self.losses.add(track, "MIDI has no chance: one outcome is written");
                } else if conditional || matches!(last, Operand::Variable(_)) {
                    self.losses.add(track, "MIDI has no variables: what plays if the game sets none is written");
                }
                match code {
                    TEMPO => {
                        self.tempos.pop_if(|(since, _)| *since == tick);
                        self.tempos.push((tick, (value as u16).into()));
                    }
                    MASTER_VOLUME => self.parts.iter_mut().for_each(|part| part.set_master_volume(value as u8)),
                    OPEN_TRACK if usize::from(first) != track => {
                        self.parts.get_mut(usize::from(first)).into_iter().for_each(Part::release_all);
                    }
                    _ => self.parts[track].command(code, value, &mut self.losses),
                }
            }
        }
    }

    /// Plays until the song ends or a bound is reached, and gives the last tick.
    fn play(&mut self, song: &Song, ticks: u64, frames: u64) -> Result<u64> {
        let mut driver = Driver::new(song);
        driver.log = Some(Vec::new());
        while driver.is_running() && driver.ticks < ticks && driver.frames < frames {
            driver.skip(|_| {});
            for (tick, track, event) in driver.log.iter_mut().flat_map(|log| log.drain(..)) {
                if tick < ticks {
                    self.take(tick, track, event);
                }
            }
            for (track, part) in self.parts.iter_mut().enumerate() {
                part.advance(driver.ticks.min(ticks));
                part.follow(|key| driver.holds(track, key));
            }
            let events = self.tempos.len() + self.parts.iter().map(|part| part.messages.len()).sum::<usize>();
            limits::MIDI_EVENTS.check(events as u64)?;
        }
        self.parts.iter_mut().for_each(Part::finish);
        // The tick in which the last track ends takes no time.
        Ok(driver.ticks.saturating_sub((!driver.is_running()).into()).min(ticks))
    }
}

impl Song {
    /// A MIDI file of format 1, with markers around the last pass of the loop. It takes the length and the tracks from
    /// `options`, and has no fade. The bank may be empty: it only tells when notes with no length end.
    pub fn to_midi(&self, title: Option<&str>, options: &RenderOptions) -> Result<Converted<Vec<u8>>> {
        let timing = self.timing();
        let (mut ticks, mut frames, mut last_pass) = (timing.ticks, u64::MAX, None::<Range<u64>>);
        match (options.length, &timing.repeat) {
            (Length::Exactly(time), _) => {
                limits::OUTPUT_SECONDS.check(time.as_secs())?;
                (ticks, frames) = (u64::MAX, (time.as_secs_f64() * FRAMES_A_SECOND) as u64);
            }
            (Length::Loops(passes, _), Some(repeat)) => {
                let (more, length) = (u64::from(passes.saturating_sub(1)), repeat.ticks.end - repeat.ticks.start);
                let samples = repeat.samples.end + more * (repeat.samples.end - repeat.samples.start);
                limits::OUTPUT_SECONDS.check(samples / u64::from(SAMPLE_RATE))?;
                ticks += more * length;
                last_pass = Some(ticks - length..ticks);
            }
            (Length::Loops(..), None) => {}
        }
        let mut recording =
            Recording { parts: std::array::from_fn(Part::new), tempos: vec![(0, 120)], losses: Losses::default() };
        let end = recording.play(self, ticks, frames)?;
        let is_written = |&number: &usize| recording.parts[number].has_notes && options.tracks >> number & 1 == 1;
        let written: Vec<_> = (0..16).filter(is_written).map(|number| (number, format!("Track {number}"))).collect();

        let name = |text| (0, TrackEventKind::Meta(MetaMessage::TrackName(str::as_bytes(text))));
        let mut conductor: Vec<_> = title.map(name).into_iter().collect();
        if is_written(&PERCUSSION) {
            conductor.push((0, TrackEventKind::SysEx(NO_PERCUSSION)));
        }
        for (tick, text) in last_pass.into_iter().flat_map(|pass| [(pass.start, LOOP_START), (pass.end, LOOP_END)]) {
            conductor.push((tick, TrackEventKind::Meta(MetaMessage::Marker(text.as_bytes()))));
        }
        for &(tick, tempo) in recording.tempos.iter().filter(|&&(_, tempo)| tempo > 0) {
            let quarter = ((MICROSECONDS_A_MINUTE + tempo / 2) / tempo).min(SLOWEST_QUARTER);
            conductor.push((tick, TrackEventKind::Meta(MetaMessage::Tempo(quarter.into()))));
        }
        conductor.sort_by_key(|&(tick, _)| tick);
        let mut file = Smf::new(Header::new(Format::Parallel, midly::Timing::Metrical(TICKS_A_QUARTER.into())));
        file.tracks.push(track(conductor, end));
        for (number, title) in &written {
            let messages = recording.parts[*number].messages.iter();
            let channel = (*number as u8).into();
            let events = messages.map(|&(tick, message)| (tick, TrackEventKind::Midi { channel, message }));
            file.tracks.push(track([name(title)].into_iter().chain(events), end));
        }
        let mut value = Vec::new();
        file.write_std(&mut value)?;
        let mut losses = timing.problems;
        // With no bank at all, every program is missing and none is needed.
        losses.retain(|loss| !self.bank.programs.is_empty() || !loss.to_string().contains("the bank has no"));
        losses.extend(recording.losses.warnings(options.tracks, "track", 0));
        Ok(Converted { value, losses })
    }
}

/// `events` are in order. The track lasts at least until `end`.
fn track<'a>(events: impl IntoIterator<Item = (u64, TrackEventKind<'a>)>, end: u64) -> Vec<TrackEvent<'a>> {
    let mut now = 0;
    let event = |(tick, kind): (u64, _)| {
        let delta = tick.saturating_sub(now).min(LONGEST_DELTA);
        now += delta;
        TrackEvent { delta: (delta as u32).into(), kind }
    };
    events.into_iter().chain([(end, TrackEventKind::Meta(MetaMessage::EndOfTrack))]).map(event).collect()
}
