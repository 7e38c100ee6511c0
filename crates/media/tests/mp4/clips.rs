//! Seeded animations and sounds, and their MP4 files.

use std::io::Cursor;

use mp4_atom::{Any, Decode, Moov, StszSamples, Trak};
use parapara_core::{Animation, AnimationInfo, Frame, Rate, Result, Rgba, Soundtrack, Voice};
use parapara_media::{mp4, sound::Mix};

pub const DSI: [u32; 4] = [0xFFFFFF, 0x0E0E0E, 0xFF2A2A, 0x0A39FF];
pub const THREE_DS: [u32; 6] = [0xFFFFFF, 0x101010, 0xFF1010, 0xFFE700, 0x008631, 0x0038CE];

/// Like a real decoder, it reports the rows that changed and how far the picture moved.
#[derive(Clone)]
pub struct Clip {
    pub info: AnimationInfo,
    pub frames: Vec<Vec<u8>>,
    pub shifts: Vec<(i32, i32)>,
}

impl Animation for Clip {
    fn info(&self) -> &AnimationInfo {
        &self.info
    }

    fn frame(&mut self, index: usize) -> Result<Frame<'_>> {
        let (pixels, width) = (&self.frames[index], self.info.width);
        let rows = || pixels.chunks(width).zip(self.frames[index.saturating_sub(1)].chunks(width));
        let changed: Vec<_> = rows().map(|(new, old)| index == 0 || new != old).collect();
        let (top, bottom) = (changed.iter().position(|&is| is), changed.iter().rposition(|&is| is));
        Ok(Frame { pixels, changed_rows: top.unwrap_or(0)..bottom.map_or(0, |y| y + 1), shift: self.shifts[index] })
    }
}

fn dice(mut state: u64) -> impl FnMut(usize) -> usize {
    move |limit| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (state >> 33) as usize % limit
    }
}

pub fn many_colours() -> Vec<u32> {
    let mut below = dice(5);
    (0..256).map(|_| below(1 << 24) as u32).collect()
}

impl Clip {
    /// One flat frame for each of `colours`.
    pub fn flat(palette: &[u32], colours: &[u8], ticks: u32) -> Self {
        let mut clip = Self::drawn((256, 192), palette, &vec![ticks; colours.len()]);
        clip.frames.iter_mut().zip(colours).for_each(|(frame, &colour)| frame.fill(colour));
        clip
    }

    /// Each frame scrolls, repeats an earlier one, or draws fills, dithers, strokes or noise over the one before.
    pub fn drawn((width, height): (usize, usize), palette: &[u32], durations: &[u32]) -> Self {
        let mut below = dice((width * 1000 + palette.len()) as u64);
        let (mut frames, mut shifts) = (Vec::<Vec<u8>>::new(), Vec::new());
        let mut pixels = vec![0; width * height];
        for _ in durations {
            let mut shift = (0, 0);
            match below(6) {
                0 if !frames.is_empty() => pixels = frames[frames.len() - 1 - below(frames.len().min(10))].clone(),
                1 if !frames.is_empty() => {
                    shift = (below(19) as i32 - 9, below(19) as i32 - 9);
                    let distance = (shift.1 * width as i32 + shift.0).rem_euclid(pixels.len() as i32);
                    pixels.rotate_right(distance as usize);
                }
                _ => (0..=below(5)).for_each(|_| draw(&mut pixels, width, palette.len(), &mut below)),
            }
            frames.push(pixels.clone());
            shifts.push(shift);
        }
        let palette: Vec<Rgba> = palette.iter().map(|rgb| (rgb << 8 | 0xFF).to_be_bytes()).collect();
        let info = AnimationInfo { width, height, palette, durations: durations.to_vec(), looping: false };
        Self { info, frames, shifts }
    }

    /// The frame that is shown at a time, in ticks.
    pub fn frame_at(&self, tick: f64) -> usize {
        let ends = self.info.durations.iter().scan(0, |end, ticks| Some(*end + ticks).inspect(|next| *end = *next));
        ends.take_while(|&end| f64::from(end) <= tick).count()
    }

    /// A short tone at each of `starts`.
    pub fn beeps(&self, starts: &[u64]) -> Soundtrack {
        let samples = (0..800).map(|index| (16000.0 * (f64::from(index) * 0.7).sin()) as i16).collect();
        let voice = Voice { samples, rate: Rate::hertz(8180), starts: starts.to_vec() };
        Soundtrack { voices: vec![voice], window: 0..self.info.ticks() }
    }

    pub fn try_encode(&self, scale: usize, sound: Option<&Soundtrack>) -> Result<Vec<u8>> {
        let mut mix = sound.map(|track| Mix::new(track, mp4::sample_rate_for(track), 1));
        let (mut out, mut options) = (Cursor::new(Vec::new()), mp4::Options::default());
        options.scale = scale;
        mp4::write(&mut out, &mut self.clone(), mix.as_mut(), &options)?;
        Ok(out.into_inner())
    }

    pub fn encode(&self, scale: usize, sound: Option<&Soundtrack>) -> Movie {
        Movie::parse(self.try_encode(scale, sound).unwrap())
    }

