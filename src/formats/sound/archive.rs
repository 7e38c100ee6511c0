//! SDAT.

use std::collections::BTreeMap;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Faults, Reader, Result, Source, Within, phrase};
use parapara_nitro::sound::{Named, Sdat, SdatLayout, Song, Stream};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::describe::{Item, SongFields};
use super::members::{self, used};
use super::{SONG_TARGETS, pcm, render, score, songs};
use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Member, MemberFile, Packing,
    Report, SoundOptions, Target, Targets, Unpacking,
};
use crate::storage::{Blob, Sink};
use crate::text::{UniquePaths, slashed};

pub(in crate::formats) const SDAT: FormatEntry = FormatEntry {
    name: "sdat",
    title: "DS sound archive",
    extensions: &["sdat"],
    kind: Kind::Sound,
    recognises: |probe| Sdat::recognises(probe.head),
    handler: &Archives,
};

#[derive(Serialize)]
struct Fields<'a> {
    sequences: &'a [SequenceFields<'a>],
    sequence_archives: Vec<Symbol<'a>>,
    banks: Vec<Symbol<'a>>,
    wave_archives: Vec<Symbol<'a>>,
    players: Vec<Symbol<'a>>,
    groups: Vec<Symbol<'a>>,
    stream_players: Vec<Symbol<'a>>,
    streams: Vec<Symbol<'a>>,
}

#[derive(Serialize)]
struct Symbol<'a> {
    number: usize,
    name: Option<&'a str>,
}

#[derive(Serialize)]
struct SequenceFields<'a> {
    #[serde(flatten)]
    song: Option<Item<SongFields>>,
    number: usize,
    name: Option<&'a str>,
    bank: u16,
    bank_name: Option<&'a str>,
    /// Why its bank or some of its waves cannot be read.
    #[serde(skip_serializing_if = "Option::is_none")]
    damage: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    tables: Sdat,
    /// The archive's files, in order of their numbers.
    files: Vec<MemberFile>,
    #[serde(default)]
    layout: SdatLayout,
}

fn symbols<T>(list: &[Named<T>]) -> Vec<Symbol<'_>> {
    used(list).map(|(number, ..)| Symbol { number, name: list[number].name.as_deref() }).collect()
}

/// Finding a song's length means running it, which `with_lengths` asks for.
fn describe(input: &Input, with_lengths: bool) -> Result<Description> {
    let archive = &Sdat::parse(&input.blob)?;
    let sequence = |number: usize, bank: u16, instruments: Option<&Song>| {
        let song = instruments.map(|instruments| instruments.clone().with_sequence(archive, &input.blob, number));
        SequenceFields {
            damage: song.iter().flatten().flat_map(Song::problems).next().map(Error::to_string),
            song: song.map(|song| song.map(|song| song.length().into()).into()),
            number,
            name: archive.sequences[number].name.as_deref(),
            bank,
            bank_name: archive.banks.get(usize::from(bank)).and_then(|slot| slot.name.as_deref()),
        }
    };
    let mut by_bank = BTreeMap::<u16, Vec<usize>>::new();
    used(&archive.sequences)
        .for_each(|(number, _, record)| by_bank.entry(record.playing.bank).or_default().push(number));
    let of_bank = |(bank, numbers): (u16, Vec<usize>)| {
        let instruments = with_lengths.then(|| Song::of_bank(archive, &input.blob, bank));
        numbers.into_iter().map(move |number| sequence(number, bank, instruments.as_ref()))
    };
    let mut sequences: Vec<_> = Vec::from_iter(by_bank).into_par_iter().flat_map_iter(of_bank).collect();
    sequences.sort_unstable_by_key(|sequence| sequence.number);
    let sequences = &sequences[..];
    let mut description = Description::new(&Fields {
        sequences,
        sequence_archives: symbols(&archive.sequence_archives),
        banks: symbols(&archive.banks),
        wave_archives: symbols(&archive.wave_archives),
        players: symbols(&archive.players),
        groups: symbols(&archive.groups),
        stream_players: symbols(&archive.stream_players),
        streams: symbols(&archive.streams),
    });
    description.line("Sequences", sequences.len());
    for &SequenceFields { ref song, number, name, bank, bank_name, .. } in sequences {
        let bank = bank_name.map_or_else(|| format!("bank {bank}"), Into::into);
        let length = song.as_ref().map(|song| format!("{song}; ")).unwrap_or_default();
        description.line(
            format_args!("  {number:>4} {}", members::name_or_number(name, number)),
            format_args!("{length}{bank}"),
        );
    }
    Ok(description)
}

