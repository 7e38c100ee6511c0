//! A note as a folder: each layer as a PNG, each track as a WAV, and the way back.

use std::io::Cursor;

use parapara_core::wording::Operation;
use parapara_core::{Error, Picture, Result, Rgba, Within, limits, phrase};
use parapara_flipnote::{AnyDraft, AnyFrame, NoteKind, Timestamp, Track};
use parapara_media::{import, png, recording, wav};
use rayon::prelude::*;

use super::manifest::{FrameEntry, Manifest, check_count};
use crate::model::{Input, Packing, Unpacking};

const LAYOUT: &str = "layout.bin";
/// How many pixels of a layer may be too light to count as ink before there is a warning. The soft edge of a brush
/// always leaves some.
const MAX_FAINT_PIXELS: usize = 200;
/// A pixel with less opacity is paper.
const MIN_OPACITY: u8 = 0x80;
/// A pixel is ink if its darkest channel is below this level.
const INK_LEVEL: u8 = 0x80;
/// A pixel that is not ink counts as faintly painted if its darkest channel is below this level.
const FAINT_LEVEL: u8 = 0xD0;
/// The colours of an unpacked layer: black on white, with red for a 3DS layer's second pen. They do not depend on the
/// frame's colours, so the picture keeps its meaning however an editor converts it.
const LAYER_PALETTE: [Rgba; 3] = [[0xFF; 4], [0, 0, 0, 0xFF], [0xFF, 0, 0, 0xFF]];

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
    let (width, height, pens) = (D::Frame::WIDTH, D::Frame::HEIGHT, D::Frame::PENS);
    let mut layers = Vec::new();
    for (layer, count) in frame.layers().iter().zip(1..) {
        let name = format!("frames/{number:03}-layer{count}.png");
        let pixels = (0..width * height).map(|at| D::Frame::pixel(layer, at % width, at / width)).collect();
        let picture = Picture { width, height, pixels, palette: LAYER_PALETTE[..=pens].into() };
        folder.file(&name, |out| png::write(out, &picture, 1))?;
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
    for (layer, name) in frame.layers_mut().iter_mut().zip(&entry.layers) {
        if let Some(name) = name {
            let faint;
            (*layer, faint) = folder.read(name, limits::IMPORTED_BYTES, read_layer::<D::Frame>)?;
            if faint > MAX_FAINT_PIXELS {
                folder
                    .warn(&Error::request(format!("{name}: {faint} pixels are too light to be ink, and become paper")));
            }
        }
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

/// Reads a layer from a picture. Also gives the number of pixels that are painted, but too lightly to count as ink.
fn read_layer<F: AnyFrame>(file: &[u8]) -> Result<(F::Layer, usize)> {
    let picture = import::picture(file)?;
    if (picture.width, picture.height) != (F::WIDTH, F::HEIGHT) {
        let error =
            Error::request(phrase!("a layer has the size of the note; {} fits other pictures", Operation::Create));
        return Err(error.expected(
            format_args!("{}x{}", F::WIDTH, F::HEIGHT),
            format_args!("{}x{}", picture.width, picture.height),
        ));
    }
    // The darkest channel decides, so that drawing in any strong colour is ink.
    let is_below =
        |[red, green, blue, opacity]: Rgba, level: u8| opacity >= MIN_OPACITY && red.min(green).min(blue) < level;
    let faint =
        picture.pixels.iter().filter(|&&pixel| is_below(pixel, FAINT_LEVEL) && !is_below(pixel, INK_LEVEL)).count();
    let pen = |pixel: Rgba| if is_below(pixel, INK_LEVEL) { 1 + u8::from(pixel[0] >= INK_LEVEL) } else { 0 };
    Ok((F::layer_from(|x, y| pen(picture.pixels[y * F::WIDTH + x])), faint))
}
