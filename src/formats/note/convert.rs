//! A note as video, pictures or sound.

use std::io::Write;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, TICKS_PER_SECOND, limits};
use parapara_flipnote::{AnyDraft, Note, NoteKind, Selection, Track};
use parapara_media::sound::{Mix, Piece};
use parapara_media::{Tags, png};

use super::port;
use crate::model::animation::Extras;
use crate::model::sound::PcmSignal;
use crate::model::{Delivery, MIX_RATE, Material, NoteOptions, Sharing, Target, animation, aseprite, note, sound};

pub(super) fn convert<D: AnyDraft>(
    note: &Note<'_>,
    file: &[u8],
    target: Target,
    options: &NoteOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let (metadata, scale) = (note.metadata(), delivery.options().picture_scale());
    let is_icon = metadata.kind == NoteKind::Icon;
    let delivery = &delivery.dated((!is_icon).then_some(metadata.modified));
    let tags = || if is_icon { Tags::default() } else { note::tags(&metadata.authors, metadata.modified, delivery) };
    if options.thumbnail {
        delivery.uses(&[Setting::Thumbnail, Setting::Scale]);
        let tags = tags();
        return delivery.file("png", |out| write_thumbnail(png::tagged(out, &tags), note, scale));
    }
    if let Some(track) = options.track {
        return deliver_track(note, track, tags(), target, delivery);
    }

    if target.is_note() {
        return deliver_note(note, file, target, delivery);
    }
    if target == Target::Aseprite {
        return delivery.seekable_file(target.name(), |out| aseprite::write(&D::from_bytes(file)?, out));
    }
    let part = note::selection(metadata, target, options, delivery);
    let mut delivery = delivery.clone();
    if let Some(layer) = options.layer {
        delivery = delivery.tagged(format_args!("layer{layer}"));
    }
    if let Some(frames) = &part.frames {
        let last = frames.end.min(metadata.frame_count).saturating_sub(1);
        delivery = delivery.tagged(format_args!("frames{}-{last}", frames.start));
    }

    if target.is_recording() {
        return deliver_mix(note, &part, tags(), target, &delivery);
    }
    if is_icon && target == Target::Png {
        delivery.uses(&[Setting::Scale]);
        return delivery.file("png", |out| png::write(out, &animation::still(&mut note.animation(&part)?, 0)?, scale));
    }
    let extras = Extras {
        intro: 0,
        first_frame: part.frames.as_ref().map_or(0, |frames| frames.start),
        tags: if target == Target::Rgb { Tags::default() } else { tags() },
        sound: Some(&|| note.soundtrack(&part)),
    };
    animation::deliver(&mut note.animation(&part)?, &extras, target, &delivery)
}

fn deliver_note(note: &Note<'_>, file: &[u8], target: Target, delivery: &Delivery<'_>) -> Result<()> {
    let warn = &|warning: &_| delivery.warn(warning);
    if target == Target::Ppm && note.metadata().dsi_authors.is_some() {
        delivery.uses(&[Setting::RawSound]);
    }
    delivery.file(target.name(), |out| {
        let ported = match (note.metadata().kind, target) {
            (NoteKind::Ppm, Target::Kwz) => port::to_three_ds(file, warn)?,
            (NoteKind::Ppm, _) | (NoteKind::Kwz, Target::Kwz) => file.to_vec(),
            (_, Target::Ppm) => port::to_dsi(note, file, warn)?,
            _ => return Err(Error::request("a comment or a folder icon cannot become a 3DS note")),
        };
        Ok(out.write_all(&ported)?)
    })
}

fn deliver_track(note: &Note<'_>, track: Track, tags: Tags, target: Target, delivery: &Delivery<'_>) -> Result<()> {
    delivery.uses(&[Setting::Track]);
    if note.metadata().dsi_authors.is_some() {
        delivery.uses(&[Setting::RawSound]);
    }
    let Some(pcm) = note.track(track) else {
        return delivery.nothing("empty track", format!("the note has no {track} track"));
    };
    let (sharing, delivery) = &Sharing::new(Material::Recording, target, &delivery.tagged(track));
    let (mut piece, mut signal) = PcmSignal::new(pcm);
    piece.tags = tags;
    sound::deliver(sharing, delivery, |write| write(piece, &mut signal))
}

fn deliver_mix(note: &Note<'_>, part: &Selection, tags: Tags, target: Target, delivery: &Delivery<'_>) -> Result<()> {
    delivery.uses(&[Setting::Loops]);
    let (sharing, delivery) = &Sharing::new(Material::Note, target, delivery);
    sound::deliver(sharing, delivery, |write| {
        let sound = note.soundtrack(part)?;
        if sound.voices.is_empty() {
            delivery.warn_of_silence();
        }
        let ticks = sound.window.end - sound.window.start;
        limits::OUTPUT_SECONDS.check(ticks / u64::from(TICKS_PER_SECOND))?;
        let mut mix = Mix::new(&sound, MIX_RATE, sharing.plays(ticks)?);
        let mut piece = Piece::new(MIX_RATE, 1, mix.sample_count());
        piece.tags = tags;
        write(piece, &mut mix)
    })
}

/// Writes a note's thumbnail as a PNG. A 3DS note's JPEG has black padding below, which is cut off. If the JPEG is
/// missing or damaged, the thumbnail frame is used instead.
fn write_thumbnail(out: impl Write, note: &Note<'_>, scale: usize) -> Result<()> {
    match note.thumbnail_jpeg().and_then(|jpeg| parapara_media::import::picture(jpeg).ok()) {
        Some(picture) => {
            let rows = picture.height.min(picture.width * 3 / 4);
            png::write_rgba(out, picture.width, &picture.pixels[..picture.width * rows], scale)
        }
        None => png::write(out, &note.thumbnail(), scale),
    }
}
