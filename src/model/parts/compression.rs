//! How a manifest records compression: the codec, and a copy of the original stream, because compressing the content
//! again may give different bytes.

use parapara_core::{Result, Within, limits};
use parapara_nitro::compression::{Codec, Effort};
use serde::{Deserialize, Serialize};

use super::{Packing, Unpacking};
use crate::model::Wrapper;
use crate::storage::Blob;

/// The subfolder of an unpacked folder that keeps the original streams, each named after the file that it decodes to.
pub(crate) const STORED_FOLDER: &str = "parapara.stored";

#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Compression {
    pub(super) codec: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) stored: Option<String>,
}

impl Unpacking<'_> {
    /// Keeps the stream from which the file `name` was decoded.
    pub fn keep_stream(&self, name: &str, wrapper: &Wrapper) -> Result<Compression> {
        // Folder names get a `_`, or the stream of a file `a` would have the same path as a folder `a.bin`.
        let stored = format!("{STORED_FOLDER}/{}.bin", name.replace('/', "_/"));
        self.copy(&stored, &wrapper.stored)?;
        Ok(Compression { codec: wrapper.codec.name().into(), stored: Some(stored) })
    }
}

impl Packing<'_> {
    /// Compresses `content`. If the original stream was kept and still decodes to `content`, that stream is used.
    pub fn compress(&self, content: &Blob, compression: &Compression) -> Result<Blob> {
        let codec: Codec = self.in_manifest(compression.codec.parse().within("compression"))?;
        // A deleted stream is no error: the content is compressed anew, and only the exact original bytes are lost.
        let kept =
            compression.stored.as_ref().filter(|name| self.path(name).map_or(true, |path| self.files().exists(&path)));
        recompress(content, codec, kept.map(|name| self.blob(name)).transpose()?)
    }
}

/// Gives `old` if that stream decodes to `content`, and otherwise compresses `content` anew.
pub(crate) fn recompress(content: &Blob, codec: Codec, old: Option<Blob>) -> Result<Blob> {
    let content = content.bytes(limits::STREAM_BYTES)?;
    let holds_the_same = |old: &Blob| {
        old.bytes(limits::STREAM_BYTES).and_then(|stream| codec.decompress(&stream)).is_ok_and(|held| held == *content)
    };
    old.filter(holds_the_same).map_or_else(|| codec.compress(&content, Effort::default()).map(Blob::from), Ok)
}
