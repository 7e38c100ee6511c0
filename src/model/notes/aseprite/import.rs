//! Reads the frames of an Aseprite file that was made from a note, layer by layer.

use parapara_core::{Result, Rgba};
use parapara_flipnote::{AnyFrame, Ink};
use parapara_media::aseprite::{Layer, Sprite};

use super::{MARK, front_to_back, shown_layer, shown_paper, value_of};

/// A colour whose channels are all this near to an ink's is that ink.
const SAME_COLOUR: u8 = 24;

fn marked<'a>(layer: &'a Layer, key: &str) -> Option<&'a str> {
    value_of(layer.text.strip_prefix(MARK)?.strip_prefix(' ')?, key)
}

/// The extension of the note that a file was made from.
pub(crate) fn console_of<'a>(sprite: &'a Sprite<'_>) -> Option<&'a str> {
    sprite.layers.iter().find_map(|layer| marked(layer, "note"))
}

/// The number that a frame had in the note.
pub(crate) fn origin(sprite: &Sprite<'_>, number: usize) -> Option<usize> {
    let paper = sprite.layers.iter().position(|layer| marked(layer, "layer") == Some("0"))?;
    value_of(sprite.cel_text(number, paper), "frame")?.parse().ok()
}

/// Which of a file's layers make each of a note's.
pub(crate) struct Layering {
    paper: Option<usize>,
    /// For each of the note's layers, from the top, the file's. The first is the note's own, and the artist added the rest.
    members: Vec<Vec<usize>>,
    pub visible: Vec<bool>,
    pub looping: Option<bool>,
}

impl Layering {
    /// `None` unless the file has the size of an `F`, and a layer that is marked as one of its own.
    pub fn of<F: AnyFrame>(sprite: &Sprite<'_>) -> Option<Self> {
        let layers = &sprite.layers;
        // A copy of a layer has its user data too, and counts as an added one.
        let lowest =
            |number: usize| layers.iter().position(|layer| marked(layer, "layer") == Some(&number.to_string()));
        let (numbers, mut own): (Vec<_>, Vec<_>) = (0..F::LAYERS).filter_map(|at| Some((at, lowest(at + 1)?))).unzip();
        // If the artist has changed their order, they change their numbers, and so look as they did in Aseprite.
        own.sort_unstable_by(|a, b| b.cmp(a));
        let (paper, mut members) = (lowest(0), vec![Vec::new(); F::LAYERS]);
        numbers.iter().zip(&own).for_each(|(&number, &layer)| members[number].push(layer));
        let visible: Vec<_> = members.iter().map(|all| all.first().is_none_or(|&own| layers[own].is_visible)).collect();
        let is_added = |layer: &usize| layers[*layer].is_visible && Some(*layer) != paper && !own.contains(layer);
        for added in (0..layers.len()).filter(is_added).filter(|&layer| sprite.is_drawn_on(layer)) {
            let shown = || numbers.iter().copied().filter(|&number| visible[number]);
            let below = shown().find(|&number| members[number][0] < added).or_else(|| shown().next_back())?;
            members[below].push(added);
        }
        let looping = paper.and_then(|paper| marked(&layers[paper], "loop")?.parse().ok());
        let fits = (sprite.width, sprite.height) == (F::WIDTH, F::HEIGHT) && !own.is_empty();
        fits.then_some(Self { paper, members, visible, looping })
    }

    /// Each layer that the artist has added, with the number of the note's layer that it joins.
    pub fn added(&self) -> impl Iterator<Item = (usize, usize)> {
        self.members
            .iter()
            .zip(1..)
            .flat_map(|(members, number)| members.iter().skip(1).map(move |&added| (added, number)))
    }

    /// Leaves out the layers that are hidden.
    pub fn drop_hidden(&mut self) {
        self.members.iter_mut().zip(&self.visible).filter(|(_, visible)| !**visible).for_each(|(all, _)| all.clear());
        self.visible.fill(true);
    }

    fn paper_text<'a>(&self, sprite: &'a Sprite<'_>, number: usize) -> &'a str {
        self.paper.map_or("", |paper| sprite.cel_text(number, paper))
    }

