//! `parapara compress`

use std::path::PathBuf;

use crate::Output;
use crate::compress::{self, Options};
use crate::nitro::compression::{Codec, Effort};

use super::flags::OutputFlags;
use super::terminal::{reading, wrote};
use super::{Failure, Outcome};

/// Compress a file as DS games do, to the shortest stream that the console can unpack
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara compress tiles.bin --codec lz10 -o tiles.lz
  parapara compress map.bin --codec lz11 --ties farthest --pad    As the Pokémon games were packed
  parapara compress arm9.bin --codec blz --raw-start 16384        Main code, which unpacks itself")]
pub struct Args {
    /// The file; - is standard input
    file: PathBuf,

    /// lz10, lz11, lz77, rle, huff4, huff8, blz, lzss or yaz0
    #[arg(long)]
    codec: Codec,

    #[command(flatten)]
    output: OutputFlags,

    /// Give up a little size for speed
    #[arg(long)]
    fast: bool,

    /// Match greedily, as the games' encoders do: nearest as Super Mario 64 DS and most overlays, farthest as Pokémon
    #[arg(long, conflicts_with = "fast", hide_possible_values = true)]
    ties: Option<Ties>,

    /// Add zeros up to a multiple of 4 bytes
    #[arg(long)]
    pad: bool,

    /// With blz, leave this many bytes at the start as they are
    #[arg(long, value_name = "BYTES", default_value_t = 0)]
    raw_start: usize,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Ties {
    Nearest,
    Farthest,
}

impl Args {
    pub(super) fn load(self) -> Result<(PathBuf, Codec, Output, Options), Failure> {
        let mut options = Options::default();
        options.effort = match self.ties {
            Some(Ties::Nearest) => Effort::Nearest,
            Some(Ties::Farthest) => Effort::Farthest,
            None if self.fast => Effort::Fast,
            None => Effort::Shortest,
        };
        options.pad = self.pad;
        options.raw_start = self.raw_start;
        Ok((self.file, self.codec, self.output.binary()?, options))
    }
}

pub fn run(args: Args) -> Outcome {
    let (file, codec, output, options) = args.load()?;
    reading(&file);
    wrote(&compress::compress(&file, codec, &output, &options)?);
    Ok(())
}
