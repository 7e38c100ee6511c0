//! An Aseprite file as a source of frames.

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, TICKS_PER_SECOND, phrase};
use parapara_flipnote::{AnyFrame, Ink, Speed};
use parapara_media::aseprite::Sprite;

use super::{Reel, Sampler, Take, timing};
use crate::model::notes::aseprite::{Layering, console_of, origin};
use crate::model::{Colours, Look};
use crate::text::counted;

/// How long each frame lasts, in seconds. Aseprite counts whole milliseconds, so its 83 stands for a twelfth of a second.
fn durations<'a>(sprite: &'a Sprite<'_>) -> impl Iterator<Item = f64> + 'a {
    sprite.milliseconds().map(|milliseconds| {
        let (seconds, ticks) = (f64::from(milliseconds.max(1)) / 1000.0, f64::from(TICKS_PER_SECOND));
        let whole = (seconds * ticks).round().max(1.0) / ticks;
        if (whole - seconds).abs() < 0.0011 { whole } else { seconds }
    })
}

/// `None` for a single frame that did not come from a note, since that is a still.
pub(super) fn best_speed(sprite: &Sprite<'_>, speeds: &[Speed]) -> Option<Speed> {
    if console_of(sprite).is_some() {
        return Some(timing::nearest_speed(speeds, &durations(sprite).collect::<Vec<_>>()));
    }
    (sprite.milliseconds().len() > 1).then(|| timing::best_speed(speeds, durations(sprite)))
}

/// What a file that was made from a note says besides its frames.
pub(crate) struct NoteInLayers {
    pub visible: Vec<bool>,
    pub looping: Option<bool>,
    /// For each frame that the note had too, when it starts in seconds, and its number in the note.
    pub origins: Vec<(f64, usize)>,
}

/// How the file's layers become the note's, if they do.
fn layering<F: AnyFrame>(sprite: &Sprite<'_>, reel: &Reel<'_, F>) -> Result<Option<Layering>> {
    let warn = |problem: String| (reel.warn)(&Error::request(problem));
    let Look { colours, paper, brightness, contrast, .. } = &reel.maker.look;
    let keeps_colours = *colours == Colours::default() && paper.is_none() && (*brightness, *contrast) == (0, 0);
    let Some(mut layering) = Layering::of::<F>(sprite).filter(|_| keeps_colours) else {
        if console_of(sprite).is_some() {
            let cause =
                if keeps_colours { "it lacks this console's size or layers" } else { "its colours are to change" };
            warn(format!("the layers are merged, because {cause}"));
        }
        return Ok(None);
    };
    for (added, number) in layering.added() {
        warn(format!("a note has {} layers, so \"{}\" joins layer {number}", F::LAYERS, sprite.layers[added].name));
    }
    if layering.visible.contains(&false) {
        // A layer is hidden in all frames or in none, and other pictures need every layer.
        let mut is_whole = reel.is_alone;
        for number in 0..sprite.milliseconds().len() {
            is_whole = is_whole && layering.frame::<F>(sprite, number, Ink::White, &[])?.is_some();
        }
        if !is_whole {
            warn("the hidden layers are left out".into());
            layering.drop_hidden();
        }
    }
    Ok(Some(layering))
}

pub(super) fn read<F: AnyFrame>(sprite: &Sprite<'_>, reel: &mut Reel<'_, F>, take: &mut Take<'_, F>) -> Result<()> {
    let warn = reel.warn;
    for name in sprite.unblended() {
        warn(&Error::unsupported(format!("the blend mode of \"{name}\" is taken for the normal one")));
    }
    let (layering, is_still) = (layering(sprite, reel)?, best_speed(sprite, &Speed::DSI).is_none());
    let (mut paper, mut merged, mut retimed, mut origins) = (Ink::White, Vec::new(), 0, Vec::new());
    let (fps, mut time, mut sampler) = (reel.fps, 0.0, Sampler::new(reel.fps));
    for (number, seconds) in durations(sprite).enumerate() {
        let shown = reel.cut(if is_still { 1.0 / fps } else { seconds });
        if shown == 0.0 {
            continue;
        }
        origins.extend(origin(sprite, number).map(|origin| (time, origin)));
        time += shown;
        retimed += usize::from((sampler.frames_for(shown) as f64 / fps - shown).abs() > 0.002);
        take(shown, reel.maker, &mut |maker| {
            let Some(layering) = &layering else {
                return maker.draw(&sprite.draw(number, |layer| sprite.layers[layer].is_visible)?);
            };
            let drawn = match layering.frame(sprite, number, paper, &maker.original)? {
                Some(frame) => maker.keep(frame),
                None => {
                    merged.push(number);
                    let mut picture = sprite.draw(number, |layer| sprite.layers[layer].is_visible)?;
                    picture.lay_on(F::PALETTE[F::palette_index(paper).unwrap_or(0)]);
                    maker.draw(&picture)?
                }
            };
            paper = drawn.frame.paper();
            Ok(drawn)
        })?;
    }
    if console_of(sprite).is_none() {
        return Ok(());
    }
    let (visible, looping) = layering.map_or((vec![true; F::LAYERS], None), |own| (own.visible, own.looping));
    let (own_count, new_count) = (sprite.milliseconds().len(), (time * fps).round() as usize);
    if new_count >= 2 * own_count {
        let growth = format!("to keep their durations, its {own_count} frames become {new_count} at {fps} a second");
        warn(&Error::request(growth).advising(phrase!("a lower {} rounds the durations instead", Setting::Fps)));
    }
    if let Some(first) = merged.first() {
        let (count, pens) = (counted(merged.len(), "frame"), counted(F::PENS, "colour"));
        let problem =
            format!("the layers of {count} are merged and drawn anew, starting with Aseprite's frame {}", first + 1);
        warn(
            &Error::request(problem)
                .advising(format!("keep the paper plain, and each layer opaque and in {pens} of the palette")),
        );
    }
    if retimed > 0 {
        let count = counted(retimed, "frame");
        warn(&Error::request(format!(
            "the duration of {count} is rounded, since the note shows {fps} frames a second"
        )));
    }
    reel.note_in_layers = reel.is_alone.then_some(NoteInLayers { visible, looping, origins });
    Ok(())
}
