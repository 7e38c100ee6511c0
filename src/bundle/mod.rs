//! Zip, tar and 7z archives, which are only read. They are called bundles here, because an archive is a game's.
//!
//! A member's content is decompressed when it is first read, and then held in memory for as long as its blob lives.

mod codec;
mod index;
mod names;
mod recent;
mod seven_zip;
mod stream;
mod tape;
mod zip;

use parapara_core::Result;

use crate::storage::Blob;
pub(crate) use index::{Index, Item};
pub(crate) use recent::RecentIndexes;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Layout {
    Zip,
    Tar,
    SevenZip,
}

impl Layout {
    /// Whether `blob`, which starts with `head`, has this layout.
    pub fn recognises(self, head: &[u8], blob: &Blob) -> bool {
        match self {
            Self::Zip => zip::recognises(head),
            Self::Tar => tape::recognises(head, blob),
            Self::SevenZip => head.starts_with(seven_zip::MAGIC),
        }
    }

    /// Lists the members. For a compressed tar, this reads all of it.
    pub fn index(self, blob: &Blob) -> Result<Index> {
        match self {
            Self::Zip => zip::index(blob),
            Self::Tar => tape::index(blob),
            Self::SevenZip => seven_zip::index(blob),
        }
    }

    /// The name of the compression around the whole archive, if there is any.
    pub fn compression(self, blob: &Blob) -> Option<&'static str> {
        tape::compression(blob).filter(|_| self == Self::Tar).map(codec::Codec::name)
    }

    /// For a compressed tar, which has no index, its members as one pass finds them. Reading a member after the next
    /// has been taken may cost another pass.
    pub fn single_pass(self, blob: &Blob) -> Option<impl Iterator<Item = Item> + Send + use<>> {
        self.compression(blob).map(|_| tape::items(blob))
    }
}
