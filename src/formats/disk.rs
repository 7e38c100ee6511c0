//! Saves and card images, which every command treats as folders.

use std::collections::HashSet;
use std::path::PathBuf;

use parapara_core::wording::{Operation, Setting};
use parapara_core::{Error, Result, Severity, Within, phrase};
use parapara_flipnote::Timestamp;
use serde::{Deserialize, Serialize};

use crate::fat::{self, Change, Disk, Volume};
use crate::model::{
    CheckOptions, Description, FormatEntry, Handler, Input, Kind, Member, Packing, Report, Unpacking, Workspace,
};
use crate::storage::{Blob, FileKind, Sink};
use crate::text::slashed;

pub(super) const SAVE: FormatEntry = FormatEntry {
    name: "sav",
    title: "DSi save",
    extensions: &["sav"],
    kind: Kind::Disk,
    recognises: |probe| ["sav", "pub", "prv"].contains(&probe.extension) && fat::is_boot_sector(probe.head),
    handler: &Disks { noun: "save" },
};

pub(super) const CARD_IMAGE: FormatEntry = FormatEntry {
    name: "card-image",
    title: "card image",
    extensions: &["img"],
    kind: Kind::Disk,
    recognises: |probe| fat::is_boot_sector(probe.head) || fat::has_fat_partition(probe.head, probe.blob),
    handler: &Disks { noun: "image" },
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    base: String,
    sha256: String,
}

#[derive(Serialize)]
struct Fields<'a> {
    partition_table: &'static str,
    volumes: Vec<VolumeFields<'a>>,
    damaged: bool,
    members: Vec<FileFields>,
}

#[derive(Serialize)]
struct VolumeFields<'a> {
    file_system: String,
    label: Option<&'a str>,
    offset: u64,
    size: u64,
    cluster_size: u64,
    free: u64,
    files: usize,
    deleted_files: usize,
}

#[derive(Serialize)]
struct FileFields {
    path: String,
    size: u64,
}

struct Disks {
    /// What messages call a file of this format.
    noun: &'static str,
}

impl Handler for Disks {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let disk = Disk::open(&input.blob)?;
        let mut description = Description::new(&Fields {
            partition_table: disk.scheme,
            volumes: disk.volumes.iter().map(volume_fields).collect(),
            damaged: disk.faults.is_damaged(),
            members: disk.files().map(|file| FileFields { path: slashed(&file.path), size: file.size }).collect(),
        });
        description.line("Partitions", disk.scheme);
        for volume in &disk.volumes {
            let (geometry, free) = (&volume.geometry, volume.free_bytes());
            let label = volume.label.as_ref().map_or(String::new(), |label| format!(" \"{label}\""));
            let size = geometry.extent.end - geometry.extent.start;
            description.line("Volume", format_args!("FAT{}{label}, {size} bytes, {free} free", geometry.bits));
            description.line("Files", format_args!("{}, and {} deleted", volume.files().count(), deleted(volume)));
        }
        if disk.faults.is_damaged() {
            description.line_with_advice("Damaged", "yes", phrase!("{} says how", Operation::Check));
        }
        disk.files()
            .for_each(|file| description.line("File", format_args!("{}, {} bytes", slashed(&file.path), file.size)));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let Disk { volumes, mut faults, .. } = Disk::read(&input.blob);
        volumes.iter().for_each(|volume| volume.audit(&input.blob, &mut faults));
        Ok(faults.into())
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        let disk = Disk::open(&input.blob)?;
        let member =
            |file: &fat::Entry| Member::named(file.path.clone(), file.blob(&input.blob).map_err(fat::advise_rescue));
        // A folder that cannot be read is listed as a failed member, so that the user learns that files may be missing.
        let broken = disk.volumes.iter().flat_map(|volume| &volume.entries);
        let broken = broken.filter(|entry| entry.is_folder && entry.content.is_err());
        let mut members: Vec<_> = disk.files().map(member).collect();
        members.sort_by(|a, b| (a.path.parent(), &a.path).cmp(&(b.path.parent(), &b.path)));
        members.extend(broken.map(member));
        match disk.faults.first_fatal() {
            Some(error) if members.is_empty() => Err(fat::advise_rescue(error.clone())),
            _ => Ok(members),
        }
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let disk = Disk::open(&input.blob)?;
        disk.faults
            .iter()
            .filter(|fault| fault.severity != Severity::Warning)
            .for_each(|fault| folder.warn(&fault.error));
        for file in disk.files().filter(|file| file.content.is_ok()) {
            folder.copy(&file.path, &file.blob(&input.blob)?)?;
        }
        let base = input.workspace.files.absolute(input.path()).to_string_lossy().into();
        folder.manifest(input.format(), &Manifest { base, sha256: input.blob.sha256()? })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let image = open_base(folder)?;
        let disk = Disk::open(&image)?;
        let changes = changes(folder, &image, &disk)?;
        fat::write_changed(&image, &disk, self.noun, changes, now(folder.workspace), out)
    }

    /// A disk replaces members directly, because unpacking would hash the whole image, and packing would compare every
    /// file.
    fn replace_members(
        &self,
        input: &Input,
        changes: &[(Member, Blob)],
        out: &mut dyn Sink,
        _: &dyn Fn(&Error),
    ) -> Result<bool> {
        let (disk, mut edits) = (Disk::open(&input.blob)?, Vec::new());
        for (member, content) in changes {
            let is_same = member.blob.as_ref().map_or(Ok(false), |old| old.has_same_bytes(content))?;
            edits.extend((!is_same).then(|| Change { path: member.path.clone(), content: Some(content.clone()) }));
        }
        fat::write_changed(&input.blob, &disk, self.noun, edits, now(&input.workspace), out).map(|()| true)
    }
}

