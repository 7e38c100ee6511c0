//! `parapara card authors`

use std::io::{self, BufWriter, Write};

use crate::Inputs;
use crate::card::{self, Person};

use super::filter_flags::FilterFlags;
use super::flags::InputFlags;
use super::listing::{fields_of, print_json};
use super::table::{print_csv, print_table, shown_name};
use super::terminal::counted;
use super::{Outcome, card_report};

/// List the people who made the notes, by ID, with every name that they used
#[derive(clap::Args)]
#[group(id = "authors")]
#[command(after_help = "\
Examples:
  parapara card authors CARD
  parapara card authors CARD --started-by mika    Who carried on with Mika's notes

Saved counts the notes that someone saved last, and Started those that they began. Copies count once.")]
pub struct Args {
    #[command(flatten)]
    inputs: InputFlags,

    /// One line of JSON for each person
    #[arg(long)]
    json: bool,

    /// A table for a spreadsheet
    #[arg(long, conflicts_with = "json")]
    csv: bool,

    #[command(flatten)]
    filter: FilterFlags,
}

const CSV_COLUMNS: [&str; 6] = ["id", "names", "saved", "started", "first_saved", "last_saved"];

pub fn run(args: Args) -> Outcome {
    let inputs = Inputs::from(args.inputs);
    let found = card::catalogue(&inputs, &args.filter.load()?);
    let (people, mut out) = (found.people(), BufWriter::new(io::stdout().lock()));
    if args.json {
        people.iter().try_for_each(|person| print_json(&mut out, person))?;
    } else if args.csv {
        print_csv(&mut out, &CSV_COLUMNS, people.iter().map(fields_of))?;
    } else if !people.is_empty() {
        let headings = ["ID", "Saved", "Started", "First saved", "Last saved", "Names"];
        print_table(&mut out, headings, &[1, 2], people.iter().map(row))?;
    }
    out.flush()?;
    let notes = people.iter().map(|person| person.saved).sum();
    let summary = format!("{} in {}", counted(people.len(), "author"), counted(notes, "distinct note"));
    card_report::conclude(&found, &inputs, (!args.json && !args.csv).then_some(summary))
}

fn row(person: &Person) -> [String; 6] {
    let fields = fields_of(person);
    let day = |key: &str| fields[key].as_str().and_then(|time| time.split('T').next()).unwrap_or_default().to_owned();
    [
        person.id.clone(),
        person.saved.to_string(),
        person.started.to_string(),
        day("first_saved"),
        day("last_saved"),
        person.names.iter().map(|name| shown_name(name)).collect::<Vec<_>>().join(", "),
    ]
}
