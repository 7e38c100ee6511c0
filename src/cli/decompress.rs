//! `parapara decompress`

use std::path::PathBuf;

use crate::compress;
use crate::nitro::compression::Codec;

use super::Outcome;
use super::flags::OutputFlags;
use super::terminal::{reading, wrote};

/// Undo a DS game's compression
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara decompress tiles.lz -o tiles.bin
  parapara decompress game.nds/data/a.narc/12 -o 12.bin    A member, with nothing unpacked")]
pub struct Args {
    /// The file; - is standard input
    file: PathBuf,

    /// lz10, lz11, lz77, rle, huff4, huff8, blz, lzss or yaz0 [default: whichever decodes all of it]
    #[arg(long)]
    codec: Option<Codec>,

    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(args: Args) -> Outcome {
    reading(&args.file);
    wrote(&compress::decompress(&args.file, args.codec, &args.output.binary()?)?);
    Ok(())
}
