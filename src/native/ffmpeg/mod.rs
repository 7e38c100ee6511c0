//! Reads and writes what we have no codec for, through FFmpeg if it is installed.

mod run;
mod streams;

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use parapara_core::{Error, Result};
use parapara_media::import::{Bitmap, ToneMap};

use super::disk::Disk;
use super::writing::Unfinished;
use crate::storage::{Destination, Existing, Ffmpeg, Policy, Recoding, Sources, Streams, WriteFile};
use run::{Run, file_url};
use streams::{colouring_in, has_index, streams_in};

pub(super) struct InstalledFfmpeg;

impl Ffmpeg for InstalledFfmpeg {
    /// Looks at the start of a file. This needs no `ffprobe`, which some installations lack.
    fn probe(&self, path: &Path) -> Result<Streams> {
        let options =
            ["-map", "0:V:0?", "-map", "0:a:0?", "-frames:v", "2", "-af", "atrim=duration=1", "-f", "framecrc"];
        // Damage is reported when the streams are read in full.
        let listing = Run::start(&[], path, &options)?.read_all(&|_| {})?;
        Ok(streams_in(&String::from_utf8_lossy(&listing)))
    }

    fn read_video(
        &self,
        path: &Path,
        fps: f64,
        [width, height]: [usize; 2],
        seconds: Range<f64>,
        warn: &dyn Fn(&Error),
        take: &mut dyn FnMut(&Bitmap) -> Result<()>,
    ) -> Result<()> {
        let (description, length) = (Run::describe(path)?, length_of(&seconds));
        let (colouring, mut before, mut start) = (colouring_in(&description), Vec::new(), seconds.start);
        // Seeking goes to a key frame before the start, and keeps the frames from there, one of which may last past the
        // start. In a file with no index it can land anywhere, so that is decoded from its beginning.
        let sought = format!("{start:.6}");
        if start > 0.0 && has_index(&description) {
            before.extend(["-noaccurate_seek", "-ss", &sought]);
            start = 0.0;
        }
        if let Some(decoder) = colouring.decoder_for_alpha {
            match Run::start(&["-c:v", decoder], path, &["-map", "0:V:0", "-frames:v", "1", "-f", "null"])?
                .read_all(&|_| {})
            {
                Ok(_) => before.extend(["-c:v", decoder]),
                Err(_) => {
                    warn(&Error::unsupported(format!("its transparency is lost, since this FFmpeg lacks {decoder}")))
                }
            }
        }
        // The mapping is ours, because FFmpeg's needs a library that many builds lack.
        let tone_map = colouring.transfer.map(ToneMap::new);
        let (matrix, format) = if tone_map.is_some() { (":in_color_matrix=bt2020", "rgba64le") } else { ("", "rgba") };
        let filters = format!(
            "setpts=PTS-{start:.6}/TB,fps={fps}:start_time=0:eof_action=pass,\
            scale={width}:{height}:flags=area+accurate_rnd+full_chroma_int{matrix}"
        );
        let options = ["-map", "0:V:0", "-t", &length, "-vf", &filters, "-pix_fmt", format, "-f", "rawvideo"];
        let mut run = Run::start(&before, path, &options)?;
        let mut frame = Bitmap { width, height, pixels: vec![[0; 4]; width * height] };
        let mut deep = vec![[[0; 2]; 4]; if tone_map.is_some() { width * height } else { 0 }];
        loop {
            let bytes = if tone_map.is_some() {
                deep.as_flattened_mut().as_flattened_mut()
            } else {
                frame.pixels.as_flattened_mut()
            };
            match run.output.read_exact(bytes) {
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return run.finish(warn),
                read => read?,
            }
            if let Some(tone_map) = &tone_map {
                frame
                    .pixels
                    .iter_mut()
                    .zip(&deep)
                    .for_each(|(pixel, deep)| *pixel = tone_map.map(deep.map(u16::from_le_bytes)));
            }
            take(&frame)?;
        }
    }

    fn read_sound(&self, path: &Path, rate: u32, seconds: Range<f64>, warn: &dyn Fn(&Error)) -> Result<Vec<i16>> {
        // Sound decodes so quickly that it needs no seeking.
        let filter = format!("aresample={rate}:async=1:first_pts=0,atrim=start={:.6},asetpts=N/SR/TB", seconds.start);
        let options = ["-map", "0:a:0", "-t", &length_of(&seconds), "-af", &filter, "-ac", "1", "-f", "s16le"];
        let bytes = Run::start(&[], path, &options)?.read_all(warn)?;
        Ok(bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect())
    }

    /// Tags and chapters reach FFmpeg inside the file, so no text of a user's is ever among its arguments.
    fn recode(&self, recoding: Recoding, write: WriteFile<'_>, out: &mut dyn Write) -> Result<()> {
        let (extensions, options) = match recoding {
            Recoding::Mp4AsMkv => (["mp4", "mkv"], [SAME_CODECS, TAGS_OF_MP4].concat()),
            Recoding::Mp4AsWebm => (["mp4", "webm"], [WEB_CODECS, TAGS_OF_MP4].concat()),
            Recoding::WavAsMp3 => (["wav", "mp3"], MP3_CODEC.to_vec()),
        };
        let scratch = Unfinished::private_folder()?;
        let [from, to] = extensions.map(|extension| scratch.path().join("media").with_extension(extension));
        let sources = &Sources::new(&(Arc::new(Disk) as _));
        Disk.file(&from, Policy { existing: Existing::Refuse, sources }, None, write)?;
        let missing = "MKV, WebM and MP3 need FFmpeg, which was not found: install it so that `ffmpeg` is on the PATH, \
            or choose MP4 or M4A";
        let url = file_url(&std::path::absolute(&to)?);
        let (status, said) = Run::start_to(&[], &from, options.as_flattened(), &url, missing)?.wait()?;
        if !status.success() {
            return Err(Error::unsupported(format!("FFmpeg could not write it ({status}): {said}")));
        }
        Ok(io::copy(&mut File::open(to)?, out).map(drop)?)
    }
}

/// The length of `seconds` as FFmpeg's `-t` takes it.
fn length_of(seconds: &Range<f64>) -> String {
    /// Longer than any video, and still within FFmpeg's range.
    const ENDLESS: f64 = 1e9;
    format!("{:.6}", (seconds.end - seconds.start).min(ENDLESS))
}

/// Pairs of an option and its value.
type Options = &'static [[&'static str; 2]];

const SAME_CODECS: Options = &[["-c", "copy"]];
/// Lossless VP9 keeps edges sharp, and costs little where colours are flat. The time base is set to the MP4's, because
/// FFmpeg would guess it from the first frames, and then drop frames of a faster note later in a joined video.
const WEB_CODECS: Options = &[
    ["-c:v", "libvpx-vp9"],
    ["-lossless", "1"],
    ["-cpu-used", "4"],
    ["-row-mt", "1"],
    ["-enc_time_base:v", "1:12000"],
    ["-c:a", "libopus"],
    ["-b:a", "64k"],
];
/// FFmpeg copies the creation time only if it is asked to, and would turn the MP4's brands into tags. Without
/// `bitexact` it writes random IDs, so a second run could not compare its result with the first.
const TAGS_OF_MP4: Options = &[
    ["-fflags", "+bitexact"],
    ["-map_metadata", "0"],
    ["-metadata", "major_brand="],
    ["-metadata", "minor_version="],
    ["-metadata", "compatible_brands="],
];
const MP3_CODEC: Options = &[["-c:a", "libmp3lame"], ["-q:a", "2"]];
