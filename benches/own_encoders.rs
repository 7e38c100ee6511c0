//! Times our PNG filtering and GIF compression beside the `png` and `gif` crates' own:
//! `cargo bench --bench own_encoders -- FOLDER_OF_PNGS NOTE...`.
//!
//! Each line has, between tabs: the job, the peer, our bytes and seconds, and the peer's.

use std::borrow::Cow;
use std::error::Error;
use std::time::Instant;

use parapara::core::{Animation, Picture, Slideshow};
use parapara::flipnote::{Note, Selection};
use parapara::media;

/// The bytes that `encode` makes of all `inputs`, and the least seconds of five runs.
fn measure<T>(inputs: &mut [T], encode: impl Fn(&mut T, &mut Vec<u8>)) -> String {
    let mut once = |_| {
        let (start, mut out) = (Instant::now(), Vec::new());
        inputs.iter_mut().for_each(|input| encode(input, &mut out));
        (start.elapsed(), out.len())
    };
    let (time, bytes) = (0..5).map(&mut once).min().unwrap_or_default();
    format!("{bytes}\t{}", time.as_secs_f64())
}

/// The same pixels at the same depth and level, with the crate's filter.
fn png_by_crate(picture: &Picture, scale: usize, filter: png::Filter, out: &mut Vec<u8>) {
    let depth = [1, 2, 4, 8].into_iter().find(|depth| picture.palette.len() <= 1 << depth).unwrap_or(8);
    let mut encoder = png::Encoder::new(out, (picture.width * scale) as u32, (picture.height * scale) as u32);
    encoder.set_color(png::ColorType::Indexed);
    encoder.set_depth(png::BitDepth::from_u8(depth).unwrap());
    encoder.set_palette(picture.palette.iter().flat_map(|colour| &colour[..3]).copied().collect::<Vec<_>>());
    if let Some(last) = picture.palette.iter().rposition(|colour| colour[3] != 255) {
        encoder.set_trns(picture.palette[..=last].iter().map(|colour| colour[3]).collect::<Vec<_>>());
    }
    encoder.set_deflate_compression(png::DeflateCompression::Level(5));
    encoder.set_filter(filter);
    let (mut rows, per_byte) = (Vec::new(), usize::from(8 / depth));
    for row in picture.pixels.chunks(picture.width) {
        let mut wide: Vec<_> = row.iter().flat_map(|&index| std::iter::repeat_n(index, scale)).collect();
        wide.resize(wide.len().next_multiple_of(per_byte), 0);
        let byte = |group: &[u8]| group.iter().fold(0, |byte, &index| byte << depth | u16::from(index)) as u8;
        rows.extend(wide.chunks(per_byte).map(byte).collect::<Vec<_>>().repeat(scale));
    }
    encoder.write_header().unwrap().write_image_data(&rows).unwrap();
}

/// Each frame's changed rectangle, compressed by the crate. With `masks`, pixels that stay are transparent.
fn gif_by_crate(show: &Slideshow, masks: bool, out: &mut Vec<u8>) {
    let (width, keep) = (show.info.width, show.info.palette.len() as u8);
    let colours: Vec<_> = show.info.palette.iter().chain([&[0; 4]]).flat_map(|colour| &colour[..3]).copied().collect();
    let mut encoder = gif::Encoder::new(out, width as u16, show.info.height as u16, &colours).unwrap();
    let blank = vec![keep; show.frames[0].len()];
    for (old, new) in [&blank].into_iter().chain(&show.frames).zip(&show.frames) {
        let rows = || old.chunks(width).zip(new.chunks(width));
        let Some(top) = rows().position(|(old, new)| old != new) else { continue };
        let bottom = rows().rposition(|(old, new)| old != new).unwrap();
        let changed = || rows().take(bottom + 1).skip(top);
        let (mut left, mut right) = (width, 0);
        for (old, new) in changed() {
            left = (0..left).find(|&x| old[x] != new[x]).unwrap_or(left);
            right = (right..width).rfind(|&x| old[x] != new[x]).map_or(right, |x| x + 1);
        }
        let mut buffer = Vec::new();
        for (old, new) in changed() {
            let pairs = old[left..right].iter().zip(&new[left..right]);
            buffer.extend(pairs.map(|(&old, &new)| if masks && old == new { keep } else { new }));
        }
        let [left, top, width, height] = [left, top, right - left, bottom + 1 - top].map(|side| side as u16);
        let (transparent, buffer) = (Some(keep), Cow::Owned(buffer));
        encoder
            .write_frame(&gif::Frame { left, top, width, height, transparent, buffer, ..Default::default() })
            .unwrap();
    }
}

fn frames_of(path: &str) -> Result<Slideshow, Box<dyn Error>> {
    let file = std::fs::read(path)?;
    let note = Note::parse(&file)?;
    let mut animation = note.animation(&Selection::default())?;
    let info = animation.info().clone();
    let frames = (0..info.durations.len()).map(|index| animation.frame(index).map(|frame| frame.pixels.to_vec()));
    Ok(Slideshow { frames: frames.collect::<Result<_, _>>()?, info })
}

fn main() -> Result<(), Box<dyn Error>> {
    let paths: Vec<_> = std::env::args().skip(1).filter(|word| !word.starts_with('-')).collect();
    let Some((folder, notes)) = paths.split_first() else {
        eprintln!("name a folder of PNG files, and then notes, after --");
        return Ok(());
    };
    let files = walkdir::WalkDir::new(folder).sort_by_file_name().into_iter().flatten();
    let pngs = files.filter(|file| file.path().extension() == Some("png".as_ref()));
    let mut pictures: Vec<_> =
        pngs.filter_map(|file| media::import::indexed(&std::fs::read(file.path()).ok()?)).collect();
    for scale in [1, 4] {
        let ours = measure(&mut pictures, |picture, out| media::png::write(out, picture, scale).unwrap());
        for (name, filter) in [("no filter", png::Filter::NoFilter), ("adaptive", png::Filter::Adaptive)] {
            let theirs = measure(&mut pictures, |picture, out| png_by_crate(picture, scale, filter, out));
            println!("{} pictures to PNG at {scale}x\tpng, {name}\t{ours}\t{theirs}", pictures.len());
        }
    }
    let mut shows = notes.iter().map(|path| frames_of(path)).collect::<Result<Vec<_>, _>>()?;
    let ours = measure(&mut shows, |show, out| media::gif::write(out, show, 1).unwrap());
    for (name, masks) in [("plain", false), ("masked", true)] {
        let theirs = measure(&mut shows, |show, out| gif_by_crate(show, masks, out));
        println!("{} notes to GIF\tgif, {name}\t{ours}\t{theirs}", shows.len());
    }
    Ok(())
}
