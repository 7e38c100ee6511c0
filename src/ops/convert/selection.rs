//! Applies a run's filter and name template to what the walk finds, and drops duplicates.

use parapara_core::Result;
use parapara_core::wording::Setting;

use super::ledger::Ledger;
use super::note_names::NoteNames;
use super::options::BatchOptions;
use super::overlap::{EARLIER_RESULT, OutputOverlap};
use super::unused::FILTERS;
use crate::model::{Event, Found, Input, Kind, RunState};
use crate::ops::card::{RecordMaker, UNSELECTED_NOTE};

pub(super) struct Selection<'a> {
    options: &'a BatchOptions<'a>,
    state: &'a RunState,
    recorder: RecordMaker,
    names: NoteNames,
    overlap: &'a OutputOverlap,
    report: &'a (dyn Fn(Event<'_>) + Sync),
    /// How many notes the filter has left out.
    pub left_out: usize,
}

impl<'a> Selection<'a> {
    pub fn new(
        options: &'a BatchOptions<'a>,
        state: &'a RunState,
        ledger: Ledger,
        overlap: &'a OutputOverlap,
        report: &'a (dyn Fn(Event<'_>) + Sync),
    ) -> Self {
        Self {
            options,
            state,
            recorder: RecordMaker::default(),
            names: NoteNames::new(options, ledger),
            overlap,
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
        place.is_some_and(|place| self.names.ledger.has(&place.with_extension("")))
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
        if self.options.name.is_some() && !self.options.join {
            self.state.mark_as_used(&[Setting::Name]);
        }
        let path = input.path().to_owned();
        let warn = |warning| (self.report)(Event::Warning { input: &path, warning: &warning });
        Ok((!self.names.apply(input, record, warn)?).then_some("duplicate"))
    }
}
