//! Files exchanged in a ROM without unpacking it, which takes seconds for a large one.

use std::io::Write;

use parapara_core::{Error, Result};
use parapara_nitro::archive::{Original, Piece, Rom, RomContent};

use crate::formats::archive::{contents_with, pieces_at};
use crate::model::{Input, Member};
use crate::storage::Blob;

/// Gives `false`, and writes nothing, if code changes or the ROM is damaged. Packing knows how to deal with those.
pub(super) fn replace(
    input: &Input,
    changes: &[(Member, Blob)],
    out: &mut dyn Write,
    warn: &dyn Fn(&Error),
) -> Result<bool> {
    let (rom, image) = (Rom::parse(&input.blob)?, &input.blob);
    let is_code = |id: usize| rom.overlays.iter().flatten().any(|overlay| overlay.file as usize == id);
    if rom.faults.is_damaged() || changes.iter().any(|(member, _)| member.number.is_none_or(is_code)) {
        return Ok(false);
    }
    let (layout, extents): (_, Vec<_>) =
        (rom.layout(image)?, rom.parts.iter().map(|(_, extent)| extent.clone()).collect());
    let (code, files) = (contents_with(image, &extents, &[])?, contents_with(image, &rom.files, changes)?);
    let parts: Vec<(_, Piece<'_>)> = rom.parts.iter().map(|(part, _)| *part).zip(pieces_at(&code, &extents)).collect();
    let content = RomContent {
        header: &rom.header,
        parts: &parts,
        files: &pieces_at(&files, &rom.files),
        names: &rom.names,
        overlays: &rom.overlays,
    };
    let gaps = &image.gather(layout.gaps().iter().cloned(), "gap")?;
    Rom::write_checked(content, Some(Original { layout: &layout, gaps }), false, out)?.inspect(warn);
    let is_edited =
        |(member, new): &(Member, Blob)| !member.blob.as_ref().is_ok_and(|old| old.has_same_bytes(new) == Ok(true));
    if Rom::has_hashes(&rom.header) && changes.iter().any(is_edited) {
        warn(&super::stale_hashes());
    }
    Ok(true)
}
