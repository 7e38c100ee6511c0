//! An NSBTX or an NSBMD: it is written back, and an edit of one texture changes no other.

#![no_main]

use parapara::nitro::textures::{Bank, Repaint, Shortage, TextureFile};
use parapara_fuzz::memory::Subject;

/// More are allowed, but take long and reach no other code.
const MAX_PIXELS: usize = 1 << 16;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(mut file) = TextureFile::read(data) else { return };
    let textures = file.bank.iter().flat_map(|bank| &bank.textures);
    if textures.map(|texture| texture.width * texture.height).sum::<usize>() > MAX_PIXELS {
        return;
    }
    Subject::open(data, &["nsbtx", "nsbmd"]);
    let models = file.models().unwrap_or_default();
    let Some(bank) = file.bank.as_mut().filter(|bank| !bank.textures.is_empty()) else { return };
    let (pairs, texture) = (&bank.pairs(&models), data.len() % bank.textures.len());
    // A texture that runs past all the colours is grey there, and no edit has to keep that.
    let pictures = |bank: &Bank| -> Vec<_> {
        let table = bank.colour_table();
        let colours = pairs.iter().map(|pair| table.from(pair.map(|pair| pair.palette)));
        let visible = |pixel: [u8; 4]| if pixel[3] == 0 { [0; 4] } else { pixel };
        let draw = |(own, colours): (&parapara::nitro::textures::Texture, _)| {
            (own.draw(colours).into_rgba().into_iter().map(visible).collect::<Vec<_>>(), own.lacks_colours(colours))
        };
        bank.textures.iter().zip(colours).map(draw).collect()
    };
    let before = pictures(bank);
    let mut pixels = before[texture].0.clone();
    pixels.iter_mut().step_by(3).zip(data.as_chunks().0.iter().rev().take(24)).for_each(|(pixel, new)| *pixel = *new);
    let edit =
        Repaint { texture, pairs, pixels: &pixels, format: None, shortage: Shortage::Reduce, most_colours: None };
    if bank.repaint(edit).is_ok()
        && let Ok(bytes) = file.to_bytes()
    {
        let after = pictures(&TextureFile::read(&bytes).unwrap().bank.unwrap());
        for (number, ((old, was_grey), (new, _))) in before.iter().zip(&after).enumerate() {
            assert!(number == texture || *was_grey || old == new, "texture {number} changed with {texture}");
        }
    }
});
