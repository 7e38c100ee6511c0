//! Finds a song's length and loop by running it.

use std::collections::{BTreeSet, HashMap};
use std::hash::BuildHasher;
use std::ops::Range;

use foldhash::quality::RandomState;
use parapara_core::{Error, limits};

use super::{Driver, Event, RATE, Song};
use crate::sound::command::PROGRAM;

/// Tracks whose loops differ in length may be given this many times the longest to come round together.
const MAX_ROUNDS: u64 = 4;

/// The part of a song that repeats.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Loop {
    /// Its first pass, in ticks of 48 to the quarter note.
    pub ticks: Range<u64>,
    /// Its first pass, in samples at [`RATE`].
    pub samples: Range<u64>,
}

/// What running a song shows.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The samples until it is silent, or until the end of its loop's first pass.
    pub samples: u64,
    /// The ticks until its last track ends, or until the end of its loop's first pass.
    pub ticks: u64,
    /// Its loop, if it goes on for ever.
    pub repeat: Option<Loop>,
    /// A bit for each track that sounds a note.
    pub tracks: u16,
    /// What is missing or wrong, each kind once.
    pub problems: Vec<Error>,
}

impl Timing {
    /// [`Timing::samples`] in seconds.
    pub fn seconds(&self) -> f64 {
        self.samples as f64 / f64::from(RATE)
    }
}

/// Watches one track for a state that it has been in before.
#[derive(Default)]
struct CycleDetector {
    /// The first and the last tick of each state, by its hash.
    seen: HashMap<u64, (u64, u64), foldhash::fast::RandomState>,
    /// While it is in known states: the tick from which it repeats, and the period.
    cycle: Option<(u64, u64)>,
    /// The last tick in which it ran a command.
    last_move: u64,
}

impl CycleDetector {
    fn see(&mut self, state: u64, tick: u64) {
        let (first, last) = self.seen.entry(state).or_insert((tick, tick));
        self.cycle = (*last < tick).then(|| self.cycle.unwrap_or((*first, tick - *last)));
        (*last, self.last_move) = (tick, tick);
    }
}

impl Song {
    /// The programs that its notes ask for in its first minute, in order of number.
    #[doc(hidden)]
    pub fn opening_programs(&self) -> Vec<u16> {
        self.programs_before(60 * u64::from(RATE))
    }

    /// The programs that any of its notes ask for and its bank lacks, in order of number.
    #[doc(hidden)]
    pub fn missing_programs(&self) -> Vec<u16> {
        let mut programs = self.programs_before(self.timing().samples + 1);
        programs.retain(|&program| self.bank.programs.get(usize::from(program)).is_none_or(Option::is_none));
        programs
    }

    fn programs_before(&self, sample: u64) -> Vec<u16> {
        let (mut driver, mut current, mut used) = (Driver::new(self), [0; 16], BTreeSet::new());
        driver.log = Some(Vec::new());
        while driver.is_running() && Driver::sample_at(driver.frames) < sample {
            driver.skip(|_| {});
            for (_, track, event) in driver.log.iter_mut().flat_map(|log| log.drain(..)) {
                match event {
                    Event::Command { command, value } if command.code == PROGRAM => current[track] = value,
                    Event::Note { .. } => used.extend(u16::try_from(current[track])),
                    Event::Command { .. } => {}
                }
            }
        }
        used.into_iter().collect()
    }

    /// Runs the song unheard, until it ends or every track has come round. A first jump back need not be that.
    pub fn timing(&self) -> Timing {
        self.time(true)
    }

    /// As [`Song::timing`], but without its `tracks` and `problems`, which is several times as fast for a song that loops.
    #[doc(hidden)]
    pub fn length(&self) -> Timing {
        // The loop does not depend on the channels, unless a track waits for its notes. The ringing after an end does.
        let timing = Some(self.time(false)).filter(|timing| timing.repeat.is_some()).unwrap_or_else(|| self.timing());
        Timing { tracks: 0, problems: Vec::new(), ..timing }
    }

