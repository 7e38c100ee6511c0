//! The channels of a MIDI file as the tracks of a sequence.

use std::collections::VecDeque;

use midly::MidiMessage;
use parapara_core::{Error, Result};

use super::score::Score;
use super::{Converted, Losses, PERCUSSION, controls as cc};
use crate::framing::Put;
use crate::sound::Sequence;
use crate::sound::command::*;

/// GM2 and XG choose their own sounds with the banks from here up.
const STANDARD_BANKS: u8 = 120;
const MAX_BYTES: usize = (1 << 24) - 1;

/// A command at its tick.
struct Step {
    tick: u32,
    code: u8,
    first: u8,
    last: u32,
}

/// One channel while it is read.
#[derive(Default)]
struct Channel {
    steps: Vec<Step>,
    now: u32,
    /// For each key, the steps of the notes that are down, oldest first.
    down: Vec<VecDeque<usize>>,
    /// The steps of the notes that only the pedal holds, if it is down.
    pedalled: Option<Vec<usize>>,
    bank: u8,
    /// The registered parameter that data goes to.
    parameter: [Option<u8>; 2],
    last_key: u8,
    glide_time: u8,
    /// If there is one, the two halves of the time are milliseconds.
    fine_glide_time: Option<u8>,
}

impl Channel {
    fn push(&mut self, code: u8, last: impl Into<u32>) {
        self.steps.push(Step { tick: self.now, code, first: 0, last: last.into() });
    }

    fn release(&mut self, notes: impl IntoIterator<Item = usize>) {
        for note in notes {
            match &mut self.pedalled {
                Some(pedalled) => pedalled.push(note),
                // A length of 0 would never end.
                None => self.steps[note].last = (self.now - self.steps[note].tick).max(1),
            }
        }
    }

    fn lift_pedal(&mut self) {
        let notes = self.pedalled.take();
        self.release(notes.into_iter().flatten());
    }

    fn lift_keys(&mut self) {
        let notes: Vec<_> = self.down.iter_mut().flat_map(|notes| notes.drain(..)).collect();
        self.release(notes);
    }

    /// Tells what is lost, if anything.
    fn take(&mut self, message: MidiMessage) -> Option<&'static str> {
        match message {
            MidiMessage::NoteOn { key, vel } if vel > 0 => {
                let key = key.as_int();
                if let Some(fine) = self.fine_glide_time.take() {
                    let (wanted, span) =
                        (u32::from(self.glide_time) << 7 | u32::from(fine), self.last_key.abs_diff(key));
                    let time = (1..=u8::MAX).min_by_key(|&time| cc::glide_milliseconds(time, span).abs_diff(wanted));
                    self.push(PORTAMENTO_TIME, time.unwrap_or(1));
                }
                self.down[usize::from(key)].push_back(self.steps.len());
                self.steps.push(Step { tick: self.now, code: key, first: vel.as_int(), last: 1 });
                self.last_key = key;
            }
            MidiMessage::NoteOn { key, .. } | MidiMessage::NoteOff { key, .. } => {
                let note = self.down[usize::from(key.as_int())].pop_front();
                self.release(note);
            }
            MidiMessage::ProgramChange { program } => {
                self.push(PROGRAM, u32::from(self.bank) << 7 | u32::from(program.as_int()));
            }
            MidiMessage::PitchBend { bend } => self.push(BEND, ((bend.as_int() + 32) >> 6).min(127) as u8),
            MidiMessage::Controller { controller, value } => return self.control(controller.as_int(), value.as_int()),
            MidiMessage::Aftertouch { .. } | MidiMessage::ChannelAftertouch { .. } => {
                return Some("aftertouch is left out");
            }
        }
        None
    }

    fn control(&mut self, controller: u8, value: u8) -> Option<&'static str> {
        match controller {
            cc::BANK if value >= STANDARD_BANKS => {
                self.bank = 0;
                return Some("the banks of GM2 and XG are left out");
            }
            cc::BANK => self.bank = value,
            cc::MODULATION => self.push(LFO_DEPTH, value),
            cc::VOLUME => self.push(VOLUME, value),
            cc::PAN => self.push(PAN, value),
            cc::EXPRESSION => self.push(EXPRESSION, value),
            cc::VIBRATO_RATE => self.push(LFO_SPEED, cc::speed_of_rate(value)),
            cc::VIBRATO_DELAY => self.push(LFO_DELAY, cc::frames_of_delay(value)),
            cc::GLIDE => self.push(PORTAMENTO, value >= 64),
            cc::GLIDE_KEY => {
                self.last_key = value;
                self.push(PORTAMENTO_KEY, value);
            }
            cc::GLIDE_TIME => {
                self.glide_time = value;
                // The driver's 0 is not the fastest, but the note's whole length.
                self.push(PORTAMENTO_TIME, value.max(1));
            }
            cc::FINE_GLIDE_TIME => self.fine_glide_time = Some(value),
            cc::PARAMETER => self.parameter[0] = Some(value),
            cc::FINE_PARAMETER => self.parameter[1] = Some(value),
            cc::UNREGISTERED | cc::FINE_UNREGISTERED => self.parameter = [None; 2],
            cc::DATA if self.parameter == [Some(0); 2] => self.push(BEND_RANGE, value),
            cc::DATA => return Some("parameters other than the bend range are left out"),
            cc::PEDAL if value >= 64 => _ = self.pedalled.get_or_insert_default(),
            cc::PEDAL => self.lift_pedal(),
            cc::SOUND_OFF | cc::NOTES_OFF => self.lift_keys(),
            cc::RESET => {
                self.lift_pedal();
                for (code, value) in [(LFO_DEPTH, 0_u8), (EXPRESSION, 127), (BEND, 0), (PORTAMENTO, 0)] {
                    self.push(code, value);
                }
            }
            cc::FINE_BANK | cc::FINE_DATA if value == 0 => {}
            91..=95 if value == 0 => {}
            91..=95 => return Some("reverb, chorus and other effects are left out"),
            _ => return Some("controllers that a sequence lacks are left out"),
        }
        None
    }
}

