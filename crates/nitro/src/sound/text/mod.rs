//! Sequences as text with labels. `docs/sequence-text.md` describes it.

mod assemble;
mod disassemble;
mod names;

use parapara_core::Result;

use super::{Sequence, SequenceArchive};

impl Sequence {
    /// Its commands as text, from which [`Sequence::from_text`] gives the same bytes.
    pub fn to_text(&self) -> String {
        disassemble::text(&self.commands, None)
    }

    /// Assembles a sequence. An error names its line.
    pub fn from_text(text: &str) -> Result<Self> {
        Ok(Self { commands: assemble::assemble(text, false)?.0, ..Self::default() })
    }
}

impl SequenceArchive {
    /// Its entries and commands as text, from which [`SequenceArchive::from_text`] gives the same bytes.
    pub fn to_text(&self) -> String {
        disassemble::text(&self.commands, Some(&self.effects))
    }

    /// Assembles an archive. An error names its line.
    pub fn from_text(text: &str) -> Result<Self> {
        assemble::assemble(text, true).map(|(commands, effects)| Self { effects, commands, ..Self::default() })
    }
}
