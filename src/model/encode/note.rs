//! How the settings of a run apply to a note, whether it is converted alone or joined to others.

use parapara_core::wording::Setting;
use parapara_flipnote::{Authors, Metadata, Selection, Timestamp};
use parapara_media::Tags;

use crate::model::{Delivery, NoteOptions, Target};
use crate::text::dates;

/// The frames and layers of a note that `options` ask for. Also marks the settings that apply to this note as used.
pub(crate) fn selection(
    metadata: &Metadata,
    target: Target,
    options: &NoteOptions,
    delivery: &Delivery<'_>,
) -> Selection {
    delivery.uses(&[Setting::Frames]);
    if target.has_frames() {
        delivery.uses(&[Setting::Layer]);
    }
    if target.has_frames() && metadata.drawn_area() != [0, 0, metadata.width, metadata.height] {
        delivery.uses(&[Setting::Crop]);
    }
    if target.has_sound() && !metadata.tracks.is_empty() {
        delivery.uses(&[Setting::Loudness]);
    }
    if target.has_sound() && metadata.dsi_authors.is_some() {
        delivery.uses(&[Setting::RawSound]);
    }
    let mut part = Selection::default();
    part.frames = options.frames.clone().map(|frames| *frames.start()..frames.end().saturating_add(1));
    part.layers = options.layer.map(|layer| vec![layer.wrapping_sub(1)]);
    if part.layers.is_none() && !options.hidden_layers.is_empty() {
        let visible = metadata.layers_visible.iter().enumerate().filter(|(_, visible)| **visible);
        part.layers = Some(
            visible.map(|(layer, _)| layer).filter(|layer| !options.hidden_layers.contains(&(layer + 1))).collect(),
        );
    }
    part.crop = options.crop;
    part.transparent_paper = options.layer.is_some() && target.has_transparency();
    part
}

/// The tags that say who made a note and when. Notes have no titles, so the title is made of the author and the date.
pub(crate) fn tags(authors: &Authors, saved: Timestamp, delivery: &Delivery<'_>) -> Tags {
    delivery.uses(&[Setting::NoTags]);
    let mut tags = Tags::default();
    if delivery.options().no_tags {
        return tags;
    }
    let (name, time) = (authors.current.display_name(), dates::wall_time(saved));
    tags.title = Some(format!("Flipnote{}, {}", by(&name), time.date()));
    tags.artist = Some(name).filter(|name| !name.trim().is_empty());
    tags.date = Some(time.to_string());
    tags.comment = (authors.root.id != authors.current.id)
        .then(|| format!("Spin-off of a Flipnote{}", by(&authors.root.display_name())));
    tags
}

/// ` by NAME`, or nothing if the name is blank.
fn by(name: &str) -> String {
    if name.trim().is_empty() { String::new() } else { format!(" by {name}") }
}
