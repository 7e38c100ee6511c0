//! `parapara recover`

use std::io::{self, Write};
use std::path::PathBuf;

use crate::recover::{self, Event, Finding, State};
use crate::{Error, Output, printable};

use super::Outcome;
use super::terminal::{inform, progress_in_bytes, reading, warn};

/// Get notes back from a card, an image or any dump, deleted ones too
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara recover card.img -o found
  parapara recover /dev/sdb -o found     A card itself, which is only read
  parapara convert found --salvage       Videos, of the partial notes too")]
pub struct Args {
    /// The image or device; - is standard input
    #[arg(value_name = "IMAGE")]
    image: PathBuf,

    /// The folder for the notes, on another disk; nothing in it is replaced [default: recovered]
    #[arg(short, long, value_name = "DIR")]
    output: Option<PathBuf>,

    /// Print one JSON object for each note
    #[arg(long)]
    json: bool,
}

pub fn run(args: Args) -> Outcome {
    reading(&args.image);
    let bar = progress_in_bytes();
    let summary = recover::run(&args.image, &args.output.map(Output::at).unwrap_or_default(), |event| match event {
        Event::Found(finding) => {
            let line =
                if args.json { serde_json::to_string(finding).unwrap_or_default() } else { printable(line(finding)) };
            // The notes matter more than the report, so a closed pipe does not stop the rescue.
            let _ = bar.suspend(|| writeln!(io::stdout(), "{line}"));
        }
        Event::Warning(warning) => bar.suspend(|| warn(warning)),
        Event::Searched(done, total) => {
            bar.set_length(total);
            bar.set_position(done);
        }
    });
    bar.finish_and_clear();
    let summary = summary?;
    inform(&summary);
    if summary.count(State::Partial) > 0 {
        inform(
            "partial notes are saved as they were found; `parapara convert --salvage` makes videos of them, and `parapara repair` makes notes that play",
        );
    }
    if summary.saved() == 0 {
        return Err(Error::request("no note could be recovered").within(args.image.display()).into());
    }
    Ok(())
}

fn line(finding: &Finding) -> String {
    let offset = finding.offset.map_or("-".into(), |offset| format!("{offset:#X}"));
    let name = finding.path.as_ref().map_or(finding.name.clone(), |path| path.display().to_string());
    let source = finding.source.iter().map(|source| format!("from {}", source.display()));
    let notes: String = source.chain(finding.remarks.iter().cloned()).map(|note| format!("; {note}")).collect();
    format!("{:8}  {:7}  {offset:>11}  {name}{notes}", finding.state.name(), finding.method.name())
}
