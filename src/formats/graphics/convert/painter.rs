//! Colours and writes the pictures of one input. It remembers which tiles, cells or colours were missing, so that each
//! warning is given once.

use std::borrow::Cow;
use std::io::Write;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, Rgba, limits, phrase};
use parapara_media::png;
use parapara_nitro::graphics::{Cells, Colour, Painting, Palette, Playback, Sequence, Sprite, Tiles};

use crate::model::{Delivery, Doubt, GraphicsOptions};

pub(in crate::formats::graphics) struct Painter<'a> {
    pub tiles: &'a Tiles,
    pub options: &'a GraphicsOptions,
    pub scale: usize,
    pub palette: Cow<'a, Palette>,
    has_palette: bool,
    placed: Vec<Option<Colour>>,
    lacks_cells: AtomicBool,
    lacks_tiles: AtomicBool,
    lacks_colours: AtomicBool,
    /// Whether any still picture was written, and whether any had more than one colour.
    has_written: AtomicBool,
    shows_something: AtomicBool,
    /// The pixels of all objects and frames so far.
    painted: AtomicU64,
}

fn set_if(flag: &AtomicBool, condition: bool) {
    flag.fetch_or(condition, Relaxed);
}

impl<'a> Painter<'a> {
    pub fn new(tiles: &'a Tiles, palette: Option<&'a Palette>, options: &'a GraphicsOptions, scale: usize) -> Self {
        let (has_palette, palette) = (palette.is_some(), palette.map(Cow::Borrowed).unwrap_or_default());
        let [lacks_cells, lacks_tiles, lacks_colours, has_written, shows_something] = Default::default();
        let (placed, painted) = (palette.placed(), AtomicU64::new(0));
        Self {
            tiles,
            options,
            scale,
            palette,
            has_palette,
            placed,
            lacks_cells,
            lacks_tiles,
            lacks_colours,
            has_written,
            shows_something,
            painted,
        }
    }

    /// Counts `pixels` against the limit for one input, since a file of a few bytes can ask for a large picture many
    /// times over.
    pub fn spend(&self, pixels: u64) -> Result<()> {
        limits::SPRITE_PIXELS.check(self.painted.fetch_add(pixels, Relaxed) + pixels)
    }

    fn account_for(&self, cells: &Cells, number: usize) -> Result<()> {
        set_if(&self.lacks_cells, number >= cells.cells.len());
        let areas = cells
            .cells
            .get(number)
            .into_iter()
            .flat_map(|cell| cell.objects.iter().map(|object| object.area()).chain(cell.area()));
        self.spend(areas.map(|[.., width, height]| (width * height) as u64).sum())
    }

    /// `None` if the cell is empty or missing.
    pub fn sprite(&self, cells: &Cells, number: usize) -> Result<Option<Sprite>> {
        self.account_for(cells, number)?;
        Ok(cells.cells.get(number).and_then(|cell| Sprite::of(cell, cells.mapping, self.tiles, self.palette.extended)))
    }

    pub fn playback(&self, sequence: &Sequence, cells: &'a Cells) -> Result<Option<Playback<'a>>> {
        sequence.shown().iter().try_for_each(|step| self.account_for(cells, step.cell.into()))?;
        let playback = Playback::new(sequence, cells, self.tiles, &self.palette, self.options.opaque)?;
        set_if(&self.lacks_tiles, playback.as_ref().is_some_and(Playback::lacks_tiles));
        set_if(&self.lacks_colours, playback.as_ref().is_some_and(Playback::lacks_colours));
        Ok(playback)
    }

    pub fn note_what_is_missing(&self, painting: &Painting) {
        set_if(&self.lacks_tiles, painting.lacks_tiles);
        set_if(&self.lacks_colours, painting.lacks_colours(&self.placed));
    }

    pub fn rgba(&self, painting: &Painting) -> Vec<Rgba> {
        painting.rgba(&self.placed, self.options.opaque)
    }

    /// Writes `painting` as a PNG, with indexed colours if they fit.
    pub fn write(&self, out: &mut dyn Write, painting: &Painting) -> Result<()> {
        self.note_what_is_missing(painting);
        set_if(&self.has_written, true);
        set_if(&self.shows_something, !painting.is_blank(&self.placed));
        let (opaque, scale) = (self.options.opaque, self.scale);
        match painting.picture(&self.placed, opaque) {
            Some(picture) => png::write(out, &picture, scale),
            None => png::write_rgba(out, painting.width, &self.rgba(painting), scale),
        }
    }

    /// Gives the warnings about what was painted, and says if it may be wrong. `doubt` is that about its companions.
    pub fn report(&self, doubt: Option<Error>, delivery: &Delivery<'_>) {
        self.warnings().for_each(|warning| delivery.warn(&warning));
        let is_blank = self.has_written.load(Relaxed) && !self.shows_something.load(Relaxed);
        if self.lacks_colours.load(Relaxed) {
            delivery.doubt(Doubt::Grey, doubt.as_ref().filter(|_| self.has_palette));
        } else if is_blank {
            delivery.doubt(Doubt::Blank, Some(&Error::request("it is blank: it has one colour throughout, or none")));
        } else if doubt.is_some() || self.lacks_tiles.load(Relaxed) || self.lacks_cells.load(Relaxed) {
            delivery.doubt(Doubt::Doubtful, doubt.as_ref());
        }
    }

    fn warnings(&self) -> impl Iterator<Item = Error> {
        let lacking = |what: &str, outcome: &str| Error::request(format!("it uses {what}, which are {outcome}"));
        let cells =
            lacking("cells that the bank lacks", "left blank").advising(phrase!("{} names another", Setting::Cells));
        let tiles =
            lacking("more tiles than there are", "left blank").advising(phrase!("{} names others", Setting::Tiles));
        let colours = if self.has_palette {
            lacking("colours that the palette lacks", "grey").advising(phrase!("{} names another", Setting::Palette))
        } else {
            Error::request("no palette was found, so it is grey")
                .advising(phrase!("name one with {}", Setting::Palette))
        };
        let warnings = [(&self.lacks_cells, cells), (&self.lacks_tiles, tiles), (&self.lacks_colours, colours)];
        warnings.into_iter().filter(|(applies, _)| applies.load(Relaxed)).map(|(_, warning)| warning)
    }
}
