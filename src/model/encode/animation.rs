//! Any animation, in any of the moving or still formats.

use std::io::Write;

use parapara_core::wording::Setting;
use parapara_core::{Animation, AnimationInfo, Frame, Picture, Result, Soundtrack, TICKS_PER_SECOND};
use parapara_media::{Tags, apng, gif, mp4, png, rgb};

use super::{Material, Sharing, recoding, video};
use crate::model::{Delivery, MIX_RATE, Target};

/// What a note has besides its frames. The default suits an animation that has only frames.
#[derive(Default)]
pub(crate) struct Extras<'a> {
    /// The number in the first file's name, if each frame becomes a file.
    pub first_frame: usize,
    pub tags: Tags,
    /// How many frames come before the loop, and play only once.
    pub intro: usize,
    /// Gives the soundtrack. It is called only if the target is a video.
    pub sound: Option<&'a dyn Fn() -> Result<Soundtrack>>,
}

/// Writes `animation` as `target`, which must be one that has frames.
pub(crate) fn deliver(
    animation: &mut dyn Animation,
    extras: &Extras<'_>,
    target: Target,
    delivery: &Delivery<'_>,
) -> Result<()> {
    delivery.uses(&[Setting::Scale, Setting::Loops]);
    let material = if extras.sound.is_some() { Material::Note } else { Material::Animation };
    let (sharing, delivery) = &Sharing::new(material, target, delivery);
    let animation = &mut match extras.intro {
        0 => Repeated::new(animation, sharing)?,
        // A GIF can start again only from its first frame, so it shows the loop for a while before it does.
        intro => Repeated::after(
            intro,
            animation,
            sharing,
            matches!(target, Target::Gif | Target::Apng) && delivery.options().loops.is_none(),
        )?,
    };
    if target.is_video() {
        return deliver_video(animation, extras, sharing, delivery);
    }
    let scale = delivery.options().picture_scale();
    match sharing.canvas {
        Some(canvas) => deliver_pictures(&mut canvas.holding(animation)?, extras, target, scale, delivery),
        None => deliver_pictures(animation, extras, target, scale, delivery),
    }
}

fn deliver_video(
    animation: &mut dyn Animation,
    extras: &Extras<'_>,
    sharing: &Sharing,
    delivery: &Delivery<'_>,
) -> Result<()> {
    recoding::deliver(sharing.target, delivery, |out| {
        let sound = extras.sound.map(|sound| sound()).transpose()?.filter(|sound| !sound.voices.is_empty());
        let rate = match &sound {
            // A video for sharing gets a sound track even if it is silent: some messengers show a video without one as
            // a looping GIF.
            _ if sharing.is_shared => Some(MIX_RATE),
            Some(_) if sharing.loudness.is_some() => Some(MIX_RATE),
            sound => sound.as_ref().map(mp4::sample_rate_for),
        };
        let settings = video::settings(&extras.tags, sharing, delivery);
        mp4::write_clips(out, &[mp4::Outline::of(animation.info())], rate, &settings, |_, add| {
            video::add_clip(add, animation, sound.as_ref(), rate, sharing, &|warning| delivery.warn(warning))
        })
    })
}

fn deliver_pictures(
    animation: &mut dyn Animation,
    extras: &Extras<'_>,
    target: Target,
    scale: usize,
    delivery: &Delivery<'_>,
) -> Result<()> {
    match target {
        Target::Gif => delivery.file("gif", |out| gif::write_tagged(out, animation, scale, &extras.tags)),
        Target::Apng => delivery.file("apng", |out| apng::write(png::tagged(out, &extras.tags), animation, scale)),
        Target::Rgb => delivery.file("rgb", |out| rgb::write(out, animation, scale)),
        _ => deliver_frames(animation, extras, scale, delivery),
    }
}

pub(crate) fn still(animation: &mut dyn Animation, index: usize) -> Result<Picture> {
    let AnimationInfo { width, height, ref palette, .. } = *animation.info();
    Ok(Picture { width, height, palette: palette.clone(), pixels: animation.frame(index)?.pixels.to_vec() })
}

fn deliver_frames(
    animation: &mut dyn Animation,
    extras: &Extras<'_>,
    scale: usize,
    delivery: &Delivery<'_>,
) -> Result<()> {
    let (first, count) = (extras.first_frame, animation.info().durations.len());
    let mut write =
        |out: &mut dyn Write, index| png::write(png::tagged(out, &extras.tags), &still(animation, index)?, scale);
    if count == 1 && delivery.asks_for_one_file("png") {
        return delivery.file("png", |out| write(out, 0));
    }
    let last = first + count - 1;
    let name = |number: usize| format!("{number:0digits$}.png", digits = last.to_string().len().max(3));
    delivery.folder(&(first..=last).map(name).collect::<Vec<_>>(), |at, out| write(out, at))
}

/// An animation that is played several times over.
pub(crate) struct Repeated<'a> {
    once: &'a mut dyn Animation,
    intro: usize,
    info: AnimationInfo,
}

impl<'a> Repeated<'a> {
    pub fn new(once: &'a mut dyn Animation, sharing: &Sharing) -> Result<Self> {
        Self::after(0, once, sharing, false)
    }

    /// Only what follows the first `intro` frames is repeated. With `lingers`, that is for several seconds.
    fn after(intro: usize, once: &'a mut dyn Animation, sharing: &Sharing, lingers: bool) -> Result<Self> {
        const LINGERING: u64 = 5 * TICKS_PER_SECOND as u64;
        let mut info = once.info().clone();
        let looped = info.durations.split_off(intro);
        let ticks = looped.iter().copied().map(u64::from).sum::<u64>().max(1);
        let plays = u64::from(sharing.plays(ticks)?).max(if lingers { LINGERING.div_ceil(ticks).max(2) } else { 1 });
        info.durations.extend(looped.repeat(plays as usize));
        Ok(Self { once, intro, info })
    }
}

impl Animation for Repeated<'_> {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let looped = self.once.info().durations.len() - self.intro;
        self.once.frame(index.checked_sub(self.intro).map_or(index, |later| self.intro + later % looped))
    }
}
