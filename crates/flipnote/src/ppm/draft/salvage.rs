//! Saves what is left of a damaged note.

use std::ops::Range;

use parapara_core::phrase;
use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Faults, Result, Within, limits};

use super::Draft;
use super::layout::Layout;
use crate::document::Document;
use crate::ppm::encode::Coding;
use crate::ppm::frames::FrameTable;
use crate::ppm::header::Header;
use crate::ppm::sound::{self, STATE_SIZE, SoundSection};
use crate::ppm::{Frame, Layer, Ppm, SAMPLE_RATE, mend};
use crate::salvage::{SalvagedFrame, gaps};
use crate::{Salvage, Signature, Speed, Track};

/// A card loses whole sectors of 512 bytes. A shorter run of zeros is the line types of blank frames.
const WIPED_RUN: usize = 256;

impl Draft {
    /// Opens what is left of a note: the frames up to any damage and from the next key frame on, and whatever sound
    /// remains. It fails if no frame is left.
    ///
    /// With `keep_time`, the frame before a gap is held through it if the note has music, which so stays in step.
    /// Otherwise lost frames are left out. A changed byte that still decodes cannot be found.
    pub fn salvage(data: &[u8], keep_time: bool) -> Result<Salvage<Self>> {
        let mut file = data.to_vec();
        let corrections = if is_signed(data) { Vec::new() } else { mend::mend(&mut file) };
        let header = Header::parse(&file).within("the header is lost, and no frame can be found without it")?;
        let frame_count = header.frame_count;
        limits::EDITED_FRAMES.check(frame_count as u64)?;
        let mut faults = Faults::default();
        let Some(table) = FrameTable::parse(&file, &header, &mut faults) else {
            return Err(Error::malformed("no frame is left: the table of frames is lost"));
        };
        let sound = SoundSection::parse(&file, &header, &mut faults);

        let frames = surviving_frames(&table, frame_count, is_signed(&file));
        let (lost_frames, mut losses) = gaps(&frames);
        if let Some(draft) = losses.is_empty().then(|| Self::from_bytes(&file).ok()).flatten() {
            return Ok(Salvage { draft, frame_count, lost_frames, losses, corrections });
        }
        let Some(first) = frames.iter().find_map(|frame| frame.as_ref().ok()).cloned() else {
            return Err(Error::malformed(format!("no frame is left of {frame_count}")));
        };

        let speed = sound.as_ref().map_or_else(|| guess_speed(&header), |sound| sound.speed);
        losses.extend(sound_losses(&file, &header, sound.as_ref(), speed));
        let mut draft = Self {
            thumbnail_frame: 0,
            flags: table.flags,
            speed,
            stored_bgm_speed: sound::speed_to_stored(sound.as_ref().map_or(speed, SoundSection::bgm_speed))?,
            frames: Vec::new(),
            tracks: sound.as_ref().map_or_else(Default::default, |sound| sound.tracks.map(playable)),
            layout: Layout::default(),
            header: Header { sound_size: 0, ..header.clone() },
        };
        let holds = keep_time && !draft.tracks[0].is_empty();
        for (index, frame) in frames.into_iter().enumerate() {
            let held = || holds.then(|| draft.frames.last().unwrap_or(&first).clone());
            let Some(mut frame) = frame.ok().or_else(held) else { continue };
            let flags = sound.as_ref().map_or(0, |sound| sound.effect_flags[index]);
            frame.effects = [0, 1, 2].map(|effect| flags >> effect & 1 != 0 && !draft.tracks[effect + 1].is_empty());
            if index <= header.thumbnail_frame.into() {
                draft.thumbnail_frame = draft.frames.len();
            }
            draft.frames.push(frame);
        }
        Ok(Salvage { draft, frame_count, lost_frames, losses, corrections })
    }
}

fn playable(track: &[u8]) -> Vec<u8> {
    if track.len() > STATE_SIZE { track.to_vec() } else { Vec::new() }
}

fn surviving_frames(table: &FrameTable<'_>, count: usize, trusted: bool) -> Vec<SalvagedFrame<Frame>> {
    let damage = if trusted { vec![None; count] } else { find_damage(table, count) };
    let (mut layers, mut broken) = ([Layer::BLANK; 2], false);
    let read = |(index, damage): (usize, Option<Error>)| {
        let coding = damage.map_or_else(|| Coding::read(&mut table.frame(index)?, &mut layers), Err);
        broken = coding.as_ref().map_or(true, |coding| broken && !coding.is_key());
        match coding {
            Ok(coding) if !broken => Ok(Frame::from_stored(coding.first_byte, layers.clone(), 0)),
            other => Err(other.err()),
        }
    };
    damage.into_iter().enumerate().map(read).collect()
}

