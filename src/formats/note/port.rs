//! Turns a note of one console into one of the other.

use parapara_core::{Error, Rate, Result};
use parapara_flipnote::{AnyDraft, AnyFrame, Author, ConsoleId, Ink, Note, NoteKind, Speed, Track, kwz, ppm};
use parapara_media::import::Bitmap;

use crate::model::{Finish, FrameMaker, Look, at_rate};
use crate::text::counted;

/// Where a DSi's picture lies on a 3DS's canvas.
const LEFT: usize = (kwz::WIDTH - ppm::WIDTH) / 2;
const TOP: usize = (kwz::HEIGHT - ppm::HEIGHT) / 2;
/// A DSi note keeps this many characters of its root's filename.
const ROOT_NAME: usize = 17;
/// The most characters in the name of a DSi's author.
const MAX_AUTHOR_NAME: usize = 10;
/// A DSi frame has its paper and two pens.
const MAX_DSI_COLOURS: usize = 3;

/// Turns a DSi note into a 3DS note as Nintendo's DSi Library did: the picture is centred on the canvas, and the author
/// IDs show that the note came from a DSi.
pub(super) fn to_three_ds(file: &[u8], warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
    let old = ppm::Draft::from_bytes(file)?;
    let mut authors = old.authors();
    for author in [&mut authors.root, &mut authors.parent, &mut authors.current] {
        author.id = kwz::Id::from(author.id.parse::<ConsoleId>()?).to_string();
    }
    let mut new = kwz::Draft::blank(NoteKind::Kwz, "", &authors.root.id, old.modified())?;
    let whole = [&authors.parent, &authors.current].map(|author| author.filename.clone());
    let root = whole.into_iter().find(|name| name.starts_with(&authors.root.filename));
    authors.root.filename = root.unwrap_or_else(|| new.authors().root.filename);
    new.set_authors(&authors)?;
    for frame in old.frames() {
        let [paper, pens @ ..] = frame.colours().map(|index| ppm::Frame::INKS[usize::from(index)]);
        let mut page = kwz::Frame::default();
        page.set_paper(paper)?;
        for (number, layer) in frame.layers.iter().enumerate() {
            page.set_pen(number, 1, pens[number])?;
            page.layers[number] = kwz::Layer::from_dsi(layer, [LEFT, TOP]);
        }
        new.push(page);
    }
    let [first, second] = old.layers_visible();
    new.set_layers_visible([first, second, true]);
    finish(&old, new, warn)
}

/// Turns a 3DS note into a DSi note. `warn` is called for everything that a DSi cannot hold.
pub(super) fn to_dsi(note: &Note<'_>, file: &[u8], warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
    let (old, dsi_authors) = (kwz::Draft::from_bytes(file)?, &note.metadata().dsi_authors);
    let lose = |loss: String| warn(&Error::request(loss));
    let from = dsi_authors.clone().unwrap_or_else(|| old.authors());
    let id = |author: &Author| author.id.parse::<ConsoleId>().ok();
    let mut new = ppm::Draft::new("", id(&from.current).unwrap_or_default(), old.modified())?;
    let mut authors = new.authors();
    let pairs =
        [(&mut authors.root, &from.root), (&mut authors.parent, &from.parent), (&mut authors.current, &from.current)];
    for (who, (author, from)) in pairs.into_iter().enumerate() {
        (author.name, author.id) =
            (from.name.chars().take(MAX_AUTHOR_NAME).collect(), id(from).unwrap_or_default().to_string());
        if dsi_authors.is_some() && !from.filename.is_empty() {
            author.filename = from.filename.chars().take(if who == 0 { ROOT_NAME } else { usize::MAX }).collect();
        }
    }
    new.set_authors(&authors)?;
    if [&from.root, &from.parent, &from.current].into_iter().any(|author| id(author).is_none()) {
        lose("the 3DS's IDs and filenames are lost".into());
    }

    let frames = old.frames();
    let is_cropped = dsi_authors.is_some() || frames.iter().flat_map(|frame| &frame.layers).all(lies_in_the_middle);
    match frames.iter().map(|frame| same_layers(frame).filter(|_| is_cropped)).collect::<Option<Vec<_>>>() {
        Some(frames) => {
            new.insert(0, frames)?;
            let [first, second, _] = old.layers_visible();
            new.set_layers_visible([first, second]);
        }
        None => new.insert(0, redraw(&old, is_cropped, &lose)?)?,
    }
    finish(&old, new, warn)
}

fn lies_in_the_middle(layer: &kwz::Layer) -> bool {
    let is_inside = |x: usize, y: usize| x.wrapping_sub(LEFT) < ppm::WIDTH && y.wrapping_sub(TOP) < ppm::HEIGHT;
    (0..kwz::HEIGHT).all(|y| (0..kwz::WIDTH).all(|x| is_inside(x, y) || layer.get(x, y) == 0))
}

