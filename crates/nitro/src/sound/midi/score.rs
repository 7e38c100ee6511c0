//! A MIDI file, read into channels on the driver's grid of ticks.

use std::ops::Range;

use midly::{Format, MetaMessage, MidiMessage, Smf, Timing, TrackEventKind};
use parapara_core::{Error, Reader, Result, limits};

use super::{LOOP_END, LOOP_START, MICROSECONDS_A_MINUTE, NO_PERCUSSION, TICKS_A_QUARTER, controls as cc};

/// The most that a rest or a note's length holds in four bytes.
const MAX_TICKS: u64 = (1 << 28) - 2;
const FASTEST_TEMPO: u32 = 1023;

#[derive(Default)]
pub(super) struct Score {
    pub channels: [Vec<(u32, MidiMessage)>; 16],
    /// In beats a minute.
    pub tempos: Vec<(u32, u16)>,
    pub repeat: Option<Range<u32>>,
    pub end: u32,
    /// Whether the file says that the tenth channel is like the others.
    pub has_no_percussion: bool,
    pub losses: Vec<Error>,
}

impl Score {
    pub fn read(data: &[u8]) -> Result<Self> {
        limits::MIDI_BYTES.check(data.len() as u64)?;
        // RIFF and MacBinary put a header of their own first.
        let start = memchr::memmem::find(&data[..data.len().min(256)], b"MThd");
        let start = start.ok_or_else(|| Error::malformed("not a MIDI file: it does not start with MThd"))?;
        let [.., high, low, division, _] = Reader::at(data, start).array::<14>("MIDI header")?;
        // midly overflows on this frame rate.
        if division == 0x80 {
            return Err(Error::malformed("not a frame rate").at("division", start + 12));
        }
        let chunks = super::running_status::expand(&data[start..]);
        let file = Smf::parse(&chunks)
            .map_err(|error| Error::malformed(format!("a damaged MIDI file: {}", error.kind().message())))?;
        if file.header.format == Format::Sequential && file.tracks.len() > 1 {
            return Err(
                Error::unsupported("a MIDI file of format 2 holds several songs").advising("save it as format 1")
            );
        }
        // Time that is counted in seconds is written at 120 beats a minute.
        let (per_quarter, follows_tempo) = match file.header.timing {
            Timing::Metrical(ticks) => (f64::from(ticks.as_int()), true),
            Timing::Timecode(rate, parts) => (f64::from(rate.as_f32()) * f64::from(parts) / 2.0, false),
        };
        if per_quarter == 0.0 {
            return Err(Error::malformed("no ticks in a quarter note").at("division", start + 12));
        }

        let (mut score, mut events) = (Self::default(), Vec::new());
        let end = TrackEventKind::Meta(MetaMessage::EndOfTrack);
        let whole = file.tracks.iter().filter(|track| track.last().is_some_and(|event| event.kind == end)).count();
        if whole < file.tracks.len().max(u16::from_be_bytes([high, low]).into()) {
            score.add_loss("the MIDI file is damaged or cut short: a track breaks off, and the rest of it is missing");
        }
        for track in &file.tracks {
            events.extend(track.iter().scan(0, |time, event| {
                *time += u64::from(event.delta.as_int());
                Some((*time, event.kind))
            }));
        }
        events.sort_by_key(|&(time, _)| time);
        let (mut loop_start, mut loop_end) = (None, None);
        for (time, kind) in events {
            let exact = time as f64 * f64::from(TICKS_A_QUARTER) / per_quarter;
            if exact > MAX_TICKS as f64 {
                return Err(Error::over_limit("too many ticks for a sequence").expected(MAX_TICKS, exact.round()));
            }
            let tick = exact.round() as u32;
            score.end = tick;
            match kind {
                TrackEventKind::Midi { message: MidiMessage::Controller { controller, .. }, .. }
                    if controller == cc::LOOP_POINT =>
                {
                    loop_start = loop_start.or(Some(tick));
                }
                TrackEventKind::Midi { channel, message } => {
                    if matches!(message, MidiMessage::NoteOn { vel, .. } if vel > 0) && exact.fract() != 0.0 {
                        score
                            .add_loss("a sequence has 48 ticks a quarter note: notes between them move to the nearest");
                    }
                    score.channels[usize::from(channel.as_int())].push((tick, message));
                }
                TrackEventKind::Meta(MetaMessage::Tempo(quarter)) if follows_tempo => {
                    score.tempo(tick, quarter.as_int())
                }
                TrackEventKind::Meta(
                    MetaMessage::Marker(text) | MetaMessage::Text(text) | MetaMessage::CuePoint(text),
                ) => {
                    let letters: Vec<_> = text.iter().copied().filter(|byte| !b" _-\0".contains(byte)).collect();
                    let says =
                        |word: &str, sign: &[u8]| letters.eq_ignore_ascii_case(word.as_bytes()) || letters == sign;
                    loop_start = loop_start.or(says(LOOP_START, b"[").then_some(tick));
                    loop_end = loop_end.or(says(LOOP_END, b"]").then_some(tick));
                }
                TrackEventKind::SysEx(NO_PERCUSSION) => score.has_no_percussion = true,
                TrackEventKind::SysEx(_) | TrackEventKind::Escape(_) => {
                    score.add_loss("system exclusive messages are left out");
                }
                TrackEventKind::Meta(_) => {}
            }
        }
        if loop_start.or(loop_end).is_some() {
            score.repeat = Some(loop_start.unwrap_or(0)..loop_end.unwrap_or(score.end)).filter(|pass| !pass.is_empty());
            if score.repeat.is_none() {
                score.add_loss("the loop does not end after its start, and is left out");
            }
        }
        Ok(score)
    }

    fn tempo(&mut self, tick: u32, quarter: u32) {
        let exact = f64::from(MICROSECONDS_A_MINUTE) / f64::from(quarter.max(1));
        let tempo = exact.round().min(FASTEST_TEMPO.into());
        if (tempo - exact).abs() > 0.05 {
            self.add_loss("a sequence's tempo is a whole number up to 1023: the nearest is taken");
        }
        self.tempos.push((tick, tempo as u16));
    }

    fn add_loss(&mut self, what: &str) {
        let loss = Error::unsupported(what);
        if !self.losses.contains(&loss) {
            self.losses.push(loss);
        }
    }
}