    /// Without channels, it finds no loop once a track has waited for its notes.
    fn time(&self, has_channels: bool) -> Timing {
        let (mut driver, hasher) = (Driver::new(self), RandomState::default());
        driver.has_channels = has_channels;
        let mut needs_channels = false;
        let (mut detectors, mut frame_of_tick, mut tracks): ([CycleDetector; 16], Vec<u32>, u16) = Default::default();
        let mut repeat: Option<Range<u64>> = None;
        let longest = limits::SONG_SECONDS.most * u64::from(RATE);
        let now = |driver: &Driver<'_>| Driver::sample_at(driver.frames);
        while driver.is_running()
            && !needs_channels
            && now(&driver) < longest
            && driver.commands + driver.ticks < limits::SONG_STEPS.most
            && repeat.as_ref().is_none_or(|ticks| driver.ticks <= ticks.end)
        {
            driver.skip(|driver| {
                frame_of_tick.push(driver.frames as u32);
                let mut has_moved = false;
                for (track, watch) in driver.tracks.iter().zip(&mut detectors).filter(|(track, _)| track.has_moved) {
                    let state = (&track.cursor, track.reads_variables.then_some(&driver.variables));
                    watch.see(hasher.hash_one(state), driver.ticks);
                    (has_moved, needs_channels) = (true, needs_channels || (track.is_asleep && !has_channels));
                }
                if has_channels && has_moved {
                    tracks =
                        driver.channels.iter().flatten().fold(tracks, |tracks, channel| tracks | 1 << channel.track);
                }
                if has_moved || driver.ticks % 48 == 0 {
                    repeat = repeat.take().or_else(|| common_cycle(driver, &detectors));
                }
            });
        }
        let mut problems = self.problems.clone();
        if problems.is_empty() {
            problems.extend(driver.problems.iter().map(Error::malformed));
        }
        let sample_of = |tick: u64| frame_of_tick.get(tick as usize).map(|&frame| Driver::sample_at(frame.into()));
        let repeat =
            repeat.and_then(|ticks| Some(Loop { samples: sample_of(ticks.start)?..sample_of(ticks.end)?, ticks }));
        if let Some(repeat) = repeat.filter(|repeat| !repeat.samples.is_empty() && !needs_channels) {
            return Timing {
                samples: repeat.samples.end,
                ticks: repeat.ticks.end,
                repeat: Some(repeat),
                tracks,
                problems,
            };
        }
        let ticks = driver.ticks;
        if driver.is_running() {
            let bound = match now(&driver) < longest {
                true => format!("{} commands and ticks", limits::SONG_STEPS.most),
                false => format!("{} minutes", limits::SONG_SECONDS.most / 60),
            };
            problems.push(Error::over_limit(format!("it neither ends nor repeats within {bound}, and is cut there")));
        } else {
            let last = now(&driver) + limits::RINGING_SECONDS.most * u64::from(RATE);
            while driver.channels.iter().any(Option::is_some) && now(&driver) < last {
                driver.skip(|_| {});
            }
        }
        Timing { samples: now(&driver), ticks, repeat: None, tracks, problems }
    }
}

/// The ticks that all tracks repeat, once each has come round, or holds a note for ever.
fn common_cycle(driver: &Driver<'_>, detectors: &[CycleDetector; 16]) -> Option<Range<u64>> {
    /// A note that is held for ever repeats in any period; alone, it gets two bars.
    const HELD_TICKS: u64 = 384;
    let (mut start, mut periods) = (0, Vec::new());
    for (number, (track, watch)) in driver.tracks.iter().zip(detectors).enumerate() {
        let holds = || {
            let mut own =
                driver.channels.iter().flatten().filter(|channel| channel.is_attached && channel.track == number);
            own.any(|channel| {
                channel.length < 0 && !channel.voice.sound.ends() && channel.phase != super::Phase::Release
            })
        };
        if !track.is_running || track.cursor.wait < 0 || (track.is_asleep && holds()) {
            start = start.max(watch.last_move);
        } else {
            let (first, period) = watch.cycle?;
            start = start.max(first);
            periods.push(period);
        }
    }
    let longest = periods.iter().copied().max().unwrap_or(HELD_TICKS);
    let together =
        (1..=MAX_ROUNDS).map(|rounds| rounds * longest).find(|ticks| periods.iter().all(|period| ticks % period == 0));
    driver.is_running().then(|| start..start + together.unwrap_or(longest))
}
