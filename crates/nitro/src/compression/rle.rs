//! Run-length coding: blocks of one repeated byte, and blocks of literals.

use parapara_core::{Reader, Result};

use super::{Decoded, Effort};

const RUN: u8 = 0x80;
const SHORTEST_RUN: usize = 3;
const LONGEST_RUN: usize = 130;
const MAX_LITERALS: usize = 128;

pub(super) fn decode(mut reader: Reader<'_>, size: usize) -> Result<Decoded> {
    let mut out = Vec::with_capacity(size + LONGEST_RUN);
    while out.len() < size {
        let control = reader.u8("block")?;
        let count = usize::from(control & !RUN);
        if control & RUN == 0 {
            out.extend_from_slice(reader.bytes(count + 1, "literals")?);
        } else {
            out.resize(out.len() + count + SHORTEST_RUN, reader.u8("run")?);
        }
    }
    let overshot = out.len() > size;
    out.truncate(size);
    Ok(Decoded { content: out, end: reader.position(), overshot })
}

pub(super) fn encode(data: &[u8], effort: Effort, out: &mut Vec<u8>) {
    let controls = if matches!(effort, Effort::Nearest | Effort::Farthest) { greedy(data) } else { shortest(data) };
    let mut at = 0;
    while let Some(&control) = controls.get(at) {
        let count = usize::from(control & !RUN);
        let (stored, covered) = if control & RUN == 0 { (count + 1, count + 1) } else { (1, count + SHORTEST_RUN) };
        out.push(control);
        out.extend_from_slice(&data[at..at + stored]);
        at += covered;
    }
}

/// The length of the run at each position, from the last to the first.
fn runs_backwards(data: &[u8]) -> impl Iterator<Item = (usize, usize)> {
    let mut run = 0;
    (0..data.len()).rev().map(move |at| {
        run = if data.get(at + 1) == Some(&data[at]) { LONGEST_RUN.min(run + 1) } else { 1 };
        (at, run)
    })
}

/// The control byte of the best block to start at each position.
fn shortest(data: &[u8]) -> Vec<u8> {
    let (mut controls, mut bytes) = (vec![0; data.len()], vec![0_u32; data.len() + 1]);
    // The best block of literals from the position after: its length, and the bytes to the end.
    let (mut literals, mut with_literals) = (MAX_LITERALS, 0);
    for (at, run) in runs_backwards(data) {
        let alone = 2 + bytes[at + 1];
        let extends = literals < MAX_LITERALS && with_literals + 1 < alone;
        (literals, with_literals) = if extends { (literals + 1, with_literals + 1) } else { (1, alone) };
        (bytes[at], controls[at]) = (with_literals, literals as u8 - 1);
        for length in (SHORTEST_RUN..=run).rev().take(SHORTEST_RUN) {
            if 2 + bytes[at + length] < bytes[at] {
                (bytes[at], controls[at]) = (2 + bytes[at + length], RUN | (length - SHORTEST_RUN) as u8);
            }
        }
    }
    controls
}

/// As the games do: every run that can be one is one.
fn greedy(data: &[u8]) -> Vec<u8> {
    let (mut controls, mut literals) = (vec![0; data.len()], 0);
    for (at, run) in runs_backwards(data) {
        literals = if run < SHORTEST_RUN { MAX_LITERALS.min(literals + 1) } else { 0 };
        controls[at] = if literals > 0 { literals as u8 - 1 } else { RUN | (run - SHORTEST_RUN) as u8 };
    }
    controls
}
