//! Compression, which every command sees through. These entries stand only for streams whose content is of no known format.

use parapara_core::phrase;
use parapara_core::wording::Operation;
use parapara_core::{Error, Result, limits};
use parapara_nitro::compression::{self, Codec};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::{Entry, Format, Handler, Kind};
use crate::Input;
use crate::input::Blob;
use crate::inspect::{CheckOptions, Description};
use crate::output::Sink;
use crate::unpacked::{Packing, Unpacking};

pub(super) const LZ10: Entry = entry("lz10", "LZ10 stream");
pub(super) const LZ11: Entry = entry("lz11", "LZ11 stream");
pub(super) const LZ77: Entry = entry("lz77", "prefixed LZ10 stream");
pub(super) const RLE: Entry = entry("rle", "run-length stream");
pub(super) const HUFF4: Entry = entry("huff4", "4-bit Huffman stream");
pub(super) const HUFF8: Entry = entry("huff8", "8-bit Huffman stream");
pub(super) const BLZ: Entry = entry("blz", "backwards LZ stream");
pub(super) const LZSS: Entry = entry("lzss", "Digimon LZSS stream");

/// `name` is the codec's. A stream is recognised by decoding it, not through the table.
const fn entry(name: &'static str, title: &'static str) -> Entry {
    Entry { name, title, extensions: &[], kind: Kind::Other, recognises: |_| false, handler: &Opaque }
}

/// The compression round an input.
#[derive(Debug, Clone)]
pub(crate) struct Wrapper {
    pub codec: Codec,
    pub stored: Blob,
}

impl Wrapper {
    /// Decodes `stored` with `codec`, or else with whichever decodes all of it. Gives its content too.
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

    /// The same, if its first bytes decode to the magic of a game's file, which leaves no doubt that it is damaged.
    pub fn explain_known_content(stored: &Blob) -> Option<Error> {
        let (codec, start) = compression::peek(&stored.head(Blob::HEAD).ok()?)?;
        let extension = Some(super::extension_by_magic(&start)).filter(|&extension| extension != "bin")?;
        let failure = Self::open(stored, Some(codec)).err()?;
        Some(failure.within(format_args!("a damaged {} file, compressed as {codec}", extension.to_uppercase())))
    }

    /// The format of a stream whose content has none.
    pub fn format(&self) -> Result<Format> {
        self.codec.name().parse()
    }
}

struct Opaque;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    content: String,
}

impl Handler for Opaque {
    fn describe(&self, _input: &Input, _options: &CheckOptions) -> Result<Description> {
        let mut description = Description::new(json!({}));
        description.line("Content", phrase!("of no known format; {} gives it", Operation::Decompress));
        Ok(description)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let content = format!("content.{}", super::extension_by_magic(&input.blob.head(4)?));
        folder.file(&content, |out| input.blob.copy_to(out))?;
        folder.manifest(input.format(), &Manifest { content })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        folder.blob(&folder.manifest::<Manifest>()?.content)?.copy_to(out)
    }
}
