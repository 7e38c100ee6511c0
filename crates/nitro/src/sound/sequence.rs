//! Sequences: one song in an SSEQ, or many effects in an SSAR.

use parapara_core::{Reader, Result};
use serde::{Deserialize, Serialize};

use super::header::{self, BODY};
use crate::Residue;
use crate::framing::Put;

/// The start of an effect that is not there.
const EMPTY: u32 = u32::MAX;

/// How a sequence is played, which its archive states.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Playing {
    /// The number of its bank.
    pub bank: u16,
    /// 0 to 127.
    pub volume: u8,
    /// What its notes add to their track's priority.
    pub channel_priority: u8,
    /// Which of several sequences gives way.
    pub player_priority: u8,
    /// The number of its player.
    pub player: u8,
}

impl Default for Playing {
    fn default() -> Self {
        Self { bank: 0, volume: 127, channel_priority: 64, player_priority: 64, player: 0 }
    }
}

impl Playing {
    pub(super) fn read(reader: &mut Reader<'_>) -> Result<Self> {
        let (bank, [volume, channel_priority, player_priority, player, _, _]) =
            (reader.u16("bank")?, reader.array("record")?);
        Ok(Self { bank, volume, channel_priority, player_priority, player })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        out.put16(self.bank);
        out.extend([self.volume, self.channel_priority, self.player_priority, self.player, 0, 0]);
    }
}

/// One song.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sequence {
    /// Its commands, with the padding after them.
    pub commands: Vec<u8>,
    /// Whatever is odd about its header.
    pub residue: Residue,
}

impl Sequence {
    /// Whether a file that starts with `head` is an SSEQ.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SSEQ")
    }

    /// Reads an SSEQ.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let start = header::open(data, b"SSEQ")?.size("commands' offset")?;
        let mut sequence = Self { commands: commands_from(data, start)?, residue: Residue::default() };
        sequence.residue = Residue::between(&sequence.to_bytes()?, data);
        Ok(sequence)
    }

    /// The SSEQ.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        self.residue.apply(header::wrap(b"SSEQ", &[&(BODY as u32 + 4).to_le_bytes(), &self.commands[..]].concat()))
    }
}

fn commands_from(data: &[u8], start: usize) -> Result<Vec<u8>> {
    Reader::at(data, start).bytes(data.len().saturating_sub(start), "commands").map(Vec::from)
}

/// One entry of a [`SequenceArchive`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Effect {
    /// Where in the commands it starts; `None` if the entry is empty.
    pub start: Option<u32>,
    /// How it is played.
    pub playing: Playing,
}

/// Short sequences that share their commands.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct SequenceArchive {
    /// The entries.
    pub effects: Vec<Effect>,
    /// The commands of all, with the padding after them.
    pub commands: Vec<u8>,
    /// Whatever is odd about its header.
    pub residue: Residue,
}

impl SequenceArchive {
    /// Whether a file that starts with `head` is an SSAR.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"SSAR")
    }

    /// Reads an SSAR.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let reader = &mut header::open(data, b"SSAR")?;
        let (start, count) = (reader.size("commands' offset")?, reader.size("entry count")?);
        let effect = |_| {
            Ok(Effect {
                start: Some(reader.u32("start")?).filter(|&start| start != EMPTY),
                playing: Playing::read(reader)?,
            })
        };
        let effects = (0..count).map(effect).collect::<Result<_>>()?;
        let mut archive = Self { effects, commands: commands_from(data, start)?, residue: Residue::default() };
        archive.residue = Residue::between(&archive.to_bytes()?, data);
        Ok(archive)
    }

    /// The SSAR.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut body = Vec::new();
        body.put_size(BODY + 8 + 12 * self.effects.len());
        body.put_size(self.effects.len());
        for effect in &self.effects {
            body.put32(effect.start.unwrap_or(EMPTY));
            effect.playing.write(&mut body);
        }
        body.extend(&self.commands);
        self.residue.apply(header::wrap(b"SSAR", &body))
    }
}
