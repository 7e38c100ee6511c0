//! Which palette goes with a texture. The block of textures does not say.

use std::cmp::Reverse;

use serde::Serialize;

use super::{Bank, Model, Name, Texture};

/// Why a texture has its palette.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Basis {
    Material,
    Name,
    /// The file has no other.
    Only,
    Guess,
    Chosen,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Pair {
    pub palette: usize,
    pub basis: Basis,
}

/// `hero` for `hero.3`, which is a frame of an animation.
fn without_frame(name: Name) -> Option<Name> {
    let bytes = name.bytes();
    let dot = bytes.iter().rposition(|&byte| byte == b'.')?;
    bytes[dot + 1..].iter().all(u8::is_ascii_digit).then(|| Name::cut(&bytes[..dot]))
}

impl Bank {
    /// The palette of each texture; `None` if it needs none, or there is none.
    pub fn pairs(&self, models: &[Model]) -> Vec<Option<Pair>> {
        let of_material = |texture: &Texture| {
            let materials = models.iter().flat_map(|model| &model.materials);
            materials
                .filter(|(_, own, _)| *own == Some(texture.name))
                .find_map(|(.., palette)| self.called((*palette)?))
        };
        let by_material: Vec<_> = self.textures.iter().map(of_material).collect();
        let pair = |(number, texture): (usize, &Texture)| {
            texture.format.has_palette().then(|| self.pair(number, &by_material)).flatten()
        };
        self.textures.iter().enumerate().map(pair).collect()
    }

    fn called(&self, name: Name) -> Option<usize> {
        self.palettes.iter().position(|palette| palette.name.bytes() == name.bytes())
    }

    fn pair(&self, number: usize, by_material: &[Option<usize>]) -> Option<Pair> {
        let own = self.textures[number].name;
        let by_name = |name: Name| self.called(name.of_palette()).or_else(|| self.called(name));
        let on = |basis: Basis| move |palette: usize| Pair { palette, basis };
        // A material names the first frame of an animation, and the others are likely to share its palette.
        let by_other_frame = || {
            let stem = without_frame(own)?;
            let frames = self.textures.iter().zip(by_material);
            frames.filter(|(other, _)| without_frame(other.name) == Some(stem)).find_map(|(_, palette)| *palette)
        };
        by_material[number]
            .map(on(Basis::Material))
            .or_else(|| by_name(own).map(on(Basis::Name)))
            .or_else(|| (self.palettes.len() == 1).then_some(0).map(on(Basis::Only)))
            .or_else(|| without_frame(own).and_then(by_name).map(on(Basis::Name)))
            .or_else(|| by_other_frame().or_else(|| self.guess(number)).map(on(Basis::Guess)))
    }

    /// Among the palettes that are long enough, the one in the texture's own place, or else that with the likest name.
    fn guess(&self, number: usize) -> Option<usize> {
        let (texture, is_parallel) = (&self.textures[number], self.textures.len() == self.palettes.len());
        let needed = texture.colours_needed();
        (0..self.palettes.len()).min_by_key(|&at| {
            let palette = &self.palettes[at];
            let (own, other) = (texture.name.bytes(), palette.name.bytes());
            let other = other.strip_suffix(b"_pl").unwrap_or(other);
            let is_shared = |(a, b): &(&u8, &u8)| a == b;
            let shared = own.iter().zip(other).take_while(is_shared).count()
                + own.iter().rev().zip(other.iter().rev()).take_while(is_shared).count();
            Reverse((palette.colours.len() >= needed, is_parallel && at == number, shared))
        })
    }
}
