//! Songs, waves and streams as everyday sound files.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Pcm, Result, Source, Within, phrase};
use parapara_media::sound::{Piece, Signal};
use parapara_nitro::sound::{Bank, Render, RenderOptions, SAMPLE_RATE, Sdat, Song, Stream, Wave};

use super::members::used;
use super::songs::{self, Listed, ParentArchive};
use super::{Sound, score};
use crate::model::sound::PcmSignal;
use crate::model::{Conversion, Delivery, Input, Material, Sharing, Target, sound};
use crate::text::UniquePaths;

pub(super) fn archive(input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    let (archive, source) = (Sdat::parse(&input.blob)?, &input.blob);
    let target = options.to.unwrap_or(Target::Wav);
    if !suits_songs(target) {
        return delivery.cannot_become(target, suits_songs);
    }
    archive.faults.iter().for_each(|fault| delivery.warn(&fault.error));
    if target == Target::Sf2 && options.sound.sequence.is_none() {
        return score::deliver_banks(input, &archive, options, delivery);
    }
    delivery.uses(&[Setting::Effects]);
    let (mut listed, mut folders) = (songs::of_archive(&archive, source), UniquePaths::default());
    let names_an_effect = options.sound.sequence.as_ref().is_some_and(|wanted| wanted.parse::<usize>().is_err());
    for (number, name, _) in used(&archive.sequence_archives).filter(|_| options.sound.effects || names_an_effect) {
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
    deliver_songs(listed, target, options, delivery)?;
    if options.sound.sequence.is_some() || !target.is_recording() {
        return Ok(());
    }
    delivery.parts(
        &streams,
        |(stem, ..)| stem,
        |(_, name, file), delivery| {
            deliver_stream(
                &Stream::parse(&source.read_range(archive.file(*file)?, "file")?)?,
                Some(name),
                options,
                delivery,
            )
        },
    )
}

pub(super) fn sound(input: &Input, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    let target = options.to.unwrap_or(Target::Wav);
    let needs_a_bank = || {
        delivery.pass_over(
            "sequence with no bank",
            Error::request("a sequence needs a bank")
                .advising(phrase!("give {} FILE, or convert its sound archive", Setting::Bank)),
        )
    };
    // Notes can be written without instruments.
    let no_instruments = || (target == Target::Midi).then(|| Song::new(&[], Bank::default(), Vec::new()));
    let sound = Sound::open(input)?;
    let delivery = &delivery.made_with(songs::companions(delivery.workspace(), input, &sound, &options.sound));
    if matches!(sound, Sound::Sequence(_) | Sound::Effects(_)) && options.sound.bank.is_some() {
        delivery.uses(&[Setting::Bank, Setting::Waves]);
    }
    match sound {
        Sound::Wave(_) | Sound::Stream(_) | Sound::Waves(_) if !target.is_recording() => {
            delivery.cannot_become(target, Target::is_recording)
        }
        Sound::Sequence(_) | Sound::Effects(_) if !suits_songs(target) => delivery.cannot_become(target, suits_songs),
        Sound::Bank(bank) if options.to.is_none_or(|to| to == Target::Sf2) => {
            score::deliver_bank(input, bank, options, delivery)
        }
        Sound::Wave(wave) => deliver_wave(&wave, options, delivery),
        Sound::Stream(stream) => deliver_stream(&stream, None, options, delivery),
        Sound::Waves(waves) => deliver_waves(&waves, options, delivery),
        Sound::Bank(_) => delivery.pass_over(
            "instrument bank",
            Error::request("a bank is no sound by itself").advising(phrase!(
                "give it to a sequence with {}, or use {} sf2",
                Setting::Bank,
                Setting::To
            )),
        ),
        Sound::Sequence(sequence) => {
            match songs::of_sequence(delivery.workspace(), input, &sequence.commands, &options.sound)?
                .or_else(|| Some(no_instruments()?.with_commands(&sequence.commands, 0, Default::default(), None)))
            {
                Some(song) => deliver_song(|| Ok(song), None, target, options, delivery),
                None => needs_a_bank(),
            }
        }
        Sound::Effects(effects) => match (
            songs::chosen_instruments(delivery.workspace(), &options.sound)?
                .or_else(|| no_instruments().filter(|_| ParentArchive::of(input).is_none())),
            ParentArchive::of(input),
        ) {
            (Some(instruments), _) => deliver_songs(
                songs::effects_of(effects, &[], Path::new(""), None, move |_| instruments.clone()),
                target,
                options,
                delivery,
            ),
            (None, Some(ParentArchive { input, archive, file })) => {
                let number = used(&archive.sequence_archives)
                    .find(|(.., record)| record.file == file)
                    .map_or(usize::MAX, |found| found.0);
                deliver_songs(
                    songs::effects_in(&archive, &input.blob, number, Path::new(""))?,
                    target,
                    options,
                    delivery,
                )
            }
            (None, None) => needs_a_bank(),
        },
    }
}

fn suits_songs(target: Target) -> bool {
    target.is_recording() || matches!(target, Target::Midi | Target::Sf2)
}

fn deliver_songs(songs: Vec<Listed<'_>>, target: Target, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    let deliver = |song: &Listed<'_>, delivery: &Delivery<'_>| {
        deliver_song(&song.load, Some(&song.name), target, options, delivery)
    };
    delivery.uses(&[Setting::Sequence]);
    let Some(wanted) = &options.sound.sequence else { return delivery.parts(&songs, |song| &song.stem, deliver) };
    let song = songs::choose(songs, wanted)?;
    deliver(&song, &delivery.tagged(song.stem.file_name().unwrap_or_default().display())).within(&song.name)
}

