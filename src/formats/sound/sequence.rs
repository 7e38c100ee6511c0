//! SSEQ and SSAR. Unpacked, their commands are text.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Faults, Result, Within, limits, phrase};
use parapara_nitro::Residue;
use parapara_nitro::sound::{Bank, Playing, Sequence, SequenceArchive, Song};
use serde::{Deserialize, Serialize};

use super::describe::SongFields;
use super::members::{name_or_number, used};
use super::songs::{self, ParentArchive};
use super::{SONG_TARGETS, bytes_of, choices, render};
use crate::model::{
    Changed, CheckOptions, CompanionChoice, Conversion, Delivery, Description, FormatEntry, Handler, Import, Input,
    Kind, Make, NewContent, NewFiles, Origin, Packing, Report, SoundOptions, Target, Targets, Unpacking, Update,
    Workspace,
};
use crate::storage::Sink;
use crate::text::{counted, encoding};

pub(in crate::formats) const SSEQ: FormatEntry = FormatEntry {
    name: "sseq",
    title: "DS sequence",
    extensions: &["sseq"],
    kind: Kind::Sound,
    recognises: |probe| Sequence::recognises(probe.head),
    handler: &Sequences,
};

pub(in crate::formats) const SSAR: FormatEntry = FormatEntry {
    name: "ssar",
    title: "DS sequence archive",
    extensions: &["ssar"],
    kind: Kind::Sound,
    recognises: |probe| SequenceArchive::recognises(probe.head),
    handler: &SequenceArchives,
};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Manifest {
    text: String,
    #[serde(default, skip_serializing_if = "Residue::is_empty")]
    residue: Residue,
}

struct Sequences;

impl Handler for Sequences {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        // Some notes last until their sample ends. There is no bank here, so those count as taking no time.
        let song = Song::new(&Sequence::parse(&bytes_of(input)?)?.commands, Bank::default(), Vec::new());
        let fields = SongFields::from(song.timing());
        let mut description = Description::new(&fields);
        description.line("Length", fields);
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(bytes_of(input).and_then(|data| Sequence::parse(&data)), |_| Faults::default()))
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(SONG_TARGETS)
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        let (commands, options) = (Sequence::parse(&bytes_of(input)?)?.commands, &options.sound);
        let delivery = &with_chosen_bank(options, delivery).of((target == Target::Midi).then(Origin::default));
        let silent = || Some(no_instruments(target)?.with_commands(&commands, 0, Playing::default(), None));
        match songs::of_sequence(delivery.workspace(), input, &commands, options)?.or_else(silent) {
            Some(song) => render::deliver_song(|| Ok(song), None, target, options, delivery),
            None => needs_a_bank(delivery),
        }
    }

    fn companions(&self, workspace: &Workspace, _: &Input, options: &Conversion) -> Vec<PathBuf> {
        songs::chosen_bank_files(workspace, &options.sound)
    }

    fn companion_choices(&self, input: &Input, options: &Conversion) -> Result<Vec<CompanionChoice>> {
        let song = Song::new(&Sequence::parse(&bytes_of(input)?)?.commands, Bank::default(), Vec::new());
        Ok(choices::of_sequence(input, song.opening_programs(), &options.sound))
    }

    fn maker(&self) -> Option<Make> {
        Some(|request| {
            Ok(NewFiles {
                files: NewContent::Set(vec![("sseq", from_midi(request)?.to_bytes()?)]),
                remarks: Vec::new(),
            })
        })
    }

    fn updater(&self) -> Option<Update> {
        Some(replace_song)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let sequence = Sequence::parse(&bytes_of(input)?)?;
        unpack_text(input, "sequence.txt", sequence.to_text(), sequence.residue, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        pack_text(folder, out, |text, residue| {
            let mut sequence = Sequence::from_text(text)?;
            sequence.residue = residue;
            sequence.to_bytes()
        })
    }
}

#[derive(Serialize)]
struct EffectsFields {
    effects: Vec<Option<Playing>>,
    /// The names that the enclosing sound archive has for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    effect_names: Option<Vec<Option<String>>>,
}

struct SequenceArchives;

