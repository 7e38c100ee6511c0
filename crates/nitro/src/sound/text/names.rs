//! The words for commands and keys.

use crate::sound::command::{BEND, SWEEP, TRANSPOSE};

/// Runs of consecutive codes.
const NAMES: [(u8, &[&str]); 9] = [
    (0x80, &["rest", "program"]),
    (0x93, &["open_track", "jump", "call"]),
    (0xB0, &["set", "add", "subtract", "multiply", "divide", "shift", "set_random"]),
    (0xB8, &["test_eq", "test_ge", "test_gt", "test_le", "test_lt", "test_ne"]),
    (0xC0, &["pan", "volume", "master_volume", "transpose", "bend", "bend_range", "priority", "note_wait", "tie"]),
    (0xC9, &["portamento_key", "lfo_depth", "lfo_speed", "lfo_target", "lfo_range", "portamento", "portamento_time"]),
    (0xD0, &["attack", "decay", "sustain", "release", "loop_start", "expression", "print", "mute"]),
    (0xE0, &["lfo_delay", "tempo", "op_e2", "sweep"]),
    (0xFC, &["loop_end", "return", "tracks", "end"]),
];
const KEYS: [&str; 12] = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

fn named() -> impl Iterator<Item = (u8, &'static str)> {
    NAMES.iter().flat_map(|&(first, names)| (first..=u8::MAX).zip(names.iter().copied()))
}

pub(super) fn of_code(code: u8) -> String {
    named().find(|&(own, _)| own == code).map_or_else(|| format!("op_{code:02x}"), |(_, name)| name.into())
}

pub(super) fn code_of(name: &str) -> Option<u8> {
    let undefined = || u8::from_str_radix(name.strip_prefix("op_")?, 16).ok().filter(|&code| code >= 0x80);
    named().find(|&(_, own)| own == name).map(|(code, _)| code).or_else(undefined)
}

/// Whether a command's last operand has a sign.
pub(super) fn is_signed(code: u8) -> bool {
    matches!(code, 0xB0..0xC0 | TRANSPOSE | BEND | SWEEP)
}

/// 60 is C4.
pub(super) fn of_key(key: u8) -> String {
    format!("{}{}", KEYS[usize::from(key % 12)], i32::from(key / 12) - 1)
}

/// `name` is in lower case. The result may be out of range.
pub(super) fn key_of(name: &str) -> Option<i64> {
    let (letter, rest) = name.split_at_checked(1)?;
    let natural = KEYS.iter().position(|own| own.eq_ignore_ascii_case(letter))? as i64;
    let (accidental, octave) = match rest.split_at_checked(1)? {
        ("#", octave) => (1, octave),
        ("b", octave) => (-1, octave),
        _ => (0, rest),
    };
    Some(12 * (i64::from(octave.parse::<i8>().ok()?) + 1) + natural + accidental)
}
