//! Running a track's commands.

use parapara_core::{Reader, limits};

use super::{Driver, Event, FRAMES_A_SECOND};
use crate::sound::command::*;

impl Driver<'_> {
    /// Sets up the tracks. Only a sequence's first command can allocate more than the first.
    pub(super) fn begin(&mut self) {
        let mut reader = Reader::at(&self.song.commands, self.song.start);
        let mut start = self.song.start;
        if let Ok(Command { code: ALLOCATE, last: Operand::Value(mask), .. }) = Command::read(&mut reader) {
            (self.allocated, start) = (mask as u16 | 1, reader.position());
        }
        (self.tracks[0].is_running, self.tracks[0].cursor.position) = (true, start);
    }

    #[inline]
    pub(super) fn tick_track(&mut self, number: usize) {
        let mut unseen = self.held[number];
        while unseen != 0 {
            let index = unseen.trailing_zeros() as usize;
            unseen &= unseen - 1;
            match self.channels[index].as_mut().filter(|channel| channel.is_attached && channel.track == number) {
                Some(channel) => channel.tick(),
                None => self.held[number] &= !(1 << index),
            }
        }
        let track = &mut self.tracks[number];
        track.is_asleep &= self.held[number] != 0;
        track.cursor.wait -= i32::from(!track.is_asleep && track.cursor.wait > 0);
        if !track.is_asleep && track.cursor.wait == 0 {
            self.run_track(number);
        }
    }

    /// Runs a track's commands until it waits.
    fn run_track(&mut self, number: usize) {
        let (left, since) = self.allowances[number];
        let earned = (self.frames - since) * (limits::SECOND_COMMANDS.most / FRAMES_A_SECOND.round() as u64);
        self.allowances[number] = (limits::TICK_COMMANDS.most.min(left + earned), self.frames);
        for _ in 0..limits::TICK_COMMANDS.most {
            let track = &mut self.tracks[number];
            if !track.is_running || track.is_asleep || track.cursor.wait != 0 {
                return;
            }
            let Some(left) = self.allowances[number].0.checked_sub(1) else {
                let most = limits::SECOND_COMMANDS.most;
                return self.abandon(number, &format!("runs more than {most} commands a second"));
            };
            (self.allowances[number].0, self.commands, track.has_moved) = (left, self.commands + 1, true);
            let mut reader = Reader::at(&self.song.commands, track.cursor.position);
            match Command::read(&mut reader) {
                Ok(command) => {
                    track.cursor.position = reader.position();
                    self.run(number, command);
                }
                Err(_) => return self.abandon(number, "runs past the end of the sequence"),
            }
        }
        self.abandon(number, "never waits");
    }

    fn abandon(&mut self, number: usize, reason: &str) {
        self.report(format_args!("track {number} {reason}, and is stopped"));
        self.stop(number);
    }

    fn stop(&mut self, number: usize) {
        self.release_track_notes(number, false);
        self.tracks[number].is_running = false;
    }

    pub(super) fn random(&mut self) -> i32 {
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.random >> 16) as i32
    }

    fn random_within(&mut self, count: i32) -> i32 {
        ((i64::from(self.random()) * i64::from(count)) >> 16) as i32
    }

    fn run(&mut self, number: usize, command: Command) {
        let Command { conditional, code, first, last } = command;
        let value = match last {
            Operand::Value(value) => value as i32,
            Operand::Random(least, most) => {
                i32::from(least) + self.random_within(i32::from(most) - i32::from(least) + 1)
            }
            Operand::Variable(variable) => self.variables.get(usize::from(variable)).copied().unwrap_or(0).into(),
        };
        let track = &mut self.tracks[number];
        track.reads_variables |= conditional || matches!(last, Operand::Variable(_));
        if conditional && !track.cursor.flag {
            return;
        }
        self.record(number, Event::Command { command, value });
        let track = &mut self.tracks[number];
        match code {
            ..REST => self.play(number, code, first, value),
            REST => track.cursor.wait = value,
            OPEN_TRACK if usize::from(first) != number && first < 16 && self.allocated >> first & 1 == 1 => {
                self.stop(first.into());
                let opened = &mut self.tracks[usize::from(first)];
                (opened.is_running, opened.cursor.position) = (true, value as usize);
            }
            OPEN_TRACK if usize::from(first) != number => {
                self.report(format_args!("track {first} is opened without being allocated first, and is silent"));
            }
            JUMP => track.cursor.position = value as usize,
            CALL if track.cursor.push(0) => track.cursor.position = value as usize,
            LOOP_START => _ = track.cursor.push(value as u8),
            LOOP_END => track.cursor.end_loop(),
            RETURN => track.cursor.return_from_call(),
            END => self.stop(number),
            MASTER_VOLUME => self.volume = value as u8,
            TEMPO => self.tempo = (value as u16).into(),
            0xB0..0xC0 => self.calculate(number, code, first, value as i16),
            _ => track.set(code, value),
        }
        match (code, value as u8) {
            (TIE, _) | (MUTE, 3) => self.release_track_notes(number, code == MUTE),
            (MUTE, 2) => self.channels_of(number).for_each(|channel| channel.release()),
            _ => {}
        }
    }

    fn calculate(&mut self, number: usize, code: u8, variable: u8, value: i16) {
        let Some(&old) = self.variables.get(usize::from(variable)) else { return };
        self.variables[usize::from(variable)] = match code {
            0xB0 => value,
            0xB1 => old.wrapping_add(value),
            0xB2 => old.wrapping_sub(value),
            0xB3 => old.wrapping_mul(value),
            0xB4 if value != 0 => old.wrapping_div(value),
            0xB5 if value >= 0 => (i32::from(old) << value.min(16)) as i16,
            0xB5 => old >> value.unsigned_abs().min(15),
            0xB6 => (self.random_within(i32::from(value).abs() + 1) * i32::from(value.signum())) as i16,
            _ => old,
        };
        let comparisons = [old == value, old >= value, old > value, old <= value, old < value, old != value];
        if let Some(&holds) = code.checked_sub(0xB8).and_then(|which| comparisons.get(usize::from(which))) {
            self.tracks[number].cursor.flag = holds;
        }
    }
}