struct Archives;

impl Handler for Archives {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        describe(input, true)
    }

    fn outline(&self, input: &Input) -> Option<Result<Description>> {
        Some(describe(input, false))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        let Some(archive) = faults.require(Sdat::parse(&input.blob)) else { return Ok(faults.into()) };
        faults = archive.faults.clone();
        // Members are checked separately, but only those whose format is recognised. So a member with the wrong magic
        // number has to be caught here.
        for Member { path, blob, .. } in members::members(&archive, &input.blob) {
            let magic = path.extension().unwrap_or_default().to_string_lossy().to_uppercase();
            if let Some(blob) = blob.ok().filter(|blob| blob.size() > 0 && magic != "BIN") {
                faults.require(Reader::new(&blob.head(4)?).magic(magic.as_bytes()).within(path.display()));
            }
        }
        Ok(faults.into())
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(SONG_TARGETS)
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert(input, target, &options.sound, delivery)
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        Ok(members::members(&Sdat::parse(&input.blob)?, &input.blob))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let tables = Sdat::parse(&input.blob)?;
        tables.faults.iter().for_each(|fault| folder.warn(&fault.error.clone().within(input.path().display())));
        let members = members::members(&tables, &input.blob);
        let paths: Vec<_> = members.iter().map(|member| slashed(&member.path)).collect();
        // A file that cannot be read is left empty, so that the others keep their numbers.
        let or_empty = |(written, file): (Option<MemberFile>, String)| {
            written.map_or_else(|| folder.bytes(&file, &[]).map(|()| MemberFile { file, compression: None }), Ok)
        };
        let files = folder.members(input, members)?.into_iter().zip(paths).map(or_empty).collect::<Result<_>>()?;
        folder.manifest(input.format(), &Manifest { layout: tables.layout(&input.blob)?, tables, files })
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        let Manifest { tables, files, layout } = folder.manifest()?;
        for (folder_name, _, records) in members::kinds(&tables) {
            for (file, name) in records.into_iter().filter(|&(file, _)| file as usize >= files.len()) {
                let problem =
                    format!("{folder_name}/{name} names file {file}, but the archive has only {}", files.len());
                folder.warn(&Error::request(problem));
            }
        }
        let contents: Vec<Blob> = files.iter().map(|file| folder.member(file)).collect::<Result<_>>()?;
        let sources: Vec<_> = contents.iter().map(|blob| blob as &dyn Source).collect();
        tables.write(&layout, &sources, out)
    }
}

fn convert(input: &Input, target: Target, options: &SoundOptions, delivery: &Delivery<'_>) -> Result<()> {
    let (archive, source) = (Sdat::parse(&input.blob)?, &input.blob);
    archive.faults.iter().for_each(|fault| delivery.warn(&fault.error));
    if target == Target::Sf2 && options.sequence.is_none() {
        return score::deliver_banks(input, &archive, options, delivery);
    }
    delivery.uses(&[Setting::Effects]);
    let (mut listed, mut folders) = (songs::of_archive(&archive, source), UniquePaths::default());
    let names_an_effect = options.sequence.as_ref().is_some_and(|wanted| wanted.parse::<usize>().is_err());
    for (number, name, _) in used(&archive.sequence_archives).filter(|_| options.effects || names_an_effect) {
        match songs::effects_in(&archive, source, number, &folders.claim(Path::new("effects"), &name)) {
            Ok(effects) => listed.extend(effects),
            Err(error) => delivery.warn(&error.within(name)),
        }
    }
    let streams: Vec<_> = used(&archive.streams)
        .filter(|_| target.is_recording())
        .map(|(_, name, record)| (folders.claim(Path::new("streams"), &name), name, record.file))
        .collect();
    if listed.is_empty() && streams.is_empty() {
        let mut error = Error::request("it has no songs or streams");
        if !archive.sequence_archives.is_empty() {
            error = error.advising(phrase!("{} renders its effects", Setting::Effects));
        }
        return delivery.pass_over("sound archive with no songs", error);
    }
    render::deliver_songs(listed, target, options, delivery)?;
    if options.sequence.is_some() || !target.is_recording() {
        return Ok(());
    }
    let members = members::paths(&archive);
    delivery.parts(
        &streams,
        |(stem, ..)| stem,
        |(_, name, file), delivery| {
            pcm::deliver(
                &Stream::parse(&source.read_range(archive.file(*file)?, "file")?)?,
                Some(name),
                target,
                &pcm::of_recording(members.get(*file as usize).cloned().unwrap_or_default(), target, delivery),
            )
        },
    )
}
