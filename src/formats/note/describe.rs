//! What `info` says of a note.

use parapara_flipnote::{Author, Authors, Metadata, Note, Signature, Timestamp, Track};
use serde::Serialize;

use crate::model::Description;
use crate::text::{counted, dates};

#[derive(Serialize)]
struct Fields<'a> {
    width: usize,
    height: usize,
    frame_count: usize,
    fps: f64,
    bgm_fps: f64,
    seconds: f64,
    r#loop: bool,
    locked: bool,
    layers_visible: &'a [bool],
    thumbnail_frame: usize,
    filename: &'a str,
    modified: String,
    signature: &'static str,
    authors: AuthorsFields<'a>,
    tracks: Vec<TrackFields>,
    #[serde(flatten)]
    three_ds: Option<ThreeDsFields>,
}

#[derive(Serialize)]
struct TrackFields {
    name: &'static str,
    bytes: usize,
    frames: Vec<usize>,
}

#[derive(Serialize)]
struct ThreeDsFields {
    created: String,
    dsi_library: bool,
}

#[derive(Serialize)]
pub(in crate::formats) struct AuthorsFields<'a> {
    root: AuthorFields<'a>,
    parent: AuthorFields<'a>,
    current: AuthorFields<'a>,
}

#[derive(Serialize)]
struct AuthorFields<'a> {
    name: &'a str,
    display_name: String,
    id: &'a str,
    region: Option<&'static str>,
    filename: &'a str,
    #[serde(flatten)]
    on_dsi: Option<DsiAuthorFields<'a>>,
}

#[derive(Serialize)]
struct DsiAuthorFields<'a> {
    dsi_id: &'a str,
    dsi_filename: Option<&'a str>,
}

impl<'a> AuthorsFields<'a> {
    /// `on_dsi` are the same people as a DSi knew them, for a note that was converted from one.
    pub fn new(authors: &'a Authors, on_dsi: Option<&'a Authors>) -> Self {
        let fields = |pick: fn(&Authors) -> &Author| {
            let author = pick(authors);
            let on_dsi = on_dsi.map(pick).map(|old| DsiAuthorFields {
                dsi_id: &old.id,
                dsi_filename: Some(&*old.filename).filter(|name| !name.is_empty()),
            });
            let (display_name, region) = (author.display_name(), author.region.map(|region| region.name()));
            AuthorFields {
                name: &author.name,
                display_name,
                id: &author.id,
                region,
                filename: &author.filename,
                on_dsi,
            }
        };
        Self { root: fields(|all| &all.root), parent: fields(|all| &all.parent), current: fields(|all| &all.current) }
    }
}

pub(super) fn describe(note: &Note<'_>, signature: Signature) -> Description {
    let metadata = note.metadata();
    let track = |&(track, bytes): &(Track, usize)| TrackFields {
        name: track.name(),
        bytes,
        frames: note.effect_frames(track).collect(),
    };
    let three_ds = |created| ThreeDsFields {
        created: dates::wall_time(created).to_string(),
        dsi_library: metadata.dsi_authors.is_some(),
    };
    let mut description = Description::new(&Fields {
        width: metadata.width,
        height: metadata.height,
        frame_count: metadata.frame_count,
        fps: metadata.speed.fps(),
        bgm_fps: metadata.bgm_speed.fps(),
        seconds: metadata.seconds(),
        r#loop: metadata.looping,
        locked: metadata.locked,
        layers_visible: &metadata.layers_visible,
        thumbnail_frame: metadata.thumbnail_frame,
        filename: &metadata.authors.current.filename,
        modified: dates::wall_time(metadata.modified).to_string(),
        signature: signature.name(),
        authors: AuthorsFields::new(&metadata.authors, metadata.dsi_authors.as_ref()),
        tracks: metadata.tracks.iter().map(track).collect(),
        three_ds: metadata.created.map(three_ds),
    });
    description.line("Picture", picture_line(metadata));
    description.line("Sound", sound_line(note));
    add_authors(&mut description, &metadata.authors, metadata.modified);
    if let Some(created) = metadata.created {
        description.line("Started", dates::wall_time(created).strftime("%Y-%m-%d %H:%M:%S"));
    }
    for (who, author) in metadata
        .dsi_authors
        .iter()
        .flat_map(|all| [("current", &all.current), ("parent", &all.parent), ("root", &all.root)])
    {
        let filename = Some(&author.filename).filter(|name| !name.is_empty());
        let filename = filename.map(|name| format!(", as {name}")).unwrap_or_default();
        description.line("DSi Library", format_args!("{who} ID {}{filename}", author.id));
    }
    description.line("Thumbnail", format_args!("frame {}", metadata.thumbnail_frame));
    description.line("Locked", if metadata.locked { "yes" } else { "no" });
    description.line("Signature", signature.name());
    description
}

pub(in crate::formats) fn add_authors(description: &mut Description, authors: &Authors, saved: Timestamp) {
    description.line("Saved", dates::wall_time(saved).strftime("%Y-%m-%d %H:%M:%S"));
    description.line("Author", author_line(&authors.current));
    description.line("Parent", author_line(&authors.parent));
    description.line("Root", author_line(&authors.root));
}

fn author_line(author: &Author) -> String {
    let region = author.region.map(|region| format!(", {}", region.name())).unwrap_or_default();
    format!("{} (ID {}{region}), as {}", author.display_name(), author.id, author.filename)
}

fn picture_line(metadata: &Metadata) -> String {
    let hidden = metadata.layers_visible.iter().zip(1..).filter(|(visible, _)| !**visible);
    format!(
        "{}x{}, {} at {} fps, {:.2} s, {}{}",
        metadata.width,
        metadata.height,
        counted(metadata.frame_count, "frame"),
        metadata.speed.fps(),
        metadata.seconds(),
        if metadata.looping { "loops" } else { "plays once" },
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
