//! `parapara pack`

use std::path::PathBuf;

use crate::unpacked::{self, PackOptions};

use super::Outcome;
use super::flags::{FinishFlags, OutputFlags};
use super::terminal::{reading, warn, wrote};

/// Build a file from a folder that unpack made
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara unpack note.ppm -o note
  parapara pack note -o edited.ppm    With nothing edited, the same bytes")]
pub struct Args {
    /// The unpacked folder
    #[arg(value_name = "DIR")]
    folder: PathBuf,

    #[command(flatten)]
    output: OutputFlags,

    /// What a folder with no manifest becomes: narc [default: by OUT's extension]
    #[arg(long, value_name = "FORMAT")]
    to: Option<crate::Format>,

    /// The save or card image that was unpacked, if it has moved
    #[arg(long, value_name = "FILE")]
    base: Option<PathBuf>,

    #[command(flatten)]
    finish: FinishFlags,
}

pub fn run(args: Args) -> Outcome {
    let (mut output, mut options) = (args.output.binary()?, PackOptions::default());
    options.format = args.to;
    options.finish = args.finish.load(&mut output)?;
    options.base = args.base;
    reading(&args.folder);
    wrote(&unpacked::pack(&args.folder, &output, &options, warn)?);
    Ok(())
}
