//! Applies a run's filter and name template to what the walk finds, and drops duplicates.

use md5::{Digest, Md5};
use parapara_core::Result;
use parapara_core::limits::NOTE_BYTES;
use parapara_core::wording::Setting;

use super::copies::Copies;
use super::ledger::Ledger;
use super::options::BatchOptions;
use super::overlap::{EARLIER_RESULT, OutputOverlap};
use super::unused::FILTERS;
use crate::model::{Event, Found, Input, Kind, RunState, Target};
use crate::ops::card::{RecordMaker, UNSELECTED_NOTE};

/// The hexadecimal digits of a note's hash that go into names.
const HASH_DIGITS: usize = 12;

pub(super) struct Selection<'a> {
    options: &'a BatchOptions<'a>,
    state: &'a RunState,
    recorder: RecordMaker,
    ledger: Ledger<'a>,
    overlap: &'a OutputOverlap,
    copies: Copies,
    report: &'a (dyn Fn(Event<'_>) + Sync),
    /// How many notes the filter has left out.
    pub left_out: usize,
}

impl<'a> Selection<'a> {
    pub fn new(
        options: &'a BatchOptions<'a>,
        state: &'a RunState,
        ledger: Ledger<'a>,
        overlap: &'a OutputOverlap,
        report: &'a (dyn Fn(Event<'_>) + Sync),
    ) -> Self {
        Self {
            options,
            state,
            recorder: RecordMaker::default(),
            ledger,
            overlap,
            copies: Copies::default(),
            report,
            left_out: 0,
        }
    }

    pub fn apply(&mut self, found: Found) -> Found {
        let is_active = !self.options.filter.is_empty() || self.options.name.is_some();
        match found {
            Found::Input(input) if self.is_result(&input) => Found::PassedOver(input.path().into(), EARLIER_RESULT),
            Found::Input(mut input) if is_active && input.format().kind() == Kind::Note => {
                match self.select(&mut input) {
                    Ok(None) => Found::Input(input),
                    Ok(Some(what)) => Found::PassedOver(input.path().into(), what),
                    Err(error) => Found::Failed(input.path().into(), error),
                }
            }
            other => other,
        }
    }

    /// Whether `input` is a note that an earlier run with a name template wrote.
    fn is_result(&mut self, input: &Input) -> bool {
        let place = self.options.name.as_ref().and_then(|_| self.overlap.place_of_note(input.path()));
        place.is_some_and(|place| self.ledger.has(&place.with_extension("")))
    }

    /// Gives the note its name. If it is not to be converted, gives what it is passed over as.
    fn select(&mut self, input: &mut Input) -> Result<Option<&'static str>> {
        self.state.mark_as_used(FILTERS);
        let record = match self.options.filter.record_if_taken(input, &mut self.recorder) {
            Ok(None) => {
                self.left_out += 1;
                return Ok(Some(UNSELECTED_NOTE));
            }
            Ok(record) => record,
            Err(_) if self.options.salvage && self.options.filter.is_empty() => None,
            Err(error) => return Err(error),
        };
        let template = self.options.name.as_ref().filter(|_| !self.options.join);
        if !self.options.tidy && template.is_none() {
            return Ok(None);
        }
        let bytes = input.blob.bytes(NOTE_BYTES)?;
        if self.options.tidy {
            if !self.copies.is_new(&bytes) {
                return Ok(Some("duplicate"));
            }
            // A salvaged note with no readable header keeps its own name, but not its folders.
            input.stem = input.stem.file_name().unwrap_or_default().into();
        }
        if let Some(template) = template {
            self.state.mark_as_used(&[Setting::Name]);
            let digest = Md5::digest(&bytes);
            let hash = base16ct::lower::encode_string(&digest[..HASH_DIGITS / 2]);
            let stem = record.as_ref().map_or_else(|| input.stem.clone(), |record| template.render(record, &hash));
            // A long name may have been cut before its hash.
            let is_unique = template.has_hash() && stem.to_string_lossy().contains(&hash);
            // Results that are notes always go into the ledger, so that a later run does not take them for inputs.
            let is_note = self.options.to.is_some_and(Target::is_note);
            input.stem = if is_unique && !is_note { stem } else { self.ledger.claim(stem, &hash)? };
        }
        if let Some(record) = record.filter(|_| self.options.tidy)
            && let Some(warning) = &self.copies.difference(input, &bytes, &record, self.options.join)
        {
            (self.report)(Event::Warning { input: input.path(), warning });
        }
        Ok(None)
    }
}
