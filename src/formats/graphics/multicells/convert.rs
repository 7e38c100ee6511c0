//! Multi-cells as pictures, and their sequences as animations.

use parapara_core::wording::Setting;
use parapara_core::{Animation, Error, Result, phrase};
use parapara_nitro::graphics::figure::{Figure, FigurePlayback, Parts, Posture};
use parapara_nitro::graphics::{Animations, Cells, Element, PlayMode, Sequence, Sprite, Step};

use super::companions::{self, FigureFiles};
use crate::formats::graphics::companions::PictureFiles;
use crate::formats::graphics::convert::atlas::Atlas;
use crate::formats::graphics::convert::painter::Painter;
use crate::formats::graphics::convert::sprites::{self, sequence_names};
use crate::formats::graphics::convert::{keep_pairing, pairings_file};
use crate::model::{Delivery, GraphicsOptions, Input, Origin, Target, animation};

/// Everything that draws one file's multi-cells.
pub(super) struct Stage<'a> {
    figure: Figure<'a>,
    /// How many multi-cells it has.
    pub count: usize,
    pub cells: &'a Cells,
    pub painter: Painter<'a>,
}

/// One play of an animation, ready to be drawn.
pub(super) struct Play {
    pub postures: Vec<Posture>,
    /// How many of them come before the loop.
    intro: usize,
    pub parts: Parts,
}

impl<'a> Stage<'a> {
    pub fn new(found: &'a FigureFiles, options: &'a GraphicsOptions, scale: usize) -> Result<Self> {
        found.require_all()?;
        let (
            Some((_, bank)),
            PictureFiles {
                animations: Some((_, animations)),
                cells: Some((_, cells)),
                tiles: Some((_, tiles)),
                palette,
                ..
            },
        ) = (&found.multicells, &found.parts)
        else {
            unreachable!("all were found");
        };
        let painter = Painter::new(tiles, palette.as_ref().map(|(_, palette)| palette), options, scale);
        Ok(Self { figure: Figure::new(bank, animations), count: bank.multicells.len(), cells, painter })
    }

    fn play(&self, sequence: &Sequence) -> Result<Play> {
        if self.figure.lacks_parts(sequence) {
            let advice = phrase!("{} and {} name others", Setting::Multicells, Setting::Animations);
            return Err(
                Error::request("it uses a multi-cell or an animation that its companions lack").advising(advice)
            );
        }
        let (postures, intro) = self.figure.postures(sequence)?;
        let parts = Parts::of(&postures, self.painter.tiles.depth, |cell| self.painter.sprite(self.cells, cell))?;
        parts.sprites().for_each(|sprite| self.painter.note_what_is_missing(&sprite.painting));
        postures.iter().try_for_each(|posture| self.painter.spend(parts.cost(posture).min(1 << 40) + 1))?;
        Ok(Play { postures, intro, parts })
    }

    /// The multi-cell `number` as it starts; `None` if it shows nothing.
    pub fn still(&self, number: usize) -> Result<Option<(Play, Sprite)>> {
        if number >= self.count {
            return Err(Error::request(format!(
                "there is no multi-cell {number}: it has {}, counted from 0",
                self.count
            )));
        }
        let frames = vec![Step::new(number as u16, 1)];
        let play = self.play(&Sequence {
            mode: PlayMode::Once,
            element: Element::Cell,
            loop_start: 0,
            multi_cell: true,
            user: None,
            frames,
        })?;
        let sprite = self.draw(&play, 0)?;
        Ok(sprite.map(|sprite| (play, sprite)))
    }

    /// One posture, cropped.
    fn draw(&self, Play { postures, parts, .. }: &Play, at: usize) -> Result<Option<Sprite>> {
        let area = parts.area([&postures[at]]);
        area.iter().try_for_each(|area| self.painter.spend(area[2] as u64 * area[3] as u64))?;
        area.map(|area| parts.draw(&postures[at], area)).transpose()
    }

