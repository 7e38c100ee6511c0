//! The four encodings of fonts and messages.

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};
use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Encoding {
    #[serde(rename = "utf-8", alias = "UTF-8")]
    Utf8,
    #[default]
    #[serde(rename = "utf-16", alias = "UTF-16")]
    Utf16,
    #[serde(rename = "shift-jis", alias = "Shift-JIS")]
    ShiftJis,
    #[serde(rename = "windows-1252", alias = "Windows-1252")]
    Windows1252,
}

/// Characters for which the standard's table of Shift-JIS differs from Windows's, which `encoding_rs` has.
const JIS_VARIANTS: [(char, u16); 6] =
    [('\u{301C}', 0x8160), ('\u{2016}', 0x8161), ('\u{2014}', 0x815C), ('¢', 0x8191), ('£', 0x8192), ('¬', 0x81CA)];
/// The characters that stand for the codes which Shift-JIS leaves to a game. `encoding_rs` only decodes them.
const USER_DEFINED: std::ops::RangeInclusive<u32> = 0xE000..=0xE757;

impl Encoding {
    pub fn name(self) -> &'static str {
        ["UTF-8", "UTF-16", "Shift-JIS", "Windows-1252"][self as usize]
    }

    fn table(self) -> Option<&'static encoding_rs::Encoding> {
        match self {
            Self::ShiftJis => Some(SHIFT_JIS),
            Self::Windows1252 => Some(WINDOWS_1252),
            Self::Utf8 | Self::Utf16 => None,
        }
    }

    /// The number by which a font finds `character`: that of Unicode, or else its one or two bytes.
    pub fn code_of(self, character: char) -> Option<u16> {
        let Some(table) = self.table() else { return u32::from(character).try_into().ok() };
        if self == Self::ShiftJis {
            if USER_DEFINED.contains(&u32::from(character)) {
                let number = character as u16 - 0xE000;
                let (lead, trail) = (0xF0 + number / 188, number % 188);
                return Some(lead << 8 | (trail + if trail < 0x3F { 0x40 } else { 0x41 }));
            }
            if let Some(&(_, code)) = JIS_VARIANTS.iter().find(|(own, _)| *own == character) {
                return Some(code);
            }
        }
        let text = &mut [0; 4];
        let (bytes, _, is_lacking) = table.encode(character.encode_utf8(text));
        (!is_lacking).then(|| bytes.iter().fold(0, |code, &byte| code << 8 | u16::from(byte)))
    }

    /// The character that has this code, if there is one.
    pub fn character_of(self, code: u16) -> Option<char> {
        let Some(table) = self.table() else { return char::from_u32(code.into()) };
        let bytes = &code.to_be_bytes()[usize::from(code < 0x100)..];
        let character = table.decode_without_bom_handling_and_without_replacement(bytes)?.chars().next()?;
        (self.code_of(character) == Some(code)).then_some(character)
    }

    /// The bytes of a unit of text.
    pub(super) fn unit(self) -> usize {
        if self == Self::Utf16 { 2 } else { 1 }
    }

    /// What cannot be decoded becomes U+FFFD.
    pub(super) fn decode(self, bytes: &[u8], is_big_endian: bool) -> String {
        let table = match self {
            Self::Utf8 => encoding_rs::UTF_8,
            Self::Utf16 if is_big_endian => encoding_rs::UTF_16BE,
            _ => self.table().unwrap_or(encoding_rs::UTF_16LE),
        };
        table.decode_without_bom_handling(bytes).0.into()
    }

    /// Appends the bytes of `character`; `None` if it has none.
    pub(super) fn encode(self, character: char, is_big_endian: bool, out: &mut Vec<u8>) -> Option<()> {
        let in_order = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        match self {
            Self::Utf8 => out.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            Self::Utf16 => out.extend(character.encode_utf16(&mut [0; 2]).iter().copied().flat_map(in_order)),
            _ => {
                let code = self.code_of(character)?;
                out.extend(&code.to_be_bytes()[usize::from(code < 0x100)..]);
            }
        }
        Some(())
    }
}

#[test]
fn codes_are_those_of_the_consoles_fonts() {
    use Encoding::*;
    let known = [
        (ShiftJis, 'あ', 0x82A0),
        (ShiftJis, 'ｱ', 0xB1),
        (ShiftJis, '\u{E040}', 0xF081),
        (Windows1252, '€', 0x80),
        (Utf8, '€', 0x20AC),
    ];
    for (encoding, character, code) in known {
        assert_eq!((encoding.code_of(character), encoding.character_of(code)), (Some(code), Some(character)));
    }
    assert_eq!([ShiftJis.code_of('〜'), ShiftJis.code_of('～')], [Some(0x8160); 2]);
    assert_eq!([ShiftJis.code_of('é'), Windows1252.code_of('ł'), Utf16.code_of('😀')], [None; 3]);
    assert_eq!([Windows1252.character_of(0x4142), Utf16.character_of(0xD800)], [None; 2]);
}
