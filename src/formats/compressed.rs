//! Compressed streams whose content is of no known format. Any other stream has the format of its content.

use parapara_core::wording::Operation;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::compression::Codec;
use serde::{Deserialize, Serialize};

use crate::model::{
    CheckOptions, Description, FormatEntry, Handler, Input, Kind, Packing, Unpacking, extension_by_magic,
};
use crate::storage::Sink;

pub(super) const LZ10: FormatEntry = entry("lz10", "LZ10 stream", &Opaque(Codec::Lz10));
pub(super) const LZ11: FormatEntry = entry("lz11", "LZ11 stream", &Opaque(Codec::Lz11));
pub(super) const LZ77: FormatEntry = entry("lz77", "prefixed LZ10 stream", &Opaque(Codec::Lz77));
pub(super) const RLE: FormatEntry = entry("rle", "run-length stream", &Opaque(Codec::Rle));
pub(super) const HUFF4: FormatEntry = entry("huff4", "4-bit Huffman stream", &Opaque(Codec::Huff4));
pub(super) const HUFF8: FormatEntry = entry("huff8", "8-bit Huffman stream", &Opaque(Codec::Huff8));
pub(super) const BLZ: FormatEntry = entry("blz", "backwards LZ stream", &Opaque(Codec::Blz));
pub(super) const LZSS: FormatEntry = entry("lzss", "Digimon LZSS stream", &Opaque(Codec::Lzss));
pub(super) const YAZ0: FormatEntry = entry("yaz0", "Yaz0 stream", &Opaque(Codec::Yaz0));

/// `name` is the codec's. A stream is recognised by decoding it, not through the table.
const fn entry(name: &'static str, title: &'static str, handler: &'static Opaque) -> FormatEntry {
    FormatEntry { name, title, extensions: &[], kind: Kind::Other, recognises: |_| false, handler }
}

struct Opaque(Codec);

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    content: String,
}

#[derive(Serialize)]
struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    unread: Option<&'static str>,
}

impl Handler for Opaque {
    fn codec(&self) -> Option<Codec> {
        Some(self.0)
    }

    fn describe(&self, input: &Input, _options: &CheckOptions) -> Result<Description> {
        let unread = input.unread_content().map(|content| content.name);
        let mut description = Description::new(&Fields { unread });
        let content = unread.map_or("of no known format".into(), |name| format!("a {name}, which is not read"));
        description.line_with_advice("Content", &content, phrase!("{} gives it", Operation::Decompress));
        Ok(description)
    }

    fn refusal(&self, input: &Input) -> Option<(&'static str, Error)> {
        input.unread_content().map(|content| (content.name, content.error()))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let content = format!("content.{}", extension_by_magic(&input.blob.head(4)?));
        folder.copy(&content, &input.blob)?;
        folder.manifest(input.format(), &Manifest { content })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        folder.blob(&folder.manifest::<Manifest>()?.content)?.copy_to(out)
    }
}
