//! `parapara unpack`

use crate::unpacked::{self, UnpackOptions};

use super::Outcome;
use super::flags::{OneInput, OutputFlags};
use super::terminal::{warn, wrote};

/// Lay a file out as a folder of editable files, with a manifest
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara unpack note.ppm -o note    Each layer as a PNG, and each track as a WAV
  parapara pack note -o edited.ppm    The way back")]
pub struct Args {
    #[command(flatten)]
    input: OneInput,

    #[command(flatten)]
    output: OutputFlags,

    /// Also open nested archives and compression
    #[arg(short, long)]
    recursive: bool,
}

pub fn run(args: Args) -> Outcome {
    let mut options = UnpackOptions::default();
    options.recursive = args.recursive;
    wrote(&unpacked::unpack(&args.input.open()?, &args.output.into(), &options, warn)?);
    Ok(())
}
