//! Songs as everyday sound files.

use std::path::Path;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Within, phrase};
use parapara_media::sound::{Piece, Signal};
use parapara_nitro::sound::{Render, RenderOptions, SAMPLE_RATE, Song};

use super::songs::LazySong;
use super::{score, songs};
use crate::model::{Delivery, Material, Origin, Sharing, SoundOptions, Target, sound};
use crate::text::counted;

pub(super) fn deliver_songs(
    songs: Vec<LazySong<'_>>,
    target: Target,
    options: &SoundOptions,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let deliver = |song: &LazySong<'_>, delivery: &Delivery<'_>| {
        let origin =
            song.member.clone().filter(|_| target == Target::Midi).map(|member| Origin { member, ..Origin::default() });
        deliver_song(&song.load, Some(&song.name), target, options, &delivery.of(origin))
    };
    delivery.uses(&[Setting::Sequence]);
    let Some(wanted) = &options.sequence else { return delivery.parts(&songs, |song| &song.stem, deliver) };
    let song = songs::choose(songs, wanted)?;
    deliver(&song, &delivery.tagged(song.stem.file_name().unwrap_or_default().display())).within(&song.name)
}

pub(super) fn deliver_song(
    load: impl FnOnce() -> Result<Song>,
    title: Option<&str>,
    target: Target,
    options: &SoundOptions,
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
        Setting::Gain,
    ]);
    if title.is_some() {
        delivery.uses(&[Setting::NoTags]);
    }
    let rendering = options.render(delivery.options().loops);
    let render = |song: &Song, rendering: RenderOptions, warns: bool, write: &mut sound::WriteSound<'_>| {
        let mut signal = SongSignal { render: Render::new(song, &rendering)?, song, rendering, was_heard: false };
        let mut piece = Piece::new(SAMPLE_RATE, 2, signal.render.sample_count());
        (piece.title, piece.repeat) = (title.map(Into::into), signal.render.repeat());
        write(piece, &mut signal)?;
        let named = |problem: Error| title.into_iter().fold(problem, |problem, title| problem.within(title));
        let mut problems = signal.render.problems();
        if !problems.is_empty() && !signal.was_heard && !options.stems {
            problems.push(Error::malformed("the result is silence"));
        }
        problems
            .into_iter()
            .filter(|_| warns)
            .chain(clipping(&signal.render, options))
            .for_each(|problem| delivery.warn(&named(problem)));
        Ok(())
    };
    if !options.stems {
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

/// A warning if the render passed full scale, with the gain that would have kept it below.
fn clipping(render: &Render<'_>, options: &SoundOptions) -> Option<Error> {
    let (count, excess) = render.clipping()?;
    let percent = 50.0 * count as f64 / render.sample_count().max(1) as f64;
    let amount =
        if percent < 0.1 { counted(count as usize, "sample") } else { format!("{percent:.1}% of its samples") };
    let gain = ((options.gain.unwrap_or(0.0) - excess) * 10.0).floor() / 10.0;
    Some(Error::request(format!("it clips in {amount}")).advising(phrase!(
        "{} {} avoids that",
        Setting::Gain,
        format!("{gain:.1}")
    )))
}

/// A song as a [`Signal`]. No samples are stored: rewinding renders the song again.
struct SongSignal<'a> {
    song: &'a Song,
    rendering: RenderOptions,
    render: Render<'a>,
    was_heard: bool,
}

impl Signal for SongSignal<'_> {
    fn append_pcm(&mut self, out: &mut Vec<i16>) -> bool {
        let (start, has_more) = (out.len(), self.render.read(out));
        self.was_heard = self.was_heard || out[start..].iter().any(|&sample| sample != 0);
        has_more
    }

    fn rewind(&mut self) -> Result<()> {
        self.render = Render::new(self.song, &self.rendering)?;
        Ok(())
    }
}
