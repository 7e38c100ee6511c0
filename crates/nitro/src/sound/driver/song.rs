//! A sequence with all that it needs to be played.

use std::sync::{Arc, OnceLock};

use parapara_core::{Error, Result, Source, Within};

use super::hardware::Sound;
use crate::sound::{Bank, Effect, Named, Playing, Sdat, Sequence, SequenceArchive, Wave, WaveArchive};

/// A wave, which is decoded when it is first played.
type Slot = Vec<Option<(Arc<Wave>, OnceLock<Arc<Sound>>)>>;

/// Commands, a bank and its waves. Clones share the instruments.
#[derive(Debug, Clone)]
pub struct Song {
    pub(in crate::sound) commands: Arc<[u8]>,
    pub(in crate::sound) start: usize,
    pub(in crate::sound) playing: Playing,
    /// A bit for each channel that it may use; 0 for all.
    pub(super) channels: u16,
    pub(in crate::sound) bank: Arc<Bank>,
    slots: Arc<[Slot]>,
    /// What could not be loaded, and is silent.
    pub(super) problems: Vec<Error>,
}

fn record<'a, T>(list: &'a [Named<T>], number: usize, kind: &str) -> Result<&'a T> {
    list.get(number)
        .and_then(|slot| slot.record.as_ref())
        .ok_or_else(|| Error::request(format!("the archive has no {kind} {number}")))
}

impl Song {
    /// A sequence with a bank, and the waves of up to four slots. A wave that is `None` is silent.
    pub fn new(commands: &[u8], bank: Bank, waves: Vec<Vec<Option<Wave>>>) -> Self {
        let slot =
            |waves: Vec<Option<Wave>>| waves.into_iter().map(|wave| Some((Arc::new(wave?), OnceLock::new()))).collect();
        let (bank, slots) = (Arc::new(bank), waves.into_iter().map(slot).collect());
        Self {
            commands: commands.into(),
            start: 0,
            playing: Playing::default(),
            channels: 0,
            bank,
            slots,
            problems: Vec::new(),
        }
    }

    /// The instruments of one bank of an archive, with no commands yet. What cannot be loaded is silent.
    pub fn of_bank(archive: &Sdat, source: &dyn Source, number: u16) -> Self {
        let read = |file: u32| source.read_range(archive.file(file)?, "file");
        let mut problems = Vec::new();
        let found = record(&archive.banks, number.into(), "bank");
        let bank = found.clone().and_then(|bank| Bank::parse(&read(bank.file)?).within(format_args!("bank {number}")));
        let bank = bank.map_err(|error| problems.push(error)).unwrap_or_default();
        let load = |slot: Option<u16>| {
            let waves = slot.map(|number| {
                let file = record(&archive.wave_archives, number.into(), "wave archive")?.file;
                WaveArchive::each(&read(file)?).within(format_args!("wave archive {number}"))
            });
            let waves = waves.transpose().map_err(|error| problems.push(error)).ok().flatten();
            waves.into_iter().flatten().map(Result::ok).collect()
        };
        let waves = found.into_iter().flat_map(|bank| bank.wave_archives).map(load).collect();
        Self { problems, ..Self::new(&[], bank, waves) }
    }

    /// One sequence of an archive.
    pub fn of_sequence(archive: &Sdat, source: &dyn Source, number: usize) -> Result<Self> {
        let bank = record(&archive.sequences, number, "sequence")?.playing.bank;
        Self::of_bank(archive, source, bank).with_sequence(archive, source, number)
    }

    /// One sequence of an archive with these instruments, which should be those of its bank.
    #[doc(hidden)]
    pub fn with_sequence(self, archive: &Sdat, source: &dyn Source, number: usize) -> Result<Self> {
        let found = record(&archive.sequences, number, "sequence")?;
        let sequence = Sequence::parse(&source.read_range(archive.file(found.file)?, "file")?)?;
        Ok(self.with_commands(&sequence.commands, 0, found.playing, Some(archive)))
    }

    /// An effect with this song's instruments; `None` if its entry is empty. `archive` says which channels it may use.
    pub fn with_effect(&self, effects: &SequenceArchive, effect: &Effect, archive: Option<&Sdat>) -> Option<Self> {
        Some(self.clone().with_commands(&effects.commands, effect.start? as usize, effect.playing, archive))
    }

    /// Other commands with the same instruments.
    #[must_use]
    pub fn with_commands(self, commands: &[u8], start: usize, playing: Playing, archive: Option<&Sdat>) -> Self {
        let player = archive.and_then(|archive| record(&archive.players, playing.player.into(), "").ok());
        Self { commands: commands.into(), start, playing, channels: player.map_or(0, |player| player.channels), ..self }
    }

    /// What could not be loaded, and is silent.
    pub fn problems(&self) -> &[Error] {
        &self.problems
    }

    /// The bank.
    pub fn bank(&self) -> &Bank {
        &self.bank
    }

    /// One wave of one of the bank's slots.
    pub fn wave(&self, slot: u16, number: u16) -> Option<&Wave> {
        self.entry(slot, number).map(|(wave, _)| &**wave)
    }

    fn entry(&self, slot: u16, number: u16) -> Option<&(Arc<Wave>, OnceLock<Arc<Sound>>)> {
        self.slots.get(usize::from(slot))?.get(usize::from(number))?.as_ref()
    }

    pub(super) fn sound(&self, slot: u16, number: u16) -> Option<Arc<Sound>> {
        self.entry(slot, number).map(|(wave, sound)| sound.get_or_init(|| Arc::new(Sound::of(wave))).clone())
    }
}
