//! The formats that FFmpeg makes from one of ours.

use std::fs::File;
use std::io;

use parapara_core::Result;

use super::{Delivery, Target};
use crate::ffmpeg;
use crate::output::{Existing, Policy, Sink, Sources, Unfinished, write_file};

/// Delivers `target`. `write` writes it, or for MKV and WebM an MP4, and for MP3 a WAV.
///
/// Tags and chapters reach FFmpeg inside that file, so no text of a user's is ever among its arguments.
pub(super) fn deliver(
    target: Target,
    delivery: &Delivery<'_>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<()> {
    let (source, options) = match target {
        Target::Mkv => ("mp4", [ffmpeg::SAME_CODECS, ffmpeg::TAGS_OF_MP4].join(" ")),
        Target::Webm => ("mp4", [ffmpeg::WEB_CODECS, ffmpeg::TAGS_OF_MP4].join(" ")),
        Target::Mp3 => ("wav", ffmpeg::MP3_CODEC.into()),
        _ => return delivery.seekable_file(target.extension(), write),
    };
    delivery.file(target.extension(), |out| {
        let scratch = Unfinished::private_folder()?;
        let [from, to] = [source, target.extension()].map(|ending| scratch.path().join("media").with_extension(ending));
        write_file(&from, Policy { existing: Existing::Refuse, sources: &Sources::default() }, None, write)?;
        ffmpeg::recode(&from, &to, &options)?;
        Ok(io::copy(&mut File::open(to)?, out).map(drop)?)
    })
}
