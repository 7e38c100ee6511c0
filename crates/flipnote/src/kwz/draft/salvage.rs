//! Saves what is left of a damaged 3DS note.

use std::ops::Range;
use std::sync::Arc;

use parapara_core::{Error, Faults, Reader, Result, Within, limits};

use super::{Draft, Recording};
use crate::kwz::container::{CRC, Container, SECTION_HEADER, Section};
use crate::kwz::decode::LAYER_NAMES;
use crate::kwz::frame_info::{self, FrameInfo};
use crate::kwz::header::Header;
use crate::kwz::layer::{self, TILES};
use crate::kwz::{Frame, Layer, SIGNATURE_SIZE, sound};
use crate::salvage::{SalvagedFrame, gaps};
use crate::{NoteKind, Salvage, Track};

impl Draft {
    /// Opens what is left of a note: each frame whose layers decode and rest on no lost one, and whatever sound remains.
    /// It fails if no frame is left. `keep_time` is as for [`ppm::Draft::salvage`](crate::ppm::Draft::salvage).
    pub fn salvage(data: &[u8], keep_time: bool) -> Result<Salvage<Self>> {
        if !crate::kwz::check(data).is_damaged() {
            let (draft, (lost_frames, losses, corrections)) = (Self::from_bytes(data)?, Default::default());
            return Ok(Salvage { frame_count: draft.frames.len(), draft, lost_frames, losses, corrections });
        }
        // This fails with its own message for a file that was damaged by a conversion to text.
        Container::read(&data)?;
        let (mut file, mut corrections) = (data.to_vec(), Vec::new());
        let container = find_sections(&mut file, &mut corrections);
        let mut crcs = Faults::default();
        container.check_crcs(&file, &mut crcs);
        let has = |section| container.find(section).is_some();
        let (kind, header) = if has(Section::Icon) {
            (NoteKind::Icon, Header::of_icon())
        } else {
            let header = container.require(Section::Header).and_then(|body| Header::read(&&file[..], body));
            let header = header.within("the header is lost")?;
            let is_note = has(Section::Thumbnail) || has(Section::Sound) || header.frame_count > 1;
            (if is_note { NoteKind::Kwz } else { NoteKind::Comment }, header)
        };
        let frame_count = usize::from(header.frame_count);
        limits::EDITED_FRAMES.check(frame_count as u64)?;
        let table = &file[container.find(Section::FrameInfos).unwrap_or_default()];
        let infos = table.chunks(frame_info::SIZE).map_while(|entry| FrameInfo::read(&mut Reader::new(entry)).ok());
        let infos: Vec<_> = infos.take_while(|info| !info.sizes.contains(&0)).take(frame_count).collect();
        let layers = container.require(Section::Layers).within("no frame is left")?;
        let frames = surviving_frames(&file, layers, &infos, frame_count);
        let (lost_frames, mut losses) = gaps(&frames);
        let Some(first) = frames.iter().find_map(|frame| frame.as_ref().ok()).cloned() else {
            return Err(Error::malformed(format!("no frame is left of {frame_count}")));
        };
        if frames[infos.len()..].iter().any(Result::is_ok) {
            let problem =
                format!("the colours, depths and effects are lost from frame {} on, and guessed", infos.len());
            losses.push(Error::malformed(problem));
        }
        if losses.is_empty()
            && container.damage.is_none()
            && let Ok(draft) = Self::from_bytes(&with_right_crcs(file.clone(), &container))
        {
            let mended = |error: Error| error.advising("it is corrected, but what it covers may have changed");
            corrections.extend(crcs.iter().map(|fault| mended(fault.error.clone())));
            return Ok(Salvage { draft, frame_count, lost_frames, losses, corrections });
        }

        let mut draft = Self::with_header(kind, header)?;
        if kind == NoteKind::Kwz {
            draft.salvage_sound(&file[container.find(Section::Sound).unwrap_or_default()], &mut losses);
        }
        let holds = keep_time && !draft.tracks[0].samples.is_empty();
        for (index, frame) in frames.into_iter().enumerate() {
            let held = || holds.then(|| Frame { effects: [false; 4], ..draft.frames.last().unwrap_or(&first).clone() });
            let Some(frame) = frame.ok().or_else(held) else { continue };
            if index <= draft.header.thumbnail_frame.into() {
                draft.thumbnail_frame = draft.frames.len();
            }
            draft.frames.push(frame);
        }
        Ok(Salvage { draft, frame_count, lost_frames, losses, corrections })
    }

