//! The formats that FFmpeg makes from one of ours.

use parapara_core::Result;

use crate::model::{Delivery, Target};
use crate::storage::{Recoding, Sink};

/// Delivers a file in the format `target`. For MKV and WebM, `write` must write an MP4, and for MP3 a WAV, which FFmpeg
/// then recodes. For any other target, `write` writes the result itself.
pub(crate) fn deliver(
    target: Target,
    delivery: &Delivery<'_>,
    write: impl FnOnce(&mut dyn Sink) -> Result<()>,
) -> Result<()> {
    let recoding = match target {
        Target::Mkv => Recoding::Mp4AsMkv,
        Target::Webm => Recoding::Mp4AsWebm,
        Target::Mp3 => Recoding::WavAsMp3,
        _ => return delivery.seekable_file(target.extension(), write),
    };
    delivery.file(target.extension(), |out| delivery.workspace().host.ffmpeg()?.recode(recoding, Box::new(write), out))
}
