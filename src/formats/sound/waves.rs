//! SWAR, SWAV and STRM.

use std::marker::PhantomData;
use std::path::PathBuf;

use parapara_core::{Faults, Result};
use parapara_nitro::sound::{Stream, Wave, WaveArchive};
use serde::Serialize;

use super::describe::{Item, RecordingFields};
use super::recorded::Recorded;
use super::{bytes_of, import, pcm, unpack_waves};
use crate::model::{
    CheckOptions, Conversion, Delivery, Description, FormatEntry, Handler, Input, Kind, Make, Offer, Packing, Report,
    Target, Targets, Unpacking, Update,
};
use crate::storage::Sink;

pub(in crate::formats) const SWAR: FormatEntry = FormatEntry {
    name: "swar",
    title: "DS wave archive",
    extensions: &["swar"],
    kind: Kind::Sound,
    recognises: |probe| WaveArchive::recognises(probe.head),
    handler: &WaveArchives,
};

pub(in crate::formats) const SWAV: FormatEntry = FormatEntry {
    name: "swav",
    title: "DS wave",
    extensions: &["swav"],
    kind: Kind::Sound,
    recognises: |probe| Wave::recognises(probe.head),
    handler: &Recordings::<Wave>(PhantomData),
};

pub(in crate::formats) const STRM: FormatEntry = FormatEntry {
    name: "strm",
    title: "DS stream",
    extensions: &["strm"],
    kind: Kind::Sound,
    recognises: |probe| Stream::recognises(probe.head),
    handler: &Recordings::<Stream>(PhantomData),
};

#[derive(Serialize)]
struct ArchiveFields<'a> {
    waves: &'a [Item<RecordingFields>],
}

/// Each wave has its own result, so that a bad one does not block the others.
fn waves_in(archive: &Input) -> Result<Vec<Result<Wave>>> {
    WaveArchive::each(&bytes_of(archive)?)
}

struct WaveArchives;

impl Handler for WaveArchives {
    fn offer(&self, _: &Input) -> Option<Offer> {
        Some(Offer::Waves)
    }

    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let waves = &waves_in(input)?.into_iter().map(|wave| wave.map(|wave| wave.fields()).into()).collect::<Vec<_>>();
        let mut description = Description::new(&ArchiveFields { waves });
        waves.iter().enumerate().for_each(|(number, wave)| description.line(format_args!("Wave {number}"), wave));
        Ok(description)
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        Ok(Report::of_parsed(waves_in(input), |waves| {
            let mut faults = Faults::default();
            waves.into_iter().for_each(|wave| _ = faults.require(wave));
            faults
        }))
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets::RECORDINGS)
    }

    fn convert(&self, input: &Input, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        pcm::deliver_waves(
            &waves_in(input)?,
            options.sound.wave,
            target,
            &pcm::of_recording(PathBuf::new(), target, delivery),
        )
    }

    fn updater(&self) -> Option<Update> {
        Some(import::replace_in_archive)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack_waves::unpack(input, waves_in(input)?, |number| format!("{number:03}.wav"), folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack_waves::pack_archive(folder)?)?)
    }
}

/// A file that is one wave or one stream.
struct Recordings<T>(PhantomData<fn() -> T>);

impl<T: Recorded> Handler for Recordings<T> {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        let fields = T::parse(&bytes_of(input)?)?.fields();
        let mut description = Description::new(&fields);
        description.line("Sound", fields);
        Ok(description)
    }

    fn targets(&self, _: &Conversion) -> Option<Targets> {
        Some(Targets::RECORDINGS)
    }

    fn convert(&self, input: &Input, target: Target, _: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        pcm::deliver(&T::parse(&bytes_of(input)?)?, None, target, &pcm::of_recording(PathBuf::new(), target, delivery))
    }

    fn maker(&self) -> Option<Make> {
        Some(import::new_file::<T>)
    }

    fn updater(&self) -> Option<Update> {
        Some(import::replace_sound::<T>)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack_waves::unpack(input, vec![Ok(T::parse(&bytes_of(input)?)?)], |_| "sound.wav".into(), folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack_waves::pack_one::<T>(folder)?)?)
    }
}
