//! Changes that keep a text readable. Random bytes seldom get past a text's syntax.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

/// A mutator that mostly sets a number to an edge of its type, or drops or repeats a line.
pub fn mutate(data: &mut [u8], size: usize, max_size: usize, seed: u32) -> usize {
    let below = |salt: u8, end: usize| BuildHasherDefault::<DefaultHasher>::new().hash_one((seed, salt)) as usize % end;
    let (text, from) = (&data[..size], below(0, size.max(1)));
    let line = || {
        let start = from + memchr::memchr(b'\n', &text[from..])?;
        Some(start..start + 1 + memchr::memchr(b'\n', &text[start + 1..])?)
    };
    let number = || {
        let is_start = |pair: &[u8]| b" [,".contains(&pair[0]) && pair[1].is_ascii_digit();
        let start = from + text[from..].windows(2).position(is_start)? + 1;
        Some(start..start + text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count())
    };
    let power = 1_i128 << [0, 1, 2, 3, 4, 7, 8, 15, 16, 24, 31, 32, 63, 64][below(1, 14)];
    let edge = [power, power - 1, power - 1, -power][below(2, 4)];
    let change = match below(3, 8) {
        0..4 => number().map(|at| (at, edge.to_string().into_bytes())),
        4 => line().map(|at| (at, Vec::new())),
        5 => line().map(|at| (at.clone(), text[at].repeat(2))),
        _ => None,
    };
    match change.map(|(at, new)| [&text[..at.start], &new, &text[at.end..]].concat()) {
        Some(changed) if changed.len() <= max_size => {
            data[..changed.len()].copy_from_slice(&changed);
            changed.len()
        }
        _ => libfuzzer_sys::fuzzer_mutate(data, size, max_size),
    }
}
