//! Unpacking a ROM into a folder with a manifest, and packing it again.

use std::collections::{BTreeMap, HashMap, HashSet};

use flate2::CrcWriter;
use parapara_core::{Error, ErrorKind, Result, Within, limits};
use parapara_nitro::archive::{Extent, Layout, Overlay, Piece, Rom, RomContent, RomPart, fit_arm9};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::SYSTEM;
use crate::formats::archive::changes::{MemberList, Naming};
use crate::formats::archive::manifest::{self, FolderEntry, MemberEntry, OriginalLayout};
use crate::formats::archive::paths::slice;
use crate::formats::archive::{pieces, unpack_members};
use crate::model::{Input, Packing, Unpacking};
use crate::storage::{Blob, Sink};
use crate::text::alternatives;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    header: MemberEntry,
    parts: BTreeMap<String, MemberEntry>,
    overlays9: Vec<Overlay>,
    overlays7: Vec<Overlay>,
    members: Vec<MemberEntry>,
    folders: Vec<FolderEntry>,
    layout: Option<Layout>,
    /// Of a whole ROM that has a DSi's hashes. It shows whether packing leaves those stale.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    crc32: Option<u32>,
}

pub(super) fn unpack(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let (rom, image) = (Rom::parse(&input.blob)?, &input.blob);
    let parts = rom.parts.iter().map(|(_, extent)| extent);
    let extents: Vec<Extent> =
        [&Ok(0..rom.header.len() as u64)].into_iter().chain(parts).chain(&rom.files).cloned().collect();
    let mut listed = unpack_members(input, input.members()?, &extents, &rom.faults, folder)?;

    // The ARM9 code and the overlays get hashes. `pack` updates the sizes in the ROM's tables only for code that was
    // edited, and otherwise leaves them as they are, even if they are wrong.
    let first_file = 1 + rom.parts.len();
    let overlays = rom.overlays.iter().flatten().map(|overlay| first_file.saturating_add(overlay.file as usize));
    let arm9 = rom.parts.iter().position(|(part, _)| *part == RomPart::Arm9).map(|index| 1 + index);
    for index in overlays.chain(arm9).filter(|&index| index < extents.len()).collect::<HashSet<_>>() {
        listed[index].sha256 = Some(slice(image, &extents[index]).unwrap_or_else(|_| Vec::new().into()).sha256()?);
    }

    let members = listed.split_off(first_file);
    let header = MemberEntry { at: None, ..listed.remove(0) };
    let parts = rom.parts.iter().map(|(part, _)| part.name().into()).zip(listed).collect();
    let [overlays9, overlays7] = rom.overlays.clone();
    let folders = manifest::folder_entries(&rom.names);
    let layout = manifest::keep_layout(rom.layout(image)?, image, folder)?;
    let crc32 = Rom::has_hashes(&rom.header).then(|| image.crc32()).transpose()?;
    folder.manifest(input.format(), &Manifest { header, parts, overlays9, overlays7, members, folders, layout, crc32 })
}

pub(super) fn pack(folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
    let Manifest { header, parts, overlays9, overlays7, members, folders, layout, crc32 } = folder.manifest()?;
    let header = header.load(folder)?.bytes(limits::TABLE_BYTES)?.into_owned();
    let original_layout = layout.map(|layout| OriginalLayout::load(layout, folder)).transpose()?;
    let parts = load_parts(parts, &header, folder)?;

    let mut overlays = [overlays9, overlays7];
    let code: HashSet<usize> = overlays.iter().flatten().map(|overlay| overlay.file as usize).collect();
    let old_files: Vec<_> = members.iter().map(|member| member.file.clone()).collect();
    let names = folder.in_manifest(manifest::name_table(&folders, members.len()))?;
    let MemberList { names, members } = MemberList::of(folder, names, members, Naming::Required(SYSTEM))?;
    let load = |(old, member): &(Option<usize>, MemberEntry)| match old {
        Some(id) if code.contains(id) => load_code(member, folder),
        _ => member.load(folder),
    };
    let contents: Vec<Blob> = members.par_iter().map(load).collect::<Result<_>>()?;

    let ids: HashMap<_, _> = members.iter().enumerate().filter_map(|(id, (old, _))| Some(((*old)?, id))).collect();
    for overlay in overlays.iter_mut().flatten() {
        let Some(file) = old_files.get(overlay.file as usize) else { continue };
        let id = *ids.get(&(overlay.file as usize)).ok_or_else(|| {
            let error = Error::request(format!("overlay {} needs {file}, which is missing", overlay.id));
            error.advising("to remove an overlay, take it out of the manifest's table too")
        })?;
        overlay.file = id as u32;
        if members[id].1.is_edited(&contents[id])? {
            overlay.fit(&contents[id].bytes(limits::STREAM_BYTES)?).within(file)?;
        }
    }

    let arm9 = parts.iter().find(|(part, ..)| *part == RomPart::Arm9);
    let is_code_edited = arm9.map_or(Ok(false), |(_, listed, content)| listed.is_edited(content))?;
    let parts: Vec<_> =
        parts.iter().map(|(part, listed, content)| (*part, Piece { content, was: listed.was() })).collect();
    let files = pieces(&members, &contents);
    let content = RomContent { header: &header, parts: &parts, files: &files, names: &names, overlays: &overlays };
    let (original, mut out) = (original_layout.as_ref().map(OriginalLayout::original), CrcWriter::new(out));
    Rom::write_checked(content, original, is_code_edited, &mut out)?.inspect(|warning| folder.warn(warning));
    // A manifest with no CRC shows only those edits that change a size or the code.
    let is_resized =
        |piece: &Piece<'_>| piece.was.as_ref().is_none_or(|was| was.end - was.start != piece.content.size());
    let is_edited = crc32.map_or_else(|| is_code_edited || files.iter().any(is_resized), |old| old != out.crc().sum());
    if is_edited && Rom::has_hashes(&header) {
        folder.warn(&super::stale_hashes());
    }
    Ok(())
}

fn load_parts(
    mut listed: BTreeMap<String, MemberEntry>,
    header: &[u8],
    folder: &Packing<'_>,
) -> Result<Vec<(RomPart, MemberEntry, Blob)>> {
    let mut parts = Vec::new();
    for &part in RomPart::ALL {
        let Some(member) = listed.remove(part.name()) else { continue };
        let mut content = if part == RomPart::Arm9 { load_code(&member, folder)? } else { member.load(folder)? };
        if part == RomPart::Arm9 && member.is_edited(&content)? {
            content = fit_arm9(header, &content.bytes(limits::STREAM_BYTES)?).into();
        }
        parts.push((part, member, content));
    }
    let known = || alternatives(RomPart::ALL.iter().map(|part| part.name()));
    match listed.keys().next() {
        Some(name) => folder.in_manifest(Err(Error::malformed("a ROM has no such part").expected(known(), name))),
        None => Ok(parts),
    }
}

/// Loads the ARM9 code or an overlay. If edited code no longer gets smaller when compressed, it is stored uncompressed,
/// which a ROM allows.
fn load_code(member: &MemberEntry, folder: &Packing<'_>) -> Result<Blob> {
    match member.load(folder) {
        Err(error) if error.kind() == ErrorKind::Request && member.compression.is_some() => {
            MemberEntry { compression: None, ..member.clone() }.load(folder)
        }
        loaded => loaded,
    }
}
