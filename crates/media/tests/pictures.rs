//! GIF, APNG, PNG and RGB output, read back and compared with what went in.

use std::io::{self, Cursor, Write};

use parapara_core::{Animation, AnimationInfo, ErrorKind, Frame, Picture, Result, Rgba, Slideshow};
use parapara_media as media;

type Writer = fn(&mut dyn Write, &mut dyn Animation, usize) -> Result<()>;
const GIF: Writer = |out, animation, scale| media::gif::write(out, animation, scale);
const APNG: Writer = |out, animation, scale| media::apng::write(out, animation, scale);
const RGB: Writer = |out, animation, scale| media::rgb::write(out, animation, scale);

/// Each picture that a viewer shows, and for how many of the format's units of time.
type Playback = Vec<(Vec<Rgba>, u32)>;

/// Reports only the rows that changed, as a real decoder does.
struct Tight(Slideshow, Option<usize>);

impl Animation for Tight {
    fn info(&self) -> &AnimationInfo {
        &self.0.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let (Slideshow { info, frames }, last) = (&self.0, self.1.replace(index));
        let row = |frame: usize, y: usize| &frames[frame][y * info.width..][..info.width];
        let changed = |&y: &usize| last.is_none_or(|last| row(last, y) != row(index, y));
        let (top, bottom) = ((0..info.height).find(changed), (0..info.height).rfind(changed));
        let changed_rows = top.unwrap_or(0)..bottom.map_or(0, |y| y + 1);
        Ok(Frame { pixels: &frames[index], changed_rows, shift: (0, 0) })
    }
}

/// Seeded frames, each of which paints a flat or noisy rectangle, or nothing, over the one before.
fn doodle((width, height): (usize, usize), colours: usize, transparent: &[usize], durations: &[u32]) -> Slideshow {
    let mut state = (width * 1000 + colours) as u64;
    let mut below = |limit: usize| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % limit
    };
    let mut pixels = vec![0; width * height];
    let mut next_frame = || {
        let (left, top, style, ink) = (below(width), below(height), below(4), below(colours));
        let (right, bottom) = (left + below(width - left), top + below(height - top));
        for (at, pixel) in pixels.iter_mut().enumerate() {
            let inside = (left..=right).contains(&(at % width)) && (top..=bottom).contains(&(at / width));
            match style {
                0 if inside => *pixel = ink as u8,
                1 if inside => *pixel = below(colours) as u8,
                2 if below(3) == 0 => *pixel = below(colours) as u8,
                _ => {}
            }
        }
        pixels.clone()
    };
    let frames = durations.iter().map(|_| next_frame()).collect();
    let palette =
        (0..colours).map(|n| [n as u8, !n as u8, 7, if transparent.contains(&n) { 0 } else { 255 }]).collect();
    Slideshow { info: AnimationInfo { width, height, palette, durations: durations.to_vec(), looping: true }, frames }
}

fn cases() -> impl Iterator<Item = (Slideshow, usize)> {
    let palettes: [(usize, &[usize]); 9] =
        [(1, &[]), (2, &[]), (2, &[1]), (4, &[]), (5, &[0]), (6, &[2, 4]), (17, &[]), (256, &[]), (256, &[255])];
    let shapes = [((1, 1), 1), ((37, 11), 1), ((13, 9), 3), ((160, 120), 1)];
    shapes.into_iter().flat_map(move |(size, scale)| {
        palettes.map(|(colours, transparent)| (doodle(size, colours, transparent, &[6; 20]), scale))
    })
}

fn encode(writer: Writer, show: &Slideshow, scale: usize) -> Vec<u8> {
    let mut file = Vec::new();
    writer(&mut file, &mut Tight(show.clone(), None), scale).unwrap();
    file
}

fn scaled(pixels: &[u8], width: usize, scale: usize) -> Vec<u8> {
    let widened = |row: &[u8]| row.iter().flat_map(|&pixel| vec![pixel; scale]).collect::<Vec<_>>();
    pixels.chunks(width).flat_map(|row| widened(row).repeat(scale)).collect()
}

fn visible(colour: Rgba) -> Rgba {
    if colour[3] == 0 { [0; 4] } else { colour }
}

fn expected(show: &Slideshow, scale: usize, delay: u32) -> Playback {
    let colour = |index: u8| visible(show.info.palette[usize::from(index)]);
    let picture = |frame: &Vec<u8>| scaled(frame, show.info.width, scale).into_iter().map(colour).collect();
    merged(show.frames.iter().map(|frame| (picture(frame), delay)).collect())
}

fn merged(mut playback: Playback) -> Playback {
    playback.dedup_by(|next, kept| {
        let same = next.0 == kept.0;
        kept.1 += if same { next.1 } else { 0 };
        same
    });
    playback
}