fn deliver_song(
    load: impl FnOnce() -> Result<Song>,
    title: Option<&str>,
    target: Target,
    options: &Conversion,
    delivery: &Delivery<'_>,
) -> Result<()> {
    if !target.is_recording() {
        return score::deliver_song(load, title, target, options, delivery);
    }
    delivery.uses(&[
        Setting::Loops,
        Setting::Seconds,
        Setting::Fade,
        Setting::Stems,
        Setting::Tracks,
        Setting::Interpolate,
    ]);
    if title.is_some() {
        delivery.uses(&[Setting::NoTags]);
    }
    let rendering = options.sound.render(delivery.options().loops);
    let render = |song: &Song, rendering: RenderOptions, warns: bool, write: &mut sound::WriteSound<'_>| {
        let mut playing = Playing { render: Render::new(song, &rendering)?, song, rendering };
        let mut piece = Piece::new(SAMPLE_RATE, 2, playing.render.sample_count());
        (piece.title, piece.repeat) = (title.map(Into::into), playing.render.repeat());
        write(piece, &mut playing)?;
        let named =
            |problem: parapara_core::Error| title.into_iter().fold(problem, |problem, title| problem.within(title));
        playing.render.problems().into_iter().filter(|_| warns).for_each(|problem| delivery.warn(&named(problem)));
        Ok(())
    };
    if !options.sound.stems {
        let (sharing, delivery) = &Sharing::new(Material::Recording, target, delivery);
        return sound::deliver(sharing, delivery, |write| render(&load()?, rendering, true, write));
    }
    let song = load()?;
    let heard = song.timing().tracks & rendering.tracks;
    let stems: Vec<_> =
        (0..16).filter(|track| heard >> track & 1 == 1).map(|track| (track, format!("track{track:02}"))).collect();
    delivery.parts(
        &stems,
        |(_, name)| Path::new(name),
        |&(track, _), delivery| {
            let mut alone = rendering;
            alone.tracks = 1 << track;
            let (sharing, delivery) = &Sharing::new(Material::Stem, target, delivery);
            let is_first = track == heard.trailing_zeros();
            sound::deliver(sharing, delivery, |write| render(&song, alone, is_first, write))
        },
    )
}

/// A song that is rendered again each time that it is read.
struct Playing<'a> {
    song: &'a Song,
    rendering: RenderOptions,
    render: Render<'a>,
}

impl Signal for Playing<'_> {
    fn append_pcm(&mut self, out: &mut Vec<i16>) -> bool {
        self.render.read(out)
    }

    fn rewind(&mut self) -> Result<()> {
        self.render = Render::new(self.song, &self.rendering)?;
        Ok(())
    }
}

fn deliver_waves(waves: &[Result<Wave>], options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    let deliver = |wave: &Result<Wave>, delivery: &Delivery<'_>| {
        deliver_wave(wave.as_ref().map_err(Clone::clone)?, options, delivery)
    };
    delivery.uses(&[Setting::Wave]);
    match options.sound.wave.map(|number| (number, waves.get(number))) {
        _ if waves.is_empty() => delivery.nothing("empty wave archive", "it has no waves"),
        Some((number, Some(wave))) => deliver(wave, &delivery.tagged(number)),
        Some((number, None)) => {
            delivery.nothing("wave archive", format!("it has no wave {number}; they go from 0 to {}", waves.len() - 1))
        }
        None => {
            let named: Vec<_> = waves.iter().enumerate().map(|(number, wave)| (format!("{number:03}"), wave)).collect();
            delivery.parts(&named, |(name, _)| Path::new(name), |(_, wave), delivery| deliver(wave, delivery))
        }
    }
}

fn deliver_wave(wave: &Wave, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    let pcm = || Pcm { rate: wave.rate.into(), channels: 1, samples: wave.samples() };
    deliver_pcm(pcm, wave.loop_start().map(|start| start as u64), None, options, delivery)
}

fn deliver_stream(stream: &Stream, title: Option<&str>, options: &Conversion, delivery: &Delivery<'_>) -> Result<()> {
    deliver_pcm(|| stream.pcm(), stream.looping.then_some(stream.loop_start.into()), title, options, delivery)
}

fn deliver_pcm(
    pcm: impl FnOnce() -> Pcm,
    loop_start: Option<u64>,
    title: Option<&str>,
    options: &Conversion,
    delivery: &Delivery<'_>,
) -> Result<()> {
    if title.is_some() {
        delivery.uses(&[Setting::NoTags]);
    }
    let (sharing, delivery) = &Sharing::new(Material::Recording, options.to.unwrap_or(Target::Wav), delivery);
    sound::deliver(sharing, delivery, |write| {
        let (mut piece, mut signal) = PcmSignal::new(pcm());
        piece.title = title.map(Into::into);
        piece.repeat = loop_start.map(|start| start..piece.length).filter(|repeat| !repeat.is_empty());
        write(piece, &mut signal)
    })
}
