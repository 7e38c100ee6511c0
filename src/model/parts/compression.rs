//! How a manifest records compression: the codec, and a copy of the original stream, because compressing the content
//! again may give different bytes.

use parapara_core::{Error, Result, Within};
use parapara_nitro::compression::Codec;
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
    /// The game's own bytes before the stream, in hexadecimal.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub(super) tag: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) stored: Option<String>,
}

impl Unpacking<'_> {
    /// Keeps the stream from which the file `name` was decoded.
    pub fn keep_stream(&self, name: &str, wrapper: &Wrapper) -> Result<Compression> {
        // Folder names get a `_`, or the stream of a file `a` would have the same path as a folder `a.bin`.
        let stored = format!("{STORED_FOLDER}/{}.bin", name.replace('/', "_/"));
        self.copy(&stored, &wrapper.stored)?;
        let tag = base16ct::lower::encode_string(&wrapper.tag);
        Ok(Compression { codec: wrapper.codec.name().into(), tag, stored: Some(stored) })
    }
}

impl Packing<'_> {
    /// Compresses `content`. If the original stream was kept and still decodes to `content`, that stream is used.
    pub fn compress(&self, content: &Blob, compression: &Compression) -> Result<Blob> {
        let codec: Codec = self.in_manifest(compression.codec.parse().within("compression"))?;
        // A deleted stream is no error: the content is compressed anew, and only the exact original bytes are lost.
        let kept =
            compression.stored.as_ref().filter(|name| self.path(name).map_or(true, |path| self.files().exists(&path)));
        let not_hexadecimal = |_| Error::malformed("not pairs of hexadecimal digits").within("compression.tag");
        let tag = self.in_manifest(base16ct::mixed::decode_vec(&compression.tag).map_err(not_hexadecimal))?;
        Wrapper::recompress(content, codec, &tag, kept.map(|name| self.blob(name)).transpose()?.as_ref())
    }
}
