//! Messages and progress, on standard error.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};
use parapara::{Error, Inputs, Workspace, printable};

use crate::wording::worded;

const COUNTED: &str = "{wide_bar} {human_pos}/{human_len} files, {eta} left";

static SILENCED: AtomicBool = AtomicBool::new(false);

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

/// Prints one line, escaped.
pub fn say(message: impl Display) {
    if !SILENCED.load(Ordering::SeqCst) {
        // There is nowhere to report that standard error is closed.
        let _ = io::stderr().write_all((printable(message) + "\n").as_bytes());
    }
}

pub fn warn(warning: &Error) {
    say(format_args!("warning: {}", worded(warning)));
}

pub fn failed(path: &Path, error: &Error) {
    say(format_args!("error: {}: {}", path.display(), worded(error)));
}

pub fn wrote(path: &Path) {
    if path != Path::new("-") {
        say(format_args!("wrote {}", path.display()));
    }
}

/// A progress bar over the files of `inputs`; hidden if `quiet` is set or standard error is not a terminal.
pub fn progress_over(inputs: &Inputs, quiet: bool) -> ProgressBar {
    if quiet || !io::stderr().is_terminal() {
        return ProgressBar::hidden();
    }
    let bar = ProgressBar::no_length().with_style(style("{spinner} {human_pos} files"));
    bar.enable_steady_tick(Duration::from_millis(100));
    // Counting goes on beside the work, so that an archive of millions starts at once.
    let (shown, inputs) = (bar.clone(), inputs.clone());
    std::thread::spawn(move || {
        if let Some(count) = Workspace::on_disk().count(&inputs) {
            shown.set_length(count);
            shown.set_style(style(COUNTED));
        }
    });
    bar
}

/// A progress bar over bytes; hidden if standard error is not a terminal.
pub fn progress_in_bytes() -> ProgressBar {
    ProgressBar::no_length().with_style(style("{wide_bar} {decimal_bytes}/{decimal_total_bytes}, {eta} left"))
}

/// A progress bar over files, whose length is set later; hidden if standard error is not a terminal.
pub fn progress() -> ProgressBar {
    ProgressBar::no_length().with_style(style(COUNTED))
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar())
}
