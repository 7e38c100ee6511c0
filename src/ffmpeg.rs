//! Reads and writes what we have no codec for, through FFmpeg if it is installed.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};

use parapara_core::{Error, Result, limits};
use parapara_media::import::Bitmap;

use crate::output::Unfinished;

/// FFmpeg names the cause first; a damaged file can make it go on for megabytes.
const MESSAGE_BYTES: u64 = 600;

/// What a file holds.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Streams {
    pub video: Option<Video>,
    pub has_sound: bool,
}

/// A video as it is shown: turned upright, and in square pixels.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Video {
    width: f64,
    height: f64,
    pub fps: f64,
    /// It is one picture, with no sound.
    pub is_still: bool,
}

/// Looks at the start of a file. This needs no `ffprobe`, which some installations lack.
pub(crate) fn probe(path: &Path) -> Result<Streams> {
    let mut run = Run::start(path, "-map 0:V:0? -map 0:a:0? -frames:v 2 -af atrim=duration=1 -f framecrc")?;
    let mut listing = Vec::new();
    run.output.read_to_end(&mut listing)?;
    // Damage is reported when the streams are read in full.
    run.finish(&|_| {})?;
    Ok(Streams::from_listing(&String::from_utf8_lossy(&listing)))
}

impl Streams {
    fn from_listing(listing: &str) -> Self {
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
        Self { video, has_sound }
    }
}

impl Video {
    /// Hands over `fps` frames for each second, one at a time. A large video is shrunk until it just covers `cover`.
    pub fn read(
        &self,
        path: &Path,
        fps: f64,
        cover: (usize, usize),
        warn: &dyn Fn(&Error),
        mut take: impl FnMut(&Bitmap) -> Result<()>,
    ) -> Result<()> {
        let scale = (cover.0 as f64 / self.width).max(cover.1 as f64 / self.height);
        let scale = scale.min(limits::VIDEO_SIDE.most as f64 / self.width.max(self.height)).min(1.0);
        let [width, height] = [self.width, self.height].map(|side| ((side * scale).round() as usize).max(1));
        let filters = format!(
            "fps={fps}:start_time=0:eof_action=pass,scale={width}:{height}:flags=area+accurate_rnd+full_chroma_int"
        );
        let mut run = Run::start(path, &format!("-map 0:V:0 -vf {filters} -pix_fmt rgba -f rawvideo"))?;
        let mut frame = Bitmap { width, height, pixels: vec![[0; 4]; width * height] };
        loop {
            match run.output.read_exact(frame.pixels.as_flattened_mut()) {
                Ok(()) => take(&frame)?,
                Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => return run.finish(warn),
                Err(error) => return Err(error.into()),
            }
        }
    }
}

/// At most `seconds` of the first sound stream in mono, with silence first if it starts after the picture.
pub(crate) fn read_sound(path: &Path, rate: u32, seconds: f64, warn: &dyn Fn(&Error)) -> Result<Vec<i16>> {
    let options = format!("-map 0:a:0 -t {seconds} -af aresample={rate}:async=1:first_pts=0 -ac 1 -f s16le");
    let mut run = Run::start(path, &options)?;
    let mut bytes = Vec::new();
    run.output.read_to_end(&mut bytes)?;
    run.finish(warn)?;
    Ok(bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair)).collect())
}

pub(crate) const SAME_CODECS: &str = "-c copy";
/// Lossless keeps edges sharp, and costs little where colours are flat. The time base is the MP4's, because the one
/// that FFmpeg guesses from the first frames would drop those of a faster note.
pub(crate) const WEB_CODECS: &str =
    "-c:v libvpx-vp9 -lossless 1 -cpu-used 4 -row-mt 1 -enc_time_base:v 1:12000 -c:a libopus -b:a 64k";
/// FFmpeg keeps the creation time only if it is asked to, and would make tags of the MP4's brands. Without `bitexact`
/// it writes random IDs, so a second run could not compare its result.
pub(crate) const TAGS_OF_MP4: &str =
    "-fflags +bitexact -map_metadata 0 -metadata major_brand= -metadata minor_version= -metadata compatible_brands=";
pub(crate) const MP3_CODEC: &str = "-c:a libmp3lame -q:a 2";

/// Writes the video or sound `from` again as the new file `to`, whose extension names its container.
pub(crate) fn recode(from: &Path, to: &Path, codecs: &str) -> Result<()> {
    let missing = "MKV, WebM and MP3 need FFmpeg, which was not found: install it so that `ffmpeg` is on the PATH, \
                   or choose MP4 or M4A";
    let (status, said) = Run::start_to(from, codecs, &file_url(&std::path::absolute(to)?), missing)?.wait()?;
    if status.success() {
        Ok(())
    } else {
        Err(Error::unsupported(format!("FFmpeg could not write it ({status}): {said}")))
    }
}

/// With the prefix, no name is an option or a protocol.
fn file_url(path: &Path) -> OsString {
    let mut url = OsString::from("file:");
    url.push(path);
    url
}

/// A plain name for a file whose own FFmpeg would take for a pattern, as it does `a%d.tiff`. The option that turns
/// patterns off is refused for every other kind of input, so it cannot be used.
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
    /// A file, since a second pipe that nobody reads would fill and stall it.
    messages: File,
    _alias: Option<Unfinished>,
}

impl Run {
    fn start(path: &Path, options: &str) -> Result<Self> {
        let missing = "parapara reads PNG, JPEG, BMP, GIF, WebP, WAV, FLAC, MP3 and Ogg Vorbis itself; video and other \
                       formats need FFmpeg, which was not found: install it so that `ffmpeg` is on the PATH";
        Self::start_to(path, options, "pipe:1".as_ref(), missing)
    }

    /// `options` are split at spaces, and hold no text of the user's. `missing` is said if there is no FFmpeg.
    fn start_to(path: &Path, options: &str, output: &OsStr, missing: &str) -> Result<Self> {
        let messages = tempfile::tempfile()?;
        let mut command = Command::new("ffmpeg");
        let alias = Alias::of(path)?;
        let path = alias.as_ref().map_or(path, |alias| &alias.name);
        if let Some(alias) = &alias {
            // The way to the folder may look like a pattern too.
            command.current_dir(alias.folder.path());
        }
        // With the list, no playlist leads to the network.
        command.args(["-nostdin", "-v", "error", "-protocol_whitelist", "file", "-i"]).arg(file_url(path));
        command.args(options.split(' ')).arg(output);
        let started = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(messages.try_clone()?).spawn();
        let mut child = started.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::unsupported(missing),
            _ => Error::from(error).within("cannot start FFmpeg"),
        })?;
        let output = child.stdout.take().ok_or_else(|| io::Error::other("FFmpeg has no output"))?;
        Ok(Self { child, output, messages, _alias: alias.map(|alias| alias.folder) })
    }

    /// Gives its messages too.
    fn wait(mut self) -> Result<(ExitStatus, String)> {
        let status = self.child.wait()?;
        let mut said = Vec::new();
        self.messages.rewind()?;
        (&self.messages).take(MESSAGE_BYTES).read_to_end(&mut said)?;
        Ok((status, String::from_utf8_lossy(&said).lines().map(str::trim).collect::<Vec<_>>().join("; ")))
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
        // It has mostly ended by itself.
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
        assert_eq!(Streams::from_listing(listing), Streams { video, has_sound: true });
        assert_eq!(Streams::from_listing("#tb 0: 1/8000\n#media_type 0: audio\n").video, None);
    }
}
