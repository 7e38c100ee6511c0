//! The `parapara` program. Each command is flags in, a library call, and a report out.

#![allow(clippy::field_reassign_with_default, reason = "options are filled in as any user of the library must")]

mod card;
mod card_authors;
mod card_families;
mod card_list;
mod card_report;
mod check;
mod compress;
mod convert;
mod create;
mod decompress;
mod edit;
mod filter_flags;
mod flags;
mod gallery;
mod generate;
mod import;
mod info;
#[cfg(feature = "scripting")]
pub mod keywords;
mod listing;
mod note_flags;
mod pack;
mod passed_over;
mod patch;
mod recover;
mod repair;
mod replace;
pub mod results;
mod sharing_flags;
mod sound_flags;
mod table;
mod terminal;
mod unpack;
mod view;
#[cfg(windows)]
mod windows;
mod wording;

use std::ffi::OsString;
use std::io;
use std::path::Path;

use crate::{Error, ErrorKind};
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

/// Flipnote Studio animations and Nintendo DS files.
#[derive(Parser)]
#[command(
    name = "parapara",
    bin_name = "parapara",
    version,
    max_term_width = 110,
    after_help = "\
Examples:
  parapara convert CARD --tidy -o videos    Every note once, as MP4, by date and author
  parapara info note.ppm                    Who made it, and when
  parapara convert --help                   A command's flags and examples

A file or folder in the place of a command is opened in the browser, as by `parapara view`."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    #[command(flatten)]
    verbosity: terminal::Verbosity,
}

#[derive(Subcommand)]
enum Command {
    Convert(Box<convert::Args>),
    Info(info::Args),
    Check(check::Args),
    View(view::Args),
    Gallery(gallery::Args),
    Create(Box<create::Args>),
    Edit(Box<edit::Args>),
    Import(Box<import::Args>),
    Unpack(unpack::Args),
    Pack(pack::Args),
    Replace(replace::Args),
    Patch(patch::Args),
    Compress(compress::Args),
    Decompress(decompress::Args),
    Recover(recover::Args),
    Card(Box<card::Args>),
    Repair(repair::Args),
    Generate(generate::Args),
}

/// Why a command did not succeed.
enum Failure {
    /// Inputs failed, and each has been reported.
    Reported,
    Error(Error),
    /// The flags make no sense, whatever the input.
    Usage(Error),
    /// The command line cannot be read, or asks for the help or the version.
    Parsing(clap::Error),
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

type Outcome = Result<(), Failure>;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// Where a path stands in the place of a command, if one does. Dropping a folder on the program gives such a line.
fn implied_view(program: &clap::Command, arguments: &[OsString]) -> Option<usize> {
    let mut words = arguments.iter().enumerate().skip(1);
    let (position, word) = words.find(|(_, word)| !word.as_encoded_bytes().starts_with(b"-"))?;
    let (is_command, path) = (word == "help" || program.find_subcommand(word).is_some(), Path::new(word));
    // A word with a dot or a slash is no misspelt command, so `view` is left to say that the file is missing.
    (!is_command && (path.exists() || path.extension().is_some() || path.iter().count() > 1)).then_some(position)
}

fn parse(mut program: clap::Command, arguments: Vec<OsString>) -> Result<Cli, Failure> {
    #[cfg(windows)]
    let arguments = windows::expanded(&program, arguments)?;
    let matches = program.try_get_matches_from_mut(arguments).map_err(Failure::Parsing)?;
    let (mut command, mut chosen) = (&program, &matches);
    while let Some(inner) =
        chosen.subcommand().and_then(|(name, chosen)| Some((command.find_subcommand(name)?, chosen)))
    {
        (command, chosen) = inner;
    }
    wording::set_command(command);
    Cli::from_arg_matches(&matches).map_err(|error| Failure::Parsing(error.format(&mut program)))
}

/// Runs the program, and gives its exit status. `arguments` start with the program's name. This takes over the process,
/// which it ends on Ctrl-C.
pub fn run(mut arguments: Vec<OsString>) -> u8 {
    // If the handler cannot be set, the only harm is that Ctrl-C leaves a hidden temporary file behind.
    let _ = ctrlc::set_handler(|| {
        terminal::silence();
        crate::abandon_unfinished_outputs();
        std::process::exit(INTERRUPTED);
    });
    let program = Cli::command();
    let (view, is_alone) = (implied_view(&program, &arguments), arguments.len() == 1);
    view.inspect(|&position| arguments.insert(position, "view".into()));
    #[cfg(windows)]
    let is_from_desktop = (is_alone || view.is_some()) && windows::has_own_console();
    #[cfg(not(windows))]
    let is_from_desktop = false;
    let outcome =
        if is_from_desktop && is_alone { view::welcome() } else { parse(program, arguments).and_then(dispatch) };
    terminal::wait_if_silenced();
    let status = report(outcome);
    #[cfg(windows)]
    if is_from_desktop && status != 0 {
        windows::wait_for_enter();
    }
    status
}

fn dispatch(Cli { command, verbosity }: Cli) -> Outcome {
    terminal::set_verbosity(verbosity);
    match command {
        Command::Convert(args) => convert::run(*args),
        Command::Info(args) => info::run(args),
        Command::Check(args) => check::run(args),
        Command::View(args) => view::run(args),
        Command::Gallery(args) => gallery::run(args),
        Command::Create(args) => create::run(*args),
        Command::Edit(args) => edit::run(*args),
        Command::Import(args) => import::run(*args),
        Command::Unpack(args) => unpack::run(args),
        Command::Pack(args) => pack::run(args),
        Command::Compress(args) => compress::run(args),
        Command::Decompress(args) => decompress::run(args),
        Command::Replace(args) => replace::run(args),
        Command::Patch(args) => patch::run(args),
        Command::Recover(args) => recover::run(args),
        Command::Card(args) => card::run(*args),
        Command::Repair(args) => repair::run(args),
        Command::Generate(args) => generate::run(args),
    }
}

/// Prints a failure that has not been printed yet, and gives the exit status.
fn report(outcome: Outcome) -> u8 {
    let (error, status) = match outcome {
        Ok(()) => (None, 0),
        Err(Failure::Error(error)) if error.kind() == ErrorKind::Io(io::ErrorKind::BrokenPipe) => (None, 0),
        Err(Failure::Reported) => (None, 1),
        Err(Failure::Error(error)) => (Some(error), 1),
        Err(Failure::Usage(error)) => (Some(error), 2),
        Err(Failure::Parsing(error)) => {
            // There is nowhere to report that the output is closed.
            let _ = error.print();
            (None, error.exit_code() as u8)
        }
    };
    error.inspect(|error| terminal::say(format_args!("error: {}", wording::worded(error))));
    status
}
