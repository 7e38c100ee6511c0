//! The files of a sound archive, named after its symbols.

use std::path::{Path, PathBuf};

use parapara_nitro::sound::{Named, Sdat};

use crate::model::Member;
use crate::storage::Blob;
use crate::text::UniquePaths;

/// The used slots of a list, each with its number, name and record. A slot with no name is named by its number.
pub(super) fn used<T>(list: &[Named<T>]) -> impl Iterator<Item = (usize, String, &T)> {
    list.iter().enumerate().filter_map(|(number, slot)| {
        Some((number, name_or_number(slot.name.as_deref(), number), slot.record.as_ref()?))
    })
}

pub(super) fn name_or_number(name: Option<&str>, number: usize) -> String {
    name.filter(|name| !name.is_empty()).map_or_else(|| format!("{number:04}"), Into::into)
}

/// One kind of member: its folder, its extension, and the file number and name of each record.
type Kind = (&'static str, &'static str, Vec<(u32, String)>);

pub(super) fn kinds(archive: &Sdat) -> [Kind; 5] {
    fn files<T>(list: &[Named<T>], file: fn(&T) -> u32) -> Vec<(u32, String)> {
        used(list).map(|(_, name, record)| (file(record), name)).collect()
    }
    [
        ("sequences", "sseq", files(&archive.sequences, |record| record.file)),
        ("effects", "ssar", files(&archive.sequence_archives, |record| record.file)),
        ("banks", "sbnk", files(&archive.banks, |record| record.file)),
        ("waves", "swar", files(&archive.wave_archives, |record| record.file)),
        ("streams", "strm", files(&archive.streams, |record| record.file)),
    ]
}

/// The path of each file. A file that several records share is named after the first.
pub(super) fn paths(archive: &Sdat) -> Vec<PathBuf> {
    let (mut paths, mut unique) = (vec![None; archive.files.len()], UniquePaths::default());
    for (folder, extension, files) in kinds(archive) {
        for (file, name) in files {
            if let Some(path @ None) = paths.get_mut(file as usize) {
                *path = Some(unique.claim(Path::new(folder), &format!("{name}.{extension}")));
            }
        }
    }
    paths
        .into_iter()
        .enumerate()
        .map(|(file, path)| path.unwrap_or_else(|| format!("unused/{file:04}.bin").into()))
        .collect()
}

pub(super) fn members(archive: &Sdat, blob: &Blob) -> Vec<Member> {
    let member = |(number, (path, range)): (usize, (PathBuf, &std::ops::Range<u64>))| Member {
        number: Some(number),
        ..Member::named(path, blob.slice(range.clone(), "file"))
    };
    paths(archive).into_iter().zip(&archive.files).enumerate().map(member).collect()
}
