//! Flags that several commands share, so that one idea has one name.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use parapara::{Format, Inputs, Output};

#[derive(clap::Args)]
pub struct InputFlags {
    /// Files, or folders to walk; - is standard input
    #[arg(value_name = "PATH", required_unless_present = "files_from")]
    paths: Vec<PathBuf>,

    /// Take more paths from a list, one on each line; - is standard input
    #[arg(long, value_name = "LIST")]
    files_from: Option<PathBuf>,

    /// Read the named files as this format, whatever they look like
    #[arg(long, value_name = "FORMAT")]
    from: Option<Format>,
}

impl From<InputFlags> for Inputs {
    fn from(flags: InputFlags) -> Self {
        let mut inputs = Self::new(flags.paths);
        inputs.list = flags.files_from;
        inputs.format = flags.from;
        inputs
    }
}

#[derive(clap::Args)]
pub struct OutputFlags {
    /// The file or folder to write; - is standard output [default: the current folder]
    #[arg(short, long, value_name = "OUT")]
    output: Option<PathBuf>,

    /// Replace files that exist
    #[arg(short, long)]
    force: bool,
}

impl From<OutputFlags> for Output {
    fn from(flags: OutputFlags) -> Self {
        let mut output = Self::default();
        output.path = flags.output;
        output.replace = flags.force;
        output
    }
}

/// Reads `A-B`, `A-`, `-B` or `A`.
pub fn frame_range(text: &str) -> Result<RangeInclusive<usize>, String> {
    let (first, last) = text.split_once('-').unwrap_or((text, text));
    let number = |part: &str, open: usize| if part.trim().is_empty() { Ok(open) } else { part.trim().parse() };
    match (number(first, 0), number(last, usize::MAX)) {
        (Ok(first), Ok(last)) if first <= last && !text.is_empty() => Ok(first..=last),
        (Ok(_), Ok(_)) => Err("the range is empty".into()),
        _ => Err("expected frames counted from 0, such as 10-20, 10- or 10".into()),
    }
}
