//! A note as a folder: each layer as a PNG, each track as a WAV, and the way back.

use std::io::Cursor;

use parapara_core::{Error, Picture, Result, Rgba, Within, limits};
use parapara_flipnote::ppm::{Draft, Frame, HEIGHT, Layer, SAMPLE_RATE, WIDTH};
use parapara_flipnote::{ConsoleId, Timestamp, Track};
use parapara_media::{import, png, recording, wav};
use rayon::prelude::*;

use super::manifest::{FrameEntry, Manifest, PAPERS, PENS, name_of, named};
use crate::Input;
use crate::unpacked::{Packing, Unpacking};

const LAYOUT: &str = "layout.bin";
/// The soft edge of a brush leaves some.
const MOST_FAINT_PIXELS: usize = 200;
const EFFECTS: [(usize, &str); 3] = [(0, "se1"), (1, "se2"), (2, "se3")];
/// Black on white whatever the frame's colours, so that the picture means the same after any conversion of its colours.
const LAYER_PALETTE: [Rgba; 2] = [[0xFF; 4], [0, 0, 0, 0xFF]];

pub(super) fn unpack(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let draft = Draft::from_bytes(&input.blob.bytes(limits::NOTE_BYTES)?)?;
    let mut manifest = Manifest::of(&draft);
    let frames = draft.frames().par_iter().enumerate();
    manifest.frames = frames.map(|(number, frame)| unpack_frame(number, frame, folder)).collect::<Result<_>>()?;
    for (track, pcm) in Track::ALL.into_iter().filter_map(|track| Some((track, draft.track(track)?))) {
        let name = format!("sound/{track}.wav");
        folder.file(&name, |out| wav::write_pcm(out, &pcm))?;
        manifest.tracks.insert(track.to_string(), name);
    }
    folder.bytes(LAYOUT, &draft.export_layout()?)?;
    manifest.layout = Some(LAYOUT.into());
    folder.manifest(input.format(), &manifest)
}

fn unpack_frame(number: usize, frame: &Frame, folder: &Unpacking<'_>) -> Result<FrameEntry> {
    let names = [1, 2].map(|layer| format!("frames/{number:03}-layer{layer}.png"));
    for (name, layer) in names.iter().zip(&frame.layers) {
        let pixels = (0..WIDTH * HEIGHT).map(|at| layer.get(at % WIDTH, at / WIDTH).into()).collect();
        let picture = Picture { width: WIDTH, height: HEIGHT, pixels, palette: LAYER_PALETTE.into() };
        folder.file(name, |out| png::write(out, &picture, 1))?;
    }
    Ok(FrameEntry {
        layers: names.map(Some),
        paper: name_of(&PAPERS, frame.paper),
        pens: frame.pens.map(|pen| name_of(&PENS, pen)),
        effects: EFFECTS
            .iter()
            .filter(|(effect, _)| frame.effects[*effect])
            .map(|(_, name)| name.to_string())
            .collect(),
    })
}

pub(super) fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
    let manifest: Manifest = folder.manifest()?;
    folder.in_manifest(limits::EDITED_FRAMES.check(manifest.frames.len() as u64))?;
    let mut draft = match &manifest.layout {
        Some(name) => folder.read(name, limits::NOTE_BYTES, Draft::from_layout)?,
        None => Draft::new("", ConsoleId::default(), Timestamp::default())?,
    };
    let was_locked = draft.locked();
    let frames = manifest.frames.par_iter().enumerate().map(|(number, entry)| pack_frame(number, entry, folder));
    for frame in frames.collect::<Vec<_>>() {
        draft.push(frame?);
    }
    let mut tracks: [Vec<i16>; Track::ALL.len()] = Default::default();
    for (track, name) in &manifest.tracks {
        let track: Track = folder.in_manifest(track.parse().within("tracks"))?;
        let decode = |file: &[u8]| recording::read_mono(Cursor::new(file.to_vec()), SAMPLE_RATE);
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

fn pack_frame(number: usize, entry: &FrameEntry, folder: &Packing<'_>) -> Result<Frame> {
    let mut frame = folder.in_manifest(blank_frame(entry).within(format_args!("frames[{number}]")))?;
    for (layer, name) in frame.layers.iter_mut().zip(&entry.layers) {
        if let Some(name) = name {
            let faint;
            (*layer, faint) = folder.read(name, limits::IMPORTED_BYTES, read_layer)?;
            if faint > MOST_FAINT_PIXELS {
                folder
                    .warn(&Error::request(format!("{name}: {faint} pixels are too light to be ink, and become paper")));
            }
        }
    }
    Ok(frame)
}

fn blank_frame(entry: &FrameEntry) -> Result<Frame> {
    let [top, bottom] = entry.pens.each_ref().map(|pen| named(&PENS, pen).within("pens"));
    let mut frame =
        Frame { paper: named(&PAPERS, &entry.paper).within("paper")?, pens: [top?, bottom?], ..Frame::default() };
    for effect in &entry.effects {
        frame.effects[named(&EFFECTS, effect).within("effects")?] = true;
    }
    Ok(frame)
}

/// Also counts the pixels that are painted, but too lightly.
fn read_layer(file: &[u8]) -> Result<(Layer, usize)> {
    let picture = import::picture(file)?;
    if (picture.width, picture.height) != (WIDTH, HEIGHT) {
        let error = Error::request("a layer has the size of the note; `parapara create` fits other pictures");
        return Err(
            error.expected(format_args!("{WIDTH}x{HEIGHT}"), format_args!("{}x{}", picture.width, picture.height))
        );
    }
    // The darkest channel decides, so that drawing in any strong colour is ink.
    let is_below = |[red, green, blue, opacity]: Rgba, level: u8| opacity >= 0x80 && red.min(green).min(blue) < level;
    let faint = picture.pixels.iter().filter(|&&pixel| is_below(pixel, 0xD0) && !is_below(pixel, 0x80)).count();
    Ok((Layer::from_fn(|x, y| is_below(picture.pixels[y * WIDTH + x], 0x80)), faint))
}
