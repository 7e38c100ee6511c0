//! What artists ask of `create`: fitting, controls, true colours and layers.

mod aseprite;
mod colours;
mod controls;
mod faults;
mod fitting;

use parapara::core::Rgba;
use parapara::flipnote::ppm::Draft;

use crate::create::shown;

/// An animated PNG of 256x192 whose frames last so many hundredths of a second; a still if it has one frame.
fn clip(frames: usize, hundredths: u16, pixel: impl Fn(usize, usize, usize) -> Rgba) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 256, 192);
    encoder.set_color(png::ColorType::Rgba);
    encoder.set_compression(png::Compression::Fastest);
    if frames > 1 {
        encoder.set_animated(frames as u32, 0).unwrap();
        encoder.set_frame_delay(hundredths, 100).unwrap();
    }
    let mut writer = encoder.write_header().unwrap();
    for frame in 0..frames {
        let pixels: Vec<Rgba> = (0..256 * 192).map(|at| pixel(at % 256, at / 256, frame)).collect();
        writer.write_image_data(pixels.as_flattened()).unwrap();
    }
    writer.finish().unwrap();
    file
}

fn grey(level: usize) -> Rgba {
    [level as u8, level as u8, level as u8, 255]
}

/// The share of a frame's pixels that have each of the DSi's colours: white, black, red and blue.
fn shares(note: &Draft, frame: usize) -> [f64; 4] {
    let pixels = &shown(&note.frames()[frame..=frame])[0];
    [0, 1, 2, 3].map(|colour| pixels.iter().filter(|&&own| own == colour).count() as f64 / pixels.len() as f64)
}
