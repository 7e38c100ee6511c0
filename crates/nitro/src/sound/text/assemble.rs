//! From text to commands.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use parapara_core::{Error, Result, Within};

use super::names;
use crate::framing::Put;
use crate::sound::command::{self, Command, IF, Operand, RANDOM, VARIABLE, Width};
use crate::sound::{Effect, Playing};

const LAST_OFFSET: i64 = 0xFF_FFFF;
const LONGEST_LENGTH: i64 = 8;

/// How many bytes a variable-length value needs.
pub(super) fn septets(value: u32) -> usize {
    value.max(1).ilog2() as usize / 7 + 1
}

/// `size` is that of a variable-length value, if it is to be longer than it needs.
pub(super) fn encode(command: Command, size: Option<usize>) -> Vec<u8> {
    let (has_first, width) = command::operands(command.code);
    let (prefix, last) = match (command.last, width) {
        (_, None) => (None, Vec::new()),
        (Operand::Random(least, most), _) => (Some(RANDOM), [least, most].map(i16::to_le_bytes).concat()),
        (Operand::Variable(number), _) => (Some(VARIABLE), vec![number]),
        (Operand::Value(value), Some(Width::Byte)) => (None, vec![value as u8]),
        (Operand::Value(value), Some(Width::Word)) => (None, value.to_le_bytes()[..2].into()),
        (Operand::Value(value), Some(Width::Offset)) => (None, value.to_le_bytes()[..3].into()),
        (Operand::Value(value), Some(Width::Variable)) => {
            let septet = |place: usize| (u64::from(value) >> (7 * place)) as u8 & 0x7F | u8::from(place > 0) << 7;
            (None, (0..size.unwrap_or(septets(value))).rev().map(septet).collect())
        }
    };
    let start = [command.conditional.then_some(IF), prefix, Some(command.code), has_first.then_some(command.first)];
    start.into_iter().flatten().chain(last).collect()
}

/// The words of one line. Commas and brackets only separate them.
struct Words<'a>(std::iter::Peekable<std::vec::IntoIter<&'a str>>);

impl<'a> Words<'a> {
    fn of(line: &'a str) -> Self {
        let words = line.split(|glyph: char| glyph.is_whitespace() || ",()".contains(glyph));
        Self(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().into_iter().peekable())
    }

    fn skip(&mut self, word: &str) -> bool {
        self.0.next_if_eq(&word).is_some()
    }

    fn next(&mut self, what: &str) -> Result<&'a str> {
        self.0.next().ok_or_else(|| Error::malformed(format!("the {what} is missing")))
    }

    fn number(&mut self, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
        number(self.next(what)?, what, range)
    }

    fn byte(&mut self, what: &str) -> Result<u8> {
        self.number(what, 0..=255).map(|value| value as u8)
    }

    fn signed(&mut self, what: &str) -> Result<i16> {
        self.number(what, i16::MIN.into()..=i16::MAX.into()).map(|value| value as i16)
    }
}

fn number(word: &str, what: &str, range: RangeInclusive<i64>) -> Result<i64> {
    let value = match word.split_at_checked(2) {
        Some(("0x", digits)) => i64::from_str_radix(digits, 16).ok(),
        Some(("0b", digits)) => i64::from_str_radix(digits, 2).ok(),
        _ => word.parse().ok(),
    };
    value.filter(|value| range.contains(value)).ok_or_else(|| {
        let expected = format!("a number from {} to {}", range.start(), range.end());
        Error::malformed(format!("not a valid {what}")).expected(expected, format!("{word:?}"))
    })
}

fn is_label(word: &str) -> bool {
    word.starts_with(|glyph: char| glyph.is_alphabetic() || glyph == '_')
        && word.chars().all(|glyph| glyph.is_alphanumeric() || "_.".contains(glyph))
}

/// What waits for a label's value.
enum Place {
    Command(usize),
    Effect(usize),
}

#[derive(Default)]
struct Assembly<'a> {
    commands: Vec<u8>,
    effects: Vec<Effect>,
    /// Each with its offset and line.
    labels: HashMap<&'a str, (usize, usize)>,
    uses: Vec<(Place, &'a str, usize)>,
    line: usize,
}

pub(super) fn assemble(text: &str, is_archive: bool) -> Result<(Vec<u8>, Vec<Effect>)> {
    let text = text.trim_start_matches('\u{FEFF}').to_lowercase().replace("\r\n", "\n").replace("//", ";");
    let mut assembly = Assembly::default();
    for line in text.split(['\n', '\r']) {
        assembly.line += 1;
        assembly
            .add(line.split(';').next().unwrap_or(line), is_archive)
            .within(format_args!("line {}", assembly.line))?;
    }
    for (place, word, line) in std::mem::take(&mut assembly.uses) {
        let last = if matches!(place, Place::Effect(_)) { i64::from(u32::MAX) - 1 } else { LAST_OFFSET };
        let target = assembly.resolve(word, last).within(format_args!("line {line}"))?;
        match place {
            Place::Command(end) => assembly.commands[end - 3..end].copy_from_slice(&target.to_le_bytes()[..3]),
            Place::Effect(number) => assembly.effects[number].start = Some(target),
        }
    }
    Ok((assembly.commands, assembly.effects))
}

