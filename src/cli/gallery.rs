//! `parapara gallery`

use std::path::PathBuf;

use crate::{Inputs, Output, card, viewer};

use super::filter_flags::FilterFlags;
use super::flags::OutputFlags;
use super::terminal::{self, inform, wrote};
use super::{Failure, Outcome, card_report};

/// Write a collection's notes as a static web site
#[derive(clap::Args)]
#[command(
    mut_arg("output", |arg| arg.value_name("DIR").help("The folder for the site [default: gallery]")),
    after_help = "\
Examples:
  parapara gallery CARD -o site    Then open site/index.html, or upload the folder
  parapara gallery CARD --author mika -o mika

A second run converts only new notes, and removes those that have gone."
)]
pub struct Args {
    /// A note, folder, card image or save
    path: PathBuf,

    #[command(flatten)]
    output: OutputFlags,

    #[command(flatten)]
    filter: FilterFlags,
}

pub fn run(args: Args) -> Outcome {
    let (filter, output) = (args.filter.load()?, Output::from(args.output));
    if terminal::is_verbose() {
        card_report::name_files(&card::catalogue(&Inputs::new([&args.path]), &filter));
    }
    let bar = terminal::progress();
    let made = viewer::gallery(&args.path, &filter, &output, |count| {
        bar.set_length(count as u64);
        bar.inc(1);
    });
    bar.finish_and_clear();
    let made = made?;
    made.failures.iter().for_each(|(path, error)| terminal::failed(path, error));
    if made.withheld > 0 {
        terminal::say("the site leaves out what could not be read, since the filter cannot tell whose it is");
    }
    inform(format_args!(
        "{} shown, {} of them new, {} failed; {} old files removed",
        made.notes,
        made.converted,
        made.failures.len(),
        made.removed
    ));
    wrote(&output.path.unwrap_or("gallery".into()).join("index.html"));
    if made.failures.is_empty() { Ok(()) } else { Err(Failure::Reported) }
}
