//! The flags of `convert` for a game's music and samples.

use std::path::PathBuf;
use std::time::Duration;

use crate::convert::SoundOptions;
use crate::nitro::sound::Interpolation;

#[derive(clap::Args)]
#[command(next_help_heading = "DS sound")]
pub(super) struct SoundFlags {
    /// Only this song or effect, by its number or name
    #[arg(long, value_name = "N|NAME")]
    sequence: Option<String>,

    /// Only this wave of a wave archive
    #[arg(long, value_name = "N")]
    wave: Option<usize>,

    /// Also render the effects in an archive's sequence archives
    #[arg(long)]
    effects: bool,

    /// Exactly this much of a song, with no fade
    #[arg(long, value_name = "S", value_parser = seconds, conflicts_with_all = ["fade", "loops"])]
    seconds: Option<Duration>,

    /// The fade after a song's last loop [default: 8, after 2 loops]
    #[arg(long, value_name = "S", value_parser = seconds)]
    fade: Option<Duration>,

    /// One file for each track of a song
    #[arg(long)]
    stems: bool,

    /// Only these tracks of a song, such as 0,3
    #[arg(long, value_name = "N,..", value_delimiter = ',', value_parser = clap::value_parser!(u8).range(0..16))]
    tracks: Vec<u8>,

    /// Smooth the samples, instead of holding each as the console does
    #[arg(long)]
    interpolate: bool,

    /// Lower or raise a song's level before it can clip, such as -6
    #[arg(long, value_name = "DECIBELS", allow_hyphen_values = true, value_parser = decibels)]
    gain: Option<f64>,

    /// The bank for a lone sequence
    #[arg(long, value_name = "FILE")]
    bank: Option<PathBuf>,

    /// A wave archive for a lone bank; repeat it for each slot [default: the .swar of the bank's name]
    #[arg(long, value_name = "FILE")]
    waves: Vec<PathBuf>,
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected seconds, such as 2.5")
}

impl From<SoundFlags> for SoundOptions {
    fn from(flags: SoundFlags) -> Self {
        let mut options = Self::default();
        (options.sequence, options.wave, options.effects) = (flags.sequence, flags.wave, flags.effects);
        (options.length, options.fade) = (flags.seconds, flags.fade);
        (options.stems, options.tracks) = (flags.stems, flags.tracks);
        (options.bank, options.waves) = (flags.bank, flags.waves);
        options.gain = flags.gain;
        options.interpolation = if flags.interpolate { Interpolation::Cubic } else { Interpolation::None };
        options
    }
}

fn decibels(text: &str) -> Result<f64, &'static str> {
    let number = text.to_lowercase().trim_end_matches("db").trim().parse().ok();
    number.filter(|gain| (-60.0..=24.0).contains(gain)).ok_or("expected decibels from -60 to 24, such as -6")
}
