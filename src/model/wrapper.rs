//! Compressed inputs. They are decompressed when opened, so every operation works on their content.

use parapara_core::{Error, Result, limits};
use parapara_nitro::compression::detection::{self, Detected};
use parapara_nitro::compression::{self, Codec, renewal};

use crate::model::extension_by_magic;
use crate::storage::Blob;

/// The compression around an input: the codec, and the stream as it is stored.
#[derive(Debug, Clone)]
pub(crate) struct Wrapper {
    pub codec: Codec,
    /// With the tag and any padding.
    pub stored: Blob,
    /// The game's own bytes before the stream; nearly always none.
    pub tag: Vec<u8>,
    /// See [`Detected::is_plain`].
    pub is_plain: bool,
}

impl Wrapper {
    /// Decodes `stored` with `codec`, or else with whichever codec decodes it. Gives the wrapper and the content; `None`
    /// if no codec was given and none fits.
    pub fn open(stored: &Blob, codec: Option<Codec>) -> Result<Option<(Self, Blob)>> {
        let Some(codec) = codec else {
            return Self::open_if(stored, detection::may_hold_stream(stored), detection::find);
        };
        let bytes = stored.bytes(limits::STREAM_BYTES)?;
        // A backwards stream that is padded with zeros would pass for data that is not compressed.
        if let Some(found) =
            detection::find_backwards(&bytes).filter(|_| codec == Codec::Blz && bytes.ends_with(&[0; 4]))
        {
            return Ok(Some(Self::of(found, stored)));
        }
        let plain =
            codec.decompress(&bytes).map(|content| Detected { codec, content, tag: Vec::new(), is_plain: true });
        let found = plain.or_else(|error| detection::find(&bytes).filter(|found| found.codec == codec).ok_or(error))?;
        Ok(Some(Self::of(found, stored)))
    }

    /// As [`Wrapper::open`], for a file that has a known magic number and may be a backwards stream all the same.
    pub fn open_backwards(stored: &Blob) -> Result<Option<(Self, Blob)>> {
        Self::open_if(stored, detection::may_be_backwards(stored, &stored.head(16)?), detection::find_backwards)
    }

    fn open_if(stored: &Blob, is_likely: bool, find: fn(&[u8]) -> Option<Detected>) -> Result<Option<(Self, Blob)>> {
        if !is_likely || stored.size() > limits::STREAM_BYTES.most {
            return Ok(None);
        }
        Ok(find(&stored.bytes(limits::STREAM_BYTES)?).map(|found| Self::of(found, stored)))
    }

    fn of(Detected { codec, content, tag, is_plain }: Detected, stored: &Blob) -> (Self, Blob) {
        (Self { codec, stored: stored.clone(), tag, is_plain }, content.into())
    }

    /// `content` in the same compression, behind the same tag.
    pub fn around(&self, content: &Blob) -> Result<Blob> {
        Self::recompress(content, self.codec, &self.tag, Some(&self.stored))
    }

    /// Gives `old` if that holds `content`, and otherwise a new stream with what lay around that one.
    pub fn recompress(content: &Blob, codec: Codec, tag: &[u8], old: Option<&Blob>) -> Result<Blob> {
        let content = content.bytes(limits::STREAM_BYTES)?;
        let old = old.and_then(|old| old.bytes(limits::STREAM_BYTES).ok());
        Ok(renewal::renew(&content, codec, tag, old.as_deref())?.into())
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
