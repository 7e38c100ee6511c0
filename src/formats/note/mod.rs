//! Flipnotes.

mod convert;
pub(super) mod describe;
mod layer_picture;
mod manifest;
mod port;
mod unpack;

use std::marker::PhantomData;

use parapara_core::limits::NOTE_BYTES;
use parapara_core::wording::Setting;
use parapara_core::{Error, ErrorKind, Result, Severity, phrase};
use parapara_flipnote::hatena::Preview;
use parapara_flipnote::{AnyDraft, Note, NoteKind, Signature, kwz, ppm};

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, NoteOptions, Packing, Play,
    Probe, Report, Target, Targets, Unpacking, pointing_to_repair,
};
use crate::storage::Sink;

pub(super) const PPM: FormatEntry = FormatEntry {
    name: "ppm",
    title: "DSi Flipnote",
    extensions: &["ppm"],
    kind: Kind::Note,
    // A text file can start with the same four letters, but has no zero byte near its start. A Hatena preview has the
    // same header as a note, and nothing after it.
    recognises: |probe| {
        probe.head.starts_with(ppm::MAGIC)
            && (probe.extension == "ppm" || (probe.head.contains(&0) && !is_preview(probe)))
    },
    handler: &Notes::<ppm::Draft>(NoteKind::Ppm, PhantomData),
};

pub(super) const KWZ: FormatEntry = FormatEntry {
    name: "kwz",
    title: "3DS Flipnote",
    extensions: &["kwz"],
    recognises: |probe| kwz::kind_of(probe.head) == Some(NoteKind::Kwz),
    handler: &Notes::<kwz::Draft>(NoteKind::Kwz, PhantomData),
    ..PPM
};

pub(super) const KWC: FormatEntry = FormatEntry {
    name: "kwc",
    title: "3DS Flipnote comment",
    extensions: &["kwc"],
    recognises: |probe| kwz::kind_of(probe.head) == Some(NoteKind::Comment),
    handler: &Notes::<kwz::Draft>(NoteKind::Comment, PhantomData),
    ..PPM
};

/// Windows' icons have this extension too. The kind is therefore not `Note`, which would have every other `.ico` file
/// reported as damaged.
pub(super) const ICON: FormatEntry = FormatEntry {
    name: "ico",
    title: "3DS Flipnote folder icon",
    extensions: &["ico"],
    kind: Kind::Picture,
    recognises: |probe| kwz::kind_of(probe.head) == Some(NoteKind::Icon),
    handler: &Notes::<kwz::Draft>(NoteKind::Icon, PhantomData),
};

/// Whether a file is a Hatena preview, which is a note's header alone. With the extension `.ppm`, the same bytes count
/// as a note that was cut short.
pub(super) fn is_preview(probe: &Probe<'_>) -> bool {
    probe.head.starts_with(ppm::MAGIC)
        && (probe.extension == "tmb" || (probe.extension != "ppm" && probe.blob.size() == Preview::SIZE as u64))
}

struct Notes<D>(NoteKind, PhantomData<fn() -> D>);

/// Rebuilds a damaged note from what is left of it. `warn` is called for each correction and loss.
fn salvaged<D: AnyDraft>(data: &[u8], warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
    let salvage = D::salvage(data, true)?;
    salvage.corrections.iter().chain(&salvage.losses).for_each(warn);
    salvage.draft.to_bytes(parapara_media::jpeg::encode)
}

/// The losses that salvaging finds in a note that was partly overwritten. Almost any bytes decode as a frame, so
/// ordinary parsing does not notice such damage.
fn garbled<D: AnyDraft>(data: &[u8]) -> impl Iterator<Item = Error> {
    let salvage = D::salvage(data, false).ok().filter(|salvage| !salvage.lost_frames.is_empty());
    salvage.into_iter().flat_map(|salvage| salvage.losses)
}

