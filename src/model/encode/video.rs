//! What a video of one animation and a video of many have in common.

use parapara_core::{Animation, Error, Result, Soundtrack};
use parapara_media::sound::{Mix, Piece};
use parapara_media::{Tags, mp4};

use super::Sharing;
use crate::model::Delivery;

pub(crate) fn settings(tags: &Tags, sharing: &Sharing, delivery: &Delivery<'_>) -> mp4::Options {
    let mut settings = mp4::Options::default();
    settings.scale = delivery.options().scale.unwrap_or(settings.scale);
    (settings.tags, settings.created) = (tags.clone(), delivery.creation_time());
    (settings.canvas, settings.constant_rate) = (sharing.canvas, sharing.is_shared);
    settings
}

/// Adds one clip to a video. `animation` must already include its repeats; `sound` is repeated here to match. `rate` is
/// the sample rate of the video's sound track, if the video has one.
pub(crate) fn add_clip(
    add: &mut mp4::AddClip<'_>,
    animation: &mut dyn Animation,
    sound: Option<&Soundtrack>,
    rate: Option<u32>,
    sharing: &Sharing,
    warn: &dyn Fn(&Error),
) -> Result<()> {
    let Some((sound, rate)) = sound.filter(|sound| !sound.voices.is_empty()).zip(rate) else {
        return add(animation, None);
    };
    let mut mix = Mix::new(sound, rate, sharing.plays(sound.window.end - sound.window.start)?);
    sharing.level(&Piece::new(rate, 1, mix.sample_count()), &mut mix, warn, |signal| add(animation, Some(signal)))
}
