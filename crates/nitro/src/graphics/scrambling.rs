//! The cipher of the DS Pokémon games' sprites. Each 16-bit word is XORed with a random number, and the generator starts
//! from the first word that is stored. No header says that a file has it.

use parapara_core::{Error, Result, words};

use super::Tiles;

/// Shorter data could pass the test by chance.
const MIN_WORDS: usize = 64;
/// So many words at the start are tried before all are.
const PROBE_WORDS: usize = 64;

/// How some tiles were scrambled.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scrambling {
    /// Whether it runs from the last word to the first, as in Diamond and Pearl.
    pub is_backwards: bool,
    seed: u16,
}

/// The share of the bytes that equal the one before. Noise has 1 in 256, and a picture far more.
fn sameness(words: &[u16]) -> f32 {
    let equal = words.iter().filter(|word| **word >> 8 == **word & 0xFF).count();
    let repeated = words.windows(2).filter(|pair| pair[0] >> 8 == pair[1] & 0xFF).count();
    (equal + repeated) as f32 / (2 * words.len()).max(1) as f32
}

impl Scrambling {
    /// If `tiles` are noise that turns into a picture, unscrambles them and says how they were scrambled.
    pub fn undo(tiles: &mut Tiles) -> Option<Self> {
        // Nearly all tiles start with something that is plainly no noise, and need no further look.
        let start = Tiles::new(tiles.depth, tiles.pixels.get(..tiles.depth.pixels_in(2 * PROBE_WORDS))?.to_vec());
        if sameness(&words(&start.to_raw().ok()?).collect::<Vec<_>>()) > 0.1 {
            return None;
        }
        let raw = tiles.to_raw().ok().filter(|raw| raw.len().is_multiple_of(2))?;
        let stored: Vec<u16> = words(&raw).collect();
        if stored.len() < MIN_WORDS || sameness(&stored) > 0.04 {
            return None;
        }
        let ways = [(false, stored[0]), (true, stored[stored.len() - 1])];
        let results = ways.map(|(is_backwards, seed)| Self { is_backwards, seed }).map(|way| (way, way.apply(&stored)));
        let (way, plain) = results.into_iter().max_by(|a, b| sameness(&a.1).total_cmp(&sameness(&b.1)))?;
        (sameness(&plain) > 0.15).then(|| {
            set_words(tiles, &plain);
            way
        })
    }

    /// Scrambles `tiles` again. It fails if the pixels that hold the key are no longer transparent.
    pub fn redo(self, tiles: &mut Tiles) -> Result<()> {
        let plain: Vec<u16> = words(&tiles.to_raw()?).collect();
        let (key, end) = if self.is_backwards { (plain.last(), "last") } else { (plain.first(), "first") };
        if key.is_some_and(|&word| word != 0) {
            let count = tiles.depth.pixels_in(2);
            let problem =
                format!("the {end} {count} pixels of a scrambled sprite hold its key, and must stay transparent");
            return Err(Error::request(problem));
        }
        set_words(tiles, &self.apply(&plain));
        Ok(())
    }

    /// It is its own inverse.
    fn apply(self, words: &[u16]) -> Vec<u16> {
        let (mut result, mut state) = (words.to_vec(), u32::from(self.seed));
        let step = |word: &mut u16| {
            *word ^= state as u16;
            state = state.wrapping_mul(0x41C6_4E6D).wrapping_add(0x6073);
        };
        if self.is_backwards {
            result.iter_mut().rev().for_each(step)
        } else {
            result.iter_mut().for_each(step)
        }
        result
    }
}

fn set_words(tiles: &mut Tiles, words: &[u16]) {
    let raw: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
    tiles.pixels = Tiles::from_raw(&raw, tiles.depth).pixels;
}