impl Handler for SequenceArchives {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let archive = SequenceArchive::parse(&bytes_of(input)?)?;
        let fields = EffectsFields {
            effects: archive.effects.iter().map(|effect| effect.start.map(|_| effect.playing)).collect(),
            effect_names: ParentArchive::of(input).and_then(|ParentArchive { archive, file, .. }| {
                used(&archive.sequence_archives).find(|(.., record)| record.file == file)?.2.effect_names.clone()
            }),
        };
        let mut description = Description::new(&fields);
        for (number, playing) in fields.effects.iter().enumerate() {
            playing.inspect(|playing| {
                description.line(format_args!("Effect {number}"), format_args!("bank {}", playing.bank))
            });
        }
        Ok(description)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(SONG_TARGETS)
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        let (effects, options) = (SequenceArchive::parse(&bytes_of(input)?)?, &options.sound);
        let (delivery, parent) = (&with_chosen_bank(options, delivery), ParentArchive::of(input));
        let chosen = songs::chosen_instruments(delivery.workspace(), options)?;
        let songs = match (chosen.or_else(|| no_instruments(target).filter(|_| parent.is_none())), &parent) {
            (Some(instruments), _) => {
                songs::effects_of(effects, &[], Path::new(""), None, move |_| instruments.clone())
            }
            (None, Some(ParentArchive { input, archive, file })) => {
                let own = used(&archive.sequence_archives).find(|(.., record)| record.file == *file);
                songs::effects_in(archive, &input.blob, own.map_or(usize::MAX, |(number, ..)| number), Path::new(""))?
            }
            (None, None) => return needs_a_bank(delivery),
        };
        render::deliver_songs(songs, target, options, delivery)
    }

    fn companions(&self, workspace: &Workspace, _: &Input, options: &Conversion) -> Vec<PathBuf> {
        songs::chosen_bank_files(workspace, &options.sound)
    }

    fn companion_choices(&self, input: &Input, options: &Conversion) -> Result<Vec<CompanionChoice>> {
        /// Enough effects to tell one bank from another.
        const SAMPLED: usize = 32;
        let (archive, silent) =
            (SequenceArchive::parse(&bytes_of(input)?)?, Song::new(&[], Bank::default(), Vec::new()));
        let effects = archive.effects.iter().filter_map(|effect| silent.with_effect(&archive, effect, None));
        let programs: BTreeSet<_> = effects.take(SAMPLED).flat_map(|song| song.opening_programs()).collect();
        Ok(choices::of_sequence(input, programs.into_iter().collect(), &options.sound))
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        let effects = SequenceArchive::parse(&bytes_of(input)?)?;
        unpack_text(input, "effects.txt", effects.to_text(), effects.residue, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        pack_text(folder, out, |text, residue| {
            let mut effects = SequenceArchive::from_text(text)?;
            effects.residue = residue;
            effects.to_bytes()
        })
    }
}

fn with_chosen_bank<'a>(options: &SoundOptions, delivery: &Delivery<'a>) -> Delivery<'a> {
    if options.bank.is_some() {
        delivery.uses(&[Setting::Bank, Setting::Waves]);
    }
    delivery.made_with(songs::chosen_bank_files(delivery.workspace(), options))
}

/// A MIDI file holds only notes, so it can be written without a bank.
fn no_instruments(target: Target) -> Option<Song> {
    (target == Target::Midi).then(|| Song::new(&[], Bank::default(), Vec::new()))
}

fn needs_a_bank(delivery: &Delivery<'_>) -> Result<()> {
    let advice = phrase!("give {} FILE, or convert its sound archive", Setting::Bank);
    delivery.pass_over("sequence with no bank", Error::request("a sequence needs a bank").advising(advice))
}

fn from_midi(request: &Import<'_>) -> Result<Sequence> {
    let path = request.only_input()?;
    let converted =
        Sequence::from_midi(&request.workspace.files.open(path)?.bytes(limits::MIDI_BYTES)?).within(path.display())?;
    converted.losses.into_iter().for_each(|loss| (request.warn)(&loss.within(path.display())));
    Ok(converted.value)
}

fn replace_song(request: &Import<'_>, target: &Input) -> Result<Changed> {
    let sequence = from_midi(request)?;
    if let Some(ParentArchive { input, archive, file }) = ParentArchive::of(target) {
        let users = used(&archive.sequences).filter(|(.., record)| record.file == file);
        for number in users.map(|(.., record)| record.playing.bank).collect::<BTreeSet<_>>() {
            let song = Song::of_bank(&archive, &input.blob, number).with_commands(
                &sequence.commands,
                0,
                Playing::default(),
                None,
            );
            let (present, missing) = (&song.bank().programs, song.missing_programs());
            let name = name_or_number(
                archive.banks.get(usize::from(number)).and_then(|bank| bank.name.as_deref()),
                number.into(),
            );
            let problem = format!(
                "the bank {name} lacks {}, whose notes are silent: {}",
                counted(missing.len(), "program"),
                ranges(missing.iter().copied().map(usize::from))
            );
            let advice = format!(
                "it has {}, counted from 0",
                ranges((0..present.len()).filter(|&program| present[program].is_some()))
            );
            (!missing.is_empty())
                .then(|| (request.warn)(&Error::request(problem).advising(advice).within(request.inputs[0].display())));
        }
    }
    Ok(Changed {
        remarks: vec![format!("{} of commands", counted(sequence.commands.len(), "byte"))],
        ..Changed::new(target, sequence.to_bytes()?)
    })
}

/// Ascending numbers as in `0-3, 7`.
fn ranges(numbers: impl Iterator<Item = usize>) -> String {
    let numbers: Vec<_> = numbers.collect();
    let range =
        |run: &[usize]| if let [first, .., last] = run { format!("{first}-{last}") } else { run[0].to_string() };
    let ranges: Vec<_> = numbers.chunk_by(|a, b| a + 1 == *b).map(range).collect();
    if ranges.is_empty() { "none".into() } else { ranges.join(", ") }
}

fn unpack_text(input: &Input, name: &str, text: String, residue: Residue, folder: &Unpacking<'_>) -> Result<()> {
    folder.bytes(name, text.as_bytes())?;
    folder.manifest(input.format(), &Manifest { text: name.into(), residue })
}

fn pack_text(folder: &Packing<'_>, out: &mut dyn Sink, assemble: fn(&str, Residue) -> Result<Vec<u8>>) -> Result<()> {
    let Manifest { text: name, residue } = folder.manifest()?;
    Ok(out.write_all(&folder.read(&name, limits::TEXT_BYTES, |file| assemble(&encoding::decode(file)?, residue))?)?)
}