fn play_gif(file: &[u8]) -> Playback {
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    options.check_frame_consistency(true);
    let mut decoder = options.read_info(file).unwrap();
    let width = usize::from(decoder.width());
    let (mut screen, mut playback) = (vec![[0; 4]; width * usize::from(decoder.height())], Vec::new());
    while let Some(frame) = decoder.read_next_frame().unwrap() {
        let [left, top, columns, rows] = [frame.left, frame.top, frame.width, frame.height].map(usize::from);
        let places = (0..columns * rows).map(|n| (top + n / columns) * width + left + n % columns);
        let painted = places.clone().zip(frame.buffer.as_chunks::<4>().0).filter(|(_, colour)| colour[3] != 0);
        painted.for_each(|(at, &colour)| screen[at] = colour);
        playback.push((screen.clone(), frame.delay.into()));
        if frame.dispose == gif::DisposalMethod::Background {
            places.for_each(|at| screen[at] = [0; 4]);
        }
    }
    playback
}

fn play_apng(file: &[u8]) -> Playback {
    let mut decoder = png::Decoder::new(Cursor::new(file));
    decoder.set_transformations(png::Transformations::ALPHA);
    let mut reader = decoder.read_info().unwrap();
    let width = reader.info().width as usize;
    let mut screen = vec![[0; 4]; width * reader.info().height as usize];
    let mut buffer = vec![0; screen.len() * 4];
    let frames = (0..reader.info().animation_control.unwrap().num_frames).map(|_| {
        reader.next_frame(&mut buffer).unwrap();
        let frame = reader.info().frame_control.unwrap();
        assert_eq!((frame.blend_op, frame.dispose_op), (png::BlendOp::Source, png::DisposeOp::None));
        assert_eq!(frame.delay_den, 120);
        let [left, top, columns, rows] =
            [frame.x_offset, frame.y_offset, frame.width, frame.height].map(|n| n as usize);
        for (n, &colour) in buffer.as_chunks::<4>().0[..columns * rows].iter().enumerate() {
            screen[(top + n / columns) * width + left + n % columns] = visible(colour);
        }
        (screen.clone(), frame.delay_num.into())
    });
    frames.collect()
}

fn delays(playback: &Playback) -> Vec<u32> {
    playback.iter().map(|(_, delay)| *delay).collect()
}

#[test]
fn gif_shows_exact_pixels() {
    for (show, scale) in cases() {
        assert!(merged(play_gif(&encode(GIF, &show, scale))) == expected(&show, scale, 5), "{:?}", show.info);
    }
}

#[test]
fn apng_shows_exact_pixels() {
    for (show, scale) in cases() {
        assert!(merged(play_apng(&encode(APNG, &show, scale))) == expected(&show, scale, 6), "{:?}", show.info);
    }
}

#[test]
fn rgb_holds_every_frame() {
    for (show, scale) in cases() {
        let indices = show.frames.iter().flat_map(|frame| scaled(frame, show.info.width, scale));
        let wanted = indices.flat_map(|index| &show.info.palette[usize::from(index)][..3]);
        assert!(encode(RGB, &show, scale).iter().eq(wanted), "{:?}", show.info);
    }
}

#[test]
fn png_keeps_indices_and_palette_at_the_smallest_depth() {
    for (Slideshow { info, mut frames }, scale) in cases() {
        let AnimationInfo { width, height, palette, .. } = info;
        let picture = Picture { width, height, pixels: frames.pop().unwrap(), palette };
        let mut file = Vec::new();
        media::png::write(&mut file, &picture, scale).unwrap();

        let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
        let mut packed = vec![0; reader.output_buffer_size().unwrap()];
        let layout = reader.next_frame(&mut packed).unwrap();
        let bits = layout.bit_depth as usize;
        assert_eq!(Some(bits), [1, 2, 4, 8].into_iter().find(|bits| picture.palette.len() <= 1 << bits));
        let unpack = |row: &[u8], x: usize| row[x * bits / 8] << (x * bits % 8) >> (8 - bits);
        let indices = packed.chunks(layout.line_size).flat_map(|row| (0..width * scale).map(move |x| unpack(row, x)));
        assert!(indices.eq(scaled(&picture.pixels, width, scale)));

        let (colours, alpha) = (reader.info().palette.as_deref().unwrap(), reader.info().trns.as_deref());
        let alpha = alpha.unwrap_or_default().iter().chain(std::iter::repeat(&255));
        assert!(colours.chunks(3).zip(alpha).map(|(rgb, &a)| [rgb[0], rgb[1], rgb[2], a]).eq(picture.palette));
    }
}

