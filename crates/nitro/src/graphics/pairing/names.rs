//! What the names of two files say about whether they belong together.

use super::signals::{Signal, Signals};

const SPRITE_WORDS: [&str; 6] = ["o", "obj", "oam", "sp", "spr", "sprite"];
const BACKGROUND_WORDS: [&str; 2] = ["b", "bg"];
/// The endings by which games mark a file or an archive as being for one language or region.
pub const LANGUAGES: [&str; 16] =
    ["ja", "jp", "en", "us", "uk", "eu", "fr", "de", "ge", "es", "sp", "it", "ko", "kr", "zh", "cn"];

/// A file's name in lower case, without what tells its format.
#[derive(Debug, Clone, Default)]
pub struct Name {
    pub key: String,
    /// Its runs of letters and of digits, without those at the end that tell a language or a kind of picture.
    stem: Vec<String>,
    /// Whether it says that it is for sprites or for backgrounds, if it says either.
    is_for_sprites: Option<bool>,
}

impl Name {
    pub fn new(key: String) -> Self {
        let letters: Vec<char> = key.chars().collect();
        let runs = letters.chunk_by(|a, b| (a.is_alphabetic(), a.is_numeric()) == (b.is_alphabetic(), b.is_numeric()));
        let mut stem: Vec<String> = runs.filter(|run| run[0].is_alphanumeric()).map(String::from_iter).collect();
        // "sp" is Spanish at the end of a name, and a sprite only elsewhere.
        drop_ending(&mut stem, |word| LANGUAGES.contains(&word));
        let kind_of = |word: &str| {
            SPRITE_WORDS.contains(&word).then_some(true).or(BACKGROUND_WORDS.contains(&word).then_some(false))
        };
        let is_for_sprites = stem.iter().rev().find_map(|word| kind_of(word)).filter(|_| stem.len() > 1);
        drop_ending(&mut stem, |word| kind_of(word).is_some());
        Self { key, stem, is_for_sprites }
    }

    /// Whether it is only a number, as a nameless archive's members are.
    pub fn is_number(&self) -> bool {
        self.key.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The letters in the words with which both names start. A number counts only as a whole, since 199 is as near to
    /// 200 as 201 is.
    pub(super) fn common_start(&self, other: &Self) -> usize {
        self.stem.iter().zip(&other.stem).take_while(|(a, b)| a == b).map(|(word, _)| word.len()).sum()
    }

    /// How alike the names are. Numbers say nothing here.
    pub fn signals(&self, other: &Self) -> Signals {
        let mut signals = Signals::NONE;
        if self.is_number() || other.is_number() {
            return signals;
        }
        let letters = |name: &Self| name.stem.iter().map(String::len).sum::<usize>();
        let shared = self.stem.iter().filter(|word| other.stem.contains(word)).count().min(other.stem.len());
        signals.add(Signal::SameName, self.key == other.key);
        signals.add(Signal::SameStem, self.stem == other.stem);
        signals.add(
            Signal::SameStart,
            2.0 * self.common_start(other) as f32 / (letters(self) + letters(other)).max(1) as f32,
        );
        signals.add(Signal::SameWords, shared as f32 / (self.stem.len() + other.stem.len() - shared).max(1) as f32);
        signals
    }

    pub(super) fn kind_signal(&self, is_sprite: bool) -> f32 {
        self.is_for_sprites.map_or(0.0, |own| if own == is_sprite { 1.0 } else { -1.0 })
    }
}

/// Drops the last word if it `is_ending`, unless it is the only one.
fn drop_ending(words: &mut Vec<String>, is_ending: impl Fn(&str) -> bool) {
    if words.len() > 1 {
        words.pop_if(|word| is_ending(word));
    }
}
