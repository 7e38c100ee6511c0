//! `parapara repair`

use crate::notes::{self, RepairOptions};

use super::Outcome;
use super::flags::{FinishFlags, OneInput, OutputFlags};
use super::note_flags::note_output;
use super::terminal::{inform, say, warn, wrote};
use super::wording::worded;

/// Save what is left of a cut or damaged note
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara repair cut.ppm -o saved.ppm
  parapara convert CARD --salvage         The same, on the way to video")]
pub struct Args {
    #[command(flatten)]
    input: OneInput,

    #[command(flatten)]
    output: OutputFlags,

    /// Leave lost frames out, instead of holding the one before to keep music in step
    #[arg(long)]
    drop_lost: bool,

    #[command(flatten)]
    finish: FinishFlags,
}

pub fn run(args: Args) -> Outcome {
    let (mut output, mut options) = (note_output(args.output)?, RepairOptions::default());
    options.drop_lost = args.drop_lost;
    options.finish = args.finish.load(&mut output)?;
    let input = args.input.open_with(notes::open_damaged)?;
    let repaired = notes::repair(&input, &output, &options, warn)?;
    repaired.corrections.iter().chain(&repaired.losses).map(worded).for_each(say);
    if repaired.losses.is_empty() {
        inform("no lost frame or sound was found");
    } else {
        inform(format_args!("{} of {} frames were saved", repaired.frames_saved, repaired.frame_count));
    }
    wrote(&repaired.path);
    Ok(())
}
