//! Reads and writes what we have no codec for, through FFmpeg if it is installed.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::Arc;

use parapara_core::{Error, Result};
use parapara_media::import::Bitmap;

use super::disk::Disk;
use super::writing::Unfinished;
use crate::storage::{Destination, Existing, Ffmpeg, Policy, Recoding, Sources, Streams, Video, WriteFile};

/// How much of FFmpeg's messages is shown. FFmpeg names the cause first, and a damaged file can make it go on for
/// megabytes.
const MESSAGE_BYTES: u64 = 600;

pub(super) struct InstalledFfmpeg;

impl Ffmpeg for InstalledFfmpeg {
    /// Looks at the start of a file. This needs no `ffprobe`, which some installations lack.
    fn probe(&self, path: &Path) -> Result<Streams> {
        let options =
            ["-map", "0:V:0?", "-map", "0:a:0?", "-frames:v", "2", "-af", "atrim=duration=1", "-f", "framecrc"];
        // Damage is reported when the streams are read in full.
        let listing = Run::start(path, &options)?.read_all(&|_| {})?;
        Ok(streams_in(&String::from_utf8_lossy(&listing)))
    }

    fn read_video(
        &self,
        path: &Path,
        fps: f64,
        [width, height]: [usize; 2],
        warn: &dyn Fn(&Error),
        take: &mut dyn FnMut(&Bitmap) -> Result<()>,
    ) -> Result<()> {
        let filters = format!(
            "fps={fps}:start_time=0:eof_action=pass,scale={width}:{height}:flags=area+accurate_rnd+full_chroma_int"
        );
        let mut run = Run::start(path, &["-map", "0:V:0", "-vf", &filters, "-pix_fmt", "rgba", "-f", "rawvideo"])?;
        let mut frame = Bitmap { width, height, pixels: vec![[0; 4]; width * height] };
        loop {
            match run.output.read_exact(frame.pixels.as_flattened_mut()) {
                Ok(()) => take(&frame)?,
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return run.finish(warn),
                Err(error) => return Err(error.into()),
            }
        }
    }

    fn read_sound(&self, path: &Path, rate: u32, seconds: f64, warn: &dyn Fn(&Error)) -> Result<Vec<i16>> {
        let (seconds, filter) = (seconds.to_string(), format!("aresample={rate}:async=1:first_pts=0"));
        let options = ["-map", "0:a:0", "-t", &seconds, "-af", &filter, "-ac", "1", "-f", "s16le"];
        let bytes = Run::start(path, &options)?.read_all(warn)?;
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
        let (status, said) = Run::start_to(&from, options.as_flattened(), &url, missing)?.wait()?;
        if !status.success() {
            return Err(Error::unsupported(format!("FFmpeg could not write it ({status}): {said}")));
        }
        Ok(io::copy(&mut File::open(to)?, out).map(drop)?)
    }
}

/// Reads the header of FFmpeg's `framecrc` listing.
fn streams_in(listing: &str) -> Streams {
    let pair = |key: &str| {
        let (first, second) = listing.lines().find_map(|line| line.strip_prefix(key))?.split_once(['/', 'x'])?;
        let number = |text: &str| text.trim().parse::<u32>().ok().filter(|&number| number > 0).map(f64::from);
        number(first).zip(number(second))
    };
    let has_sound = listing.lines().any(|line| line.starts_with("#media_type") && line.ends_with("audio"));
    let is_still = !has_sound && listing.lines().filter(|line| line.starts_with("0,")).count() == 1;
    let pixel_aspect = pair("#sar 0:").map_or(1.0, |(across, down)| across / down);
    let video = pair("#dimensions 0:").zip(pair("#tb 0:")).map(|((width, height), (seconds, frames))| Video {
        width: width * pixel_aspect,
        height,
        fps: frames / seconds,
        is_still,
    });
    Streams { video, has_sound }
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

/// `path` with the prefix `file:`, so that FFmpeg never takes a name for an option or a protocol.
fn file_url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}

/// A temporary link with a plain name, for a file whose real name FFmpeg would take for a pattern, such as `a%d.tiff`.
/// FFmpeg's option that turns patterns off cannot be used, because it is refused for every other kind of input.
struct Alias {
    folder: Unfinished,
    name: PathBuf,
}