/// Almost any bytes decode as a frame, so damage mostly shows in where a frame ends.
fn find_damage(table: &FrameTable<'_>, count: usize) -> Vec<Option<Error>> {
    let area = table.frame_area();
    let mut layers = [Layer::BLANK; 2];
    let mut measure = |index: usize| {
        let mut reader = table.frame(index)?;
        let coding = Coding::read(&mut reader, &mut layers)?;
        Ok((table.offset(index)..reader.position() - table.frames_start, coding))
    };
    let spans: Vec<Result<(Range<usize>, Coding)>> = (0..count).map(&mut measure).collect();
    // No program writes a pen of 0, or a shifted key frame.
    let starts_well = |coding: &Coding| coding.first_byte & 0x1E != 0 && coding.first_byte & 0xE0 <= 0x80;
    let mut starts: Vec<usize> =
        spans.iter().flatten().filter(|(_, coding)| starts_well(coding)).map(|(span, _)| span.start).collect();
    starts.sort_unstable();
    let overlaps = |a: &Range<usize>, b: &Range<usize>| a.start < b.end && b.start < a.end;
    let is_odd = |coding: &Coding| !starts_well(coding) || !coding.odd_lines.is_empty();
    let mut wiped = zero_runs(area);
    wiped.retain(|run| spans.iter().flatten().any(|(span, coding)| is_odd(coding) && overlaps(span, run)));

    let judge = |(index, span): (usize, &Result<(Range<usize>, Coding)>)| {
        let (span, coding) = match span {
            Ok(measured) => measured,
            Err(error) => return Some(error.clone()),
        };
        let next = starts.get(starts.partition_point(|&start| start <= span.start));
        let problem = if wiped.iter().any(|run| overlaps(span, run)) {
            "part of it was wiped to zeros"
        } else if !starts_well(coding) {
            "it does not start as a frame does"
        } else if next.is_some_and(|&next| next < span.end) {
            "it runs into another frame"
        } else if coding.odd_lines.len() > 2 && odd_share(&spans) < 0.25 {
            "its lines are garbled"
        } else {
            return None;
        };
        Some(Error::malformed(problem).at(format!("frame {index}"), table.frames_start + span.start))
    };
    spans.iter().enumerate().map(judge).collect()
}

/// A console stores each line in one way only. Some PC programs do otherwise, but then in most frames.
fn odd_share(spans: &[Result<(Range<usize>, Coding)>]) -> f64 {
    spans.iter().flatten().filter(|(_, coding)| !coding.odd_lines.is_empty()).count() as f64 / spans.len() as f64
}

fn zero_runs(bytes: &[u8]) -> Vec<Range<usize>> {
    let mut end = 0;
    let runs = bytes.chunk_by(|a, b| a == b).filter_map(|run| {
        end += run.len();
        (run[0] == 0 && run.len() >= WIPED_RUN).then(|| end - run.len()..end)
    });
    runs.collect()
}

/// The speed is stored behind the frames. If the sound is music alone, as long as the note, its size gives it away.
fn guess_speed(header: &Header) -> Speed {
    let music_size = |speed: &Speed| header.frame_count as f64 / speed.fps() * f64::from(SAMPLE_RATE / 2);
    let fits = |speed: &Speed| (music_size(speed) + STATE_SIZE as f64 - header.sound_size as f64).abs() <= 4.0;
    Speed::DSI.into_iter().find(fits).unwrap_or(Speed::DSI[5])
}

fn sound_losses(file: &[u8], header: &Header, sound: Option<&SoundSection<'_>>, speed: Speed) -> Vec<Error> {
    let seconds = |bytes: usize| 2.0 * bytes.saturating_sub(STATE_SIZE) as f64 / f64::from(SAMPLE_RATE);
    let Some(sound) = sound else {
        let speed = Error::malformed(format!("the speed is lost, and {} fps is assumed", speed.fps()));
        let speed = speed.advising(phrase!("{} sets another", Operation::Edit.with(Setting::Fps)));
        let all = format!("all sound is lost, about {:.1} s of it", seconds(header.sound_size));
        return (header.sound_size > 0).then(|| Error::malformed(all)).into_iter().chain([speed]).collect();
    };
    let sizes = file[sound.header_start..].as_chunks().0.iter().map(|&bytes| u32::from_le_bytes(bytes) as usize);
    let cut = Track::ALL.into_iter().zip(sound.tracks).zip(sizes).filter(|((_, left), size)| left.len() < *size);
    let loss = |((track, left), size): ((Track, &[u8]), usize)| {
        Error::malformed(format!("{track} is lost after {:.1} of its {:.1} s", seconds(left.len()), seconds(size)))
    };
    cut.map(loss).collect()
}

/// Whether `file` opens, and has a console's valid signature.
fn is_signed(file: &[u8]) -> bool {
    let mut faults = Faults::default();
    let note = Ppm::parse(file, &mut faults).filter(|_| faults.first_fatal().is_none());
    note.is_some_and(|note| note.signature(None) == Signature::Valid)
}
