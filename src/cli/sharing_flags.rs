//! The flags of `convert` that fit results for sites, and that join notes.

use std::time::Duration;

use crate::card::SortKey;
use crate::convert::Options;
use crate::media::Canvas;

use super::sound_flags::seconds;

#[derive(clap::Args)]
#[command(next_help_heading = "Sharing")]
pub struct SharingFlags {
    /// Make what sites accept: at least 3 s, -16 LUFS, and as video 24 to 60 frames a second with a sound track
    #[arg(long)]
    share: bool,

    /// Repeat a note or animation whole until it lasts this long [default: 3 with --share]
    #[arg(long, value_name = "S", value_parser = seconds, allow_negative_numbers = true)]
    min_seconds: Option<Duration>,

    /// Add black bars up to this shape, such as 16:9, 9:16 or 1:1
    #[arg(long, value_name = "W:H")]
    canvas: Option<Canvas>,

    /// Bring the sound to this loudness, from -60 to -5, with peaks under -1 dBFS [default: -16 with --share]
    #[arg(long, value_name = "LUFS", value_parser = lufs, allow_hyphen_values = true)]
    loudness: Option<f64>,

    /// Make one video of all the notes, with a chapter for each
    #[arg(long)]
    join: bool,

    /// Join in order of author, id, date, length, folder or path; several break ties [default: date]
    #[arg(long, value_name = "KEY", value_delimiter = ',')]
    sort: Vec<SortKey>,

    /// Turn that order round
    #[arg(long)]
    reverse: bool,
}

fn lufs(text: &str) -> Result<f64, &'static str> {
    text.to_lowercase().trim_end_matches("lufs").trim().parse().map_err(|_| "expected a number of LUFS, such as -16")
}

impl SharingFlags {
    pub fn apply(self, options: &mut Options) {
        (options.share, options.min_length) = (self.share, self.min_seconds);
        (options.canvas, options.loudness) = (self.canvas, self.loudness);
        (options.join, options.sort, options.reverse) = (self.join, self.sort, self.reverse);
    }
}
