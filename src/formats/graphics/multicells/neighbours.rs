//! The files around a multi-cell's, among which its companions are looked for.
//!
//! A game stores the six files of a figure under one name, or one after another with the palette first or last.

use std::cell::OnceCell;
use std::ffi::OsStr;
use std::sync::Arc;

use super::NMCR;
use crate::formats::graphics::companions::{name_key, open_graphic, role_of};
use crate::model::{Companions, Graphic, Input, Role, Siblings};

/// How many files on each side are looked at. On disk, a figure's files need not sort together.
const REACH_IN_ARCHIVE: usize = 32;
const REACH_ON_DISK: usize = 128;
/// The files of one figure lie at most so far apart, but for its palette.
const CLOSE: i64 = 8;
const PALETTE_REACH: i64 = 24;

pub(super) struct Neighbour<'a> {
    folder: &'a Arc<Siblings>,
    name: &'a OsStr,
    is_namesake: bool,
    /// How far after the multi-cell's file it lies: by the numbers that their names end in, or else by their places.
    distance: i64,
    file: OnceCell<Option<Input>>,
}

impl Neighbour<'_> {
    pub fn file(&self) -> Option<&Input> {
        self.file.get_or_init(|| self.folder.location(self.name).open()).as_ref()
    }

    fn has_role(&self, role: Role) -> bool {
        self.file().and_then(role_of) == Some(role)
    }

    pub fn graphic(&self, role: Role) -> Option<Graphic> {
        let file = self.file().filter(|_| self.has_role(role))?;
        Some(open_graphic(file, &Companions::default()).ok()?.0)
    }
}

/// The likeliest first.
#[derive(Default)]
pub(super) struct Neighbours<'a>(pub Vec<Neighbour<'a>>);

fn final_number(key: &str) -> Option<i64> {
    key.rsplit(|letter: char| !letter.is_ascii_digit()).next()?.parse::<u32>().ok().map(i64::from)
}

impl<'a> Neighbours<'a> {
    pub fn of(input: &'a Input) -> Self {
        let Some(own) = &input.location else { return Self::default() };
        let (folder, names, key_of) =
            (&own.siblings, own.siblings.kept_names(), |name| name_key(input.workspace.formats, name));
        let Some(middle) = names.iter().position(|name| *name == own.name) else { return Self::default() };
        let (own_key, reach) = (key_of(&own.name), if folder.is_on_disk() { REACH_ON_DISK } else { REACH_IN_ARCHIVE });
        let neighbour = |at: usize| {
            let key = key_of(&names[at]);
            let by_number = final_number(&key).zip(final_number(&own_key)).map(|(other, own)| other - own);
            let distance = by_number.filter(|&distance| distance != 0).unwrap_or(at as i64 - middle as i64);
            Neighbour { folder, name: &names[at], is_namesake: key == own_key, distance, file: OnceCell::new() }
        };
        let mut all: Vec<_> = (middle.saturating_sub(reach)..names.len().min(middle + reach + 1))
            .filter(|&at| at != middle)
            .map(neighbour)
            .collect();
        all.sort_by_key(|own| (!own.is_namesake, own.distance.abs(), own.distance));
        Self(all)
    }

    /// The likeliest that `fits`, and whether that is only a weak guess.
    pub fn best(&self, fits: impl Fn(&Neighbour<'a>) -> bool) -> Option<(&Neighbour<'a>, bool)> {
        let mut fitting = self.0.iter().filter(|own| fits(own));
        let best = fitting.next()?;
        Some((best, !best.is_namesake && best.distance.abs() > CLOSE && fitting.next().is_some()))
    }

    /// Whether the folder lists figures with their palettes last, as Pokémon Black and White do.
    fn has_palettes_last(&self) -> bool {
        let is_near = |own: &&Neighbour<'_>| (-PALETTE_REACH..0).contains(&own.distance);
        let starts_with_a_figure = || {
            let folder = self.0.first()?.folder;
            let mut files =
                folder.kept_names().iter().take(REACH_IN_ARCHIVE).filter_map(|name| folder.location(name).open());
            files
                .find(|file| file.format().is(&NMCR) || role_of(file) == Some(Role::Palette))
                .map(|file| file.format().is(&NMCR))
        };
        !self.0.iter().filter(is_near).any(|own| own.has_role(Role::Palette)) || starts_with_a_figure() == Some(true)
    }

    /// The tiles and the palette of `cells`, if the order of the files tells them. Judging by the pictures cannot, since the
    /// variants of a figure, such as its female and its shiny one, look as right as the figure itself.
    pub fn by_order(&self, cells: &Neighbour<'_>) -> Option<[&Input; 2]> {
        (!cells.is_namesake && (-CLOSE..0).contains(&cells.distance) && self.has_palettes_last()).then_some(())?;
        let palette =
            self.0.iter().find(|own| (1..=PALETTE_REACH).contains(&own.distance) && own.has_role(Role::Palette))?;
        let before = self.0.iter().filter(|own| (cells.distance - CLOSE..cells.distance).contains(&own.distance));
        let mut shapes = before.filter_map(|own| match own.graphic(Role::Tiles)? {
            Graphic::Tiles(tiles) => Some((own, (tiles.pixels.len(), tiles.linear, tiles.size))),
            _ => None,
        });
        let (nearest, shape) = shapes.next()?;
        let first = shapes.take_while(|(own, other)| *other == shape && own.distance == nearest.distance - 1).last();
        Some([first.map_or(nearest, |(own, _)| own).file()?, palette.file()?])
    }
}
