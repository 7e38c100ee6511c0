//! Patches: the differences between two files, as xdelta (VCDIFF) or BPS. `docs/patches.md` says what is read and written.

mod addresses;
mod bps;
mod difference;
mod patched;
mod vcdiff_read;
mod vcdiff_write;

use std::fmt;
use std::io::Write;

use parapara_core::{Error, Result, limits};
use serde::Serialize;

use crate::storage::Blob;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum PatchFormat {
    Xdelta,
    Bps,
}

/// A file's size and CRC-32.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
pub(crate) struct Fingerprint {
    pub size: u64,
    pub crc32: u32,
}

/// The file that a patch is for, and the one that it gives. Other programs' xdelta patches do not say.
#[derive(Debug, Clone, Copy, Serialize)]
pub(crate) struct Ends {
    pub base: Fingerprint,
    pub result: Fingerprint,
}

impl PatchFormat {
    pub fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "xdelta" | "xdelta3" | "vcdiff" | "xd" => Some(Self::Xdelta),
            "bps" => Some(Self::Bps),
            _ => None,
        }
    }

    /// The format of the patch that starts with `head`.
    pub fn by_magic(head: &[u8]) -> Option<Self> {
        let magics = [(vcdiff_read::MAGIC, Self::Xdelta), (bps::MAGIC, Self::Bps)];
        magics.into_iter().find(|(magic, _)| head.starts_with(magic)).map(|(_, format)| format)
    }

    /// Writes the patch that turns `old` into `new`.
    pub fn write(self, old: &Blob, new: &Blob, out: &mut dyn Write) -> Result<()> {
        let (steps, base) = difference::between(old, new)?;
        match self {
            Self::Xdelta => vcdiff_write::write(&steps, Ends { base, result: Fingerprint::of(new)? }, new, out),
            Self::Bps => bps::write(&steps, Ends { base, result: Fingerprint::of(new)? }, new, out),
        }
    }
}

impl Fingerprint {
    fn of(file: &Blob) -> Result<Self> {
        Ok(Self { size: file.size(), crc32: file.crc32()? })
    }
}

impl fmt::Display for Fingerprint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} bytes with CRC-32 {:08X}", self.size, self.crc32)
    }
}

fn format_of(patch: &[u8]) -> Result<PatchFormat> {
    let others = [
        ("PATCH", "an IPS patch"),
        ("UPS1", "a UPS patch"),
        ("%XDZ", "a patch of xdelta 1"),
        ("BSDIFF", "a bsdiff patch"),
    ];
    let what =
        others.iter().find(|(magic, _)| patch.starts_with(magic.as_bytes())).map_or("no patch", |(_, what)| what);
    PatchFormat::by_magic(patch)
        .ok_or_else(|| Error::unsupported(format!("it is {what}; parapara applies xdelta and BPS")))
}

/// Checks as much of `patch` as can be without its base, and gives what it says of the two files.
pub(crate) fn inspect(patch: &Blob) -> Result<Option<Ends>> {
    let patch = patch.bytes(limits::PATCH_BYTES)?;
    match format_of(&patch)? {
        PatchFormat::Xdelta => vcdiff_read::Patch::parse(&patch).map(|patch| patch.ends),
        PatchFormat::Bps => bps::Patch::parse(&patch).map(|patch| Some(patch.ends)),
    }
}

/// Whether applying `patch` to the wrong file would go unnoticed.
pub(crate) fn is_unchecked(patch: &Blob) -> Result<bool> {
    let patch = patch.bytes(limits::PATCH_BYTES)?;
    Ok(format_of(&patch)? == PatchFormat::Xdelta && vcdiff_read::Patch::parse(&patch)?.is_unchecked())
}

/// What `patch` makes of `base`. All of it has been checked, but it is read from `base` only as it is needed.
pub(crate) fn apply(base: &Blob, patch: &Blob) -> Result<Blob> {
    let (ends, patch) = (inspect(patch)?, patch.bytes(limits::PATCH_BYTES)?);
    if let Some(ends) = ends {
        let found = Fingerprint::of(base)?;
        if found != ends.base {
            return Err(match found == ends.result {
                true => Error::request("the file has this patch already"),
                false => wrong_base().expected(ends.base, found),
            });
        }
    }
    let result = match format_of(&patch)? {
        PatchFormat::Xdelta => vcdiff_read::Patch::parse(&patch)?.apply(base)?,
        PatchFormat::Bps => bps::Patch::parse(&patch)?.apply(base)?,
    };
    let Some(ends) = ends else { return Ok(result) };
    match Fingerprint::of(&result)? {
        found if found == ends.result => Ok(result),
        found => Err(Error::malformed("the patch is damaged: its result is wrong").expected(ends.result, found)),
    }
}

fn wrong_base() -> Error {
    Error::request("the patch is for another file")
        .advising("it needs the very dump that it was made from: the same region and revision, unpatched, and trimmed or not alike")
}
