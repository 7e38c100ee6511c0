//! The form in which text is compared when a user searches or sorts.

use unicode_normalization::UnicodeNormalization;

/// `text` without differences of case, accents or width, and with circled letters as plain ones.
///
/// The page's `fold` in `web/src/text.js` does the same. Both are tested on `tests/folding.json`.
pub(crate) fn fold(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for character in text.nfkd().flat_map(char::to_lowercase) {
        match character {
            // The combining accents. Japanese voicing marks lie elsewhere and stay, since they make another syllable.
            '\u{300}'..='\u{36F}' => {}
            // Unicode does not decompose these.
            'ß' => plain.push_str("ss"),
            'æ' => plain.push_str("ae"),
            'œ' => plain.push_str("oe"),
            'ø' => plain.push('o'),
            'ł' => plain.push('l'),
            'đ' => plain.push('d'),
            'ς' => plain.push('σ'),
            other => plain.push(other),
        }
    }
    // Composed again, so that a search for か does not find the first half of が.
    plain.nfc().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_folds_as_on_the_page() {
        let cases: Vec<[String; 2]> = serde_json::from_str(include_str!("../../tests/folding.json")).unwrap();
        for [text, folded] in cases {
            assert_eq!(fold(&text), folded);
        }
    }
}
