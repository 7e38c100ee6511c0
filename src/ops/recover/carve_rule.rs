//! What recovery needs to know of each format in order to carve it: to find it by its content alone. Adding a format
//! means one entry here.

use parapara_core::Source;
use parapara_flipnote::{AnyDraft, Note, NoteKind, Signature, kwz, ppm};

use super::State;

pub(super) static CARVE_RULES: &[CarveRule] = &[
    CarveRule {
        extensions: &["ppm"],
        magic: ppm::MAGIC,
        length: ppm::stated_length,
        judge: |data, is_whole_file| {
            judge::<ppm::Draft>(data, ppm::stated_filename(data), is_whole_file || ppm::ends_as_a_note(data))
        },
    },
    // A 3DS note has CRCs over its sound too, so damage at its end is always noticed, and the end needs no other check.
    CarveRule {
        extensions: &["kwz", "kwc"],
        magic: kwz::MAGIC,
        length: kwz::stated_length,
        judge: |data, _| judge::<kwz::Draft>(data, kwz::stated_filename(data), true),
    },
    // Most files named `.ico` are Windows' icons, so the name says nothing.
    CarveRule {
        extensions: &[],
        magic: kwz::ICON_MAGIC,
        length: kwz::stated_length,
        judge: |data, _| judge::<kwz::Draft>(data, None, true),
    },
];

pub(super) struct CarveRule {
    /// A file with one of these extensions is reported as lost, if nothing is left of it.
    pub extensions: &'static [&'static str],
    pub magic: &'static [u8],
    /// The length of the note at the start of the data, or `None` if the magic number was there by chance.
    pub length: fn(&dyn Source) -> Option<u64>,
    /// Judges how much of a note is left. The `bool` tells whether the file system confirms where the bytes end.
    pub judge: fn(&[u8], bool) -> Verdict,
}

/// The extension for a note that starts with `head`.
pub(super) fn extension_of(head: &[u8]) -> &'static str {
    match kwz::kind_of(head) {
        Some(NoteKind::Comment) => "kwc",
        Some(NoteKind::Icon) => "ico",
        Some(_) => "kwz",
        None => "ppm",
    }
}

pub(super) struct Verdict {
    pub state: State,
    /// The file name in the note's header.
    pub name: Option<String>,
    pub remarks: Vec<String>,
}

fn judge<D: AnyDraft>(data: &[u8], name: Option<String>, has_its_end: bool) -> Verdict {
    let verdict = |state, remarks| Verdict { state, name, remarks };
    let signature = Note::parse(data).map(|note| note.signature(None));
    if signature == Ok(Signature::Valid) {
        return verdict(State::Intact, Vec::new());
    }
    let mut remarks: Vec<String> = match D::salvage(data, false) {
        Ok(salvage) => salvage.corrections.iter().chain(&salvage.losses).map(ToString::to_string).collect(),
        Err(error) => return verdict(State::Lost, vec![error.to_string()]),
    };
    if remarks.is_empty() {
        remarks.extend(signature.as_ref().err().map(ToString::to_string));
    }
    if remarks.is_empty() && !has_its_end {
        remarks.push("its end is missing or overwritten, and some sound may be".into());
    }
    if !remarks.is_empty() {
        return verdict(State::Partial, remarks);
    }
    let mismatch = (signature == Ok(Signature::Invalid)).then(|| "its signature does not match".into());
    verdict(State::Unsigned, mismatch.into_iter().collect())
}