impl Alias {
    fn of(path: &Path) -> io::Result<Option<Self>> {
        let is_plain = |text: &OsStr| !text.as_encoded_bytes().iter().any(|byte| b"%*?[]{}".contains(byte));
        if is_plain(path.as_os_str()) {
            return Ok(None);
        }
        // Some formats are known only by their extension.
        let name = Path::new("input").with_extension(path.extension().filter(|own| is_plain(own)).unwrap_or_default());
        let (folder, file) = (Unfinished::private_folder()?, std::path::absolute(path)?);
        let alias = folder.path().join(&name);
        #[cfg(unix)]
        let linked = std::os::unix::fs::symlink(&file, &alias);
        #[cfg(not(unix))]
        let linked = std::fs::hard_link(&file, &alias);
        linked.or_else(|_| std::fs::copy(&file, &alias).map(drop))?;
        Ok(Some(Self { folder, name }))
    }
}

/// A running FFmpeg, which is ended when this is dropped.
struct Run {
    child: Child,
    output: ChildStdout,
    /// FFmpeg's standard error. It is a file, since a pipe that nobody reads would fill up and stall FFmpeg.
    messages: File,
    _alias: Option<Unfinished>,
}

impl Run {
    fn start(path: &Path, options: &[&str]) -> Result<Self> {
        let missing = "parapara reads PNG, JPEG, BMP, GIF, WebP, WAV, FLAC, MP3 and Ogg Vorbis itself; video and other \
                       formats need FFmpeg, which was not found: install it so that `ffmpeg` is on the PATH";
        Self::start_to(path, options, "pipe:1".as_ref(), missing)
    }

    /// Starts FFmpeg on `path`. `options` must hold no text from the user. `missing` is the error message if FFmpeg is
    /// not installed.
    fn start_to(path: &Path, options: &[&str], output: &OsStr, missing: &str) -> Result<Self> {
        let messages = tempfile::tempfile()?;
        let mut command = Command::new("ffmpeg");
        let alias = Alias::of(path)?;
        let path = alias.as_ref().map_or(path, |alias| &alias.name);
        if let Some(alias) = &alias {
            // FFmpeg runs in the alias's folder, because the path of that folder may look like a pattern too.
            command.current_dir(alias.folder.path());
        }
        // Only the `file` protocol is allowed, so that a playlist cannot lead FFmpeg to the network.
        command.args(["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i"]).arg(file_url(path));
        command.args(options).arg(output);
        let started = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(messages.try_clone()?).spawn();
        let mut child = started.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::unsupported(missing),
            _ => Error::from(error).within("cannot start FFmpeg"),
        })?;
        let output = child.stdout.take().ok_or_else(|| io::Error::other("FFmpeg has no output"))?;
        Ok(Self { child, output, messages, _alias: alias.map(|alias| alias.folder) })
    }

    /// Waits for FFmpeg to end, and gives its status and the start of its messages.
    fn wait(mut self) -> Result<(ExitStatus, String)> {
        let status = self.child.wait()?;
        let mut said = Vec::new();
        self.messages.rewind()?;
        (&self.messages).take(MESSAGE_BYTES).read_to_end(&mut said)?;
        Ok((status, String::from_utf8_lossy(&said).lines().map(str::trim).collect::<Vec<_>>().join("; ")))
    }

    fn read_all(mut self, warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.output.read_to_end(&mut bytes)?;
        self.finish(warn).map(|()| bytes)
    }

    fn finish(self, warn: &dyn Fn(&Error)) -> Result<()> {
        let (status, said) = self.wait()?;
        if !status.success() {
            return Err(Error::malformed(format!("FFmpeg could not read it ({status}): {said}")));
        }
        if !said.is_empty() {
            warn(&Error::malformed(format!("FFmpeg met damage, so parts may be missing: {said}")));
        }
        Ok(())
    }
}

impl Drop for Run {
    fn drop(&mut self) {
        // FFmpeg has usually ended already, so errors are ignored.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_gives_the_shown_size_and_the_rate() {
        let listing = "#tb 0: 1/25\n#media_type 0: video\n#dimensions 0: 720x576\n#sar 0: 2/1\n#media_type 1: audio\n";
        let video = Some(Video { width: 1440.0, height: 576.0, fps: 25.0, is_still: false });
        assert_eq!(streams_in(listing), Streams { video, has_sound: true });
        assert_eq!(streams_in("#tb 0: 1/8000\n#media_type 0: audio\n").video, None);
    }
}
