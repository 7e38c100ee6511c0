//! A message as plain text. An escape sequence is its bytes in hexadecimal within braces, as in `{ff00000200}`, and a brace
//! itself is doubled. `{U+000D}` is that character, and `{}` is nothing.

use parapara_core::{Error, Result};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Piece {
    Character(char),
    /// The bytes of an escape sequence after its length.
    Escape(Vec<u8>),
}

pub fn pieces(text: &str) -> Result<Vec<Piece>> {
    let (mut pieces, mut rest) = (Vec::new(), text);
    while let Some(character) = rest.chars().next() {
        let (start, after) = (rest, &rest[character.len_utf8()..]);
        rest = after;
        if !matches!(character, '{' | '}') {
            pieces.push(Piece::Character(character));
        } else if let Some(after) = after.strip_prefix(character) {
            pieces.push(Piece::Character(character));
            rest = after;
        } else {
            let stray = || {
                let found: String = start.chars().take(16).collect();
                Error::request(format!("{found:?} starts no escape sequence"))
                    .advising("one is pairs of hexadecimal digits within braces, and a brace itself is written twice")
            };
            let (inside, after) = after.split_once('}').filter(|_| character == '{').ok_or_else(stray)?;
            pieces.extend((!inside.is_empty()).then(|| piece_within_braces(inside).ok_or_else(stray)).transpose()?);
            rest = after;
        }
    }
    Ok(pieces)
}

fn piece_within_braces(inside: &str) -> Option<Piece> {
    match inside.strip_prefix("U+").or(inside.strip_prefix("u+")) {
        Some(number) => char::from_u32(u32::from_str_radix(number, 16).ok()?).map(Piece::Character),
        None => base16ct::mixed::decode_vec(inside).ok().map(Piece::Escape),
    }
}

/// `text` with its control characters as numbers, but for line feeds. Spreadsheets drop them, and gettext refuses some.
pub fn spelt_out(text: &str) -> String {
    let is_plain = |character: char| character == '\n' || !character.is_control();
    text.chars().map(|own| if is_plain(own) { own.into() } else { format!("{{U+{:04X}}}", u32::from(own)) }).collect()
}

#[test]
fn braces_are_told_from_escapes() {
    use Piece::*;
    let expected = [Character('{'), Escape(vec![0xFF, 0]), Character('}'), Character('\r'), Character('é')];
    assert_eq!(pieces("{{{Ff00}}}{U+000D}{}é").unwrap(), expected);
    for wrong in ["{", "a}", "{f}", "{name}", "{ff 00}", "{U+D800}"] {
        assert!(pieces(wrong).is_err(), "{wrong}");
    }
}
