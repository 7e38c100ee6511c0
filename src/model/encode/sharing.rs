//! How the sharing settings (minimum length, canvas and loudness) apply to one result.

use std::ops::RangeInclusive;
use std::time::Duration;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, TICKS_PER_SECOND, limits};
use parapara_media::Canvas;
use parapara_media::sound::{Levelled, Piece, Signal};

use crate::model::{Delivery, Target};

/// The sample rate of mixed sound, which is what sound editors, video editors and sites expect.
pub(crate) const MIX_RATE: u32 = 48_000;
/// The default minimum length of a result for sharing: the longest of the minimums that sites publish.
const SHARED_LENGTH: Duration = Duration::from_secs(3);
/// The default loudness of a result for sharing, in LUFS. Many notes have sharp peaks, so with a louder target more of
/// them would fall short or have their peaks flattened.
const SHARED_LOUDNESS: f64 = -16.0;
/// The loudness that can be asked for, in LUFS. EBU R 128 does not measure under -70, and sound whose peaks stay under
/// -1 dBFS cannot be much louder than -5.
pub(crate) const LOUDNESS_RANGE: RangeInclusive<f64> = -60.0..=-5.0;

/// What a result is made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Material {
    /// An animation with a soundtrack.
    Note,
    Animation,
    Recording,
    /// One track of a song, whose level must stay as it is so that the stems add up.
    Stem,
}

/// The sharing settings that apply to one result, with their defaults filled in.
#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    pub target: Target,
    /// Whether the `share` setting itself applies, as opposed to only a minimum length, a canvas or a loudness.
    pub is_shared: bool,
    pub canvas: Option<Canvas>,
    pub loudness: Option<f64>,
    min_length: Duration,
    loops: u32,
}

impl Sharing {
    /// Works out which settings apply to a `target` made from `material`. Also gives the delivery to use for the
    /// result, which adds those settings to the file name, so that a batch does not mistake an existing plain result
    /// for this one.
    pub fn new<'a>(material: Material, target: Target, delivery: &Delivery<'a>) -> (Self, Delivery<'a>) {
        let options = delivery.options();
        let repeats = matches!(material, Material::Note | Material::Animation) && target.keeps_time();
        let is_heard = matches!(material, Material::Note | Material::Recording) && target.has_sound();
        let is_shared = options.share && (repeats || is_heard);
        let min_length = options.min_length.filter(|_| repeats);
        let canvas = options.canvas.filter(|_| target.has_frames());
        let loudness = options.loudness.filter(|_| is_heard);
        let parts = [
            (Setting::Share, is_shared.then(|| "share".into())),
            (Setting::MinSeconds, min_length.map(|length| format!("min{}s", length.as_secs_f64()))),
            (Setting::Canvas, canvas.map(|canvas| canvas.to_string().replace(':', "x"))),
            (Setting::Loudness, loudness.map(|loudness| format!("lufs{loudness}"))),
        ];
        let mut delivery = delivery.clone();
        for (setting, name) in parts {
            if let Some(name) = name {
                // For a note, `note::selection` marks the loudness as used, because only it knows whether the note has
                // sound.
                if (setting, material) != (Setting::Loudness, Material::Note) {
                    delivery.uses(&[setting]);
                }
                delivery = delivery.tagged(name);
            }
        }
        let min_length = min_length.or((is_shared && repeats).then_some(SHARED_LENGTH)).unwrap_or_default();
        let loudness = loudness.or((is_shared && is_heard).then_some(SHARED_LOUDNESS));
        (Self { target, is_shared, canvas, loudness, min_length, loops: options.plays() }, delivery)
    }

    /// How many times to play something that lasts `ticks`: the number of loops that was asked for, or more if that is
    /// needed to reach the minimum length.
    pub fn plays(&self, ticks: u64) -> Result<u32> {
        const NANOSECONDS: u128 = 1_000_000_000;
        let (ticks, second) = (u128::from(ticks.max(1)), u128::from(TICKS_PER_SECOND));
        let plays = (self.min_length.as_nanos() * second).div_ceil(ticks * NANOSECONDS).max(self.loops.into());
        if plays > 1 {
            limits::OUTPUT_SECONDS.check((ticks * plays / second).try_into().unwrap_or(u64::MAX))?;
        }
        Ok(plays as u32)
    }

    /// Hands `signal` to `write`, at the chosen loudness if there is one.
    pub fn level(
        &self,
        piece: &Piece,
        signal: &mut dyn Signal,
        warn: &dyn Fn(&Error),
        write: impl FnOnce(&mut dyn Signal) -> Result<()>,
    ) -> Result<()> {
        match self.loudness {
            Some(loudness) => write(&mut Levelled::new(signal, piece, loudness, self.peak_ceiling(piece.rate), warn)?),
            None => write(signal),
        }
    }

    /// The highest sample peak to allow, in dBFS, so that true peaks stay under -1.
    ///
    /// Each lossy codec raises peaks, and WebM's sound goes through two. Lossless sound at a console's own low rate
    /// needs a margin too: it has content at the very top of its band, where meters disagree about peaks.
    fn peak_ceiling(&self, rate: u32) -> f64 {
        match self.target {
            Target::Wav | Target::Flac if rate >= MIX_RATE => -1.3,
            Target::Webm => -3.5,
            _ => -3.0,
        }
    }
}
