//! Names the results of notes by a template, and drops duplicates from a tidy run.

use md5::{Digest, Md5};
use parapara_core::limits::NOTE_BYTES;
use parapara_core::{Error, Result};

use super::copies::Copies;
use super::ledger::Ledger;
use super::options::BatchOptions;
use crate::model::{Input, Target};
use crate::ops::card::{Record, Template};

/// The hexadecimal digits of a note's hash that go into names.
const HASH_DIGITS: usize = 12;

pub(super) struct NoteNames {
    template: Option<Template>,
    is_tidy: bool,
    is_joined: bool,
    makes_notes: bool,
    pub ledger: Ledger,
    copies: Copies,
}

impl NoteNames {
    pub fn new(options: &BatchOptions<'_>, ledger: Ledger) -> Self {
        Self {
            template: options.name.clone().filter(|_| !options.join),
            is_tidy: options.tidy,
            is_joined: options.join,
            makes_notes: options.to.is_some_and(Target::is_note),
            ledger,
            copies: Copies::default(),
        }
    }

    /// Gives the note its name, or gives `false` if it is a duplicate that is not to be converted. `record` is `None`
    /// for a note whose headers cannot be read.
    pub fn apply(&mut self, input: &mut Input, record: Option<Record>, warn: impl FnOnce(Error)) -> Result<bool> {
        if !self.is_tidy && self.template.is_none() {
            return Ok(true);
        }
        let bytes = input.blob.bytes(NOTE_BYTES)?;
        if self.is_tidy {
            if !self.copies.is_new(&bytes) {
                return Ok(false);
            }
            // A salvaged note with no readable header keeps its own name, but not its folders.
            input.stem = input.stem.file_name().unwrap_or_default().into();
        }
        if let Some(template) = &self.template {
            let digest = Md5::digest(&bytes);
            let hash = base16ct::lower::encode_string(&digest[..HASH_DIGITS / 2]);
            let stem = record.as_ref().map_or_else(|| input.stem.clone(), |record| template.render(record, &hash));
            // A long name may have been cut before its hash.
            let is_unique = template.has_hash() && stem.to_string_lossy().contains(&hash);
            // Results that are notes always go into the ledger, so that a later run does not take them for inputs.
            input.stem = if is_unique && !self.makes_notes { stem } else { self.ledger.claim(stem, &hash)? };
        }
        if let Some(record) = record.filter(|_| self.is_tidy)
            && let Some(warning) = self.copies.difference(input, &bytes, &record, self.is_joined)
        {
            warn(warning);
        }
        Ok(true)
    }
}