    fn deliver_stills(&self, delivery: &Delivery<'_>) -> Result<()> {
        let options = self.painter.options;
        if let Some(number) = options.cell.filter(|&number| number >= self.count) {
            return sprites::no_such(delivery, "multi-cell", number, self.count);
        }
        let wanted = options.cell.map_or(0..self.count, |number| number..number + 1);
        if options.sheet {
            let mut atlas = Atlas::new(self.cells, &self.painter);
            for number in wanted {
                atlas.add_drawn(format!("multi-cell {number}"), self.still(number)?.map(|(_, sprite)| sprite), 6)?;
            }
            return atlas.deliver(&delivery.of(None));
        }
        let shown = wanted.filter_map(|number| self.still(number).map(|still| still.map(|_| number)).transpose());
        let write = |out: &mut dyn std::io::Write, number: usize| {
            self.still(number)?.map_or(Ok(()), |(_, sprite)| self.painter.write(out, &sprite.painting))
        };
        sprites::deliver_numbered(&shown.collect::<Result<Vec<_>>>()?, self.count, options, &write, delivery)
    }

    fn deliver_plays(&self, bank: &Animations, target: Target, delivery: &Delivery<'_>) -> Result<()> {
        let (options, count) = (self.painter.options, bank.animations.len());
        if let Some(number) = options.animation.filter(|&number| number >= count) {
            return sprites::no_such(delivery, "animation", number, count);
        }
        let wanted: Vec<_> = bank
            .animations
            .iter()
            .enumerate()
            .filter(|&(number, _)| options.animation.is_none_or(|own| own == number))
            .collect();
        let delivery =
            &options.animation.map_or(delivery.clone(), |number| delivery.tagged(format_args!("animation{number}")));
        if options.sheet {
            let (mut atlas, names) = (Atlas::new(self.cells, &self.painter), sequence_names(bank));
            for (number, sequence) in wanted {
                let (play, name) = (self.play(sequence)?, &names[number]);
                for (at, posture) in play.postures.iter().enumerate() {
                    atlas.add_drawn(format!("{name} {at}"), self.draw(&play, at)?, posture.duration)?;
                }
                atlas.tag_last(name.clone(), play.postures.len(), play.intro, sequence.loops());
            }
            return atlas.deliver(delivery);
        }
        let deliver = |sequence: &Sequence, delivery: &Delivery<'_>| {
            let Play { postures, intro, parts } = self.play(sequence)?;
            let playback =
                FigurePlayback::new(&postures, &parts, sequence.loops(), &self.painter.palette, options.opaque)?;
            let Some(mut playback) = playback else {
                return delivery.nothing("empty animation", "there are no objects to draw");
            };
            self.painter.spend((playback.info().width * playback.info().height) as u64 * postures.len() as u64)?;
            animation::deliver(&mut playback, &animation::Extras { intro, ..Default::default() }, target, delivery)
        };
        sprites::deliver_sequences(&wanted, count, options, target, &deliver, delivery)
    }
}

pub(super) fn convert(input: &Input, target: Target, options: &GraphicsOptions, delivery: &Delivery<'_>) -> Result<()> {
    let found = companions::find(delivery.workspace(), input, &options.companions)?;
    let plays = found.plays.as_ref().filter(|_| options.cell.is_none());
    if options.animation.is_some() && plays.is_none() {
        return delivery.nothing(input.format().title(), phrase!("{} is for an NMAR", Setting::Animation));
    }
    let stage = match Stage::new(&found, options, delivery.options().picture_scale()) {
        Ok(stage) => stage,
        Err(error) => return delivery.pass_over("multi-cell file without its part", error),
    };
    let delivery = &delivery.made_with(found.paths().into_iter().chain(pairings_file(options, delivery)).collect());
    {
        use Setting::*;
        delivery.uses(&[
            Scale, Palette, Tiles, Cells, Animations, Opaque, PaletteRow, PaletteAt, FirstTile, Pairings, Cell, Sheet,
        ]);
        delivery.uses(if found.plays.is_some() { &[Multicells, Animation] } else { &[] });
    }
    delivery.chose(&found.describe(input));
    let paired = found.paired(input);
    match plays {
        Some(bank) => stage.deliver_plays(bank, target, delivery)?,
        None => {
            stage.deliver_stills(&delivery.of(Some(Origin { paired: Some(paired.clone()), ..Origin::default() })))?
        }
    }
    keep_pairing(input, &paired, options, delivery);
    stage.painter.report(found.parts.doubt(), delivery);
    Ok(())
}
