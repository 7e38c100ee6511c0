//! Compressing and decompressing single files.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, limits, phrase};
use parapara_nitro::compression::{self, Codec, Effort};

use crate::model::{Output, Workspace, Wrapper, Writer, extensions};

/// The choices of [`Workspace::compress`].
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// How hard the encoder searches for a short stream, and how it breaks ties between matches.
    pub effort: Effort,
    /// Whether zeros are added up to a multiple of 4 bytes, as some games do.
    pub pad: bool,
    /// How many bytes at the start of a backwards stream stay raw.
    pub raw_start: usize,
}

impl Workspace {
    /// Compresses a file or a member, and gives the path written: by default the input's name with the codec's name as
    /// a further extension.
    pub fn compress(&self, path: &Path, codec: Codec, output: &Output, options: &Options) -> Result<PathBuf> {
        extensions::refuse_everyday(self, output, "a compressed stream", |extension| {
            extensions::is_in_name(extension, path)
        })?;
        let writer = writer_for(self, path, output);
        let encode = || {
            let blob = self.open_blob(path)?;
            let data = blob.bytes(limits::STREAM_BYTES)?;
            match (codec, options.raw_start) {
                (_, 0) => codec.compress(&data, options.effort),
                (Codec::Blz, raw) => compression::blz_with_raw_start(&data, raw, options.effort),
                _ => Err(Error::request("only blz can leave its start raw")),
            }
        };
        let mut stream = encode().within(path.display())?;
        if options.pad {
            stream.resize(stream.len().next_multiple_of(4), 0);
        }
        writer.write(|| with_ending(path, codec.name()), |out| Ok(out.write_all(&stream)?))
    }

    /// Decompresses a file or a member, with `codec` or else whichever decodes all of it, and gives the path written.
    pub fn decompress(&self, path: &Path, codec: Option<Codec>, output: &Output) -> Result<PathBuf> {
        let writer = writer_for(self, path, output);
        let decode = || {
            let (stored, stated) = self.open_with_codec(path)?;
            let unknown = || {
                Error::malformed("not a compressed stream of any known kind")
                    .advising(phrase!("{} names one", Setting::Codec))
            };
            Wrapper::open(&stored, codec.or(stated))?
                .ok_or_else(|| Wrapper::explain_failure(&stored).unwrap_or_else(unknown))
        };
        let (wrapper, content) = decode().within(path.display())?;
        let default_name = || {
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let says_compressed = [wrapper.codec.name(), "lz", "l", "cmp", "szs"].contains(&ending.as_str());
            path.file_stem().filter(|_| says_compressed).map_or_else(|| with_ending(path, "out"), Into::into)
        };
        writer.write(default_name, |out| content.copy_to(out))
    }
}

/// A writer whose result may replace the file `path`, from which it is made.
fn writer_for<'a>(workspace: &'a Workspace, path: &Path, output: &'a Output) -> Writer<'a> {
    let writer = Writer::new(workspace, output, [path]);
    writer.sources.allow_new_version(path, None);
    writer
}

fn with_ending(path: &Path, ending: &str) -> std::ffi::OsString {
    let mut name = path.file_name().filter(|name| *name != "-").unwrap_or("stdin".as_ref()).to_owned();
    name.push(format!(".{ending}"));
    name
}
