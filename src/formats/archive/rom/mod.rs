//! The ROM of a game. Its files appear at their own paths, and its header, code and banner in the folder `_system`.

mod folder;
mod replace;

use std::path::Path;

use parapara_core::{Error, Result};
use parapara_nitro::archive::{Banner, Extent, Rom, RomPart};
use parapara_nitro::compression::Codec;
use serde::Serialize;

use super::paths::{Paths, slice};
use crate::model::{
    CheckOptions, Description, FormatEntry, Handler, Input, Kind, Member, Packing, Probe, Report, Unpacking,
};
use crate::storage::{Blob, Sink};

pub(in crate::formats) const ROM: FormatEntry = FormatEntry {
    name: "nds",
    title: "DS ROM",
    extensions: &["nds", "srl", "dsi"],
    kind: Kind::Archive,
    recognises: |probe| Rom::code_offset(probe.head).is_some(),
    handler: &Roms,
};

/// The folder for everything that has no name in the ROM's file system.
const SYSTEM: &str = "_system";

pub(in crate::formats) fn is_lone_header(probe: &Probe<'_>) -> bool {
    Rom::code_offset(probe.head).is_some_and(|offset| offset >= probe.blob.size())
}

#[derive(Serialize)]
struct Fields<'a> {
    title: String,
    game_code: String,
    maker_code: String,
    unit_code: u8,
    titles: &'a [String],
    chip_size: u64,
    used_size: u64,
    files: usize,
    overlays: OverlayCounts,
}

#[derive(Serialize)]
struct OverlayCounts {
    arm9: usize,
    arm7: usize,
}

struct Roms;

impl Handler for Roms {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let rom = Rom::parse(&input.blob)?;
        let titles = banner(&rom, &input.blob).map(|banner| banner.titles()).unwrap_or_default();
        let [arm9, arm7] = rom.overlays.each_ref().map(Vec::len);
        let fields = Fields {
            title: rom.title(),
            game_code: rom.game_code(),
            maker_code: rom.maker_code(),
            unit_code: rom.unit_code(),
            titles: &titles,
            chip_size: rom.chip_size(),
            used_size: rom.used_size(),
            files: rom.files.len(),
            overlays: OverlayCounts { arm9, arm7 },
        };
        let mut description = super::description(fields, &rom.faults);
        description.line("Title", rom.title());
        if let Some(english) = titles.get(1) {
            description.line("Banner", english.replace('\n', " / "));
        }
        description.line("Code", format_args!("{}, by maker {}", rom.game_code(), rom.maker_code()));
        description.line("Console", ["DS", "DS", "DS and DSi", "DSi"][usize::from(rom.unit_code() & 3)]);
        description.line("Used", format_args!("{} bytes of a chip of {}", rom.used_size(), rom.chip_size()));
        description.line("Overlays", format_args!("{arm9} for the ARM9, {arm7} for the ARM7"));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let judged = Rom::parse(&input.blob).and_then(|mut rom| rom.judge_checks(&input.blob).map(|()| rom));
        Ok(Report::of_parsed(judged, |rom| rom.faults))
    }

    fn is_whole_game(&self) -> bool {
        true
    }

    fn has_members(&self) -> bool {
        true
    }

    /// The header, the parts, and then the files.
    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        let rom = Rom::parse(&input.blob)?;
        let part = |name: &str, extent: &Extent| {
            Member::named(Path::new(SYSTEM).join(format!("{name}.bin")), slice(&input.blob, extent))
        };
        let mut members = vec![part("header", &Ok(0..rom.header.len() as u64))];
        members.extend(rom.parts.iter().map(|(kind, extent)| Member {
            codec: (*kind == RomPart::Arm9 && rom.is_arm9_compressed).then_some(Codec::Blz),
            ..part(kind.name(), extent)
        }));
        members.extend(files(&rom, &input.blob));
        Ok(members)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        folder::unpack(input, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        folder::pack(folder, out)
    }

    fn replace_members(
        &self,
        input: &Input,
        changes: &[(Member, Blob)],
        out: &mut dyn Sink,
        warn: &dyn Fn(&Error),
    ) -> Result<bool> {
        replace::replace(input, changes, out, warn)
    }
}

fn stale_hashes() -> Error {
    Error::request("the DSi's hashes and signature no longer match")
        .advising("remaking them would take Nintendo's keys")
}

fn banner(rom: &Rom, image: &Blob) -> Option<Banner> {
    let (_, extent) = rom.parts.iter().find(|(part, _)| *part == RomPart::Banner)?;
    Banner::parse(&slice(image, extent).ok()?.head(usize::MAX).ok()?).ok()
}

fn files(rom: &Rom, image: &Blob) -> Vec<Member> {
    let system = Path::new(SYSTEM);
    let mut files = Paths::of(&rom.names, SYSTEM).members(image, &rom.files, &system.join("unnamed"));
    for (overlays, folder) in rom.overlays.iter().zip(["overlay9", "overlay7"]) {
        for (index, overlay) in overlays.iter().enumerate() {
            let Some(file) = files.get_mut(overlay.file as usize) else { continue };
            if file.nameless {
                file.path = Member::numbered(&system.join(folder), index, overlays.len(), file.blob.clone()).path;
            }
            let is_one_stream = file.blob.as_ref().is_ok_and(|blob| blob.size() == u64::from(overlay.compressed_size));
            file.codec = (overlay.is_compressed() && is_one_stream).then_some(Codec::Blz);
        }
    }
    files
}
