//! Plays and draws multi-cells.

use std::collections::HashMap;

use parapara_core::{Animation, AnimationInfo, Frame, Result, TICKS_PER_SECOND, limits};

pub use super::multi_cells::{Clock, MultiCell, MultiCells, Node};
use super::playback::colours_of;
use super::sprite::Pose;
use super::{Animations, Depth, Palette, Sequence, Sprite, Step};

/// One cell of a posture: what its own animation does to it, and where its node lies.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Part {
    pub step: Step,
    node: [i16; 2],
}

/// What a figure shows for a while. Durations count only here, and are 0 in its steps.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Posture {
    whole: Step,
    /// The first is on top.
    pub parts: Vec<Part>,
    /// In 1/60 s.
    pub duration: u32,
}

/// An animation's steps, each with the tick at which it ends.
struct Timeline {
    steps: Vec<(u64, Step)>,
    /// The tick to which it goes back, if it loops.
    loop_start: Option<u64>,
}

impl Timeline {
    fn of(sequence: &Sequence) -> Self {
        let mut end = 0;
        let timed = |step: Step| {
            end += u64::from(step.duration);
            (end, Step { duration: 0, user: None, ..step })
        };
        let steps: Vec<_> = sequence.shown().into_iter().map(timed).collect();
        Self { loop_start: sequence.loops().then(|| steps[..sequence.intro()].last().map_or(0, |step| step.0)), steps }
    }

    /// The step at `time`, and for how much longer it shows.
    fn at(&self, time: u64) -> Option<(Step, u64)> {
        let &(length, last) = self.steps.last()?;
        let time = match self.loop_start {
            _ if self.steps.len() == 1 => return Some((last, u64::MAX)),
            _ if time < length => time,
            Some(start) => start + (time - start) % (length - start),
            None => return Some((last, u64::MAX)),
        };
        let (end, step) = self.steps[self.steps.partition_point(|&(end, _)| end <= time)];
        Some((step, end - time))
    }
}

/// The multi-cells of one file, with the animations of their nodes.
pub struct Figure<'a> {
    multicells: &'a [MultiCell],
    timelines: Vec<Timeline>,
}

impl<'a> Figure<'a> {
    pub fn new(multicells: &'a MultiCells, animations: &Animations) -> Self {
        Self { multicells: &multicells.multicells, timelines: animations.animations.iter().map(Timeline::of).collect() }
    }

    /// Whether `sequence` shows a multi-cell that there is not, or one whose nodes play such an animation.
    pub fn lacks_parts(&self, sequence: &Sequence) -> bool {
        let is_whole =
            |own: &MultiCell| own.nodes.iter().all(|node| usize::from(node.animation) < self.timelines.len());
        !sequence.shown().iter().all(|step| self.multicells.get(usize::from(step.cell)).is_some_and(is_whole))
    }

    /// One play of `sequence`, and how many of its postures come before its loop.
    pub fn postures(&self, sequence: &Sequence) -> Result<(Vec<Posture>, usize)> {
        let (mut postures, mut intro, mut start, mut work) = (Vec::<Posture>::new(), 0, 0, 0);
        let loop_start = sequence.intro();
        for (number, step) in sequence.shown().into_iter().enumerate() {
            intro = if number == loop_start { postures.len() } else { intro };
            let (whole, end) = (Step { duration: 0, user: None, ..step }, start + u64::from(step.duration));
            limits::OUTPUT_SECONDS.check(end / 60)?;
            let nodes = self.multicells.get(usize::from(step.cell)).map_or(&[][..], |own| &own.nodes);
            let mut now = start;
            while now < end {
                work += 1 + nodes.len() as u64;
                limits::POSED_PARTS.check(work)?;
                let mut duration = end - now;
                let part = |node: &Node| {
                    let time = if node.clock == Clock::Continue { now } else { now - start };
                    let (step, left) = self.timelines.get(usize::from(node.animation))?.at(time)?;
                    duration = duration.min(left);
                    Some(Part { step, node: [node.x, node.y] })
                };
                let parts: Vec<_> = nodes.iter().filter_map(part).collect();
                match postures[intro..].last_mut() {
                    Some(last) if last.whole == whole && last.parts == parts => last.duration += duration as u32,
                    _ => postures.push(Posture { whole, parts, duration: duration as u32 }),
                }
                now += duration;
            }
            start = end;
        }
        Ok((postures, intro))
    }
}

/// The cells that postures show, by their numbers.
pub struct Parts {
    sprites: HashMap<u16, Sprite>,
    depth: Depth,
}

