//! Lays one pixel over another, by the formulas of the W3C's "Compositing and Blending".

use aseprite_loader::binary::blend_mode::BlendMode;
use parapara_core::Rgba;

/// The blend of one channel, from 0 to 1. `None` for the modes that mix the channels, such as Hue.
fn channel(mode: BlendMode, below: f32, above: f32) -> Option<f32> {
    let screen = |a: f32, b: f32| a + b - a * b;
    let hard_light =
        |base: f32, light: f32| if light <= 0.5 { 2.0 * base * light } else { screen(base, 2.0 * light - 1.0) };
    let divided = |a: f32, b: f32| a / b.max(f32::EPSILON);
    let blended = match mode {
        BlendMode::Normal => above,
        BlendMode::Multiply => below * above,
        BlendMode::Screen => screen(below, above),
        BlendMode::Overlay => hard_light(above, below),
        BlendMode::Darken => below.min(above),
        BlendMode::Lighten => below.max(above),
        BlendMode::ColorDodge => divided(below, 1.0 - above),
        BlendMode::ColorBurn => 1.0 - divided(1.0 - below, above),
        BlendMode::HardLight => hard_light(below, above),
        BlendMode::SoftLight if above <= 0.5 => below - (1.0 - 2.0 * above) * below * (1.0 - below),
        BlendMode::SoftLight => below + (2.0 * above - 1.0) * (below.sqrt() - below),
        BlendMode::Difference => (below - above).abs(),
        BlendMode::Exclusion => below + above - 2.0 * below * above,
        BlendMode::Addition => below + above,
        BlendMode::Subtract => below - above,
        BlendMode::Divide => divided(below, above),
        _ => return None,
    };
    Some(blended.clamp(0.0, 1.0))
}

pub(super) fn is_known(mode: BlendMode) -> bool {
    channel(mode, 0.0, 0.0).is_some()
}

#[inline]
pub(super) fn blend(below: Rgba, above: Rgba, opacity: u8, mode: BlendMode) -> Rgba {
    if above[3] == 0 || opacity == 0 {
        return below;
    }
    if above[3] & opacity == u8::MAX && mode == BlendMode::Normal {
        return above;
    }
    let [below, above] = [below, above].map(|pixel| pixel.map(|value| f32::from(value) / 255.0));
    let cover = above[3] * f32::from(opacity) / 255.0;
    let total = cover + below[3] * (1.0 - cover);
    let [red, green, blue] = [0, 1, 2].map(|at| {
        let laid = (1.0 - below[3]) * above[at] + below[3] * channel(mode, below[at], above[at]).unwrap_or(above[at]);
        (cover * laid + (1.0 - cover) * below[3] * below[at]) / total
    });
    [red, green, blue, total].map(|value| (255.0 * value).round() as u8)
}
