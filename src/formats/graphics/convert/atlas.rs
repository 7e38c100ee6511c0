//! A sprite sheet, with the JSON that Aseprite writes beside one and that game engines read.

use std::cmp::Reverse;
use std::collections::HashMap;

use parapara_core::{Result, limits};
use parapara_nitro::graphics::{Cells, Sequence, Sprite, Step};

use super::aseprite::{self, Document, Meta, Point, Rectangle, Size, Slice, SliceKey, Tag};
use super::painter::Painter;
use crate::model::Delivery;
use crate::text::json;

/// The pixels between sprites, so that a game engine that smooths a sprite does not blend in its neighbour.
const GAP: i32 = 1;

pub(in crate::formats::graphics) struct Atlas<'a> {
    cells: &'a Cells,
    painter: &'a Painter<'a>,
    /// The distinct sprites. Each is on the sheet once, however many frames show it.
    sprites: Vec<Sprite>,
    by_look: HashMap<(u16, u16, [i32; 2]), usize>,
    /// For sprites that were drawn elsewhere, by their widths and their pixels.
    by_picture: HashMap<(usize, Vec<u16>), usize>,
    pixels: u64,
    frames: Vec<Frame>,
    tags: Vec<Tag>,
}

struct Frame {
    name: String,
    sprite: usize,
    /// The left, top, width and height, measured from the cell's origin.
    area: [i32; 4],
    duration: u32,
}

pub(super) fn frames_of(name: &str, sequence: &Sequence) -> impl Iterator<Item = (String, Step)> {
    sequence.shown().into_iter().enumerate().map(move |(at, step)| (format!("{name} {at}"), step))
}

impl<'a> Atlas<'a> {
    pub fn new(cells: &'a Cells, painter: &'a Painter<'a>) -> Self {
        let (sprites, by_look, by_picture, frames, tags) = Default::default();
        Self { cells, painter, sprites, by_look, by_picture, pixels: 0, frames, tags }
    }

    /// Adds a frame. An empty cell becomes one transparent pixel, so that later frames keep their numbers.
    pub fn add(&mut self, name: String, step: Step) -> Result<()> {
        let sprite = *self.by_look.entry((step.cell, step.angle, step.scale)).or_insert(self.sprites.len());
        if sprite == self.sprites.len() {
            let plain = self.painter.sprite(self.cells, step.cell.into())?;
            let posed = plain.map(|plain| plain.posed(&Step { offset: [0; 2], ..step })).transpose()?.flatten();
            self.keep(self.or_blank(posed)?)?;
        }
        let [left, top, width, height] = self.sprites[sprite].area();
        let area = [left + i32::from(step.offset[0]), top + i32::from(step.offset[1]), width, height];
        self.frames.push(Frame { name, sprite, area, duration: step.duration.into() });
        Ok(())
    }

    fn or_blank(&self, sprite: Option<Sprite>) -> Result<Sprite> {
        sprite.map_or_else(|| Sprite::blank([0, 0, 1, 1], self.painter.tiles.depth), Ok)
    }

    fn keep(&mut self, sprite: Sprite) -> Result<()> {
        self.pixels += sprite.painting.colours.len() as u64;
        self.sprites.push(sprite);
        limits::OUTPUT_PIXELS.check(self.pixels)
    }

    /// Adds a frame that is no single cell.
    pub fn add_drawn(&mut self, name: String, drawn: Option<Sprite>, duration: u32) -> Result<()> {
        let drawn = self.or_blank(drawn)?;
        let sprite = *self
            .by_picture
            .entry((drawn.painting.width, drawn.painting.colours.clone()))
            .or_insert(self.sprites.len());
        self.frames.push(Frame { name, sprite, area: drawn.area(), duration });
        if sprite == self.sprites.len() { self.keep(drawn) } else { Ok(()) }
    }

