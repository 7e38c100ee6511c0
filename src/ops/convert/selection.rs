//! Applies a run's filter and name template to what the walk finds.

use md5::{Digest, Md5};
use parapara_core::Result;
use parapara_core::limits::NOTE_BYTES;
use parapara_core::wording::Setting;

use super::ledger::Ledger;
use super::options::BatchOptions;
use super::overlap::{EARLIER_RESULT, OutputOverlap};
use super::unused::FILTERS;
use crate::model::{Found, Input, Kind, RunState, Target};
use crate::ops::card::RecordMaker;

/// The hexadecimal digits of a note's hash that go into names.
const HASH_DIGITS: usize = 12;

pub(super) struct Selection<'a> {
    options: &'a BatchOptions<'a>,
    state: &'a RunState,
    recorder: RecordMaker,
    ledger: Ledger<'a>,
    overlap: &'a OutputOverlap,
}

impl<'a> Selection<'a> {
    pub fn new(
        options: &'a BatchOptions<'a>,
        state: &'a RunState,
        ledger: Ledger<'a>,
        overlap: &'a OutputOverlap,
    ) -> Self {
        Self { options, state, recorder: RecordMaker::default(), ledger, overlap }
    }

    pub fn apply(&mut self, found: Found) -> Found {
        let is_active = !self.options.filter.is_empty() || self.options.name.is_some();
        match found {
            Found::Input(input) if self.is_result(&input) => Found::PassedOver(input.path().into(), EARLIER_RESULT),
            Found::Input(mut input) if is_active && input.format().kind() == Kind::Note => {
                match self.select(&mut input) {
                    Ok(true) => Found::Input(input),
                    Ok(false) => Found::PassedOver(input.path().into(), "unselected note"),
                    Err(error) => Found::Failed(input.path().into(), error),
                }
            }
            other => other,
        }
    }

    /// Whether `input` is a note that an earlier run with a name template wrote.
    fn is_result(&mut self, input: &Input) -> bool {
        let place = self.options.name.and_then(|_| self.overlap.place_of_note(input.path()));
        place.is_some_and(|place| self.ledger.has(&place.with_extension("")))
    }

    fn select(&mut self, input: &mut Input) -> Result<bool> {
        self.state.mark_as_used(FILTERS);
        let record = match self.recorder.record(input) {
            Ok(record) if !self.options.filter.accepts(&record) => return Ok(false),
            Ok(record) => Some(record),
            Err(_) if self.options.salvage && self.options.filter.is_empty() => None,
            Err(error) => return Err(error),
        };
        if let Some(template) = self.options.name.filter(|_| !self.options.join) {
            self.state.mark_as_used(&[Setting::Name]);
            let digest = Md5::digest(input.blob.bytes(NOTE_BYTES)?);
            let hash = base16ct::lower::encode_string(&digest[..HASH_DIGITS / 2]);
            let stem = record.map_or_else(|| input.stem.clone(), |record| template.render(&record, &hash));
            // A long name may have been cut before its hash.
            let is_unique = template.has_hash() && stem.to_string_lossy().contains(&hash);
            // Results that are notes always go into the ledger, so that a later run does not take them for inputs.
            let is_note = self.options.to.is_some_and(Target::is_note);
            input.stem = if is_unique && !is_note { stem } else { self.ledger.claim(stem, &hash)? };
        }
        Ok(true)
    }
}
