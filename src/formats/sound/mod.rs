//! The DS's sound files.

mod convert;
mod describe;
mod members;
pub(crate) mod recorded;
mod score;
pub(crate) mod songs;
mod unpack;
mod unpack_waves;

use std::path::PathBuf;

use parapara_core::{Error, Faults, Reader, Result, Within, limits};
use parapara_nitro::sound::{Bank, Sdat, Sequence, SequenceArchive, Stream, Wave, WaveArchive};

use crate::model::{
    CheckOptions, Conversion, Delivery, Description, Entry, Handler, Input, Kind, Member, Packing, Probe, Report,
    Unpacking, Workspace,
};
use crate::storage::Sink;

pub(super) const SDAT: Entry =
    Entry { handler: &Archives, ..entry("sdat", "DS sound archive", &["sdat"], |probe| Sdat::recognises(probe.head)) };
pub(super) const SSEQ: Entry = entry("sseq", "DS sequence", &["sseq"], |probe| Sequence::recognises(probe.head));
pub(super) const SSAR: Entry =
    entry("ssar", "DS sequence archive", &["ssar"], |probe| SequenceArchive::recognises(probe.head));
pub(super) const SBNK: Entry = entry("sbnk", "DS instrument bank", &["sbnk"], |probe| Bank::recognises(probe.head));
pub(super) const SWAR: Entry = entry("swar", "DS wave archive", &["swar"], |probe| WaveArchive::recognises(probe.head));
pub(super) const SWAV: Entry = entry("swav", "DS wave", &["swav"], |probe| Wave::recognises(probe.head));
pub(super) const STRM: Entry = entry("strm", "DS stream", &["strm"], |probe| Stream::recognises(probe.head));

const fn entry(
    name: &'static str,
    title: &'static str,
    extensions: &'static [&'static str],
    recognises: fn(&Probe<'_>) -> bool,
) -> Entry {
    Entry { name, title, extensions, kind: Kind::Sound, recognises, handler: &Sounds }
}

/// Any sound file but an archive, parsed.
#[derive(Debug, Clone)]
pub(crate) enum Sound {
    Sequence(Sequence),
    Effects(SequenceArchive),
    Bank(Bank),
    /// One bad wave does not block the others.
    Waves(Vec<Result<Wave>>),
    Wave(Wave),
    Stream(Stream),
}

impl Sound {
    pub fn open(input: &Input) -> Result<Self> {
        let data = input.blob.bytes(limits::SOUND_BYTES)?;
        match input.format().name() {
            "sseq" => Sequence::parse(&data).map(Self::Sequence),
            "ssar" => SequenceArchive::parse(&data).map(Self::Effects),
            "sbnk" => Bank::parse(&data).map(Self::Bank),
            "swar" => WaveArchive::each(&data).map(Self::Waves),
            "swav" => Wave::parse(&data).map(Self::Wave),
            "strm" => Stream::parse(&data).map(Self::Stream),
            _ => Err(Error::request(format!("a {}, and not a sequence, bank, wave or stream", input.format().title()))),
        }
    }
}

struct Sounds;

impl Handler for Sounds {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(describe::sound(&Sound::open(input)?))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        if let Some(Sound::Waves(waves)) = faults.require(Sound::open(input)) {
            waves.into_iter().for_each(|wave| _ = faults.require(wave));
        }
        Ok(faults.into())
    }

    fn convert(&self, input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::sound(input, options, delivery)
    }

    fn companions(&self, workspace: &Workspace, input: &Input, options: &Conversion) -> Vec<PathBuf> {
        Sound::open(input).map(|sound| songs::companions(workspace, input, &sound, &options.sound)).unwrap_or_default()
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack::unpack(input, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        Ok(out.write_all(&unpack::pack(folder)?)?)
    }
}

struct Archives;

impl Handler for Archives {
    fn describe(&self, input: &Input, _: &CheckOptions) -> Result<Description> {
        Ok(describe::archive(&Sdat::parse(&input.blob)?, &input.blob))
    }

    fn check(&self, input: &Input, _: &CheckOptions) -> Result<Report> {
        let mut faults = Faults::default();
        let Some(archive) = faults.require(Sdat::parse(&input.blob)) else { return Ok(faults.into()) };
        faults = archive.faults.clone();
        // What a member holds is checked with it, but only if it is recognised.
        for Member { path, blob, .. } in members::members(&archive, &input.blob) {
            let magic = path.extension().unwrap_or_default().to_string_lossy().to_uppercase();
            if let Some(blob) = blob.ok().filter(|blob| blob.size() > 0 && magic != "BIN") {
                faults.require(Reader::new(&blob.head(4)?).magic(magic.as_bytes()).within(path.display()));
            }
        }
        Ok(faults.into())
    }

    fn convert(&self, input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
        convert::archive(input, options, delivery)
    }

    fn unpack(&self, input: &Input, folder: &Unpacking<'_>) -> Result<()> {
        unpack::unpack_archive(input, folder)
    }

    fn pack(&self, folder: &Packing<'_>, out: &mut dyn Sink) -> Result<()> {
        unpack::pack_archive(folder, out)
    }

    fn has_members(&self) -> bool {
        true
    }

    fn members(&self, input: &Input) -> Result<Vec<Member>> {
        Ok(members::members(&Sdat::parse(&input.blob)?, &input.blob))
    }
}
