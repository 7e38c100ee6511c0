//! What `info` says of a note.

use parapara_flipnote::{Author, Authors, Metadata, Note, Signature, Timestamp, Track};
use serde_json::{Value, json};

use crate::model::Description;
use crate::text::{counted, dates};

pub(super) fn describe(note: &Note<'_>, signature: Signature) -> Description {
    let about = note.metadata();
    let mut description = Description::new(json!({
        "width": about.width,
        "height": about.height,
        "frame_count": about.frame_count,
        "fps": about.speed.fps(),
        "bgm_fps": about.bgm_speed.fps(),
        "seconds": about.seconds(),
        "loop": about.looping,
        "locked": about.locked,
        "layers_visible": about.layers_visible,
        "thumbnail_frame": about.thumbnail_frame,
        "filename": about.authors.current.filename,
        "modified": dates::wall_time(about.modified).to_string(),
        "signature": signature.name(),
        "authors": null,
        "tracks": about.tracks.iter().map(|&(track, bytes)| {
            json!({ "name": track.name(), "bytes": bytes, "frames": note.effect_frames(track).collect::<Vec<_>>() })
        }).collect::<Value>(),
    }));
    description.line("Picture", picture_line(about));
    description.line("Sound", sound_line(note));
    add_authors(&mut description, &about.authors, about.modified);
    if let Some(created) = about.created {
        description.fields.insert("created".into(), dates::wall_time(created).to_string().into());
        description.fields.insert("dsi_library".into(), about.dsi_authors.is_some().into());
        description.line("Started", dates::wall_time(created).strftime("%Y-%m-%d %H:%M:%S"));
    }
    for (who, author) in about
        .dsi_authors
        .iter()
        .flat_map(|all| [("current", &all.current), ("parent", &all.parent), ("root", &all.root)])
    {
        let filename = Some(&author.filename).filter(|name| !name.is_empty());
        description.fields["authors"][who]["dsi_id"] = json!(author.id);
        description.fields["authors"][who]["dsi_filename"] = json!(filename);
        let filename = filename.map(|name| format!(", as {name}")).unwrap_or_default();
        description.line("DSi Library", format_args!("{who} ID {}{filename}", author.id));
    }
    description.line("Thumbnail", format_args!("frame {}", about.thumbnail_frame));
    description.line("Locked", if about.locked { "yes" } else { "no" });
    description.line("Signature", signature.name());
    description
}

pub(in crate::formats) fn add_authors(description: &mut Description, authors: &Authors, saved: Timestamp) {
    let [root, parent, current] = [&authors.root, &authors.parent, &authors.current].map(author_fields);
    description.fields.insert("authors".into(), json!({ "root": root, "parent": parent, "current": current }));
    description.line("Saved", dates::wall_time(saved).strftime("%Y-%m-%d %H:%M:%S"));
    description.line("Author", author_line(&authors.current));
    description.line("Parent", author_line(&authors.parent));
    description.line("Root", author_line(&authors.root));
}

fn author_fields(author: &Author) -> Value {
    json!({
        "name": author.name,
        "display_name": author.display_name(),
        "id": author.id,
        "region": author.region.map(|region| region.name()),
        "filename": author.filename,
    })
}

fn author_line(author: &Author) -> String {
    let region = author.region.map(|region| format!(", {}", region.name())).unwrap_or_default();
    format!("{} (ID {}{region}), as {}", author.display_name(), author.id, author.filename)
}

fn picture_line(about: &Metadata) -> String {
    let hidden = about.layers_visible.iter().zip(1..).filter(|(visible, _)| !**visible);
    format!(
        "{}x{}, {} at {} fps, {:.2} s, {}{}",
        about.width,
        about.height,
        counted(about.frame_count, "frame"),
        about.speed.fps(),
        about.seconds(),
        if about.looping { "loops" } else { "plays once" },
        hidden.map(|(_, layer)| format!(", layer {layer} hidden")).collect::<String>(),
    )
}

fn sound_line(note: &Note<'_>) -> String {
    let describe = |&(track, _): &(Track, usize)| {
        let seconds = note.track(track).map_or(0.0, |pcm| pcm.samples.len() as f64 / f64::from(pcm.rate));
        match track {
            Track::Bgm => format!("bgm {seconds:.1} s, recorded at {} fps", note.metadata().bgm_speed.fps()),
            _ => format!("{track} {seconds:.1} s, on {}", counted(note.effect_frames(track).count(), "frame")),
        }
    };
    let tracks: Vec<_> = note.metadata().tracks.iter().map(describe).collect();
    if tracks.is_empty() { "none".into() } else { tracks.join("; ") }
}
