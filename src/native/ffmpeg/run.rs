//! Starts FFmpeg so that no file's name can mislead it.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};

use parapara_core::{Error, Result};

use crate::native::writing::Unfinished;

/// How much of FFmpeg's messages is shown. FFmpeg names the cause first, and a damaged file can make it go on for
/// megabytes.
const MESSAGE_BYTES: u64 = 600;

/// How much of a file's description is read. A video with many chapters has a long one.
const DESCRIPTION_BYTES: u64 = 1 << 20;

/// `path` with the prefix `file:`, so that FFmpeg never takes a name for an option or a protocol.
pub(super) fn file_url(path: &Path) -> OsString {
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
pub(super) struct Run {
    child: Child,
    pub output: ChildStdout,
    /// FFmpeg's standard error. It is a file, since a pipe that nobody reads would fill up and stall FFmpeg.
    messages: File,
    _alias: Option<Unfinished>,
}

impl Run {
    /// `before` are the options for reading the input.
    pub fn start(before: &[&str], path: &Path, options: &[&str]) -> Result<Self> {
        let missing = "parapara reads PNG, JPEG, BMP, GIF, WebP, WAV, FLAC, MP3 and Ogg Vorbis itself; video and other \
                       formats need FFmpeg, which was not found: install it so that `ffmpeg` is on the PATH";
        Self::start_to(before, path, options, "pipe:1".as_ref(), missing)
    }

    /// What FFmpeg says of a file's streams.
    pub fn describe(path: &Path) -> Result<String> {
        // With no format for its output, it stops after it has described the input.
        Ok(Self::start(&["-hide_banner", "-v", "info"], path, &[])?.messages(DESCRIPTION_BYTES)?.1)
    }

    /// Starts FFmpeg on `path`. `options` must hold no text from the user. `missing` is the error message if FFmpeg is
    /// not installed.
    pub fn start_to(before: &[&str], path: &Path, options: &[&str], output: &OsStr, missing: &str) -> Result<Self> {
        let messages = tempfile::tempfile()?;
        let mut command = Command::new("ffmpeg");
        let alias = Alias::of(path)?;
        let path = alias.as_ref().map_or(path, |alias| &alias.name);
        if let Some(alias) = &alias {
            // FFmpeg runs in the alias's folder, because the path of that folder may look like a pattern too.
            command.current_dir(alias.folder.path());
        }
        // Only the `file` protocol is allowed, so that a playlist cannot lead FFmpeg to the network.
        command
            .args(["-nostdin", "-v", "error", "-protocol_whitelist", "file"])
            .args(before)
            .arg("-i")
            .arg(file_url(path));
        command.args(options).arg(output);
        let started = command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(messages.try_clone()?).spawn();
        let mut child = started.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Error::unsupported(missing),
            _ => Error::from(error).within("cannot start FFmpeg"),
        })?;
        let output = child.stdout.take().ok_or_else(|| io::Error::other("FFmpeg has no output"))?;
        Ok(Self { child, output, messages, _alias: alias.map(|alias| alias.folder) })
    }

    /// Waits for FFmpeg to end, and gives its status and at most `size` bytes of its messages.
    fn messages(mut self, size: u64) -> Result<(ExitStatus, String)> {
        let status = self.child.wait()?;
        let mut said = Vec::new();
        self.messages.rewind()?;
        (&self.messages).take(size).read_to_end(&mut said)?;
        Ok((status, String::from_utf8_lossy(&said).into()))
    }

    /// Waits for FFmpeg to end, and gives its status and the start of its messages, in one line.
    pub fn wait(self) -> Result<(ExitStatus, String)> {
        let (status, said) = self.messages(MESSAGE_BYTES)?;
        Ok((status, said.lines().map(str::trim).collect::<Vec<_>>().join("; ")))
    }

    pub fn read_all(mut self, warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.output.read_to_end(&mut bytes)?;
        self.finish(warn).map(|()| bytes)
    }

    pub fn finish(self, warn: &dyn Fn(&Error)) -> Result<()> {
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
