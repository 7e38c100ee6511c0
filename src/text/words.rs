//! Text for people to read.

use std::fmt::Display;

/// `text` with escapes in place of control characters and of the characters that change the direction of text, so that
/// text from a file cannot send commands to a terminal or reorder what it shows.
pub fn printable(text: impl Display) -> String {
    let mut safe = String::new();
    for character in text.to_string().chars() {
        if is_control_code(character) {
            safe.extend(character.escape_default());
        } else {
            safe.push(character);
        }
    }
    safe
}

pub(super) fn is_control_code(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// `count` and its noun, with an `s` unless the count is 1.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The first few of `items`, as in `a, b, c and 4 more`.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    const MAX_LISTED: usize = 8;
    let mut items = items.into_iter();
    let first = items.by_ref().take(MAX_LISTED).map(|item| item.to_string()).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

/// Whether a spreadsheet would take a cell with this text for a formula. Japanese ones take the full-width signs too.
#[doc(hidden)]
pub fn starts_a_formula(text: &str) -> bool {
    text.trim_start().starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠'])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_steers_a_terminal_is_escaped() {
        assert_eq!(printable("うご\u{1b}[2J\n\u{202E}é\\"), "うご\\u{1b}[2J\\n\\u{202e}é\\");
    }
}