/// The date of new files.
fn now(workspace: &Workspace) -> Timestamp {
    workspace.host.console_time().unwrap_or(Timestamp(0))
}

fn deleted(volume: &Volume) -> usize {
    volume.entries.iter().filter(|entry| entry.is_deleted && !entry.is_folder).count()
}

fn volume_fields(volume: &Volume) -> VolumeFields<'_> {
    let geometry = &volume.geometry;
    VolumeFields {
        file_system: format!("FAT{}", geometry.bits),
        label: volume.label.as_deref(),
        offset: geometry.extent.start,
        size: geometry.extent.end - geometry.extent.start,
        cluster_size: geometry.cluster_size,
        free: volume.free_bytes(),
        files: volume.files().count(),
        deleted_files: deleted(volume),
    }
}

fn open_base(folder: &Packing<'_>) -> Result<Blob> {
    let manifest: Manifest = folder.manifest()?;
    let advise = |error: Error| error.advising(phrase!("name the image that was unpacked with {}", Setting::Base));
    let path = folder.options.base.clone().unwrap_or_else(|| PathBuf::from(&manifest.base));
    // A manifest from someone else could name a pipe or a device, which might never end.
    if folder.options.base.is_none() && folder.files().kind(&path).is_some_and(|kind| kind != FileKind::File) {
        return Err(advise(Error::request("not an ordinary file"))).within(path.display());
    }
    let base = folder.workspace.open_as(&path, folder.format()).map_err(advise)?;
    base.allow_new_version(folder.sources);
    let image = base.blob;
    let found = image.sha256().within(path.display())?;
    if !found.eq_ignore_ascii_case(&manifest.sha256) {
        let error = Error::request("not the image that was unpacked, or changed since");
        return Err(advise(error.expected(format_args!("SHA-256 {}", manifest.sha256), found))).within(path.display());
    }
    Ok(image)
}

/// How the folder differs from what `image` unpacks to.
fn changes(folder: &Packing<'_>, image: &Blob, disk: &Disk) -> Result<Vec<Change>> {
    let (mut changes, mut emptied, mut kept) = (Vec::new(), HashSet::new(), HashSet::new());
    for file in disk.files() {
        let (name, path) = (slashed(&file.path), file.path.clone());
        if folder.files().is_file(&folder.path(&name)?) {
            let content = folder.blob(&name)?;
            if file.content.is_err() || !content.has_same_bytes(&file.blob(image)?)? {
                changes.push(Change { path, content: Some(content) });
            }
        } else if file.content.is_ok() {
            emptied.extend(file.path.ancestors().skip(1));
            changes.push(Change { path, content: None });
        }
    }
    // A missing folder is removed only if its files were. Folders that were always empty are never unpacked, so their
    // absence does not mean that they were deleted.
    for entry in disk.volumes.iter().flat_map(|volume| volume.entries.iter().rev()) {
        let path = entry.path.as_path();
        if !entry.is_folder || entry.is_deleted {
            continue;
        }
        if emptied.contains(path) && !kept.contains(path) && !folder.files().is_folder(&folder.path(&slashed(path))?) {
            changes.push(Change { path: path.into(), content: None });
        } else {
            kept.extend(path.parent());
        }
    }
    for added in folder.unused_files() {
        let path = added.strip_prefix(folder.folder()).unwrap_or(&added).to_owned();
        changes.push(Change { content: Some(folder.blob(&slashed(&path))?), path });
    }
    Ok(changes)
}
