//! What Windows leaves to each program: wildcards, a double click, and a window that closes with the program.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use super::terminal::say;
use crate::core::Within;
use crate::{Error, Result, expand_wildcards};

#[link(name = "kernel32")]
#[allow(unsafe_code, reason = "no crate offers this function safely without bringing much else")]
unsafe extern "system" {
    fn GetConsoleProcessList(list: *mut u32, length: u32) -> u32;
}

/// Whether the console was opened for this program alone, as after a double click or a drop on its icon.
#[allow(unsafe_code, reason = "see above")]
pub fn has_own_console() -> bool {
    let mut list = [0; 2];
    // SAFETY: the function writes at most as many numbers as it is told that the list holds.
    let count = unsafe { GetConsoleProcessList(list.as_mut_ptr(), list.len() as u32) };
    count == 1 && io::stdin().is_terminal()
}

/// Keeps the window open until its message has been read.
pub fn wait_for_enter() {
    say("press Enter to close this window");
    let _ = io::stdin().read_line(&mut String::new());
}

/// `arguments` with the files that each pattern matches in its place. The values of flags stay as they are, since
/// `--text "Why?"` is no pattern.
pub fn expanded(program: &clap::Command, arguments: Vec<OsString>) -> Result<Vec<OsString>> {
    let (mut words, mut command, mut has_flags) = (arguments.into_iter(), program, true);
    let mut expanded: Vec<_> = words.next().into_iter().collect();
    while let Some(word) = words.next() {
        let text = word.to_string_lossy();
        if let Some(inner) = command.find_subcommand(&word) {
            command = inner;
            expanded.push(word);
        } else if has_flags && text.starts_with('-') {
            has_flags = text != "--";
            let value = awaited_value(command, &text).and_then(|flag| Some((flag, words.next()?)));
            expanded.push(word);
            if let Some((flag, value)) = value {
                let is_path = flag.get_value_parser().type_id() == clap::builder::ValueParser::path_buf().type_id();
                expanded.push(if is_path { unquoted(value)? } else { value });
            }
        } else {
            expanded.extend(files_for(unquoted(word)?)?);
        }
    }
    Ok(expanded)
}

/// The flag in `word` whose value is the next word, if there is one.
fn awaited_value<'a>(command: &'a clap::Command, word: &str) -> Option<&'a clap::Arg> {
    let with_values = || command.get_arguments().filter(|flag| flag.get_action().takes_values());
    if let Some(name) = word.strip_prefix("--") {
        let has_name = |flag: &&clap::Arg| {
            flag.get_long() == Some(name) || flag.get_all_aliases().is_some_and(|aliases| aliases.contains(&name))
        };
        return with_values().find(has_name);
    }
    // In `-fo OUT` the value follows, and in `-oOUT` it does not.
    let mut letters = word.chars().skip(1);
    let flag = letters.find_map(|letter| with_values().find(|flag| flag.get_short() == Some(letter)));
    flag.filter(|_| letters.next().is_none())
}

/// Windows reads the end of `"E:\"` as an escaped quotation mark, and then takes the rest of the line for the same word.
/// No path can hold that mark, so this is what has happened if one does.
fn unquoted(path: OsString) -> Result<OsString> {
    match path.to_str().and_then(|text| text.split_once('"')) {
        None => Ok(path),
        Some((start, "")) => Ok(format!("{start}\\").into()),
        Some((start, _)) => {
            Err(Error::request("Windows takes \\\" for part of the name, and loses the words after it")
                .advising("leave out the last backslash, or double it"))
            .within(format_args!("\"{start}\\\""))
        }
    }
}

fn files_for(word: OsString) -> Result<Vec<OsString>> {
    let Some(paths) = expand_wildcards(word.as_ref()) else { return Ok(vec![word]) };
    if paths.is_empty() {
        let error = Error::new(crate::ErrorKind::Io(io::ErrorKind::NotFound), "no file matches it");
        return Err(error.advising("check the spelling, and the folder that you are in")).within(word.display());
    }
    // A file's name must not be taken for a flag.
    let is_like_a_flag = |path: &Path| path.as_os_str().as_encoded_bytes().starts_with(b"-");
    Ok(paths
        .into_iter()
        .map(|path| if is_like_a_flag(&path) { Path::new(".").join(path) } else { path }.into())
        .collect())
}
