//! A note as video, pictures or sound.

use parapara_core::{Error, Result, Severity, TICKS_PER_SECOND, limits};
use parapara_flipnote::{Note, NoteKind, Selection};
use parapara_media::{png, sound::Mix, wav};

use crate::convert::{Delivery, Options, Target, animation};
use crate::{clock, notes};

/// What sound editors and video editors expect.
const MIX_RATE: u32 = 48_000;

pub(super) fn convert(note: &Note<'_>, file: &[u8], options: &Options, delivery: &Delivery<'_>) -> Result<()> {
    for fault in note.faults().iter().filter(|fault| fault.severity == Severity::Damage) {
        delivery.warn(&fault.error);
    }
    let is_icon = note.metadata().kind == NoteKind::Icon;
    let delivery = &delivery.dated(clock::moment(note.metadata().modified).filter(|_| !is_icon));
    if options.thumbnail {
        return delivery.file("png", |out| write_thumbnail(out, note, options.scale.unwrap_or(1)));
    }
    if let Some(track) = options.track {
        return match note.track(track) {
            Some(pcm) => delivery.tagged(track).file("wav", |out| wav::write_pcm(out, &pcm)),
            None => delivery.nothing("empty track", format_args!("the note has no {track} track")),
        };
    }

    let target = options.to.unwrap_or(if is_icon { Target::Png } else { Target::Mp4 });
    if matches!(target, Target::Ppm | Target::Kwz) {
        let warn = &|warning: &_| delivery.warn(warning);
        return delivery.file(target.name(), |out| {
            let ported = match (note.metadata().kind, target) {
                (NoteKind::Ppm, Target::Kwz) => notes::to_three_ds(file, warn)?,
                (NoteKind::Ppm, _) | (NoteKind::Kwz, Target::Kwz) => file.to_vec(),
                (_, Target::Ppm) => notes::to_dsi(note, file, warn)?,
                _ => return Err(Error::request("a comment or a folder icon cannot become a 3DS note")),
            };
            Ok(out.write_all(&ported)?)
        });
    }
    let mut part = Selection::default();
    part.frames = options.frames.clone().map(|frames| *frames.start()..frames.end().saturating_add(1));
    part.layers = options.layer.map(|layer| vec![layer.wrapping_sub(1)]);
    if part.layers.is_none() && !options.hidden_layers.is_empty() {
        let visible = note.metadata().layers_visible.iter().enumerate().filter(|(_, visible)| **visible);
        part.layers = Some(
            visible.map(|(layer, _)| layer).filter(|layer| !options.hidden_layers.contains(&(layer + 1))).collect(),
        );
    }
    part.crop = options.crop;
    part.transparent_paper = options.layer.is_some() && target.has_transparency();
    let mut delivery = delivery.clone();
    if let Some(layer) = options.layer {
        delivery = delivery.tagged(format_args!("layer{layer}"));
    }
    if let Some(frames) = &part.frames {
        let last = frames.end.min(note.metadata().frame_count).saturating_sub(1);
        delivery = delivery.tagged(format_args!("frames{}-{last}", frames.start));
    }

    if target == Target::Wav {
        return delivery.file("wav", |out| {
            let sound = note.soundtrack(&part)?;
            let ticks = (sound.window.end - sound.window.start) * u64::from(options.plays());
            limits::OUTPUT_SECONDS.check(ticks / u64::from(TICKS_PER_SECOND))?;
            wav::write_mix(out, &mut Mix::new(&sound, MIX_RATE, options.plays()))
        });
    }
    if is_icon && target == Target::Png {
        return delivery.file("png", |out| {
            png::write(out, &animation::still(&mut note.animation(&part)?, 0)?, options.scale.unwrap_or(1))
        });
    }
    let first_frame = part.frames.as_ref().map_or(0, |frames| frames.start);
    let sound = || note.soundtrack(&part).map(Some);
    animation::deliver(&mut note.animation(&part)?, first_frame, sound, target, options, &delivery)
}

/// A 3DS note's JPEG is padded below with black. If it is missing or damaged, the frame stands in.
fn write_thumbnail(out: &mut dyn std::io::Write, note: &Note<'_>, scale: usize) -> Result<()> {
    match note.thumbnail_jpeg().and_then(|jpeg| parapara_media::import::picture(jpeg).ok()) {
        Some(picture) => {
            let rows = picture.height.min(picture.width * 3 / 4);
            png::write_rgba(out, picture.width, &picture.pixels[..picture.width * rows], scale)
        }
        None => png::write(out, &note.thumbnail(), scale),
    }
}
