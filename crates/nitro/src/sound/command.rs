//! The commands of a sequence, as bytes and as values.

use parapara_core::{Reader, Result};

pub(super) const REST: u8 = 0x80;
pub(super) const PROGRAM: u8 = 0x81;
pub(super) const OPEN_TRACK: u8 = 0x93;
pub(super) const JUMP: u8 = 0x94;
pub(super) const CALL: u8 = 0x95;
pub(super) const RANDOM: u8 = 0xA0;
pub(super) const VARIABLE: u8 = 0xA1;
pub(super) const IF: u8 = 0xA2;
pub(super) const PAN: u8 = 0xC0;
pub(super) const VOLUME: u8 = 0xC1;
pub(super) const MASTER_VOLUME: u8 = 0xC2;
pub(super) const TRANSPOSE: u8 = 0xC3;
pub(super) const BEND: u8 = 0xC4;
pub(super) const BEND_RANGE: u8 = 0xC5;
pub(super) const PRIORITY: u8 = 0xC6;
pub(super) const NOTE_WAIT: u8 = 0xC7;
pub(super) const TIE: u8 = 0xC8;
pub(super) const PORTAMENTO_KEY: u8 = 0xC9;
pub(super) const LFO_DEPTH: u8 = 0xCA;
pub(super) const LFO_SPEED: u8 = 0xCB;
pub(super) const LFO_TARGET: u8 = 0xCC;
pub(super) const LFO_RANGE: u8 = 0xCD;
pub(super) const PORTAMENTO: u8 = 0xCE;
pub(super) const PORTAMENTO_TIME: u8 = 0xCF;
pub(super) const ATTACK: u8 = 0xD0;
pub(super) const RELEASE: u8 = 0xD3;
pub(super) const LOOP_START: u8 = 0xD4;
pub(super) const EXPRESSION: u8 = 0xD5;
pub(super) const MUTE: u8 = 0xD7;
pub(super) const LFO_DELAY: u8 = 0xE0;
pub(super) const TEMPO: u8 = 0xE1;
pub(super) const SWEEP: u8 = 0xE3;
pub(super) const LOOP_END: u8 = 0xFC;
pub(super) const RETURN: u8 = 0xFD;
pub(super) const ALLOCATE: u8 = 0xFE;
pub(super) const END: u8 = 0xFF;

/// How a command's last operand is stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Byte,
    Word,
    Offset,
    /// Seven bits to a byte, as in MIDI.
    Variable,
}

/// A command's last operand, which a prefix can replace.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Operand {
    /// As stored, without a sign.
    Value(u32),
    Random(i16, i16),
    Variable(u8),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Command {
    /// Whether it acts only if the track's flag is set.
    pub conditional: bool,
    /// Below 0x80, the key of a note.
    pub code: u8,
    /// A note's velocity, a variable's number, or the track to open; 0 if the code has none.
    pub first: u8,
    /// 0 if the code has none.
    pub last: Operand,
}

/// Whether a code has a byte as its first operand, and how its last one is stored. Undefined codes go by their group.
pub(super) fn operands(code: u8) -> (bool, Option<Width>) {
    match code {
        ..0x80 => (true, Some(Width::Variable)),
        0x80..0x90 => (false, Some(Width::Variable)),
        OPEN_TRACK => (true, Some(Width::Offset)),
        JUMP | CALL => (false, Some(Width::Offset)),
        0xB0..0xC0 => (true, Some(Width::Word)),
        0xC0..0xE0 => (false, Some(Width::Byte)),
        0xE0..0xF0 | ALLOCATE => (false, Some(Width::Word)),
        _ => (false, None),
    }
}

impl Command {
    pub fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let mut code = reader.u8("command")?;
        let mut prefix = |wanted: u8| -> Result<bool> {
            let is_there = code == wanted;
            if is_there {
                code = reader.u8("command")?;
            }
            Ok(is_there)
        };
        let (conditional, is_random, is_variable) = (prefix(IF)?, prefix(RANDOM)?, prefix(VARIABLE)?);
        let (has_first, width) = operands(code);
        let first = if has_first { reader.u8("operand")? } else { 0 };
        let last = match width {
            None => Operand::Value(0),
            Some(Width::Offset) => {
                Operand::Value(reader.array("offset").map(|[a, b, c]| u32::from_le_bytes([a, b, c, 0]))?)
            }
            Some(_) if is_variable => Operand::Variable(reader.u8("variable")?),
            Some(_) if is_random => Operand::Random(reader.u16("least")? as i16, reader.u16("most")? as i16),
            Some(Width::Byte) => Operand::Value(reader.u8("operand")?.into()),
            Some(Width::Word) => Operand::Value(reader.u16("operand")?.into()),
            Some(Width::Variable) => Operand::Value(read_variable_length(reader)?),
        };
        Ok(Self { conditional, code, first, last })
    }
}

fn read_variable_length(reader: &mut Reader<'_>) -> Result<u32> {
    let mut value = 0;
    // Bounded, so that a run of set top bits is not read again and again.
    for _ in 0..8 {
        let byte = reader.u8("length")?;
        value = value << 7 | u32::from(byte & 0x7F);
        if byte < 0x80 {
            break;
        }
    }
    Ok(value)
}
