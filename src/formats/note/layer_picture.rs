//! One layer of an unpacked note as a picture, and what an artist's paint on it means.

use parapara_core::wording::Operation;
use parapara_core::{Error, Picture, Result, Rgba, phrase};
use parapara_flipnote::{AnyFrame, Ink};
use parapara_media::import;

/// How many pixels of a layer may be too light to count as ink before there is a warning. The soft edge of a brush
/// always leaves some.
const MAX_FAINT_PIXELS: usize = 200;
/// A pixel with less opacity is paper.
const MIN_OPACITY: u8 = 0x80;
/// A pixel is ink if its darkest channel is below this level.
const INK_LEVEL: u8 = 0x80;
/// A pixel that is not ink counts as faintly painted if its darkest channel is below this level.
const FAINT_LEVEL: u8 = 0xD0;
/// Ink whose channels differ by this much is meant as a colour.
const COLOURFUL: u8 = 0x60;
/// The colours of an unpacked layer: black on white, with red for a 3DS layer's second pen. They do not depend on the
/// frame's colours, so the picture keeps its meaning however an editor converts it.
const LAYER_PALETTE: [Rgba; 3] = [[0xFF; 4], [0, 0, 0, 0xFF], [0xFF, 0, 0, 0xFF]];

pub(super) fn picture<F: AnyFrame>(layer: &F::Layer) -> Picture {
    let (width, height) = (F::WIDTH, F::HEIGHT);
    let mut pixels = vec![0; width * height];
    for (y, row) in pixels.chunks_mut(width).enumerate() {
        for (x, pixel) in row.iter_mut().enumerate() {
            *pixel = F::pixel(layer, x, y);
        }
    }
    Picture { width, height, pixels, palette: LAYER_PALETTE[..=F::PENS].into() }
}

/// The darkest channel decides, so that drawing in any strong colour is ink.
fn is_below([red, green, blue, opacity]: Rgba, level: u8) -> bool {
    opacity >= MIN_OPACITY && red.min(green).min(blue) < level
}

/// The colour that a pixel of ink is painted in, where black stands for every dull one. `None` for paper.
fn paint(pixel @ [red, green, blue, _]: Rgba) -> Option<Ink> {
    let (most, least) = (red.max(green).max(blue), red.min(green).min(blue));
    is_below(pixel, INK_LEVEL).then(|| match [red, green, blue].map(|value| value > most.midpoint(least)) {
        _ if most - least < COLOURFUL => Ink::Black,
        [true, true, false] => Ink::Yellow,
        _ if red == most => Ink::Red,
        _ if green == most => Ink::Green,
        _ => Ink::Blue,
    })
}

/// Reads a layer of `frame` from a picture file, and gives the warnings for it.
pub(super) fn read<F: AnyFrame>(file: &[u8], frame: &mut F, layer: usize) -> Result<Vec<Error>> {
    let picture = import::picture(file)?;
    if (picture.width, picture.height) != (F::WIDTH, F::HEIGHT) {
        let error =
            Error::request(phrase!("a layer has the size of the note; {} fits other pictures", Operation::Create));
        return Err(error.expected(
            format_args!("{}x{}", F::WIDTH, F::HEIGHT),
            format_args!("{}x{}", picture.width, picture.height),
        ));
    }
    let (mut painted, mut faint, mut warnings) = (Vec::<Ink>::new(), 0, Vec::new());
    for run in picture.pixels.chunk_by(|a, b| a == b) {
        faint += if is_below(run[0], FAINT_LEVEL) && !is_below(run[0], INK_LEVEL) { run.len() } else { 0 };
        painted.extend(paint(run[0]).filter(|ink| !painted.contains(ink)));
    }
    if faint > MAX_FAINT_PIXELS {
        warnings.push(Error::request(format!("{faint} pixels are too light to be ink, and become paper")));
    }

    // A DSi's layer has one pen, which takes the colour that all of the layer is painted in.
    if let [ink @ (Ink::Red | Ink::Blue)] = painted[..]
        && F::PENS == 1
        && frame.pen(layer, 0) != ink
    {
        frame.set_pen(layer, 0, ink)?;
        warnings.push(Error::request(format!("it is painted in {ink}, so its pen becomes {ink}")));
    }
    let stands_for_a_pen = |ink: Ink| ink == Ink::Black || (ink == Ink::Red && F::PENS > 1);
    let own_pen = |ink: Ink| (0..F::PENS).find(|&pen| frame.pen(layer, pen) == ink).filter(|_| !stands_for_a_pen(ink));
    for &ink in painted.iter().filter(|&&ink| !stands_for_a_pen(ink) && own_pen(ink).is_none()) {
        let pens: Vec<_> = (0..F::PENS).map(|pen| frame.pen(layer, pen).to_string()).collect();
        let problem =
            Error::request(format!("its {ink} paint is drawn with the layer's pen, which is {}", pens.join(" or ")));
        warnings.push(problem.advising("paint it on another layer, or change the frame's \"pens\" in the manifest"));
    }
    let pen = |pixel: Rgba| {
        paint(pixel).map_or(0, |ink| 1 + own_pen(ink).map_or(u8::from(pixel[0] >= INK_LEVEL), |pen| pen as u8))
    };
    frame.layers_mut()[layer] = F::layer_from(|x, y| pen(picture.pixels[y * F::WIDTH + x]));
    Ok(warnings)
}