    pub fn encode_with(&self, choose: impl FnOnce(&mut mp4::Options)) -> Movie {
        let (mut out, mut options) = (Cursor::new(Vec::new()), mp4::Options::default());
        choose(&mut options);
        mp4::write(&mut out, &mut self.clone(), None, &options).unwrap();
        Movie::parse(out.into_inner())
    }

    /// Every pixel of every frame has a random colour.
    pub fn noise(size: (usize, usize), palette: &[u32], frames: usize) -> Self {
        let (mut clip, mut below) = (Self::drawn(size, palette, &vec![4; frames]), dice(9));
        clip.frames.iter_mut().flatten().for_each(|pixel| *pixel = below(palette.len()) as u8);
        clip
    }

    /// The same drawing at `left` and `top` of a larger black one.
    pub fn matted(&self, (width, height): (usize, usize), (left, top): (usize, usize)) -> Self {
        let mut info = AnimationInfo { width, height, ..self.info.clone() };
        info.palette.push([0, 0, 0, 255]);
        let matted = |frame: &Vec<u8>| {
            let mut pixels = vec![self.info.palette.len() as u8; width * height];
            for (y, row) in frame.chunks(self.info.width).enumerate() {
                pixels[(top + y) * width + left..][..row.len()].copy_from_slice(row);
            }
            pixels
        };
        Self { info, frames: self.frames.iter().map(matted).collect(), shifts: self.shifts.clone() }
    }
}

fn draw(pixels: &mut [u8], width: usize, colours: usize, below: &mut impl FnMut(usize) -> usize) {
    let height = pixels.len() / width;
    let (left, top, style, ink) = (below(width), below(height), below(6), below(colours));
    let (left, top) = (left.saturating_sub(width / 4), top.saturating_sub(height / 4));
    let (columns, rows) = (left..=left + below(width - left), top..=top + below(height - top));
    for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
        let pixel = &mut pixels[y * width + x];
        match style {
            0 | 1 => *pixel = ink as u8,
            2 if (x + y) % 2 == 0 => *pixel = ink as u8,
            3 if (x * x / 50 + y) % 13 < 2 => *pixel = ink as u8,
            4 => *pixel = below(colours.min(2)) as u8,
            5 if x < left + 24 => *pixel = below(colours) as u8,
            _ => {}
        }
    }
}

pub struct Movie {
    pub bytes: Vec<u8>,
    /// The kinds of the outermost boxes.
    pub boxes: Vec<String>,
    pub moov: Moov,
}

pub struct Sample<'a> {
    pub offset: usize,
    pub data: &'a [u8],
    pub start: f64,
    pub seconds: f64,
    pub key: bool,
}

impl<'a> Sample<'a> {
    /// The NAL units of a video sample. The last is its picture.
    pub fn units(&self) -> Vec<&'a [u8]> {
        let (mut rest, mut units) = (self.data, Vec::new());
        while !rest.is_empty() {
            let (length, after) = rest.split_first_chunk().unwrap();
            let unit;
            (unit, rest) = after.split_at(u32::from_be_bytes(*length) as usize);
            units.push(unit);
        }
        units
    }
}

impl Movie {
    pub fn parse(bytes: Vec<u8>) -> Self {
        let (mut rest, mut boxes, mut index) = (bytes.as_slice(), Vec::new(), None);
        while !rest.is_empty() {
            let atom = Any::decode(&mut rest).unwrap();
            boxes.push(atom.kind().to_string());
            if let Any::Moov(moov) = atom {
                index = Some(moov);
            }
        }
        Self { bytes, boxes, moov: index.unwrap() }
    }

    pub fn samples(&self, track: usize) -> Vec<Sample<'_>> {
        let Trak { mdia, .. } = &self.moov.trak[track];
        let (tables, timescale) = (&mdia.minf.stbl, f64::from(mdia.mdhd.timescale));
        let StszSamples::Different { sizes } = &tables.stsz.samples else { panic!("one size for all samples") };
        let mut durations =
            tables.stts.entries.iter().flat_map(|run| vec![run.sample_delta; run.sample_count as usize]);
        let (mut samples, mut time) = (Vec::new(), 0);
        for (chunk, &start) in (1..).zip(&tables.stco.as_ref().unwrap().entries) {
            let mut offset = start as usize;
            for _ in 0..tables.stsc.entries.iter().rfind(|run| run.first_chunk <= chunk).unwrap().samples_per_chunk {
                let (data, duration) =
                    (&self.bytes[offset..][..sizes[samples.len()] as usize], durations.next().unwrap());
                let key = tables.stss.as_ref().is_none_or(|keys| keys.entries.contains(&(samples.len() as u32 + 1)));
                let [start, seconds] = [time, duration].map(|units| f64::from(units) / timescale);
                samples.push(Sample { offset, data, start, seconds, key });
                (offset, time) = (offset + data.len(), time + duration);
            }
        }
        assert_eq!((samples.len(), u64::from(time)), (sizes.len(), mdia.mdhd.duration));
        samples
    }

    /// The file is deleted when the result is dropped.
    pub fn save(&self) -> tempfile::TempPath {
        let path = tempfile::Builder::new().suffix(".mp4").tempfile().unwrap().into_temp_path();
        std::fs::write(&path, &self.bytes).unwrap();
        path
    }
}
