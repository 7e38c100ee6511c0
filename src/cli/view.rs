//! `parapara view`

use std::io::{self, Write};
use std::path::PathBuf;

use crate::viewer::Server;

use super::Outcome;
use super::terminal::{inform, reading, say};

/// Browse and play notes, cards and games in a web browser
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  parapara view CARD
  parapara view game.nds --port 8080 --no-open

`parapara PATH` does the same. Only this computer can reach the page, and nothing in PATH is changed.")]
pub struct Args {
    /// A file, folder, card image, save or ROM
    #[arg(default_value = ".")]
    path: PathBuf,

    /// The port to listen on [default: any free one]
    #[arg(long, value_name = "N")]
    port: Option<u16>,

    /// Only print the address
    #[arg(long)]
    no_open: bool,

    /// Draw a game's pictures as this file says, and keep the corrections that you make in it
    #[arg(long, value_name = "FILE")]
    pairings: Option<PathBuf>,
}

pub fn run(args: Args) -> Outcome {
    reading(&args.path);
    let server = Server::bind(&args.path, args.port.unwrap_or(0))?;
    args.pairings.iter().try_for_each(|file| server.use_pairings(file))?;
    serve(&server, !args.no_open)
}

/// Opens the page with no files, for someone who has started the program with a double click.
pub fn welcome() -> Outcome {
    let server = Server::bind_empty()?;
    inform("parapara runs in your browser, for as long as this window is open");
    inform("for its commands, type `parapara --help` in a terminal");
    serve(&server, true)
}

fn serve(server: &Server, opens_browser: bool) -> Outcome {
    writeln!(io::stdout(), "{}", server.url())?;
    if opens_browser && open::that_detached(server.url()).is_err() {
        say("no browser could be started; open that address in one");
    }
    inform("press Ctrl-C to stop");
    server.run()
}