    fn salvage_sound(&mut self, body: &[u8], losses: &mut Vec<Error>) {
        let Some((header, mut rest)) = body.split_first_chunk::<{ sound::HEADER_SIZE }>() else {
            return losses.push(Error::malformed("the sound is lost, if there was any"));
        };
        let field = |number: usize| u32::from_le_bytes(header.as_chunks().0[number]);
        self.stored_bgm_speed = field(0);
        for track in Track::ALL {
            let (size, codes) = (field(1 + track as usize) as usize, rest);
            let left = size.min(codes.len());
            self.tracks[track as usize] = Recording::read(&codes[..left], self.header.is_from_dsi());
            rest = &codes[left..];
            if left < size {
                losses.push(Error::malformed(format!("{track} is lost after {left} of its {size} bytes")));
            }
        }
    }
}

/// Finds sections by their names where sizes mislead, and corrects those sizes. A section may be missing or cut short.
fn find_sections(file: &mut [u8], corrections: &mut Vec<Error>) -> Container {
    let starts_at = |file: &[u8], at: usize, section: Section| {
        file.get(at..).is_some_and(|rest| rest.len() >= SECTION_HEADER && rest.starts_with(section.magic()))
    };
    let mut container = Container { sections: Vec::new(), end: 0, damage: None };
    let mut next = Section::ALL.into_iter().find(|&section| starts_at(file, 0, section)).map(|section| (section, 0));
    while let Some((section, at)) = next {
        let (start, size) = (at + SECTION_HEADER, Reader::at(file, at + 4).size("").unwrap_or(usize::MAX));
        let stated = start.saturating_add(size);
        let later = &Section::ALL[(section as usize + 1).max(Section::Thumbnail as usize)..];
        let section_at = |at: usize| later.iter().find(|&&later| starts_at(file, at, later)).map(|&later| (later, at));
        let is_last = stated.saturating_add(SIGNATURE_SIZE) == file.len();
        next = section_at(stated).or_else(|| if is_last { None } else { (start..file.len()).find_map(section_at) });
        let end = next.map_or(stated.min(file.len()), |(_, at)| at);
        if next.is_some() && end != stated {
            let error = Error::malformed("corrected").at(format!("size of the {}", section.name()), at + 4);
            corrections.push(error.expected(end - start, size));
            file[at + 4..start].copy_from_slice(&((end - start) as u32).to_le_bytes());
        }
        container.sections.push((section, start..end));
    }
    container.damage = Container::read(&&*file).and_then(Container::whole).err();
    container
}

fn with_right_crcs(mut file: Vec<u8>, container: &Container) -> Vec<u8> {
    for (section, body) in &container.sections {
        let covered = section.crc_offset().and_then(|at| file[body.clone()].get_mut(at..)?.split_first_chunk_mut());
        if let Some((crc, rest)) = covered {
            *crc = crc32fast::hash(rest).to_le_bytes();
        }
    }
    file
}

/// Damage shows in a stream that fails or has the wrong length. Past the end of `infos`, each stream is taken to start
/// where the one before ended, so the first damage there ends the note.
fn surviving_frames(file: &[u8], body: Range<usize>, infos: &[FrameInfo], count: usize) -> Vec<SalvagedFrame<Frame>> {
    let (mut tiles, mut broken) = (Box::new([[[0; 2]; TILES]; 3]), [false; 3]);
    let (mut next, mut is_adrift) = (body.start + CRC, false);
    let mut frame = Frame::default();
    let read = |index: usize| {
        let (info, mut cause) = (infos.get(index), None);
        for number in 0..3 {
            if is_adrift {
                return Err(cause);
            }
            let stated = info.map(|info| usize::from(info.sizes[number]));
            let end = stated.map_or(body.end, |size| body.end.min(next + size));
            let stream = file.get(next..end).unwrap_or_default();
            let size = layer::decode(stream, next, &mut tiles[number], &mut [false; TILES]).and_then(|size| {
                let wrong =
                    |stated| Error::malformed("the bit stream ends early").at("layer", next).expected(stated, size);
                stated.filter(|&stated| stated > size).map_or(Ok(size), |stated| Err(wrong(stated)))
            });
            let is_whole = info.is_some_and(|info| info.flags & FrameInfo::whole_flag(number) != 0);
            broken[number] = size.is_err() || (broken[number] && !is_whole);
            is_adrift = size.is_err() && info.is_none();
            next += stated.or(size.clone().ok()).unwrap_or(0);
            cause = cause.or(size.within(LAYER_NAMES[number]).err());
            if *frame.layers[number].0 != tiles[number] {
                frame.layers[number] = Layer(Arc::new(tiles[number]));
            }
        }
        frame = match info {
            Some(info) => Frame::from_stored(info, frame.layers.clone()),
            None => Frame { effects: [false; 4], ..frame.clone() },
        };
        if broken.contains(&true) { Err(cause) } else { Ok(frame.clone()) }
    };
    (0..count).map(read).collect()
}