/// The commands of a channel, or none if it has no notes.
fn steps_of(score: &Score, number: usize, losses: &mut Losses) -> Vec<Step> {
    let mut channel = Channel { down: vec![VecDeque::new(); 128], last_key: 60, ..Channel::default() };
    channel.push(NOTE_WAIT, false);
    // What MIDI starts with.
    channel.push(VOLUME, 100_u8);
    for &(tick, message) in &score.channels[number] {
        channel.now = tick;
        channel.take(message).into_iter().for_each(|loss| losses.add(number, loss));
    }
    channel.now = score.end;
    if channel.down.iter().any(|notes| !notes.is_empty()) {
        losses.add(number, "notes that never end are held to the end of the song");
    }
    channel.lift_pedal();
    channel.lift_keys();
    let Some(last_note) = channel.steps.iter().rfind(|step| step.code < REST) else { return Vec::new() };
    if score.repeat.as_ref().is_some_and(|pass| last_note.tick >= pass.end) {
        losses.add(number, "notes after the loop's end are left out");
    }
    if number == PERCUSSION && !score.has_no_percussion {
        losses.add(number, "a sequence has no percussion channel: choose the program of the bank's drum set");
    }
    channel.steps
}

fn put(out: &mut Vec<u8>, code: u8, first: u8, last: u32) {
    let (has_first, width) = operands(code);
    out.push(code);
    out.extend(has_first.then_some(first));
    match width {
        None => {}
        Some(Width::Byte) => out.push(last as u8),
        Some(Width::Word) => out.put16(last as u16),
        Some(Width::Offset) => out.extend(&last.to_le_bytes()[..3]),
        Some(Width::Variable) => {
            let higher = [21, 14, 7].map(|shift| last >> shift).into_iter().filter(|&part| part > 0);
            out.extend(higher.map(|part| part as u8 | 0x80).chain([last as u8 & 0x7F]));
        }
    }
}

/// The first `opening` steps are played once, even if the loop starts with the song.
fn write_track(out: &mut Vec<u8>, steps: &[Step], opening: usize, score: &Score) {
    let mut now = 0;
    let mut play = |out: &mut Vec<u8>, steps: &[Step], end: u32| {
        for (tick, step) in steps.iter().map(|step| (step.tick, Some(step))).chain([(end, None)]) {
            if tick > now {
                put(out, REST, 0, tick - std::mem::replace(&mut now, tick));
            }
            step.into_iter().for_each(|step| put(out, step.code, step.first, step.last));
        }
    };
    let Some(pass) = &score.repeat else {
        // The end of a track releases its notes.
        let ends = steps.iter().filter(|step| step.code < REST).map(|note| note.tick + note.last);
        play(out, steps, ends.fold(score.end, u32::max));
        return out.push(END);
    };
    let [start, end] = [pass.start, pass.end].map(|tick| steps.partition_point(|step| step.tick < tick).max(opening));
    play(out, &steps[..start], pass.start);
    let target = out.len() as u32;
    play(out, &steps[start..end], pass.end);
    put(out, JUMP, 0, target);
    out.push(END);
}

pub(super) fn arrange(score: Score) -> Result<Converted<Sequence>> {
    let mut losses = Losses::default();
    let mut tracks: [_; 16] = std::array::from_fn(|number| steps_of(&score, number, &mut losses));
    let sounding = (0..16).filter(|&number| !tracks[number].is_empty()).fold(0_u16, |mask, number| mask | 1 << number);
    if sounding == 0 {
        return Err(score.losses.into_iter().next().map_or_else(
            || Error::request("the MIDI file has no notes"),
            |loss| Error::request(format!("the MIDI file has no notes; {loss}")),
        ));
    }
    tracks[0].extend(score.tempos.iter().map(|&(tick, tempo)| Step {
        tick,
        code: TEMPO,
        first: 0,
        last: tempo.into(),
    }));
    tracks[0].sort_by_key(|step| step.tick);

    let others: Vec<_> = (1..16_u8).filter(|number| sounding >> number & 1 == 1).collect();
    let mut opening = Vec::new();
    if !others.is_empty() {
        put(&mut opening, ALLOCATE, 0, (sounding | 1).into());
    }
    let mut commands = vec![0; opening.len() + 5 * others.len()];
    write_track(&mut commands, &tracks[0], 2 * usize::from(sounding & 1), &score);
    for number in others {
        put(&mut opening, OPEN_TRACK, number, commands.len() as u32);
        write_track(&mut commands, &tracks[usize::from(number)], 2, &score);
    }
    if commands.len() > MAX_BYTES {
        return Err(Error::over_limit("too many bytes for a sequence").expected(MAX_BYTES, commands.len()));
    }
    commands[..opening.len()].copy_from_slice(&opening);
    commands.pad(0);
    let losses = [score.losses, losses.warnings(sounding, "channel", 1)].concat();
    Ok(Converted { value: Sequence { commands, ..Sequence::default() }, losses })
}
