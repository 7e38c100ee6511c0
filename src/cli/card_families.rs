//! `parapara card families`

use std::io::{self, BufWriter, Write};

use crate::card::{self, Family, Filter, Relative};
use crate::{Inputs, printable};

use super::filter_flags::FilterFlags;
use super::flags::InputFlags;
use super::listing::print_json;
use super::table::{shown_name, to_the_minute};
use super::terminal::counted;
use super::{Outcome, card_report};

/// Show spin-offs as trees, one for each note that started a family
#[derive(clap::Args)]
#[group(id = "families")]
#[command(after_help = "\
Examples:
  parapara card families CARD
  parapara card families CARD --author mika    The whole of each family that has a note by Mika

A header names only a note's parent and root, so ... marks where generations may be missing.")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    /// One line of JSON for each family
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    filter: FilterFlags,
}

/// Deeper members show their depth as a number, so that a long chain does not fill the screen with spaces.
const MAX_INDENTS: usize = 16;

pub fn run(args: Args) -> Outcome {
    let (inputs, filter) = (Inputs::from(args.inputs), args.filter.load()?);
    // A note that the filter leaves out is still somebody's parent.
    let mut found = card::catalogue(&inputs, &Filter::default());
    let (families, mut out) = (found.families(&filter), BufWriter::new(io::stdout().lock()));
    for (index, family) in families.iter().enumerate() {
        if args.json {
            print_json(&mut out, family)?;
        } else {
            write!(out, "{}", if index > 0 { "\n" } else { "" })?;
            family.members.iter().try_for_each(|member| writeln!(out, "{}", printable(line(member))))?;
        }
    }
    out.flush()?;
    let summary = (!args.json || families.is_empty()).then(|| summary(&families));
    found.left_out = found.notes.extract_if(.., |note| !filter.accepts(note)).count();
    card_report::conclude(&found, &inputs, summary)
}

fn line(member: &Relative<'_>) -> String {
    let indent = "  ".repeat(member.depth.min(MAX_INDENTS));
    let depth = if member.depth > MAX_INDENTS { format!("[{}] ", member.depth) } else { String::new() };
    let gap = if member.after_gap { "... " } else { "" };
    let place = match member.note {
        Some(note) => format!("{}  {}", to_the_minute(&note.modified()), note.path.display()),
        None => format!("not in the collection ({})", member.author.filename),
    };
    format!("{indent}{depth}{gap}{}  {}  {place}", shown_name(&member.author.display_name()), member.author.id)
}

fn summary(families: &[Family<'_>]) -> String {
    let notes = counted(families.iter().map(Family::note_count).sum(), "note");
    match families.len() {
        0 => "no families: none of these notes is a spin-off or has one".into(),
        1 => format!("1 family, with {notes}"),
        count => format!("{count} families, with {notes}"),
    }
}
