//! The bank and the wave archive that a user can choose for a sequence or a bank.

use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;

use super::members::{self, used};
use super::songs::{self, ParentArchive};
use crate::model::{CompanionChoice, Input, Offer, SoundOptions, folder_likeness, name_likeness};

/// The choices for a sequence or a sequence archive that plays `programs`. Waves can be chosen once a bank is.
pub(super) fn of_sequence(input: &Input, programs: Vec<u16>, options: &SoundOptions) -> Vec<CompanionChoice> {
    let own = input.path().to_owned();
    let rate = move |path: &Path, offer: &Offer| {
        let Offer::Bank(has) = offer else { return 0.0 };
        let found = programs.iter().filter(|program| has.binary_search(program).is_ok()).count() as f32;
        // A bank must have the programs, and one that was made for the song has few others.
        let (covered, used) = (found / programs.len().max(1) as f32, found / has.len().max(1) as f32);
        4.0 * covered + used + closeness(&own, path)
    };
    let automatic = bank_in_archive(input);
    let bank = CompanionChoice { setting: Setting::Bank, automatic, nearby: Vec::new(), rate: Box::new(rate) };
    let chosen = options.bank.as_ref().and_then(|path| input.workspace.open(path).ok());
    [bank].into_iter().chain(chosen.as_ref().and_then(of_bank)).collect()
}

/// The choice of waves for `bank`; `None` if its sound archive names them.
pub(super) fn of_bank(bank: &Input) -> Option<CompanionChoice> {
    let own = bank.path().to_owned();
    ParentArchive::of(bank).is_none().then(|| CompanionChoice {
        setting: Setting::Waves,
        automatic: songs::waves_named_like(bank).map(|waves| waves.path()),
        nearby: Vec::new(),
        rate: Box::new(move |path, _| closeness(&own, path)),
    })
}

fn closeness(one: &Path, other: &Path) -> f32 {
    name_likeness(one, other) + folder_likeness(one, other)
}

/// The bank that a member of a sound archive is played with. For a sequence archive, that of its first effect.
fn bank_in_archive(member: &Input) -> Option<PathBuf> {
    let ParentArchive { input, archive, file } = ParentArchive::of(member)?;
    let of_song = used(&archive.sequences).find(|(.., record)| record.file == file);
    let bank = of_song.map(|(.., record)| record.playing.bank).or_else(|| songs::first_effect_bank(member))?;
    let file = archive.banks.get(usize::from(bank))?.record.as_ref()?.file;
    Some(input.path().join(members::paths(&archive).get(file as usize)?))
}