    /// A frame with every pixel on its layer; `None` if a note's layers cannot hold it. `paper` is that of the frame
    /// before, for a frame that has none.
    pub fn frame<F: AnyFrame>(
        &self,
        sprite: &Sprite<'_>,
        number: usize,
        paper: Ink,
        original: &[F],
    ) -> Result<Option<F>> {
        let stack: Vec<usize> = sprite.stacked(number).into_iter().filter(|layer| self.uses(*layer)).collect();
        let is_under_paper = stack.iter().skip(1).any(|&layer| Some(layer) == self.paper);
        if is_under_paper || stack.iter().any(|&layer| !sprite.layers[layer].is_plain) {
            return Ok(None);
        }
        let shown = |layers: &[usize]| {
            sprite.draw(number, |layer| layers.contains(&layer)).map(|own| indices::<F>(&own.pixels))
        };
        let paper = match shown(self.paper.as_slice())?.filter(|pixels| pixels[1..] == pixels[..pixels.len() - 1]) {
            Some(pixels) => pixels[0].checked_sub(1).map_or(paper, |index| F::INKS[usize::from(index)]),
            None => return Ok(None),
        };
        let layers: Option<Vec<_>> = self.members.iter().map(|members| shown(members)).collect::<Result<_>>()?;
        let order: Vec<usize> =
            stack.iter().rev().filter_map(|layer| self.members.iter().position(|all| all.contains(layer))).collect();
        let Some(layers) = layers else { return Ok(None) };

        // The note's own frame also has what cannot be seen, such as which of two equal pens drew a pixel.
        let is_same = |old: &&F| {
            F::INKS[usize::from(shown_paper(*old))] == paper
                && is_in_order(*old, &order)
                && layers.iter().enumerate().all(|(layer, pixels)| *pixels == shown_layer(*old, layer))
        };
        if let Some(old) = origin(sprite, number).and_then(|origin| original.get(origin)).filter(is_same) {
            let mut frame = old.clone();
            frame.effects_mut().fill(false);
            return Ok(Some(frame));
        }
        Ok(built(self.paper_text(sprite, number), paper, &layers, &order))
    }

    fn uses(&self, layer: usize) -> bool {
        Some(layer) == self.paper || self.members.iter().any(|members| members.contains(&layer))
    }
}

/// Pixels as [`shown_layer`] gives them; `None` if any is translucent, or of a colour that the console lacks.
fn indices<F: AnyFrame>(pixels: &[Rgba]) -> Option<Vec<u8>> {
    let mut indices = Vec::with_capacity(pixels.len());
    for run in pixels.chunk_by(|a, b| a == b) {
        let is_near = |ink: Rgba| ink.iter().zip(run[0]).all(|(ink, own)| ink.abs_diff(own) <= SAME_COLOUR);
        let is_meant = |&ink: &Rgba| is_near(ink) || is_near(ink.map(|value| if value < 128 { 0 } else { 255 }));
        let index = if run[0][3] == 0 { 0 } else { F::PALETTE.iter().position(is_meant)? + 1 };
        indices.resize(indices.len() + run.len(), index as u8);
    }
    Some(indices)
}

/// Whether a frame shows the layers of `order` in that order, from the front.
fn is_in_order<F: AnyFrame>(frame: &F, order: &[usize]) -> bool {
    let own = front_to_back(frame);
    order.is_sorted_by_key(|layer| own.iter().position(|other| other == layer))
}

/// A frame of these layers, with the pens and depths of `text` as far as they still hold.
fn built<F: AnyFrame>(text: &str, paper: Ink, layers: &[Vec<u8>], order: &[usize]) -> Option<F> {
    let mut frame = F::default();
    frame.set_paper(paper).ok()?;
    let listed = |key| value_of(text, key).unwrap_or_default().split(',');
    for (at, pen) in listed("pens").take(F::LAYERS * F::PENS).enumerate() {
        // The text is only a preference, so a mistake in it does no harm.
        _ = pen.parse().and_then(|ink| frame.set_pen(at / F::PENS, at % F::PENS, ink));
    }
    frame.depths_mut().iter_mut().zip(listed("depths")).for_each(|(depth, text)| *depth = text.parse().unwrap_or(0));
    if !is_in_order(&frame, order) {
        for (depth, &layer) in (0..).zip(order) {
            *frame.depths_mut().get_mut(layer)? = depth;
        }
    }
    for (layer, pixels) in layers.iter().enumerate() {
        let pens = choose_pens(&mut frame, layer, pixels)?;
        frame.layers_mut()[layer] = F::layer_of(pixels, |index| pens.get(usize::from(index)).copied().unwrap_or(0));
    }
    is_in_order(&frame, order).then_some(frame)
}

/// Gives a layer a pen for each colour of `pixels`, and says which pen each got.
fn choose_pens<F: AnyFrame>(frame: &mut F, layer: usize, pixels: &[u8]) -> Option<Vec<u8>> {
    let used: Vec<usize> = (1..=F::INKS.len()).filter(|&index| pixels.contains(&(index as u8))).collect();
    let (mut pens, mut free): (_, Vec<usize>) = (vec![0; F::INKS.len() + 1], (0..F::PENS).collect());
    let had = |frame: &F, index: usize| (0..F::PENS).find(|&pen| frame.pen(layer, pen) == F::INKS[index - 1]);
    free.retain(|&pen| used.iter().all(|&index| had(frame, index) != Some(pen)));
    for index in used {
        let (ink, pen) = (F::INKS[index - 1], had(frame, index).or_else(|| free.pop())?);
        frame.set_pen(layer, pen, ink).ok()?;
        // A DSi has no pen of the paper's colour.
        if frame.pen(layer, pen) == Ink::Inverse && ink == frame.paper() {
            return None;
        }
        pens[index] = pen as u8 + 1;
    }
    Some(pens)
}
