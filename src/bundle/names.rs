//! The names of members: their encodings, and the safe paths that they get.

use std::borrow::Cow;
use std::path::PathBuf;

use encoding_rs::{SHIFT_JIS, WINDOWS_1252};
use parapara_core::{Error, Result, limits};

use crate::text::{UniquePaths, safe_name, slashed};

/// The upper half of code page 437, which DOS and older Windows wrote into zips.
const CODE_PAGE_437: &str = "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐\
                             └┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u{A0}";

/// The encoding of a name that is neither UTF-8 nor Japanese.
#[derive(Clone, Copy)]
pub(super) enum Legacy {
    Dos,
    Latin,
}

#[derive(Default)]
pub(super) struct Names {
    taken: UniquePaths,
    /// The last encoding that a name was guessed to have.
    pub guessed: Option<&'static str>,
}

impl Names {
    /// A name as text. Archives do not say which encoding they use instead of UTF-8, so each folder's and file's is
    /// guessed on its own. A folder then reads the same in all its members' names.
    pub fn decode(&mut self, name: &[u8], legacy: Legacy) -> String {
        if let Ok(text) = str::from_utf8(name) {
            return text.into();
        }
        let decode = |part| match (str::from_utf8(part), japanese(part), legacy) {
            (Ok(text), ..) => (text.into(), None),
            (_, Some(text), _) => (text, Some("Shift JIS")),
            (.., Legacy::Latin) => (WINDOWS_1252.decode_without_bom_handling(part).0, Some("Windows-1252")),
            (.., Legacy::Dos) => (part.iter().map(|&byte| from_dos(byte)).collect(), Some("code page 437")),
        };
        let (parts, guesses): (Vec<_>, Vec<_>) = name.split(|&byte| byte == b'/').map(decode).unzip();
        self.guessed = guesses.into_iter().flatten().last().or(self.guessed);
        parts.join("/")
    }

    /// A safe path, with forward slashes, that no other member has in any letter case. The error is for a name that is
    /// hostile.
    pub fn claim(&mut self, name: &str) -> (Box<str>, Result<()>) {
        let mut parts: Vec<_> = name.split(['/', '\\']).filter(|part| !["", "."].contains(part)).collect();
        let mut verdict = limits::FOLDER_DEPTH.check(parts.len() as u64);
        if parts.contains(&"..") {
            verdict = Err(Error::malformed(format!("its name, {name:?}, leads out of the archive")));
        }
        let file = parts.pop().unwrap_or_default();
        let folder: PathBuf = parts.into_iter().take(limits::FOLDER_DEPTH.most as usize).map(safe_name).collect();
        (slashed(&self.taken.claim(&folder, file)).into(), verdict)
    }
}

fn from_dos(byte: u8) -> char {
    byte.checked_sub(0x80).and_then(|upper| CODE_PAGE_437.chars().nth(upper.into())).unwrap_or(byte.into())
}

/// `name` as Shift JIS, if it then reads as Japanese. An accent followed by a letter is often valid Shift JIS too, but
/// gives a lone symbol or kanji in the middle of a Latin word.
fn japanese(name: &[u8]) -> Option<Cow<'_, str>> {
    let text = SHIFT_JIS.decode_without_bom_handling_and_without_replacement(name)?;
    let is_japanese = |glyph: char| matches!(glyph, '\u{3041}'..='\u{30FF}' | '\u{4E00}'..='\u{9FFF}');
    let words = text.split(|glyph: char| glyph.is_ascii() && !glyph.is_ascii_alphabetic());
    let reads_well = |word: &str| {
        let count = word.chars().filter(|&glyph| is_japanese(glyph)).count();
        count > 1 || (count == 1 && !word.contains(|glyph: char| glyph.is_ascii()))
    };
    words.into_iter().any(reads_well).then_some(text)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn old_encodings_are_told_apart() {
        let decode = |name, legacy| Names::default().decode(name, legacy);
        assert_eq!(CODE_PAGE_437.chars().count(), 128);
        assert_eq!(decode(b"\x82\xA4\x82\xB2/\x94\x4C.ppm", Legacy::Dos), "うご/猫.ppm");
        assert_eq!(decode(b"\x83\x5C\x83\x93.ppm", Legacy::Dos), "ソン.ppm");
        assert_eq!(decode(b"L\x82a/M\x81ller/Gr\x81\xE1e/K\x94ln.ppm", Legacy::Dos), "Léa/Müller/Grüße/Köln.ppm");
        assert_eq!(decode(b"Caf\xE9/L\xE9a.ppm", Legacy::Latin), "Café/Léa.ppm");
    }

    #[test]
    fn every_path_stays_inside_and_is_distinct() {
        let mut names = Names::default();
        let claimed = ["/a/n.ppm", "./A\\N.ppm", "C:\\x", "a/../../n", ""].map(|name| names.claim(name));
        assert_eq!(claimed.each_ref().map(|(path, _)| &**path), ["a/n.ppm", "A/N (2).ppm", "C_/x", "a/.._/.._/n", "_"]);
        assert_eq!(claimed.map(|(_, verdict)| verdict.is_ok()), [true, true, true, false, true]);
    }
}
