//! `parapara replace`

use std::path::PathBuf;

use crate::unpacked;

use super::Outcome;
use super::flags::{OneInput, OutputFlags};
use super::terminal::{reading, warn, wrote};

/// Exchange one member of an archive or ROM, and leave the rest as it is
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara replace a.narc 11 new.ncgr -o b.narc
  parapara replace game.nds data/a.narc/11 new.ncgr -o hack.nds

A member that was compressed is compressed again in the same way.")]
pub struct Args {
    #[command(flatten)]
    container: OneInput,

    /// The member's path or number, as info lists it
    member: PathBuf,

    /// The file that takes its place
    #[arg(value_name = "NEW")]
    replacement: PathBuf,

    #[command(flatten)]
    output: OutputFlags,
}

pub fn run(args: Args) -> Outcome {
    reading(&args.replacement);
    wrote(&unpacked::replace(&args.container.open()?, &args.member, &args.replacement, &args.output.binary()?, warn)?);
    Ok(())
}
