//! NARC.

use std::path::Path;

use parapara_core::{Error, Result};
use parapara_nitro::archive::{Layout, Narc, Original};
use parapara_nitro::compression::Codec;
use serde::{Deserialize, Serialize};

use super::changes::{MemberList, Naming};
use super::manifest::{self, FolderEntry, MemberEntry, OriginalLayout};
use super::paths::Paths;
use crate::model::{CheckOptions, Description, FormatEntry, Handler, Input, Kind, Member, Packing, Report, Unpacking};
use crate::storage::{Blob, Sink};

pub(in crate::formats) const NARC: FormatEntry = FormatEntry {
    name: "narc",
    title: "Nitro archive",
    extensions: &["narc", "carc", "arc"],
    kind: Kind::Archive,
    recognises: |probe| probe.head.starts_with(b"NARC\xFE\xFF") || probe.head.starts_with(b"NARC\xFF\xFE"),
    handler: &Narcs,
};

/// The folder for members without a name, in an archive whose other members have names.
const UNNAMED: &str = "_unnamed";

#[derive(Default, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Manifest {
    members: Vec<MemberEntry>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    folders: Vec<FolderEntry>,
    layout: Option<Layout>,
}

#[derive(Serialize)]
struct Fields {
    named: bool,
}

struct Narcs;

impl Handler for Narcs {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let narc = Narc::parse(&input.blob)?;
        Ok(super::description(Fields { named: !narc.names.is_empty() }, &narc.faults))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(Narc::parse(&input.blob), |narc| narc.faults))
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        let narc = Narc::parse(&input.blob)?;
        let unnamed = Path::new(if narc.names.is_empty() { "" } else { UNNAMED });
        Ok(Paths::of(&narc.names, UNNAMED).members(&input.blob, &narc.members, unnamed))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let narc = Narc::parse(&input.blob)?;
        let members = super::unpack_members(input, input.members()?, &narc.members, &narc.faults, folder)?;
        let layout = manifest::keep_layout(narc.layout(&input.blob)?, &input.blob, folder)?;
        folder.manifest(input.format(), &Manifest { members, folders: manifest::folder_entries(&narc.names), layout })
    }

    fn replace_members(
        &self,
        input: &Input,
        changes: &[(Member, Blob)],
        out: &mut dyn Sink,
        _: &dyn Fn(&Error),
    ) -> Result<bool> {
        let (narc, image) = (Narc::parse(&input.blob)?, &input.blob);
        if narc.faults.is_damaged() {
            return Ok(false);
        }
        let (layout, contents) = (narc.layout(image)?, super::contents_with(image, &narc.members, changes)?);
        let original = Original { layout: &layout, gaps: &image.gather(layout.gaps().iter().cloned(), "gap")? };
        Narc::write(&narc.names, &super::pieces_at(&contents, &narc.members), Some(original), out).map(|()| true)
    }

    fn packs_plain_folders(&self) -> bool {
        true
    }

    fn compression_for(&self, extension: &str) -> Option<Codec> {
        extension.eq_ignore_ascii_case("carc").then_some(Codec::Lz10)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let Manifest { members, folders, layout } = folder.manifest()?;
        let names = folder.in_manifest(manifest::name_table(&folders, members.len()))?;
        let original_layout = layout.map(|layout| OriginalLayout::load(layout, folder)).transpose()?;
        let MemberList { names, members } = MemberList::of(folder, names, members, Naming::Optional(UNNAMED))?;
        let contents = super::load(&members, folder)?;
        Narc::write(
            &names,
            &super::pieces(&members, &contents),
            original_layout.as_ref().map(OriginalLayout::original),
            out,
        )
    }
}
