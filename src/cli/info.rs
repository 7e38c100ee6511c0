//! `parapara info`

use crate::Inputs;
use crate::inspect::{self, CheckOptions};

use super::filter_flags::FilterFlags;
use super::flags::{InputFlags, VerifyFlags};
use super::listing::{self, FileReport};
use super::terminal::inform;
use super::{Failure, Outcome};

/// Say what files are and what they hold
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara info note.ppm        Authors, date, length and sound
  parapara info CARD --json     One line of JSON for each note")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    /// Print one JSON object for each file, on one line
    #[arg(long)]
    json: bool,

    /// Also describe each member of archives and ROMs, at any depth
    #[arg(short, long)]
    recursive: bool,

    #[command(flatten)]
    verify: VerifyFlags,

    #[command(flatten)]
    filter: FilterFlags,
}

pub fn run(args: Args) -> Outcome {
    let filter = args.filter.load()?;
    let mut options = CheckOptions::default();
    options.key = args.verify.load()?;
    let mut inputs = Inputs::from(args.inputs);
    inputs.recursive = args.recursive;
    let counts = listing::list(&inputs, &filter, args.json, |input| {
        let description = inspect::describe(input, &options)?;
        let width = description.lines.iter().map(|(label, _)| label.chars().count()).max().unwrap_or(0);
        let mut lines = vec![format!("{}, {} bytes", input.format().title(), input.size())];
        lines.extend(description.lines.iter().map(|(label, text)| format!("{label:width$}  {text}")));
        Ok(FileReport { fields: description.fields, lines, is_whole: true })
    })?;
    let passed_over = counts.passed_over.total();
    if passed_over > 0 || counts.whole + counts.failed == 0 {
        inform(format_args!("{} described, {} failed, {passed_over} passed over", counts.whole, counts.failed));
    }
    counts.explain_if_empty(&filter);
    if counts.failed > 0 { Err(Failure::Reported) } else { Ok(()) }
}
