//! Puts sequences together with their banks and waves.

use std::path::{Path, PathBuf};

use parapara_core::wording::{Operation, Phrase, Setting};
use parapara_core::{Error, Result, Source, Within, phrase};
use parapara_nitro::sound::{Bank, Playing, Sdat, SequenceArchive, Song, WaveArchive};

use super::archive::SDAT;
use super::bank::SBNK;
use super::bytes_of;
use super::members::{self, name_or_number, used};
use super::waves::SWAR;
use crate::model::{FormatEntry, Input, Location, SoundOptions, Workspace};
use crate::text::UniquePaths;

/// A song that is loaded only when it is wanted, since an archive has thousands.
pub(super) struct LazySong<'a> {
    pub number: usize,
    pub name: String,
    /// The path of the song's results in the archive's output folder, without an extension.
    pub stem: PathBuf,
    /// The archive's member that holds it alone, if there is one.
    pub member: Option<PathBuf>,
    pub load: Box<dyn Fn() -> Result<Song> + Send + Sync + 'a>,
}

/// The sequences of an archive.
pub(super) fn of_archive<'a>(archive: &'a Sdat, source: &'a dyn Source) -> Vec<LazySong<'a>> {
    let (mut unique, members) = (UniquePaths::default(), members::paths(archive));
    let listed = used(&archive.sequences).map(|(number, name, record)| LazySong {
        number,
        member: members.get(record.file as usize).cloned(),
        stem: unique.claim(Path::new(""), &name),
        name,
        load: Box::new(move || Song::of_sequence(archive, source, number)),
    });
    listed.collect()
}

/// The effects of one of an archive's sequence archives, in `folder`.
pub(super) fn effects_in<'a>(
    archive: &'a Sdat,
    source: &'a dyn Source,
    number: usize,
    folder: &Path,
) -> Result<Vec<LazySong<'a>>> {
    let Some(record) = archive.sequence_archives.get(number).and_then(|slot| slot.record.as_ref()) else {
        return Ok(Vec::new());
    };
    let effects = SequenceArchive::parse(&source.read_range(archive.file(record.file)?, "file")?)?;
    let names = record.effect_names.as_deref().unwrap_or_default();
    Ok(effects_of(effects, names, folder, Some(archive), move |bank| Song::of_bank(archive, source, bank)))
}

pub(super) fn effects_of<'a>(
    effects: SequenceArchive,
    names: &[Option<String>],
    folder: &Path,
    archive: Option<&'a Sdat>,
    instruments: impl Fn(u16) -> Song + Send + Sync + 'a,
) -> Vec<LazySong<'a>> {
    let (shared, mut unique) = (std::sync::Arc::new((effects, instruments)), UniquePaths::default());
    let listed = shared.0.effects.iter().enumerate().filter_map(|(number, effect)| {
        let (start, playing, shared) = (effect.start? as usize, effect.playing, shared.clone());
        let name = name_or_number(names.get(number).and_then(Option::as_deref), number);
        let load = move || Ok(shared.1(playing.bank).with_commands(&shared.0.commands, start, playing, archive));
        Some(LazySong { number, member: None, stem: unique.claim(folder, &name), name, load: Box::new(load) })
    });
    listed.collect()
}

/// The song that `wanted` names, by its name in any letter case or by its number.
pub(super) fn choose<'a>(mut songs: Vec<LazySong<'a>>, wanted: &str) -> Result<LazySong<'a>> {
    let by_name = songs.iter().position(|song| song.name.eq_ignore_ascii_case(wanted));
    let found = by_name.or_else(|| songs.iter().position(|song| wanted.parse() == Ok(song.number)));
    let missing =
        || Error::request(format!("there is no sequence {wanted}")).advising(phrase!("{} lists them", Operation::Info));
    found.map(|at| songs.swap_remove(at)).ok_or_else(missing)
}

/// The sound archive that a file is a member of, and the file's number there.
pub(super) struct ParentArchive<'a> {
    pub input: &'a Input,
    pub archive: Sdat,
    pub file: u32,
}

impl<'a> ParentArchive<'a> {
    pub fn of(member: &'a Input) -> Option<Self> {
        let (input, path) = member.parent().filter(|(parent, _)| parent.format().is(&SDAT))?;
        let archive = Sdat::parse(&input.blob).ok()?;
        let file = members::paths(&archive).iter().position(|own| *own == path)? as u32;
        Some(Self { input, archive, file })
    }
}