impl<D: AnyDraft> Handler for Notes<D> {
    fn describe(&self, input: &Input, options: &CheckOptions) -> Result<Description> {
        let data = input.blob.bytes(NOTE_BYTES)?;
        let note = Note::parse(&data).map_err(pointing_to_repair)?;
        Ok(describe::describe(&note, note.signature(options.key.as_ref())))
    }

    fn check(&self, input: &Input, options: &CheckOptions) -> Result<Report> {
        let data = input.blob.bytes(NOTE_BYTES)?;
        let mut report = Report::from(Note::check(&data));
        let mut objections = Vec::new();
        if let Ok(note) = Note::parse(&data) {
            // The verdict ignores the user's key, because a console accepts only its own.
            let verdict = note.verdict(input.file_name().as_deref(), options.console, None);
            let signature = options.key.as_ref().map_or(verdict.signature, |key| note.signature(Some(key)));
            report.signature = Some(signature);
            match signature {
                Signature::Valid => {}
                Signature::Absent => report.faults.warn(Error::malformed("the note is not signed")),
                Signature::Invalid => {
                    report.faults.warn(Error::malformed(
                        "the signature does not match: the note was changed after signing, or signed with another key",
                    ));
                    if !report.faults.is_damaged() {
                        garbled::<D>(&data).for_each(|loss| report.faults.add(Severity::Damage, loss));
                    }
                }
            }
            objections = verdict.objections;
        }
        if report.faults.is_damaged() {
            objections.insert(0, Error::malformed("the file is damaged"));
        }
        report.console_objections = Some(objections);
        Ok(report)
    }

    fn note_kind(&self) -> Option<NoteKind> {
        Some(self.0)
    }

    fn open_note(
        &self,
        input: &Input,
        options: &NoteOptions,
        warn: &dyn Fn(&Error),
        play: &mut Play<'_>,
    ) -> Result<()> {
        let mut data = input.blob.bytes(NOTE_BYTES)?;
        let is_damaged = || self.check(input, &CheckOptions::default()).is_ok_and(|report| report.faults.is_damaged());
        let salvages = options.salvage || (options.salvage_if_damaged && is_damaged());
        if salvages && !Note::parse(&data).is_ok_and(|note| note.signature(None) == Signature::Valid) {
            data = salvaged::<D>(&data, warn)?.into();
        }
        let played = Note::parse(&data).and_then(|note| {
            if !salvages && !note.faults().is_damaged() && note.signature(None) == Signature::Invalid {
                garbled::<D>(&data).for_each(|loss| {
                    warn(&loss.advising(phrase!("{} {} leaves that out", Setting::Salvage, Setting::Force)))
                });
            }
            note.faults()
                .iter()
                .filter(|fault| fault.severity == Severity::Damage)
                .for_each(|fault| warn(&fault.error));
            play(&if options.sound_as_stored { note.with_sound_as_stored() } else { note }, &data)
        });
        played.map_err(|error| match error.kind() {
            ErrorKind::Malformed if !salvages => error.advising(phrase!("{} converts what is left", Setting::Salvage)),
            _ => error,
        })
    }

    fn targets(&self, options: &Conversion) -> Option<Targets> {
        let usual = match &options.note {
            NoteOptions { track: Some(_), .. } => Target::Wav,
            note if note.thumbnail || self.0 == NoteKind::Icon => Target::Png,
            _ => Target::Mp4,
        };
        let includes = |target: Target| {
            target.has_frames() || target.has_sound() || target.is_note() || target == Target::Aseprite
        };
        Some(Targets { usual, includes })
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        delivery.uses(&[Setting::Salvage]);
        let warn = &|warning: &_| delivery.warn(warning);
        self.open_note(input, &options.note, warn, &mut |note, file| {
            convert::convert::<D>(note, file, target, &options.note, delivery)
        })
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack::unpack::<D>(input, folder).map_err(pointing_to_repair)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack::pack::<D>(self.0, folder)?)?)
    }
}
