//! Finds every fault of a note, and every reason for a console to refuse it.

use parapara_core::{Error, Faults, Within};

use super::decode::{KEY, decode_frame};
use super::frames::FrameTable;
use super::header::Header;
use super::layer::Layer;
use super::sound::SoundSection;
use super::{Ppm, SIGNATURE_SIZE, TRAILER_SIZE};
use crate::{ConsoleId, Track};

pub(super) const MAX_FRAMES: usize = 999;
/// The bytes of each track, its state included: 60 s of music, and 2 s of each effect.
pub(super) const MAX_TRACK_BYTES: [usize; 4] = [245_408, 8192, 8192, 8192];
/// The last edit may overshoot the memory meter. This is the most seen in a note made on a console.
pub(super) const MAX_FRAME_BYTES_SEEN: usize = 745_644;

pub(crate) fn check(data: &[u8]) -> Faults {
    let mut faults = Faults::default();
    let Some(header) = faults.require(Header::parse(data)) else { return faults };
    header.note_oddities(&mut faults);
    if let Some(table) = FrameTable::parse(data, &header, &mut faults) {
        check_frames(&table, &header, header.animation_end() > data.len(), &mut faults);
    }
    if let Some(sound) = SoundSection::parse(data, &header, &mut faults).filter(|_| faults.first_fatal().is_none()) {
        check_ending(&data[sound.end..], sound.end, &mut faults);
    }
    faults
}

fn check_frames(table: &FrameTable<'_>, header: &Header, cut_short: bool, faults: &mut Faults) {
    let mut layers = [Layer::BLANK; 2];
    let decode = |index: usize| {
        let decoded = table.frame(index).and_then(|mut reader| decode_frame(&mut reader, &mut layers));
        decoded.map(|(first_byte, _)| first_byte).within(format_args!("frame {index}"))
    };
    let results: Vec<_> = (0..header.frame_count).map(decode).collect();
    if let Some(first_byte) = results[0].as_ref().ok().filter(|&&first_byte| first_byte & KEY == 0) {
        let error = Error::malformed("not a key frame").at("frame header", table.frames_start + table.offset(0));
        faults.warn(error.expected("bit 7 set", format_args!("{first_byte:#04X}")).within("frame 0"));
    }
    if cut_short {
        // The cut is one fault, not one for each frame behind it.
        let lost = results.iter().filter(|result| result.is_err()).count();
        if lost > 0 {
            faults.require::<()>(Err(Error::malformed(format!("{lost} of {} frames are missing", results.len()))));
        }
        return;
    }
    for result in results {
        faults.require(result);
    }
}

fn check_ending(ending: &[u8], start: usize, faults: &mut Faults) {
    let whole = SIGNATURE_SIZE + TRAILER_SIZE;
    if ending.len() < whole {
        let error = Error::malformed("the file ends early; pictures and sound are whole").at("signature", start);
        faults.warn(error.expected(format_args!("{whole} bytes"), ending.len()));
    } else if ending.len() > whole {
        let error = Error::malformed("more bytes follow the note, and are ignored").at("end", start + whole);
        faults.warn(error.expected("none", ending.len() - whole));
    }
}

pub(super) fn objections(note: &Ppm<'_>, name_on_disk: Option<&str>, console: Option<ConsoleId>) -> Vec<Error> {
    let mut objections = Vec::new();
    let mut limit = |field: &str, offset: usize, found: usize, most: usize| {
        if found > most {
            let error = Error::over_limit("more than a console holds").at(field, offset);
            objections.push(error.expected(format_args!("at most {most}"), found));
        }
    };
    limit("frame count", 0xC, note.header.frame_count, MAX_FRAMES);
    limit("frame data", note.frames.frames_start, note.frames.frame_area().len(), MAX_FRAME_BYTES_SEEN);
    for (number, (track, most)) in note.sound.tracks.iter().zip(MAX_TRACK_BYTES).enumerate() {
        limit(&format!("{} size", Track::ALL[number]), note.sound.header_start + 4 * number, track.len(), most);
    }
    if let Some(found) = name_on_disk {
        let expected = note.header.current_filename.on_disk(console) + ".ppm";
        let judged_from = usize::from(console.is_none());
        if !found.get(judged_from..).is_some_and(|found| found.eq_ignore_ascii_case(&expected[judged_from..])) {
            let error = Error::malformed("the name on disk is not the header's").at("current filename", 0x78);
            objections
                .push(error.expected(expected, found).advising("rename it; its first character is a check digit"));
        }
    }
    objections
}
