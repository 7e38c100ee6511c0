//! Compressed inputs. They are decompressed when opened, so every operation works on their content.

use parapara_core::{Error, Result, limits};
use parapara_nitro::compression::{self, Codec};

use crate::model::extension_by_magic;
use crate::storage::Blob;

/// The compression around an input: the codec, and the stream as it is stored.
#[derive(Debug, Clone)]
pub(crate) struct Wrapper {
    pub codec: Codec,
    pub stored: Blob,
}

impl Wrapper {
    /// Decodes `stored` with `codec`, or else with whichever codec decodes all of it. Gives the wrapper and the
    /// content; `None` if no codec was given and none fits.
    pub fn open(stored: &Blob, codec: Option<Codec>) -> Result<Option<(Self, Blob)>> {
        let worth_reading = || stored.size() <= limits::STREAM_BYTES.most && Codec::suggested_by(stored).is_some();
        let decoded = match codec {
            Some(codec) => Some((codec, codec.decompress(&stored.bytes(limits::STREAM_BYTES)?)?)),
            None if worth_reading() => compression::detect(&stored.bytes(limits::STREAM_BYTES)?),
            None => None,
        };
        Ok(decoded.map(|(codec, content)| (Self { codec, stored: stored.clone() }, content.into())))
    }

    /// Why a file that starts like a stream does not decode as one.
    pub fn explain_failure(stored: &Blob) -> Option<Error> {
        Self::explain_known_content(stored).or_else(|| {
            let codec = Codec::suggested_by(stored)?;
            let failure = Self::open(stored, Some(codec)).err()?;
            Some(failure.within(format_args!("of no known format, or a damaged {codec} stream")))
        })
    }

    /// Like [`Wrapper::explain_failure`], but only if the stream's first bytes decode to the magic number of a game's
    /// file. That leaves no doubt that it is a damaged stream.
    pub fn explain_known_content(stored: &Blob) -> Option<Error> {
        let (codec, start) = compression::peek(&stored.head(Blob::HEAD).ok()?)?;
        let extension = Some(extension_by_magic(&start)).filter(|&extension| extension != "bin")?;
        let failure = Self::open(stored, Some(codec)).err()?;
        Some(failure.within(format_args!("a damaged {} file, compressed as {codec}", extension.to_uppercase())))
    }
}