/// The middle of a 3DS frame as a DSi frame with the same layers; `None` if a DSi cannot hold its layers and colours.
fn same_layers(frame: &kwz::Frame) -> Option<ppm::Frame> {
    let mut page = ppm::Frame::default();
    page.set_paper(if frame.paper() == Ink::None { Ink::White } else { frame.paper() }).ok()?;
    if frame.depths != [frame.depths[0]; 3] || frame.layers[2] != kwz::Layer::default() {
        return None;
    }
    for (number, layer) in frame.layers[..2].iter().enumerate() {
        let mut used = [false; 3];
        page.layers[number] = ppm::Layer::from_fn(|x, y| {
            let pen = layer.get(LEFT + x, TOP + y);
            used[usize::from(pen)] = true;
            pen != 0
        });
        let ink = frame.pen(number, usize::from(!used[1]));
        let has_pen = ink != page.paper() && page.set_pen(number, 0, ink).is_ok();
        if (used[1] && used[2]) || ((used[1] || used[2]) && !has_pen) {
            return None;
        }
    }
    Some(page)
}

/// Flattens each frame into a picture, and turns that into a DSi frame as `create` would.
fn redraw(old: &kwz::Draft, is_cropped: bool, lose: &dyn Fn(String)) -> Result<Vec<ppm::Frame>> {
    let [left, top, width, height] =
        if is_cropped { [LEFT, TOP, ppm::WIDTH, ppm::HEIGHT] } else { [0, 0, kwz::WIDTH, kwz::HEIGHT] };
    let on_dsi = |index: usize| ppm::Frame::INKS.iter().position(|&ink| ink == kwz::Frame::INKS[index]);
    let palette: [_; 6] = std::array::from_fn(|index| on_dsi(index).map_or(kwz::PALETTE[index], |at| ppm::PALETTE[at]));
    let (mut maker, mut recoloured) = (FrameMaker::new(&Look { drawing: Some(false), ..Look::default() })?, 0);
    let draw = |frame: &kwz::Frame| {
        let (shown, mut used) = (frame.compose(old.layers_visible()), [false; 6]);
        let part = shown.chunks(kwz::WIDTH).skip(top).take(height).flat_map(|row| &row[left..][..width]);
        let pixels = part.map(|&index| usize::from(index)).inspect(|&index| used[index] = true);
        let pixels = pixels.map(|index| palette[index]).collect();
        let colours: Option<Vec<_>> = (0..used.len()).filter(|&index| used[index]).map(on_dsi).collect();
        recoloured += usize::from(colours.is_none_or(|colours| colours.len() > MAX_DSI_COLOURS));
        maker.draw(&Bitmap { width, height, pixels }).map(|drawn| drawn.frame)
    };
    let frames = old.frames().iter().map(draw).collect::<Result<_>>()?;
    lose("the layers are merged, and their depths and whatever they hide are lost".into());
    if !is_cropped {
        lose("the picture is shrunk from 320x240 to 256x192".into());
    }
    if recoloured > 0 {
        lose(format!(
            "colours are lost in {}: a DSi has no yellow or green, and two pens",
            counted(recoloured, "frame")
        ));
    }
    Ok(frames)
}

/// Gives `new`, which has its frames, the settings and the sound of `old`.
fn finish<A: AnyDraft, B: AnyDraft>(old: &A, mut new: B, warn: &dyn Fn(&Error)) -> Result<Vec<u8>> {
    let nearest = |speed: Speed| {
        let distance = |other: &Speed| (other.fps() / speed.fps()).ln().abs();
        B::SPEEDS.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(speed)
    };
    let (speed, bgm_speed) = (nearest(old.speed()), nearest(old.bgm_speed()));
    if speed != old.speed() {
        warn(&Error::request(format!(
            "the speed changes from {} to {} frames a second",
            old.speed().fps(),
            speed.fps()
        )));
    }
    new.set_speed(speed)?;
    new.set_looping(old.looping());
    new.set_locked(old.locked());
    new.set_thumbnail_frame(old.thumbnail_frame().min(old.frames().len() - 1))?;
    for (new, old) in new.frames_mut().iter_mut().zip(old.frames()) {
        new.effects_mut().iter_mut().zip(old.effects()).for_each(|(new, old)| *new = *old);
    }
    for (track, pcm) in Track::ALL.into_iter().filter_map(|track| Some((track, old.track(track)?))) {
        let rate = match track {
            // If the music's speed had to change, it is resampled so that it stays in step with the frames.
            Track::Bgm => Rate { samples: pcm.rate * old.bgm_speed().ticks(), seconds: bgm_speed.ticks() },
            _ if B::EFFECTS.contains(&track) => Rate::hertz(pcm.rate),
            _ => {
                warn(&Error::request(format!("{track} is lost: a {} has no such effect", B::CONSOLE)));
                continue;
            }
        };
        new.set_track(track, &at_rate::<B>(pcm.samples, rate))?;
    }
    new.set_bgm_speed(bgm_speed)?;
    Finish { key: None, ignore_limits: true }.bytes_of(&new, warn)
}
