//! The keys that the manifests of all archives share.

use std::ops::Range;

use parapara_core::{Error, Result, Within};
use parapara_nitro::archive::{Folder, Item, Layout, NameTable, Original};
use serde::{Deserialize, Serialize};

use crate::model::{Compression, MemberFile, Packing, STORED_FOLDER, Unpacking};
use crate::storage::Blob;

/// The manifest's entry for a member, or for a part of a ROM.
#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct MemberEntry {
    pub file: String,
    /// The offsets at which the member started and ended in the original archive.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub at: Option<[u64; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compression: Option<Compression>,
    /// The member's flags, in a PAK archive.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub flags: Option<u32>,
    /// The hash of the stored bytes, for a member that `pack` treats differently once it has been edited.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sha256: Option<String>,
    /// Whether the member could not be unpacked. Its file is then missing, which does not mean that the user removed
    /// it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unreadable: bool,
}

impl MemberEntry {
    pub fn was(&self) -> Option<Range<u64>> {
        self.at.map(|[start, end]| start..end)
    }

    /// Whether `stored` differs from what was unpacked. Without a hash to compare, the answer is yes.
    pub fn is_edited(&self, stored: &Blob) -> Result<bool> {
        Ok(self.sha256 != Some(stored.sha256()?))
    }

    /// The bytes to store.
    pub fn load(&self, folder: &Packing<'_>) -> Result<Blob> {
        if self.unreadable && !folder.files().exists(&folder.path(&self.file)?) {
            folder.warn(&Error::malformed(format!("{} could not be unpacked, and is packed without data", self.file)));
            return Ok(Vec::new().into());
        }
        folder.member(&MemberFile { file: self.file.clone(), compression: self.compression.clone() })
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FolderEntry {
    first_file: usize,
    items: Vec<ItemEntry>,
}

#[derive(Serialize, Deserialize)]
#[serde(untagged, expecting = "a file's name, or a folder's name and index")]
enum ItemEntry {
    File(String),
    Folder(String, usize),
}

pub(super) fn folder_entries(names: &NameTable) -> Vec<FolderEntry> {
    let item = |Item { name, folder }: &Item| match *folder {
        Some(index) => ItemEntry::Folder(escaped(name), index),
        None => ItemEntry::File(escaped(name)),
    };
    let entry =
        |folder: &Folder| FolderEntry { first_file: folder.first_file, items: folder.items.iter().map(item).collect() };
    if *names == NameTable::default() { Vec::new() } else { names.folders().iter().map(entry).collect() }
}

pub(super) fn name_table(folders: &[FolderEntry], count: usize) -> Result<NameTable> {
    let item = |entry: &ItemEntry| match entry {
        ItemEntry::File(name) => Ok(Item { name: unescaped(name)?, folder: None }),
        ItemEntry::Folder(name, index) => Ok(Item { name: unescaped(name)?, folder: Some(*index) }),
    };
    let folder = |entry: &FolderEntry| {
        Ok(Folder { first_file: entry.first_file, items: entry.items.iter().map(item).collect::<Result<_>>()? })
    };
    folders.iter().map(folder).collect::<Result<_>>().and_then(|all| NameTable::new(all, count)).within("folders")
}

/// `name` as text, with `%NN` for each byte that is not UTF-8. The valid parts go through `valid`.
pub(super) fn readable(name: &[u8], valid: impl Fn(&str) -> String) -> String {
    let bytes = |bytes: &[u8]| bytes.iter().map(|byte| format!("%{byte:02X}")).collect::<String>();
    name.utf8_chunks().map(|chunk| valid(chunk.valid()) + &bytes(chunk.invalid())).collect()
}

fn escaped(name: &[u8]) -> String {
    readable(name, |text| text.replace('%', "%25"))
}

fn unescaped(name: &str) -> Result<Vec<u8>> {
    let mut parts = name.split('%');
    let mut bytes = Vec::from(parts.next().unwrap_or_default());
    for part in parts {
        let wrong = || Error::malformed(format!("in {name:?}, % needs two hexadecimal digits; write %25 for itself"));
        let (digits, rest) = part.split_at_checked(2).ok_or_else(wrong)?;
        bytes.push(u8::from_str_radix(digits, 16).map_err(|_| wrong())?);
        bytes.extend(rest.as_bytes());
    }
    Ok(bytes)
}

/// The file that keeps the bytes between members. No kept stream can have this name, because theirs end in `.bin`.
fn gaps_file() -> String {
    format!("{STORED_FOLDER}/gaps")
}

/// Saves the bytes in the gaps of `archive`, and gives `layout` as the value for the manifest.
pub(super) fn keep_layout(layout: Layout, archive: &Blob, folder: &Unpacking<'_>) -> Result<Option<Layout>> {
    if !layout.gaps().is_empty() {
        folder.copy(gaps_file(), &archive.gather(layout.gaps().iter().cloned(), "gap")?)?;
    }
    Ok(Some(layout))
}

/// The layout of the original archive, with the bytes of its gaps.
pub(super) struct OriginalLayout {
    layout: Layout,
    gaps: Blob,
}

impl OriginalLayout {
    pub fn load(layout: Layout, folder: &Packing<'_>) -> Result<Self> {
        let gaps = if layout.gaps().is_empty() { Vec::new().into() } else { folder.blob(&gaps_file())? };
        Ok(Self { layout, gaps })
    }

    pub fn original(&self) -> Original<'_> {
        Original { layout: &self.layout, gaps: &self.gaps }
    }
}