impl<'a> Assembly<'a> {
    fn add(&mut self, mut line: &'a str, is_archive: bool) -> Result<()> {
        while let Some((label, rest)) = line.split_once(':') {
            let label = label.trim();
            if !is_label(label) || label == "none" {
                return Err(Error::malformed(format!("{label:?} cannot be a label")));
            }
            if let Some((_, first)) = self.labels.insert(label, (self.commands.len(), self.line)) {
                return Err(Error::malformed(format!("the label {label:?} is on line {first} already")));
            }
            line = rest;
        }
        let words = &mut Words::of(line);
        if words.skip("align") {
            self.commands.pad(0);
        } else if words.skip("bytes") {
            while words.0.peek().is_some() {
                self.commands.push(words.byte("byte")?);
            }
        } else if words.skip("effect") {
            if !is_archive {
                return Err(Error::malformed("only a sequence archive has effects"));
            }
            self.effect(words)?;
        } else if words.0.peek().is_some() {
            self.command(words)?;
        }
        words.0.next().map_or(Ok(()), |word| Err(Error::malformed(format!("{word:?} is one operand too many"))))
    }

    fn effect(&mut self, words: &mut Words<'a>) -> Result<()> {
        if !words.skip("none") {
            self.uses.push((Place::Effect(self.effects.len()), words.next("label")?, self.line));
        }
        let mut playing = Playing::default();
        while let Some(key) = words.0.next() {
            match key {
                "bank" => playing.bank = words.number(key, 0..=0xFFFF)? as u16,
                "volume" => playing.volume = words.byte(key)?,
                "channel_priority" => playing.channel_priority = words.byte(key)?,
                "player_priority" => playing.player_priority = words.byte(key)?,
                "player" => playing.player = words.byte(key)?,
                _ => {
                    let known = "bank, volume, channel_priority, player_priority or player";
                    return Err(Error::malformed("unknown setting").expected(known, format!("{key:?}")));
                }
            }
        }
        self.effects.push(Effect { start: None, playing });
        Ok(())
    }

    fn command(&mut self, words: &mut Words<'a>) -> Result<()> {
        let conditional = words.skip("if");
        let code = match words.next("command")? {
            "note" => {
                let word = words.next("key")?;
                let key = names::key_of(word).or_else(|| number(word, "key", 0..=127).ok());
                key.filter(|key| (0..128).contains(key)).ok_or_else(|| {
                    Error::malformed("not a valid key").expected("C-1 to G9, or 0 to 127", format!("{word:?}"))
                })? as u8
            }
            name => names::code_of(name).ok_or_else(|| Error::malformed(format!("{name:?} is not a command")))?,
        };
        let (has_first, width) = command::operands(code);
        let first = match code {
            _ if !has_first => 0,
            ..0x80 => words.byte("velocity")?,
            command::OPEN_TRACK => words.byte("track")?,
            _ => {
                words.skip("var");
                words.byte("variable")?
            }
        };
        let (mut size, mut target) = (None, None);
        let last = match width {
            None => Operand::Value(0),
            Some(Width::Offset) => {
                target = Some(words.next("label")?);
                Operand::Value(0)
            }
            _ if words.skip("var") => Operand::Variable(words.byte("variable")?),
            _ if words.skip("random") => Operand::Random(words.signed("least value")?, words.signed("greatest value")?),
            Some(Width::Variable) => {
                let what = if code == command::PROGRAM { "program" } else { "length" };
                let word = words.next(what)?;
                let (value, stated) = word.split_once('~').map_or((word, None), |(value, size)| (value, Some(size)));
                let value = number(value, what, 0..=u32::MAX.into())? as u32;
                let stated = stated.map(|size| number(size, "size", septets(value) as i64..=LONGEST_LENGTH));
                size = stated.transpose()?.map(|size| size as usize);
                Operand::Value(value)
            }
            Some(width) => {
                let count = if width == Width::Byte { 1 << 8 } else { 1 << 16 };
                let least = if names::is_signed(code) { -count / 2 } else { 0 };
                Operand::Value(words.number("value", least..=least + count - 1)? as u32)
            }
        };
        self.commands.extend(encode(Command { conditional, code, first, last }, size));
        self.uses.extend(target.map(|word| (Place::Command(self.commands.len()), word, self.line)));
        Ok(())
    }

    /// `word` is a label, a label with `+N`, or an offset.
    fn resolve(&self, word: &str, last: i64) -> Result<u32> {
        let (label, extra) = word.split_once('+').unwrap_or((word, "0"));
        if !is_label(label) {
            return number(word, "offset", 0..=last).map(|offset| offset as u32);
        }
        let &(start, _) =
            self.labels.get(label).ok_or_else(|| Error::malformed(format!("there is no label {label:?}")))?;
        if start as i64 > last {
            return Err(Error::over_limit(format!("the label {label:?} lies past 16 MiB")));
        }
        number(extra, "offset", 0..=last - start as i64).map(|extra| (start as i64 + extra) as u32)
    }
}
