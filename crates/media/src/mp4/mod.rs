//! MP4 files with H.264 video, AAC sound and the index at the front.

mod audio;
mod boxes;
mod chapters;
mod file;
mod index;
mod movie;
mod options;
mod outline;
mod pace;
mod resampled;
mod track;
mod video;

use std::io::{Seek, Write};

use parapara_core::{Animation, Error, Result, Soundtrack};

use self::{audio::Audio, file::File, movie::Movie, resampled::Resampled, video::Video};
use crate::{
    aac,
    sound::{Mix, Piece, Signal},
};
pub use options::Options;
#[doc(hidden)]
pub use outline::{AddClip, Outline};

trait Output: Write + Seek {}

impl<T: Write + Seek> Output for T {}

/// The rate at which to mix `track` for [`write()`]: the lowest, from 24 kHz up, that keeps all of its sound.
pub fn sample_rate_for(track: &Soundtrack) -> u32 {
    aac::rate_for(track)
}

/// Writes one play of `animation`, with what has not yet been read of `sound`.
///
/// A transparent entry shows its own colour. An odd width or height grows by one pixel.
pub fn write(
    mut out: impl Write + Seek,
    animation: &mut dyn Animation,
    sound: Option<&mut Mix>,
    options: &Options,
) -> Result<()> {
    encode(&mut out, animation, sound, options)
}

fn encode(
    out: &mut dyn Output,
    animation: &mut dyn Animation,
    sound: Option<&mut Mix>,
    options: &Options,
) -> Result<()> {
    let clips = [Outline::of(animation.info())];
    let video = Video::new(&clips, options)?;
    let sound = sound.filter(|mix| mix.remaining() > 0);
    let audio = sound.as_ref().map(|mix| Audio::new(mix.rate(), 1, mix.remaining())).transpose()?;
    Movie::new(out, &clips, video, audio, options).add(animation, sound.map(|mix| mix as _))
}

/// Writes `clips` one after another. `open` is called with the index of each, and hands it and its sound to its
/// second argument, so only one is ever open.
///
/// With a `sound_rate` there is one mono track as long as the picture, which is silent where a clip has no sound.
#[doc(hidden)]
pub fn write_clips(
    mut out: impl Write + Seek,
    clips: &[Outline],
    sound_rate: Option<u32>,
    options: &Options,
    mut open: impl FnMut(usize, &mut AddClip<'_>) -> Result<()>,
) -> Result<()> {
    encode_clips(&mut out, clips, sound_rate, options, &mut open)
}

fn encode_clips(
    out: &mut dyn Output,
    clips: &[Outline],
    sound_rate: Option<u32>,
    options: &Options,
    open: &mut dyn FnMut(usize, &mut AddClip<'_>) -> Result<()>,
) -> Result<()> {
    let video = Video::new(clips, options)?;
    let audio = sound_rate.map(|rate| Audio::new(rate, 1, Audio::sample_at(video.track.played.end, rate)));
    let mut movie = Movie::new(out, clips, video, audio.transpose()?, options);
    (0..clips.len()).try_for_each(|index| open(index, &mut |animation, sound| movie.add(animation, sound)))?;
    movie.check_complete()
}

/// Writes sound alone, as an M4A file. `created` is as in [`Options`].
#[doc(hidden)]
pub fn write_sound(
    mut out: impl Write + Seek,
    piece: &Piece,
    signal: &mut dyn Signal,
    created: Option<i64>,
) -> Result<()> {
    encode_sound(&mut out, piece, signal, created)
}

fn encode_sound(out: &mut dyn Output, piece: &Piece, signal: &mut dyn Signal, created: Option<i64>) -> Result<()> {
    if piece.rate == 0 || piece.length == 0 {
        return Err(Error::request("an M4A file cannot be empty, and this sound is"));
    }
    let rate = aac::rate_holding(piece.rate.into());
    let length = piece.length.saturating_mul(rate.into()).div_ceil(piece.rate.into());
    let mut audio = Audio::new(rate, piece.channels, length)?;
    let options = Options { created, tags: piece.all_tags(), ..Options::default() };
    let mut file = File::new(out, &index::build(vec![audio.media(1)], None, &options), audio.track.max_growth(1))?;
    if rate == piece.rate {
        audio.finish(signal, &mut file)?;
    } else {
        audio.finish(&mut Resampled::new(signal, piece, rate), &mut file)?;
    }
    file.finish(index::build(vec![audio.media(1)], None, &options))
}
