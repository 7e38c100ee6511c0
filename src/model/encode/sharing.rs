//! What the choices for sharing mean for one result.

use std::ops::RangeInclusive;
use std::time::Duration;

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, TICKS_PER_SECOND, limits};
use parapara_media::Canvas;
use parapara_media::sound::{Levelled, Piece, Signal};

use crate::model::{Delivery, Target};

/// What sound editors, video editors and sites expect.
pub(crate) const MIX_RATE: u32 = 48_000;
/// The longest of the minimums that sites publish.
const SHARED_LENGTH: Duration = Duration::from_secs(3);
/// In LUFS. Many notes have sharp peaks, and a louder target would leave more of them short of it or squashed.
const SHARED_LOUDNESS: f64 = -16.0;
/// R 128 does not measure under -70 LUFS, and no sound with peaks under -1 dBFS is much louder than the top.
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

/// The parts that apply to a result, with the defaults of sharing filled in.
#[derive(Clone, Copy)]
pub(crate) struct Sharing {
    pub target: Target,
    /// Whether the result is made for sites, and does not only have some of the parts.
    pub is_shared: bool,
    pub canvas: Option<Canvas>,
    pub loudness: Option<f64>,
    min_length: Duration,
    loops: u32,
}

impl Sharing {
    /// Also gives the delivery for the result. Its name says which parts apply, so that a batch does not take a plain
    /// result for it.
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
        for (flag, name) in parts {
            if let Some(name) = name {
                // Whether a note has any sound is for `note::selection` to say.
                if (flag, material) != (Setting::Loudness, Material::Note) {
                    delivery.uses(&[flag]);
                }
                delivery = delivery.tagged(name);
            }
        }
        let min_length = min_length.or((is_shared && repeats).then_some(SHARED_LENGTH)).unwrap_or_default();
        let loudness = loudness.or((is_shared && is_heard).then_some(SHARED_LOUDNESS));
        (Self { target, is_shared, canvas, loudness, min_length, loops: options.plays() }, delivery)
    }

    /// How often to play something of `ticks`: as often as was asked, or more if that is too short.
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

    /// In dBFS. True peaks must stay under -1, and each lossy codec raises them. WebM's sound goes through two. A
    /// console's own rates leave sound at the very top of the band, whose peaks meters disagree about.
    fn peak_ceiling(&self, rate: u32) -> f64 {
        match self.target {
            Target::Wav | Target::Flac if rate >= MIX_RATE => -1.3,
            Target::Webm => -3.5,
            _ => -3.0,
        }
    }
}
