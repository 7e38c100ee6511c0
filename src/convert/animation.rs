//! Any animation, in any of the moving or still formats.

use std::fs::File;
use std::io;
use std::time::UNIX_EPOCH;

use parapara_core::{Animation, AnimationInfo, Frame, Picture, Result, Soundtrack, TICKS_PER_SECOND, limits};
use parapara_media::{apng, gif, mp4, png, rgb, sound::Mix};

use super::{Delivery, Options, Target};
use crate::ffmpeg;
use crate::output::{Existing, Sink, Unfinished, write_file};

/// Writes `animation` as `target`. Frames as files are numbered from `first_frame`. `sound` is asked only for a video.
pub(crate) fn deliver(
    animation: &mut dyn Animation,
    first_frame: usize,
    sound: impl FnOnce() -> Result<Option<Soundtrack>>,
    target: Target,
    options: &Options,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let animation = &mut Repeated::new(animation, options.plays())?;
    let scale = options.scale.unwrap_or(1);
    match target {
        Target::Gif => delivery.file("gif", |out| gif::write(out, animation, scale)),
        Target::Apng => delivery.file("apng", |out| apng::write(out, animation, scale)),
        Target::Rgb => delivery.file("rgb", |out| rgb::write(out, animation, scale)),
        Target::Png => deliver_frames(animation, first_frame, scale, delivery),
        Target::Mp4 => delivery.seekable_file("mp4", |out| write_mp4(out, animation, sound()?, options, delivery)),
        Target::Mkv | Target::Webm => delivery.file(target.extension(), |out| {
            let scratch = Unfinished::private_folder()?;
            let [from, to] =
                ["mp4", target.extension()].map(|ending| scratch.path().join("video").with_extension(ending));
            write_file(&from, Existing::Refuse, None, |mp4| write_mp4(mp4, animation, sound()?, options, delivery))?;
            ffmpeg::recode(&from, &to, if target == Target::Mkv { ffmpeg::SAME_CODECS } else { ffmpeg::WEB_CODECS })?;
            Ok(io::copy(&mut File::open(to)?, out).map(drop)?)
        }),
        _ => delivery.nothing("picture", format_args!("pictures cannot become {target}")),
    }
}

fn write_mp4(
    out: &mut dyn Sink,
    animation: &mut dyn Animation,
    sound: Option<Soundtrack>,
    options: &Options,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let mut settings = mp4::Options::default();
    settings.scale = options.scale.unwrap_or(settings.scale);
    let since_epoch = delivery.date().and_then(|date| date.duration_since(UNIX_EPOCH).ok());
    settings.created = since_epoch.map(|time| time.as_secs() as i64);
    let sound = sound.filter(|sound| !sound.voices.is_empty());
    let mut mix = sound.as_ref().map(|sound| Mix::new(sound, mp4::sample_rate_for(sound), options.plays()));
    mp4::write(out, animation, mix.as_mut(), &settings)
}

pub(crate) fn still(animation: &mut dyn Animation, index: usize) -> Result<Picture> {
    let AnimationInfo { width, height, ref palette, .. } = *animation.info();
    Ok(Picture { width, height, palette: palette.clone(), pixels: animation.frame(index)?.pixels.to_vec() })
}

fn deliver_frames(animation: &mut dyn Animation, first: usize, scale: usize, delivery: &Delivery<'_>) -> Result<()> {
    let durations = animation.info().durations.clone();
    let mut picture = |index: usize| still(animation, index);
    if durations.len() == 1 && delivery.asks_for_one_file("png") {
        return delivery.file("png", |out| png::write(out, &picture(0)?, scale));
    }
    let last = first + durations.len() - 1;
    let name = |number: usize| format!("{number:0digits$}.png", digits = last.to_string().len().max(3));
    delivery.folder(&name(last), |folder| {
        (0..durations.len())
            .try_for_each(|at| folder.file(name(first + at), |out| png::write(out, &picture(at)?, scale)))
    })
}

/// An animation that is played several times over.
struct Repeated<'a> {
    once: &'a mut dyn Animation,
    info: AnimationInfo,
}

impl<'a> Repeated<'a> {
    fn new(once: &'a mut dyn Animation, plays: u32) -> Result<Self> {
        let mut info = once.info().clone();
        if plays > 1 {
            limits::OUTPUT_SECONDS.check(info.ticks().saturating_mul(plays.into()) / u64::from(TICKS_PER_SECOND))?;
            info.durations = info.durations.repeat(plays as usize);
        }
        Ok(Self { once, info })
    }
}

impl Animation for Repeated<'_> {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let count = self.once.info().durations.len();
        self.once.frame(index % count)
    }
}