/// Frames of one pixel.
fn blinker(indices: impl Iterator<Item = u8>, ticks: u32) -> Slideshow {
    let frames: Vec<_> = indices.map(|index| vec![index]).collect();
    Slideshow { info: doodle((1, 1), 256, &[0], &vec![ticks; frames.len()]).info, frames }
}

#[test]
fn gif_time_never_drifts_and_no_delay_is_too_short() {
    for ticks in [1, 2, 4, 6, 10, 20, 30, 60, 120, 240] {
        let playback = play_gif(&encode(GIF, &blinker(0..=239, ticks), 1));
        assert!(ticks < 4 || playback.len() == 240);
        let mut clock = 0;
        for (picture, delay) in playback {
            clock += delay;
            let true_end = f64::from((u32::from(picture[0][0]) + 1) * ticks) / 1.2;
            assert!(delay >= 2 && (f64::from(clock) - true_end).abs() <= if ticks < 4 { 1.5 } else { 0.5 }, "{ticks}");
        }
        assert!(clock.abs_diff(ticks * 200) <= u32::from(ticks < 4));
    }
}

#[test]
fn gif_erases_for_the_frame_that_follows_a_skipped_one() {
    let mut show = blinker([1, 2, 0].into_iter(), 12);
    show.info.durations[1] = 1;
    assert_eq!(play_gif(&encode(GIF, &show, 1)), [(vec![show.info.palette[1]], 10), (vec![[0; 4]], 11)]);
}

#[test]
fn equal_frames_merge_as_far_as_a_delay_reaches() {
    let show = blinker([1; 400].into_iter().chain([0; 2]), 240);
    let (gif, apng) = (play_gif(&encode(GIF, &show, 1)), play_apng(&encode(APNG, &show, 1)));
    assert_eq!(delays(&gif), [65533, 14467, 400]);
    assert_eq!(delays(&apng), [65535, 30465, 480]);
    assert_eq!(merged(gif), expected(&show, 1, 200));
    assert_eq!(merged(apng), expected(&show, 1, 240));
}

#[test]
fn the_loop_setting_is_kept() {
    for (looping, repeat, plays) in [(true, gif::Repeat::Infinite, 0), (false, gif::Repeat::Finite(0), 1)] {
        let mut show = blinker(0..3, 10);
        show.info.looping = looping;
        assert_eq!(gif::Decoder::new(&encode(GIF, &show, 1)[..]).unwrap().repeat(), repeat);
        let reader = png::Decoder::new(Cursor::new(encode(APNG, &show, 1))).read_info().unwrap();
        assert_eq!(reader.info().animation_control.unwrap().num_plays, plays);
    }
}

#[test]
fn impossible_requests_are_errors() {
    let good = doodle((300, 1), 4, &[], &[10, 10]);
    let kind = |writer: Writer, show: &Slideshow, scale| {
        writer(&mut io::sink(), &mut show.clone(), scale).map_err(|error| error.kind())
    };
    assert_eq!(kind(GIF, &good, 219), Err(ErrorKind::OverLimit));
    let faults: [fn(&mut Slideshow); 5] = [
        |show| show.frames[1][7] = 4,
        |show| show.frames[1].truncate(9),
        |show| show.info.palette.clear(),
        |show| show.info.durations.clear(),
        |show| show.info.height = 0,
    ];
    for writer in [GIF, APNG, RGB] {
        assert_eq!(kind(writer, &good, 0), Err(ErrorKind::Request));
        assert_eq!(kind(writer, &good, usize::MAX), Err(ErrorKind::OverLimit));
        for fault in faults {
            let mut show = good.clone();
            fault(&mut show);
            assert_eq!(kind(writer, &show, 1), Err(ErrorKind::Request));
        }
    }
}

#[test]
fn a_full_output_keeps_its_error_kind_wherever_it_fills() {
    let show = blinker(0..3, 10);
    for writer in [GIF, APNG, RGB] {
        for room in 0..encode(writer, &show, 1).len() {
            let error = writer(&mut &mut vec![0; room][..], &mut show.clone(), 1).unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Io(io::ErrorKind::WriteZero));
        }
    }
}

#[test]
fn noise_that_deflate_cannot_shorten_fits_its_buffer() {
    let mut state = 1_u32;
    let mut next = || {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    };
    let (pixels, mut file) = ((0..1 << 20).map(|_| next()).collect(), Vec::new());
    let picture = parapara_core::Picture { width: 1024, height: 1024, pixels, palette: vec![[255; 4]; 256] };
    parapara_media::png::write(&mut file, &picture, 1).unwrap();
    let mut decoded = vec![0; 1 << 20];
    ::png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap().next_frame(&mut decoded).unwrap();
    assert!(decoded == picture.pixels);
}
