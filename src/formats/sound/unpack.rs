//! Sound files as folders: an archive as its files, a sequence as text, a bank as JSON.

use parapara_core::{Error, Result, Source, limits};
use parapara_nitro::Residue;
use parapara_nitro::sound::{Bank, Sdat, SdatLayout, Sequence, SequenceArchive, Stream, Wave};
use serde::{Deserialize, Serialize};

use super::{Sound, members, unpack_waves};
use crate::model::{Input, MemberFile, Packing, Unpacking};
use crate::storage::{Blob, Sink};
use crate::text::{encoding, slashed};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct TextManifest {
    text: String,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct ArchiveManifest {
    tables: Sdat,
    /// By their numbers.
    files: Vec<MemberFile>,
    #[serde(default)]
    layout: SdatLayout,
}

pub(super) fn unpack(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let as_text = |name: &str, text: String, residue| {
        folder.bytes(name, text.as_bytes())?;
        folder.manifest(input.format(), &TextManifest { text: name.into(), residue })
    };
    match Sound::open(input)? {
        Sound::Sequence(sequence) => as_text("sequence.txt", sequence.to_text(), sequence.residue),
        Sound::Effects(effects) => as_text("effects.txt", effects.to_text(), effects.residue),
        Sound::Bank(bank) => folder.manifest(input.format(), &bank),
        Sound::Waves(waves) => unpack_waves::unpack(input, waves, folder),
        Sound::Wave(wave) => unpack_waves::unpack(input, vec![Ok(wave)], folder),
        Sound::Stream(stream) => unpack_waves::unpack(input, vec![Ok(stream)], folder),
    }
}

pub(super) fn pack(folder: &Packing<'_>) -> Result<Vec<u8>> {
    match folder.format().name() {
        "sbnk" => folder.in_manifest(folder.manifest::<Bank>()?.to_bytes()),
        "swar" => unpack_waves::pack_archive(folder),
        "swav" => unpack_waves::pack_one(folder, Wave::parse, Wave::to_bytes),
        "strm" => unpack_waves::pack_one(folder, Stream::parse, Stream::to_bytes),
        format => {
            let TextManifest { text: name, residue } = folder.manifest()?;
            folder.read(&name, limits::TEXT_BYTES, |file| {
                let text = encoding::decode(file)?;
                if format == "sseq" {
                    let mut sequence = Sequence::from_text(&text)?;
                    sequence.residue = residue;
                    sequence.to_bytes()
                } else {
                    let mut effects = SequenceArchive::from_text(&text)?;
                    effects.residue = residue;
                    effects.to_bytes()
                }
            })
        }
    }
}

pub(super) fn unpack_archive(input: &Input, folder: &Unpacking<'_>) -> Result<()> {
    let tables = Sdat::parse(&input.blob)?;
    tables.faults.iter().for_each(|fault| folder.warn(&fault.error.clone().within(input.path().display())));
    let members = members::members(&tables, &input.blob);
    let paths: Vec<_> = members.iter().map(|member| slashed(&member.path)).collect();
    // A file that cannot be read is left empty, so that the others keep their numbers.
    let or_empty = |(written, file): (Option<MemberFile>, String)| {
        written.map_or_else(|| folder.bytes(&file, &[]).map(|()| MemberFile { file, compression: None }), Ok)
    };
    let files = folder.members(input, members)?.into_iter().zip(paths).map(or_empty).collect::<Result<_>>()?;
    folder.manifest(input.format(), &ArchiveManifest { layout: tables.layout(&input.blob)?, tables, files })
}

pub(super) fn pack_archive(folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
    let ArchiveManifest { tables, files, layout } = folder.manifest()?;
    for (folder_name, _, records) in members::kinds(&tables) {
        for (file, name) in records.into_iter().filter(|&(file, _)| file as usize >= files.len()) {
            let problem = format!("{folder_name}/{name} names file {file}, but the archive has only {}", files.len());
            folder.warn(&Error::request(problem));
        }
    }
    let contents: Vec<Blob> = files.iter().map(|file| folder.member(file)).collect::<Result<_>>()?;
    let sources: Vec<_> = contents.iter().map(|blob| blob as &dyn Source).collect();
    tables.write(&layout, &sources, out)
}
