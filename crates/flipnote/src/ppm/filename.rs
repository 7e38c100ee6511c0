//! The names that a DSi gives to notes, in the header and on the card.

use std::fmt;

use base16ct::upper::encode_string as hex;
use parapara_core::{Error, Result};

use crate::layout_file::fingerprint;
use crate::{ConsoleId, Timestamp};

/// A name in the header, written `MMMMMM_NNNNNNNNNNNNN_EEE`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Filename {
    pub mac_tail: [u8; 3],
    /// Thirteen hexadecimal digits: five of a clock, and eight that look random.
    pub digits: [u8; 13],
    pub edits: u16,
}

impl Filename {
    pub fn from_bytes([a, b, c, digits @ .., low, high]: [u8; 18]) -> Self {
        Self { mac_tail: [a, b, c], digits, edits: u16::from_le_bytes([low, high]) }
    }

    /// A new name. Where a console has eight random digits, these follow from the arguments.
    pub fn new(console: ConsoleId, time: Timestamp, salt: u64) -> Self {
        let clock = (u64::from(time.0) * 33_513_982 / 64) >> 32;
        let text = format!("{:05X}{:08X}", clock & 0xF_FFFF, fingerprint([console.0, time.0.into(), salt]) as u32);
        Self { mac_tail: console.mac_tail(), digits: std::array::from_fn(|at| text.as_bytes()[at]), edits: 0 }
    }

    pub fn parse(text: &str) -> Result<Self> {
        let parse = || {
            let [mac_tail, digits, edits] = text.split('_').collect::<Vec<_>>().try_into().ok()?;
            let digits: [u8; 13] = digits.as_bytes().try_into().ok()?;
            let name = Self { mac_tail: unhex(mac_tail)?, digits, edits: edits.parse().ok()? };
            digits.iter().all(u8::is_ascii_alphanumeric).then_some(name)
        };
        parse().ok_or_else(|| not_a_name("D35B20_0909841CDBEB1_002", text))
    }

    pub fn to_bytes(self) -> Vec<u8> {
        [&self.mac_tail[..], &self.digits, &self.edits.to_le_bytes()].concat()
    }

    /// What the header keeps of this name if it is the root's.
    pub fn fragment(&self) -> [u8; 8] {
        unhex(&self.to_string().replace('_', "")[..16]).unwrap_or_default()
    }

    /// The name on a card that `console` wrote, without `.ppm`: its first character is a check digit. With no console,
    /// it is the one that named the note.
    pub fn on_disk(&self, console: Option<ConsoleId>) -> String {
        let plain = self.to_string();
        let seed = console.map_or(self.mac_tail, ConsoleId::mac_tail)[0];
        let sum = plain.bytes().skip(1).take(15).fold(seed, u8::wrapping_add);
        format!("{}{}", char::from(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[usize::from(sum % 36)]), &plain[1..])
    }
}

impl fmt::Display for Filename {
    /// Only letters and digits are let through, so the text is safe as a file name whatever the header holds.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits: String = self
            .digits
            .iter()
            .map(|&digit| if digit.is_ascii_alphanumeric() { char::from(digit) } else { '0' })
            .collect();
        write!(f, "{}_{digits}_{:03}", hex(&self.mac_tail), self.edits)
    }
}

/// The start of the root's name, which is all that the header keeps of it.
pub(crate) fn fragment_text(fragment: &[u8; 8]) -> String {
    format!("{}_{}", hex(&fragment[..3]), hex(&fragment[3..]))
}

pub(crate) fn parse_fragment(text: &str) -> Result<[u8; 8]> {
    unhex(&text.replacen('_', "", 1)).ok_or_else(|| not_a_name("D35B20_0909841CDB", text))
}

fn not_a_name(example: &str, text: &str) -> Error {
    Error::request("not a note's filename").expected(format_args!("one like {example}"), format_args!("{text:?}"))
}

fn unhex<const N: usize>(text: &str) -> Option<[u8; N]> {
    base16ct::mixed::decode_vec(text).ok()?.try_into().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_check_digit_depends_on_the_console() {
        let name = Filename::from_bytes(*b"\xD3\x5B\x200909841CDBEB1\x02\x00");
        assert_eq!(name.to_string(), "D35B20_0909841CDBEB1_002");
        assert_eq!(name.on_disk(None), "G35B20_0909841CDBEB1_002");
        assert_eq!(name.on_disk(Some(ConsoleId(0x5000_0000_00D4_0000))), "H35B20_0909841CDBEB1_002");
    }

    #[test]
    fn a_hostile_header_gives_a_harmless_name() {
        assert_eq!(Filename::from_bytes(*b"\0\0\0../\x1b\\:abcdef\xFF\0\0").to_string(), "000000_000000abcdef0_000");
    }
}