    pub fn add_sequence(&mut self, name: String, sequence: &Sequence) -> Result<()> {
        let from = self.frames.len();
        frames_of(&name, sequence).try_for_each(|(name, step)| self.add(name, step))?;
        self.tag_last(name, self.frames.len() - from, sequence.intro(), sequence.loops());
        Ok(())
    }

    /// Names the last `count` frames as one animation, of which `intro` come before the loop.
    pub fn tag_last(&mut self, name: String, count: usize, intro: usize, loops: bool) {
        if count == 0 {
            return;
        }
        let (from, to, direction) = (self.frames.len() - count, self.frames.len() - 1, "forward");
        self.tags.push(Tag { name: name.clone(), from, to, direction, repeat: (!loops || intro > 0).then_some("1") });
        self.tags.extend((intro > 0).then(|| Tag {
            name: format!("{name} loop"),
            from: from + intro,
            to,
            direction,
            repeat: None,
        }));
    }

    /// Moves the sprites to their places: in rows, the tallest first, on a sheet that is about square.
    fn arrange(&mut self) {
        let widest = self.sprites.iter().map(|sprite| sprite.area()[2]).max().unwrap_or(0);
        let room = widest.max((self.pixels.isqrt() * 5 / 4) as i32);
        let mut order: Vec<&mut Sprite> = self.sprites.iter_mut().collect();
        order.sort_by_key(|sprite| Reverse(sprite.painting.height));
        let (mut x, mut y, mut next_row) = (0, 0, 0);
        for sprite in order {
            let [.., width, height] = sprite.area();
            if x + width > room {
                (x, y) = (0, next_row);
            }
            sprite.corner = [x, y];
            (x, next_row) = (x + width + GAP, next_row.max(y + height + GAP));
        }
    }

    pub fn deliver(mut self, delivery: &Delivery<'_>) -> Result<()> {
        self.arrange();
        let source = Sprite::enclosing(self.frames.iter().map(|frame| frame.area));
        let Some((source, whole)) = source.zip(Sprite::enclosing(self.sprites.iter().map(Sprite::area))) else {
            return delivery.nothing("empty animation bank", "there are no frames to draw");
        };
        let mut sheet = Sprite::blank(whole, self.painter.tiles.depth)?;
        self.sprites.iter().for_each(|sprite| sheet.put(sprite));
        delivery.tagged("sheet").file_with_sidecar(
            ["png", "json"],
            |out| self.painter.write(out, &sheet.painting),
            |image| json::readable(&self.describe(image, source, whole)),
        )
    }

    /// `source` is the canvas that holds every frame, and `whole` is the sheet.
    fn describe<'s>(&'s self, image: &'s str, source: [i32; 4], whole: [i32; 4]) -> Document<'s> {
        let scaled = |length: i32| i64::from(length) * self.painter.scale as i64;
        let size = |[.., w, h]: [i32; 4]| Size { w: scaled(w), h: scaled(h) };
        let rectangle = |area: [i32; 4]| {
            let [x, y, w, h] = area.map(scaled);
            Rectangle { x, y, w, h }
        };
        let frame = |&Frame { ref name, sprite, area, duration }: &'s Frame| aseprite::Frame {
            filename: name,
            frame: rectangle(self.sprites[sprite].area()),
            rotated: false,
            trimmed: area != source,
            sprite_source_size: rectangle([area[0] - source[0], area[1] - source[1], area[2], area[3]]),
            source_size: size(source),
            duration: (duration * 1000 + 30) / 60,
        };
        let pivot = Point { x: scaled(-source[0]), y: scaled(-source[1]) };
        let key = SliceKey { frame: 0, bounds: rectangle([0, 0, source[2], source[3]]), pivot };
        let meta = Meta {
            app: "parapara",
            version: env!("CARGO_PKG_VERSION"),
            image,
            format: "RGBA8888",
            size: size(whole),
            scale: "1",
            frame_tags: &self.tags,
            slices: [Slice { name: "origin", color: "#0000ffff", keys: [key] }],
        };
        Document { frames: self.frames.iter().map(frame).collect(), meta }
    }
}
