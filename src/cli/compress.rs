//! `parapara compress`

use std::path::PathBuf;

use parapara::compress::{self, Options};
use parapara::nitro::compression::{Codec, Effort};

use crate::Outcome;
use crate::flags::OutputFlags;
use crate::terminal::{reading, wrote};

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

pub fn run(args: Args) -> Outcome {
    let mut options = Options::default();
    options.effort = match args.ties {
        Some(Ties::Nearest) => Effort::Nearest,
        Some(Ties::Farthest) => Effort::Farthest,
        None if args.fast => Effort::Fast,
        None => Effort::Shortest,
    };
    options.pad = args.pad;
    options.raw_start = args.raw_start;
    reading(&args.file);
    wrote(&compress::compress(&args.file, args.codec, &args.output.binary()?, &options)?);
    Ok(())
}
