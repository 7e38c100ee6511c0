//! Songs as MIDI, and banks as SoundFonts.

use std::io::Write;
use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};
use parapara_nitro::sound::{Bank, Converted, Sdat, Song};

use super::members::used;
use super::songs;
use crate::model::{Delivery, Input, SoundOptions, Target};
use crate::text::UniquePaths;

/// A song as MIDI, or its bank as a SoundFont.
pub(super) fn deliver_song(
    load: impl FnOnce() -> Result<Song>,
    title: Option<&str>,
    target: Target,
    options: &SoundOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    if options.stems {
        return Err(Error::request(phrase!("{} makes WAV, FLAC, M4A or MP3, and no other format", Setting::Stems)));
    }
    if target == Target::Midi {
        delivery.uses(&[Setting::Loops, Setting::Seconds, Setting::Tracks]);
    }
    delivery.file(target.extension(), |out| {
        let converted = match target {
            Target::Midi => load()?.to_midi(title, &options.render(Some(delivery.options().plays())))?,
            _ => load()?.to_soundfont(title.unwrap_or("Bank"))?,
        };
        write(out, converted, title, delivery)
    })
}

/// Delivers each bank of an archive as a SoundFont. Archives often hold empty banks, which are passed over.
pub(super) fn deliver_banks(
    input: &Input,
    archive: &Sdat,
    options: &SoundOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let mut unique = UniquePaths::default();
    let banks: Vec<_> = used(&archive.banks)
        .filter_map(|(number, name, _)| Some((unique.claim(Path::new(""), &name), name, u16::try_from(number).ok()?)))
        .collect();
    if banks.is_empty() {
        return delivery.nothing("sound archive with no banks", "it has no banks");
    }
    delivery.parts(
        &banks,
        |(stem, ..)| stem,
        |(_, name, number), delivery| {
            let song = Song::of_bank(archive, &input.blob, *number);
            if song.bank().programs.iter().all(Option::is_none) && song.problems().is_empty() {
                return delivery.nothing("empty bank", "it has no instruments");
            }
            deliver_song(|| Ok(song), Some(name), Target::Sf2, options, delivery)
        },
    )
}

/// Delivers a single bank, which is a file or a member, as a SoundFont.
pub(super) fn deliver_bank(input: &Input, bank: Bank, options: &SoundOptions, delivery: &Delivery<'_>) -> Result<()> {
    delivery.uses(&[Setting::Waves]);
    delivery.file(Target::Sf2.extension(), |out| {
        let name = input.path().file_stem().unwrap_or_default().to_string_lossy();
        let converted = songs::instruments(delivery.workspace(), input, bank, options)?.to_soundfont(&name);
        write(
            out,
            converted.map_err(|error| error.advising(phrase!("{} names a bank's wave archives", Setting::Waves)))?,
            None,
            delivery,
        )
    })
}

fn write(
    out: &mut dyn Write,
    converted: Converted<Vec<u8>>,
    title: Option<&str>,
    delivery: &Delivery<'_>,
) -> Result<()> {
    for loss in converted.losses {
        delivery.warn(&title.into_iter().fold(loss, Error::within));
    }
    Ok(out.write_all(&converted.value)?)
}
