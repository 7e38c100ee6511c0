//! `parapara check`

use std::path::PathBuf;

use crate::card::Filter;
use crate::flipnote::ConsoleId;
use crate::inspect::{self, CheckOptions, Report};
use crate::{Inputs, Workspace};

use super::filter_flags::FilterFlags;
use super::flags::{InputFlags, VerifyFlags};
use super::listing::{self, FileReport};
use super::terminal::inform;
use super::wording::worded;
use super::{Failure, Outcome};

/// List every fault of files, and say whether a console should accept a note
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara check note.ppm
  parapara check CARD --console 5123456000ABCDEF --json
  parapara check new.bmg --font font.nftr --original old.bmg

Exits with 1 if a file is damaged. Warnings, and what a console would object to, do not count as damage.")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    /// Print one JSON object for each file, on one line
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    verify: VerifyFlags,

    /// The Flipnote Studio ID of the card's console, to judge the first character of names too
    #[arg(long, value_name = "ID")]
    console: Option<ConsoleId>,

    /// The game's font, to report the characters of messages that it lacks
    #[arg(long, value_name = "NFTR")]
    font: Option<PathBuf>,

    /// The messages or the game before translation, to report lines that are wider than their widest
    #[arg(long, value_name = "FILE", requires = "font")]
    original: Option<PathBuf>,

    #[command(flatten)]
    filter: FilterFlags,
}

impl Args {
    pub(super) fn load(self) -> Result<(Inputs, Filter, CheckOptions), Failure> {
        let filter = self.filter.load()?;
        let mut options = CheckOptions::default();
        options.console = self.console;
        options.key = self.verify.load()?;
        (options.font, options.original) = (self.font, self.original);
        Workspace::on_disk().verify_check_options(&options)?;
        Ok((self.inputs.into(), filter, options))
    }
}

pub fn run(args: Args) -> Outcome {
    let json = args.json;
    let (inputs, filter, options) = args.load()?;
    if options.font.is_some() && options.original.is_none() {
        inform("the widths of lines are compared only with --original");
    }
    let counts = listing::list(&inputs, &filter, json, |input| {
        let report = inspect::check(input, &options)?;
        Ok(FileReport {
            fields: listing::fields_of(&report),
            lines: if input.format().is_ordinary_archive() {
                vec![format!("a {}, whose files follow", input.format().title())]
            } else {
                lines(&report)
            },
            is_whole: !report.faults.is_damaged(),
        })
    })?;
    let passed_over = counts.passed_over.total();
    if !Workspace::on_disk().is_one_file(&inputs) || counts.whole + counts.failed + passed_over > 1 {
        inform(format_args!("{} whole, {} damaged, {passed_over} passed over", counts.whole, counts.failed));
    }
    counts.explain_if_empty(&filter);
    if counts.failed > 0 { Err(Failure::Reported) } else { Ok(()) }
}

fn lines(report: &Report) -> Vec<String> {
    let mut verdict = String::from(if report.faults.is_damaged() { "damaged" } else { "whole" });
    if let Some(signature) = report.signature {
        verdict += &format!("; signature {}", signature.name());
    }
    if let Some(objections) = &report.console_objections {
        verdict += if report.plays() { "; plays here" } else { "; does not play here" };
        verdict += if objections.is_empty() { "; a console should accept it" } else { "; a console would refuse it" };
    }
    let faults = report.faults.iter().map(|fault| format!("{}: {}", fault.severity.name(), worded(&fault.error)));
    let objections = report.console_objections.iter().flatten().map(|objection| format!("console: {objection}"));
    [verdict].into_iter().chain(faults).chain(objections).collect()
}
