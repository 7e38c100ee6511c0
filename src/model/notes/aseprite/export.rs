//! Writes a note as an Aseprite file.

use parapara_core::{Result, TICKS_PER_SECOND};
use parapara_flipnote::{AnyDraft, AnyFrame};
use parapara_media::aseprite::{self, Cel, Frame, Layer, Outline};

use super::{MARK, front_to_back, shown_layer, shown_paper};
use crate::storage::Sink;

pub(crate) fn write<D: AnyDraft>(draft: &D, out: &mut dyn Sink) -> Result<()> {
    let layer = |name: String, role: String, is_visible, is_locked| Layer {
        name,
        text: format!("{MARK} note={} {role}", D::EXTENSION),
        is_visible,
        is_locked,
        is_plain: true,
    };
    // Aseprite opens a file with its lowest layer chosen, and the lock keeps a first stroke from landing on the paper.
    let mut layers = vec![layer("Paper".into(), format!("layer=0 loop={}", draft.looping()), true, true)];
    for (index, is_visible) in draft.layers_visible().into_iter().enumerate().rev() {
        layers.push(layer(format!("Layer {}", index + 1), format!("layer={}", index + 1), is_visible, false));
    }
    let palette = [&[[0; 4]], D::Frame::PALETTE].concat();
    let outline = Outline { width: D::Frame::WIDTH, height: D::Frame::HEIGHT, palette, layers };
    let milliseconds = ((1000 * draft.speed().ticks() + TICKS_PER_SECOND / 2) / TICKS_PER_SECOND) as u16;
    let frames = draft.frames().iter().enumerate();
    aseprite::write(out, &outline, frames.map(|(number, frame)| Frame { milliseconds, cels: cels(number, frame) }))
}

fn cels<F: AnyFrame>(number: usize, frame: &F) -> Vec<Cel> {
    let pens: Vec<_> = (0..F::LAYERS * F::PENS).map(|at| frame.pen(at / F::PENS, at % F::PENS).to_string()).collect();
    let mut text = format!("frame={number} pens={}", pens.join(","));
    if !frame.depths().is_empty() {
        text += &format!(" depths={}", frame.depths().iter().map(u8::to_string).collect::<Vec<_>>().join(","));
    }
    let paper = Cel { pixels: vec![shown_paper(frame) + 1; F::WIDTH * F::HEIGHT], raised_by: 0, text };
    let mut layers: Vec<_> = front_to_back(frame).into_iter().enumerate().collect();
    layers.sort_by_key(|&(_, layer)| std::cmp::Reverse(layer));
    let cel = |(place, layer): (usize, usize)| Cel {
        pixels: shown_layer(frame, layer),
        raised_by: layer as i16 - place as i16,
        text: String::new(),
    };
    [paper].into_iter().chain(layers.into_iter().map(cel)).collect()
}
