//! Finds every fault of a note, and every reason for a console to refuse it.

use parapara_core::{Error, Faults, Within};

use super::decode::FrameDecoder;
use super::{Kwz, SIGNATURE_SIZE};
use crate::NoteKind;

pub(super) const MAX_FRAMES: usize = 999;

pub(crate) fn check(data: &[u8]) -> Faults {
    let mut faults = Faults::default();
    let Some(note) = Kwz::parse(data, &mut faults) else { return faults };
    let mut decoder = FrameDecoder::new(&note.frames);
    for frame in 0..note.frames.infos.len() {
        for layer in 0..3 {
            faults.require(decoder.decode_layer(frame, layer).within(format_args!("frame {frame}")));
        }
    }
    let (end, header) = (note.outline.container.end, &note.outline.header);
    if header.thumbnail_frame >= header.frame_count {
        let error = Error::malformed("the note has no such frame").at("thumbnail frame", 0xCE);
        faults.warn(error.expected(format_args!("0 to {}", header.frame_count - 1), header.thumbnail_frame));
    }
    if data.len() != end + SIGNATURE_SIZE {
        let is_short = data.len() < end + SIGNATURE_SIZE;
        let problem = if is_short {
            "the file ends early; pictures and sound are whole"
        } else {
            "more bytes follow, and are ignored"
        };
        faults.warn(
            Error::malformed(problem)
                .at("signature", end)
                .expected(format_args!("{SIGNATURE_SIZE} bytes"), data.len() - end),
        );
    }
    faults
}

pub(super) fn objections(note: &Kwz<'_>, name_on_disk: Option<&str>) -> Vec<Error> {
    let (header, mut objections) = (&note.outline.header, Vec::new());
    if usize::from(header.frame_count) > MAX_FRAMES {
        let error = Error::over_limit("more than a console holds").at("frame count", 0xCC);
        objections.push(error.expected(format_args!("at most {MAX_FRAMES}"), header.frame_count));
    }
    let expected = header.filenames[2].text() + ".kwz";
    let is_named_by_header = note.outline.kind == NoteKind::Kwz && header.filenames[2].dsi().is_none();
    if let Some(found) = name_on_disk.filter(|found| is_named_by_header && !found.eq_ignore_ascii_case(&expected)) {
        objections.push(
            Error::malformed("the name on disk is not the header's")
                .at("current filename", 0xB0)
                .expected(expected, found),
        );
    }
    objections
}
