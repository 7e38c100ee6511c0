//! A note as a folder: each layer as a PNG, each track as a WAV, and the way back.

use std::io::Cursor;

use parapara_core::{Error, Result, Within, limits};
use parapara_flipnote::{AnyDraft, AnyFrame, NoteKind, Timestamp, Track};
use parapara_media::{png, recording, wav};
use rayon::prelude::*;

use super::layer_picture;
use super::manifest::{FrameEntry, Manifest, check_count};
use crate::model::{Input, Packing, Unpacking};

const LAYOUT: &str = "layout.bin";

pub(super) fn unpack<D: AnyDraft>(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let draft = D::from_bytes(&input.blob.bytes(limits::NOTE_BYTES)?)?;
    let mut manifest = Manifest::of(&draft);
    let frames = draft.frames().par_iter().enumerate();
    manifest.frames = frames.map(|(number, frame)| unpack_frame::<D>(number, frame, folder)).collect::<Result<_>>()?;
    for (track, pcm) in Track::ALL.into_iter().filter_map(|track| Some((track, draft.track(track)?))) {
        let name = format!("sound/{track}.wav");
        folder.file(&name, |out| wav::write_pcm(out, &pcm))?;
        manifest.tracks.insert(track.to_string(), name);
    }
    folder.bytes(LAYOUT, &draft.export_layout()?)?;
    manifest.layout = Some(LAYOUT.into());
    folder.manifest(input.format(), &manifest)
}

fn unpack_frame<D: AnyDraft>(number: usize, frame: &D::Frame, folder: &Unpacking<'_>) -> Result<FrameEntry> {
    let (mut layers, pens) = (Vec::new(), D::Frame::PENS);
    for (layer, count) in frame.layers().iter().zip(1..) {
        let name = format!("frames/{number:03}-layer{count}.png");
        folder.file(&name, |out| png::write(out, &layer_picture::picture::<D::Frame>(layer), 1))?;
        layers.push(Some(name));
    }
    let started = D::EFFECTS.iter().zip(frame.effects()).filter(|(_, starts)| **starts);
    Ok(FrameEntry {
        layers,
        paper: frame.paper().to_string(),
        pens: (0..D::Frame::LAYERS * pens).map(|at| frame.pen(at / pens, at % pens).to_string()).collect(),
        depths: frame.depths().into(),
        effects: started.map(|(effect, _)| effect.to_string()).collect(),
    })
}

pub(super) fn pack<D: AnyDraft>(kind: NoteKind, folder: &Packing<'_>) -> Result<Vec<u8>> {
    let manifest: Manifest = folder.manifest()?;
    folder.in_manifest(limits::EDITED_FRAMES.check(manifest.frames.len() as u64))?;
    let mut draft = match &manifest.layout {
        Some(name) => folder.read(name, limits::NOTE_BYTES, D::from_layout)?,
        None => D::blank(kind, "", &D::default_id(None), Timestamp::default())?,
    };
    let was_locked = draft.locked();
    let frames = manifest.frames.par_iter().enumerate().map(|(number, entry)| pack_frame::<D>(number, entry, folder));
    for frame in frames.collect::<Vec<_>>() {
        draft.push(frame?);
    }
    let mut tracks: [Vec<i16>; Track::ALL.len()] = Default::default();
    for (track, name) in &manifest.tracks {
        let track: Track = folder.in_manifest(track.parse().within("tracks"))?;
        let warn = |warning: Error| folder.warn(&warning.within(folder.folder().join(name).display()));
        let decode = |file: &[u8]| recording::read_mono_reporting(Cursor::new(file.to_vec()), D::SAMPLE_RATE, &warn);
        tracks[track as usize] = folder.read(name, limits::IMPORTED_BYTES, decode)?;
    }
    for (track, samples) in Track::ALL.into_iter().zip(tracks) {
        if !samples.is_empty() || draft.track(track).is_some() {
            folder.in_manifest(draft.set_track(track, &samples).within("tracks"))?;
        }
    }
    folder.in_manifest(manifest.apply(&mut draft))?;
    if was_locked && !draft.is_unchanged() {
        folder.warn(&Error::request("its author locked this note against changes"));
    }
    folder.options.finish.bytes_of(&draft, &|warning| folder.warn(warning))
}

fn pack_frame<D: AnyDraft>(number: usize, entry: &FrameEntry, folder: &Packing<'_>) -> Result<D::Frame> {
    let mut frame = folder.in_manifest(blank_frame::<D>(entry).within(format_args!("frames[{number}]")))?;
    for (layer, name) in entry.layers.iter().enumerate().filter_map(|(layer, name)| Some((layer, name.as_ref()?))) {
        let warnings =
            folder.read(name, limits::IMPORTED_BYTES, |file| layer_picture::read(file, &mut frame, layer))?;
        warnings.into_iter().for_each(|warning| folder.warn(&warning.within(name)));
    }
    Ok(frame)
}

fn blank_frame<D: AnyDraft>(entry: &FrameEntry) -> Result<D::Frame> {
    let (mut frame, pens) = (D::Frame::default(), D::Frame::PENS);
    check_count(entry.layers.len(), D::Frame::LAYERS).within("layers")?;
    check_count(entry.pens.len(), D::Frame::LAYERS * pens).within("pens")?;
    entry.paper.parse().and_then(|ink| frame.set_paper(ink)).within("paper")?;
    for (at, pen) in entry.pens.iter().enumerate() {
        pen.parse().and_then(|ink| frame.set_pen(at / pens, at % pens, ink)).within("pens")?;
    }
    if !entry.depths.is_empty() {
        check_count(entry.depths.len(), frame.depths().len()).within("depths")?;
        frame.depths_mut().copy_from_slice(&entry.depths);
    }
    for effect in &entry.effects {
        frame.effects_mut()[effect.parse().and_then(D::effect_index).within("effects")?] = true;
    }
    Ok(frame)
}
