//! `parapara patch`

use std::path::PathBuf;

use crate::patch;

use super::Outcome;
use super::flags::OutputFlags;
use super::terminal::{reading, warn, wrote};

/// Make or apply an xdelta or BPS patch, which can be shared where a game cannot
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara patch make game.nds hack.nds -o hack.xdelta
  parapara patch apply game.nds hack.xdelta -o hack.nds

`import` and `replace` write a patch directly if their OUT ends in .xdelta or .bps.")]
pub struct Args {
    #[command(subcommand)]
    action: Action,
}

#[derive(clap::Subcommand)]
enum Action {
    /// Write the differences between two files: as BPS if OUT ends in .bps, and otherwise as xdelta
    #[command(after_help = "Examples:\n  parapara patch make game.nds hack.nds -o hack.bps")]
    Make {
        /// The original
        old: PathBuf,

        /// The edited file
        new: PathBuf,

        #[command(flatten)]
        output: OutputFlags,
    },
    /// Write a patched copy of a file, if it is the one that the patch was made for
    #[command(after_help = "Examples:\n  parapara patch apply game.nds hack.xdelta -o hack.nds")]
    Apply {
        /// The original
        old: PathBuf,

        /// An xdelta or BPS patch
        patch: PathBuf,

        #[command(flatten)]
        output: OutputFlags,
    },
}

pub fn run(args: Args) -> Outcome {
    let (Action::Make { old, new: other, .. } | Action::Apply { old, patch: other, .. }) = &args.action;
    [old, other].into_iter().for_each(reading);
    wrote(&match args.action {
        Action::Make { old, new, output } => patch::make(&old, &new, &output.binary()?, warn)?,
        Action::Apply { old, patch, output } => patch::apply(&old, &patch, &output.binary()?, warn)?,
    });
    Ok(())
}