/// The bank number of the first effect of a sequence archive.
pub(super) fn first_effect_bank(input: &Input) -> Option<u16> {
    let archive = SequenceArchive::parse(&bytes_of(input).ok()?).ok()?;
    archive.effects.iter().find(|effect| effect.start.is_some()).map(|effect| effect.playing.bank)
}

/// The instruments of a bank, as a song with no commands. The waves come from the wave archives that the user chose, or
/// else from the bank's sound archive, or else from the `.swar` file with the bank's name.
pub(super) fn instruments(workspace: &Workspace, input: &Input, bank: Bank, options: &SoundOptions) -> Result<Song> {
    if let Some(parent) = ParentArchive::of(input).filter(|_| options.waves.is_empty()) {
        let number = used(&parent.archive.banks)
            .find(|(.., record)| record.file == parent.file)
            .map_or(usize::MAX, |(number, ..)| number);
        return Ok(Song::of_bank(&parent.archive, &parent.input.blob, number as u16));
    }
    let load = |file: Result<Input>| {
        let file = file?;
        let waves =
            parse_as(&file, &SWAR, WaveArchive::each, phrase!("not a wave archive, which {} takes", Setting::Waves))?;
        Ok(waves.into_iter().map(Result::ok).collect())
    };
    let namesake = options.waves.is_empty().then(|| waves_named_like(input)).flatten();
    let files = options.waves.iter().map(|path| workspace.open(path)).chain(namesake.map(|waves| waves.open_named()));
    Ok(Song::new(&[], bank, files.map(load).collect::<Result<_>>()?))
}

pub(super) fn waves_named_like(bank: &Input) -> Option<Location> {
    let own = bank.location.as_ref()?;
    let beside = |extension| own.siblings.location(Path::new(&own.name).with_extension(extension).as_os_str());
    ["swar", "SWAR"].map(beside).into_iter().find(Location::exists)
}

/// The bank at `path` and its wave archives. `bank` is that file, if it could be opened.
pub(super) fn bank_files(path: &Path, bank: Option<&Input>, options: &SoundOptions) -> Vec<PathBuf> {
    let namesake = bank.filter(|_| options.waves.is_empty()).and_then(waves_named_like);
    [path.to_owned()].into_iter().chain(options.waves.clone()).chain(namesake.map(|waves| waves.path())).collect()
}

/// The bank that the user chose, if any, and its wave archives.
pub(super) fn chosen_bank_files(workspace: &Workspace, options: &SoundOptions) -> Vec<PathBuf> {
    let Some(path) = &options.bank else { return Vec::new() };
    // Only an ordinary file is opened: reading a pipe here would leave nothing for the conversion.
    let bank = workspace.files.is_file(path).then(|| workspace.open(path).ok()).flatten();
    bank_files(path, bank.as_ref(), options)
}

/// The instruments of the bank that the user chose, if any.
pub(super) fn chosen_instruments(workspace: &Workspace, options: &SoundOptions) -> Result<Option<Song>> {
    let Some(path) = &options.bank else { return Ok(None) };
    let input = workspace.open(path)?;
    let bank = parse_as(&input, &SBNK, Bank::parse, phrase!("not a bank, which {} takes", Setting::Bank))?;
    instruments(workspace, &input, bank, options).map(Some)
}

/// Parses a companion, which must have the format `entry`. If it has another, the error says `otherwise`.
fn parse_as<T>(file: &Input, entry: &FormatEntry, parse: fn(&[u8]) -> Result<T>, otherwise: Phrase) -> Result<T> {
    let parsed = if file.format().is(entry) {
        bytes_of(file).and_then(|data| parse(&data))
    } else {
        Err(Error::request(otherwise))
    };
    parsed.within(file.path().display())
}

/// A lone sequence as a song; `None` if no bank is known for it.
pub(super) fn of_sequence(
    workspace: &Workspace,
    input: &Input,
    commands: &[u8],
    options: &SoundOptions,
) -> Result<Option<Song>> {
    if let Some(instruments) = chosen_instruments(workspace, options)? {
        return Ok(Some(instruments.with_commands(commands, 0, Playing::default(), None)));
    }
    let song = ParentArchive::of(input).and_then(|parent| {
        let (number, ..) = used(&parent.archive.sequences).find(|(.., record)| record.file == parent.file)?;
        Some(Song::of_sequence(&parent.archive, &parent.input.blob, number))
    });
    song.transpose()
}
