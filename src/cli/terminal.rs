//! Messages and progress, on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::{Error, printable};
use indicatif::{ProgressBar, ProgressStyle};

use super::wording::worded;

const COUNTED: &str = "{wide_bar} {human_pos}/{human_len} files, {eta} left";

static SILENCED: AtomicBool = AtomicBool::new(false);

static VERBOSITY: OnceLock<Verbosity> = OnceLock::new();

// The flags that every command takes. A doc comment here would replace the program's description in the help.
#[derive(clap::Args)]
#[command(next_help_heading = "Messages")]
pub struct Verbosity {
    /// Print only warnings, errors and the data that was asked for
    #[arg(short, long, global = true, conflicts_with = "verbose")]
    quiet: bool,

    /// Also name the files that are read, written and passed over
    #[arg(short, long, global = true)]
    verbose: bool,
}

pub fn set_verbosity(verbosity: Verbosity) {
    VERBOSITY.get_or_init(|| verbosity);
}

pub fn is_quiet() -> bool {
    VERBOSITY.get().is_some_and(|flags| flags.quiet)
}

pub fn is_verbose() -> bool {
    VERBOSITY.get().is_some_and(|flags| flags.verbose && !flags.quiet)
}

/// Drops all further messages. After Ctrl-C every unfinished file fails, which the user need not be told.
pub fn silence() {
    SILENCED.store(true, Ordering::SeqCst);
}

/// After Ctrl-C, blocks for ever, so that the signal handler can clean up and set the exit status.
pub fn wait_if_silenced() {
    while SILENCED.load(Ordering::SeqCst) {
        std::thread::park();
    }
}

/// Prints one line, escaped, even with `--quiet`.
pub fn say(message: impl Display) {
    if !SILENCED.load(Ordering::SeqCst) {
        // There is nowhere to report that standard error is closed.
        let _ = io::stderr().write_all((printable(message) + "\n").as_bytes());
    }
}

/// Prints a line that `--quiet` leaves out.
pub fn inform(message: impl Display) {
    if !is_quiet() {
        say(message);
    }
}

/// Prints a line only with `--verbose`.
pub fn detail(message: impl Display) {
    if is_verbose() {
        say(message);
    }
}

pub fn reading(path: impl AsRef<Path>) {
    detail(format_args!("reading {}", path.as_ref().display()));
}

/// `count` and its noun, with an `s` unless the count is 1.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

pub fn warn(warning: &Error) {
    say(format_args!("warning: {}", worded(warning)));
}

pub fn failed(path: &Path, error: &Error) {
    say(format_args!("error: {}: {}", path.display(), worded(error)));
}

pub fn wrote(path: &Path) {
    if path != Path::new("-") {
        inform(format_args!("wrote {}", path.display()));
    }
}

/// A progress bar over as many files as `count` finds; hidden with `--quiet` or if standard error is not a terminal.
pub fn progress_over(count: impl FnOnce() -> Option<u64> + Send + 'static) -> ProgressBar {
    if is_quiet() || !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let bar = ProgressBar::no_length().with_style(style("{spinner} {human_pos} files"));
    bar.enable_steady_tick(Duration::from_millis(100));
    // Counting goes on beside the work, so that an archive of millions starts at once.
    let shown = bar.clone();
    std::thread::spawn(move || {
        if let Some(count) = count() {
            shown.set_length(count);
            shown.set_style(style(COUNTED));
        }
    });
    bar
}

/// A progress bar over bytes.
pub fn progress_in_bytes() -> ProgressBar {
    bar_with("{wide_bar} {decimal_bytes}/{decimal_total_bytes}, {eta} left")
}

/// A progress bar over files, whose length is set later.
pub fn progress() -> ProgressBar {
    bar_with(COUNTED)
}

/// The bar is hidden with `--quiet`, or if standard error is not a terminal.
fn bar_with(template: &str) -> ProgressBar {
    if is_quiet() { ProgressBar::hidden() } else { ProgressBar::no_length().with_style(style(template)) }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