impl Parts {
    /// `sprite` draws a cell, unless it is empty or missing.
    pub fn of(
        postures: &[Posture],
        depth: Depth,
        mut sprite: impl FnMut(usize) -> Result<Option<Sprite>>,
    ) -> Result<Self> {
        let mut cells: Vec<u16> =
            postures.iter().flat_map(|posture| &posture.parts).map(|part| part.step.cell).collect();
        cells.sort_unstable();
        cells.dedup();
        let mut sprites = HashMap::new();
        for cell in cells {
            sprites.extend(sprite(cell.into())?.and_then(|own| own.trimmed()).map(|own| (cell, own)));
        }
        Ok(Self { sprites, depth })
    }

    pub fn sprites(&self) -> impl Iterator<Item = &Sprite> {
        self.sprites.values()
    }

    /// Each part that shows, from the top one down, with the area that it covers.
    fn placed<'a>(&'a self, posture: &'a Posture) -> impl DoubleEndedIterator<Item = (&'a Part, &'a Sprite, [i32; 4])> {
        let whole = Pose::of(&posture.whole);
        posture.parts.iter().filter_map(move |part| {
            let sprite = self.sprites.get(&part.step.cell)?;
            let corners = Pose::of(&part.step).corners(sprite.area());
            let corners = corners.map(|at| whole.apply([0, 1].map(|axis| at[axis] + f64::from(part.node[axis]))));
            (!part.step.scale.contains(&0) && !posture.whole.scale.contains(&0))
                .then(|| (part, sprite, Pose::bounds(corners)))
        })
    }

    /// What `postures` cover together; `None` if they show nothing.
    pub fn area<'a>(&self, postures: impl IntoIterator<Item = &'a Posture>) -> Option<[i32; 4]> {
        Sprite::enclosing(
            postures.into_iter().filter_map(|posture| Sprite::enclosing(self.placed(posture).map(|part| part.2))),
        )
    }

    /// How many pixels drawing `posture` looks at.
    pub fn cost(&self, posture: &Posture) -> u64 {
        self.placed(posture).fold(0, |sum, (.., [.., width, height])| sum.saturating_add(width as u64 * height as u64))
    }

    /// Draws `posture` on `area`, which must hold it.
    pub fn draw(&self, posture: &Posture, area: [i32; 4]) -> Result<Sprite> {
        let mut canvas = Sprite::blank(area, self.depth)?;
        for (part, sprite, [left, top, width, height]) in self.placed(posture).rev() {
            let locate = posture.locator(part);
            for y in top..top + height {
                let row = &mut canvas.painting.colours[((y - area[1]) * area[2] + left - area[0]) as usize..];
                for (colour, x) in row.iter_mut().zip(left..left + width) {
                    *colour = sprite.ink_at(locate([x, y])).unwrap_or(*colour);
                }
            }
            canvas.painting.lacks_tiles |= sprite.painting.lacks_tiles;
        }
        Ok(canvas)
    }
}

impl Posture {
    /// A function from a pixel of the figure to the pixel of the cell of `part` that lies under its centre.
    pub fn locator(&self, part: &Part) -> impl Fn([i32; 2]) -> [i32; 2] + use<> {
        let (whole, own, node) = (Pose::of(&self.whole), Pose::of(&part.step), part.node.map(f64::from));
        move |pixel| {
            let [x, y] = whole.undo(pixel.map(|at| f64::from(at) + 0.5));
            own.undo([x - node[0], y - node[1]]).map(|at| at.floor() as i32)
        }
    }
}

/// Postures as an [`Animation`], on one steady canvas.
pub struct FigurePlayback<'a> {
    postures: &'a [Posture],
    parts: &'a Parts,
    area: [i32; 4],
    /// For each colour number, its entry in the animation's palette.
    entries: Vec<u8>,
    info: AnimationInfo,
    pixels: Vec<u8>,
}

impl<'a> FigurePlayback<'a> {
    /// `None` if nothing ever shows. With `opaque`, the background is the palette's first colour.
    pub fn new(
        postures: &'a [Posture],
        parts: &'a Parts,
        looping: bool,
        palette: &Palette,
        opaque: bool,
    ) -> Result<Option<Self>> {
        let Some(area) = parts.area(postures) else { return Ok(None) };
        let canvas = Sprite::blank(area, parts.depth)?.painting;
        let (palette, entries) = colours_of(&canvas, parts.sprites(), &palette.placed(), opaque);
        let durations = postures.iter().map(|posture| posture.duration * (TICKS_PER_SECOND / 60)).collect();
        let info = AnimationInfo { width: canvas.width, height: canvas.height, palette, durations, looping };
        Ok(Some(Self { postures, parts, area, entries, info, pixels: Vec::new() }))
    }
}

impl Animation for FigurePlayback<'_> {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let colours = self.parts.draw(&self.postures[index], self.area)?.painting.colours;
        self.pixels = colours.into_iter().map(|number| self.entries[usize::from(number)]).collect();
        Ok(Frame { pixels: &self.pixels, changed_rows: 0..self.info.height, shift: (0, 0) })
    }
}
