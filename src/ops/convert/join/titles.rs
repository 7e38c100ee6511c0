//! The tags and chapter names of a joined video.

use std::collections::HashSet;

use parapara_flipnote::Metadata;
use parapara_media::Tags;

use crate::model::{Delivery, ResultOptions, note};
use crate::text::counted;
use crate::text::dates::wall_time;

/// The most names in a tag. More would not fit where players show the artist, and the chapters name everyone anyway.
const MAX_ARTISTS: usize = 8;

/// The title of a note's chapter: the title that the note would have by itself, or just its number if tags are turned
/// off.
pub(super) fn chapter(index: usize, metadata: &Metadata, delivery: &Delivery<'_>) -> String {
    let Tags { title, comment, .. } = note::tags(&metadata.authors, metadata.modified, delivery);
    let title = title.unwrap_or_else(|| format!("Flipnote {}", index + 1));
    comment.into_iter().fold(title, |title, comment| format!("{title} ({comment})"))
}

/// The tags of the whole video, which has the date of its newest note.
pub(super) fn tags<'a>(notes: impl ExactSizeIterator<Item = &'a Metadata> + Clone, options: &ResultOptions) -> Tags {
    let mut tags = Tags::default();
    let times = notes.clone().map(|metadata| wall_time(metadata.modified));
    let Some((first, last)) = times.clone().min().zip(times.max()).filter(|_| !options.no_tags) else { return tags };
    let until = if first.date() == last.date() { String::new() } else { format!(" to {}", last.date()) };
    tags.title = Some(format!("{}, {}{until}", counted(notes.len(), "Flipnote"), first.date()));
    tags.date = Some(last.to_string());
    tags.artist = listed(notes.clone().map(|metadata| metadata.authors.current.display_name()));
    let spin_offs = notes.filter(|metadata| metadata.authors.root.id != metadata.authors.current.id);
    let roots = listed(spin_offs.map(|metadata| metadata.authors.root.display_name()));
    tags.comment = roots.map(|roots| format!("With spin-offs of Flipnotes by {roots}"));
    tags
}

/// Each name once, in order of appearance.
fn listed(names: impl Iterator<Item = String>) -> Option<String> {
    let mut seen = HashSet::new();
    let names: Vec<_> = names.filter(|name| !name.trim().is_empty() && seen.insert(name.clone())).collect();
    match names.split_at(names.len().min(MAX_ARTISTS)) {
        ([], _) => None,
        (all, []) => Some(all.join(", ")),
        (first, rest) => Some(format!("{} and {}", first.join(", "), counted(rest.len(), "other"))),
    }
}
