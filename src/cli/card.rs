//! `parapara card`, and those of its commands that change a card.

use std::path::{Path, PathBuf};

use crate::card::{self, AddOptions, Plan, Step};
use crate::flipnote::ConsoleId;
use crate::flipnote::card::Sticker;
use crate::{Error, Inputs};
use clap::ArgGroup;

use super::filter_flags::FilterFlags;
use super::flags::InputFlags;
use super::terminal::{inform, reading, say, warn};
use super::{Outcome, card_authors, card_families, card_list, card_report};

/// List the notes on an SD card and their authors, add to them, and mend its lists
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara card list CARD --author mika --sort date
  parapara card authors CARD
  parapara card families CARD
  parapara card add CARD note.ppm --dry-run
  parapara card reindex CARD
  parapara card sticker CARD --author mika --set heart

Nothing that these commands write was ever tried on a console. Each list that they replace is kept as a .bak file.")]
pub struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    List(card_list::Args),
    Authors(card_authors::Args),
    Families(card_families::Args),
    Add(Add),
    Reindex(Reindex),
    Sticker(Stickers),
}

/// Copy notes to a card under the names that its console expects, and list them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara card add CARD note.ppm --dry-run
  parapara card add CARD note.ppm --folder Friends --console 5123456000ABCDEF")]
struct Add {
    /// The card, a folder on it, or an unpacked image or save
    card: PathBuf,

    /// Notes, or folders of them
    #[arg(value_name = "NOTE", required = true)]
    notes: Vec<PathBuf>,

    /// The console's Flipnote Studio ID [default: from option.bin, or the names on the card]
    #[arg(long, value_name = "ID")]
    console: Option<ConsoleId>,

    /// The folder for the notes [default: 001]
    #[arg(long, value_name = "NAME")]
    folder: Option<String>,

    #[command(flatten)]
    run: RunFlags,
}

/// Rebuild a card's lists from its files
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara card reindex CARD --dry-run
  parapara card reindex CARD              After notes were copied to it or deleted by hand")]
struct Reindex {
    /// The card, or an unpacked image or save
    card: PathBuf,

    #[command(flatten)]
    run: RunFlags,
}

/// Set or clear the stickers of notes on a card
#[derive(clap::Args)]
#[command(group = ArgGroup::new("change").multiple(true).required(true), after_help = "\
Examples:
  parapara card sticker CARD --author mika --set heart
  parapara card sticker CARD --until 2010 --clear-all")]
struct Stickers {
    #[command(flatten)]
    inputs: InputFlags,

    /// Put on heart, crown, music or skull
    #[arg(long, value_name = "STICKER", value_delimiter = ',', group = "change")]
    set: Vec<Sticker>,

    /// Take off heart, crown, music or skull
    #[arg(long, value_name = "STICKER", value_delimiter = ',', group = "change")]
    clear: Vec<Sticker>,

    /// Take off every sticker that --set does not name
    #[arg(long, group = "change")]
    clear_all: bool,

    #[command(flatten)]
    run: RunFlags,

    #[command(flatten)]
    filter: FilterFlags,
}

#[derive(clap::Args)]
struct RunFlags {
    /// Say what would be written, and write nothing
    #[arg(short = 'n', long)]
    dry_run: bool,
}

pub fn run(args: Args) -> Outcome {
    match args.command {
        Command::List(args) => card_list::run(args),
        Command::Authors(args) => card_authors::run(args),
        Command::Families(args) => card_families::run(args),
        Command::Add(args) => {
            args.notes.iter().chain([&args.card]).for_each(reading);
            let mut options = AddOptions::default();
            (options.console, options.folder) = (args.console, args.folder);
            args.run.carry_out(card::add(&args.card, &Inputs::new(args.notes), &options)?)
        }
        Command::Reindex(args) => {
            reading(&args.card);
            args.run.carry_out(card::reindex(&args.card)?)
        }
        Command::Sticker(args) => {
            let found = card::catalogue(&args.inputs.into(), &args.filter.load()?);
            let outcome = card_report::report_files(&found);
            if found.notes.is_empty() {
                return outcome.and(Err(Error::request("no note was found or chosen").into()));
            }
            let clear = if args.clear_all { &Sticker::ALL[..] } else { &args.clear };
            args.run.carry_out(card::set_stickers(&found.notes, &args.set, clear)?).and(outcome)
        }
    }
}

impl RunFlags {
    fn carry_out(&self, plan: Plan) -> Outcome {
        plan.warnings().iter().for_each(warn);
        if plan.steps().next().is_none() {
            inform("nothing to change");
        } else if self.dry_run {
            plan.steps().for_each(|step| say(format_args!("would write {}", describe(step))));
        } else {
            plan.apply(|step| inform(format_args!("wrote {}", describe(step))))?;
        }
        Ok(())
    }
}

fn describe(step: &Step) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    let short = |path: &Path| path.strip_prefix(&here).unwrap_or(path).display().to_string();
    match step {
        Step::Note { from, to } => format!("{}, from {}", short(to), from.display()),
        Step::List { path, added, removed, backup } => {
            let backup = backup.as_deref().and_then(Path::file_name);
            let kept = backup.map(|name| format!(", with the old list as {}", name.display())).unwrap_or_default();
            format!("{}: {added} added, {removed} removed{kept}", short(path))
        }
    }
}
