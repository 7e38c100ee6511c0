//! The PAK archives of the Digimon games.

use parapara_core::{Faults, Result, limits};
use parapara_nitro::archive::{Layout, NameTable, Pak, PakVersion};
use parapara_nitro::compression::Codec;
use serde::{Deserialize, Serialize};

use super::changes::{MemberList, Naming};
use super::manifest::{self, MemberEntry, OriginalLayout};
use super::paths::slice;
use crate::model::{
    CheckOptions, Description, FormatEntry, Handler, Input, Kind, Member, Packing, Probe, Report, Unpacking,
};
use crate::storage::{Blob, Sink};

pub(in crate::formats) const PAK201: FormatEntry = FormatEntry {
    name: "pak201",
    title: "Digimon 2.01 archive",
    extensions: &["pak"],
    kind: Kind::Archive,
    recognises: |probe| PakVersion::V201.is_suggested_by(probe.head),
    handler: &Paks(PakVersion::V201),
};

pub(in crate::formats) const PAK: FormatEntry = FormatEntry {
    name: "pak",
    title: "Digimon archive",
    extensions: &["pak"],
    kind: Kind::Archive,
    recognises: is_plain_pak,
    handler: &Paks(PakVersion::Plain),
};

/// A plain PAK has no magic number, so a file without the extension counts only if its whole table is free of damage.
fn is_plain_pak(probe: &Probe<'_>) -> bool {
    let is_sound = || Pak::parse(probe.blob, PakVersion::Plain).is_ok_and(|pak| !pak.faults.is_damaged());
    PakVersion::Plain.is_suggested_by(probe.head) && (probe.extension == "pak" || is_sound())
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    members: Vec<MemberEntry>,
    layout: Option<Layout>,
}

struct Paks(PakVersion);

impl Handler for Paks {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(super::description((), &Pak::parse(&input.blob, self.0)?.faults))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        let pak = faults.require(Pak::parse(&input.blob, self.0));
        pak.map_or(Ok(faults), |pak| pak.check(&input.blob)).map(Report::from)
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        let pak = Pak::parse(&input.blob, self.0)?;
        let member = |(id, extent)| Member {
            codec: pak.codec(id),
            ..Member::numbered("".as_ref(), id, pak.members.len(), slice(&input.blob, extent))
        };
        Ok(pak.members.iter().enumerate().map(member).collect())
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let pak = Pak::parse(&input.blob, self.0)?;
        let mut members = super::unpack_members(input, input.members()?, &pak.members, &pak.faults, folder)?;
        for (id, member) in members.iter_mut().enumerate() {
            member.flags = Some(pak.flags[id]);
            // When packing, a stream that is broken or no smaller than its content is stored raw. The hash lets `pack`
            // keep such a stream as it was, unless it has been edited.
            if let Some(stream) = pak.codec(id).map(|_| slice(&input.blob, &pak.members[id])).transpose()? {
                let is_odd = content_of(&stream).is_none_or(|content| content.size() <= stream.size());
                member.sha256 = is_odd.then(|| stream.sha256()).transpose()?;
            }
        }
        let layout = manifest::keep_layout(pak.layout(&input.blob)?, &input.blob, folder)?;
        folder.manifest(input.format(), &Manifest { members, layout })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let Manifest { members, layout } = folder.manifest()?;
        let original_layout = layout.map(|layout| OriginalLayout::load(layout, folder)).transpose()?;
        let members = MemberList::of(folder, NameTable::default(), members, Naming::Dropped)?.members;
        let all_flagged = !members.is_empty() && members.iter().all(|(_, member)| member.flags != Some(0));
        let (mut contents, mut flags) = (super::load(&members, folder)?, Vec::new());
        for ((_, member), stored) in members.iter().zip(&mut contents) {
            flags.push(match self.0 {
                PakVersion::V201 => choose_compression(member, stored)?,
                _ if all_flagged || Codec::suggested_by(stored) == Some(Codec::Rle) => {
                    member.flags.unwrap_or(Pak::FLAG)
                }
                _ => member.flags.unwrap_or(0),
            });
        }
        let pieces: Vec<_> = super::pieces(&members, &contents).into_iter().zip(flags).collect();
        Pak::write(self.0, &pieces, original_layout.as_ref().map(OriginalLayout::original), out)
    }
}

fn content_of(stream: &Blob) -> Option<Blob> {
    Some(Codec::Lzss.decompress(&stream.bytes(limits::STREAM_BYTES).ok()?).ok()?.into())
}

/// Gives the flags of a member of a 2.01 archive. As in the games, a member stays compressed only if that makes it
/// smaller; otherwise `stored` is replaced by its content.
fn choose_compression(member: &MemberEntry, stored: &mut Blob) -> Result<u32> {
    let flags = member.flags.unwrap_or(Pak::FLAG);
    if flags & Pak::FLAG != 0 || stored.size() == 0 || (member.sha256.is_some() && !member.is_edited(stored)?) {
        return Ok(flags);
    }
    match content_of(stored) {
        Some(content) if content.size() > stored.size() => return Ok(flags),
        Some(content) => *stored = content,
        None => {}
    }
    Ok(flags | Pak::FLAG)
}
