//! The banner of a ROM: its titles, its icon and, on the DSi, the icon's animation.

use parapara_core::{AnimationInfo, Error, Faults, Picture, Reader, Result, Rgba, Severity, Slideshow, words};

use super::crc16;
use crate::Residue;
use crate::graphics::{Colour, pixels};

/// Each version, its size, and how many titles and CRCs it has.
const VERSIONS: [(u16, usize, usize, usize); 4] =
    [(1, 0x840, 6, 1), (2, 0x940, 7, 2), (3, 0xA40, 8, 3), (0x103, 0x23C0, 8, 4)];
const CRC_RANGES: [std::ops::Range<usize>; 4] = [0x20..0x840, 0x20..0x940, 0x20..0xA40, 0x1240..0x23C0];
const ICON_START: usize = 0x20;
const TITLES_START: usize = 0x240;
const TITLE_UNITS: usize = 0x80;
const ANIMATION_START: usize = 0x1240;
const SIDE: usize = 32;
const ANIMATION_ICONS: usize = 8;
const MAX_STEPS: usize = 64;

/// A banner, taken apart.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Banner {
    /// 1, 2, 3 or 0x103.
    pub version: u16,
    /// The still icon.
    pub icon: Icon,
    /// In the order of [`Banner::LANGUAGES`], as many as the version has.
    pub titles: Vec<String>,
    /// Only version 0x103 has one.
    pub animation: Option<IconAnimation>,
    /// Wrong CRCs, text after the end of a title, padding.
    pub residue: Residue,
}

/// A picture of 32x32 pixels in 16 colours, of which the first is transparent.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Icon {
    /// Row by row.
    pub pixels: [u8; SIDE * SIDE],
    /// The colours.
    pub palette: [Colour; 16],
}

/// The DSi's moving icon.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct IconAnimation {
    /// A step may show the pixels of one with the palette of another.
    pub icons: Box<[Icon; ANIMATION_ICONS]>,
    /// At most 64.
    pub steps: Vec<Step>,
}

/// One step of an icon's animation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Step {
    /// In 1/60 s.
    pub duration: u8,
    /// Whose pixels are shown, 0 to 7.
    pub icon: u8,
    /// Whose palette is used, 0 to 7.
    pub palette: u8,
    /// Whether it is mirrored from left to right, and from top to bottom.
    pub flips: [bool; 2],
}

fn version_of(version: u16) -> Result<(usize, usize, usize)> {
    let found = VERSIONS.iter().find(|known| known.0 == version).map(|&(_, size, titles, crcs)| (size, titles, crcs));
    found.ok_or_else(|| Error::unsupported("unknown version").at("version", 0).expected("1, 2, 3 or 259", version))
}

impl Banner {
    /// The languages of the titles.
    pub const LANGUAGES: [&str; 8] =
        ["Japanese", "English", "French", "German", "Italian", "Spanish", "Chinese", "Korean"];
    /// The bytes that [`Banner::recognises`] needs.
    pub(super) const SMALLEST: usize = VERSIONS[0].1;

    /// The size of the banner that starts with `head`, by its version.
    #[doc(hidden)]
    pub fn size_of(head: &[u8]) -> Option<usize> {
        version_of(Reader::new(head).u16("").ok()?).ok().map(|(size, ..)| size)
    }

    /// Whether `head` has a known version and the right first CRC.
    pub fn recognises(head: &[u8]) -> bool {
        Self::size_of(head).is_some()
            && head.len() >= Self::SMALLEST
            && crc16(&head[CRC_RANGES[0].clone()]).to_le_bytes() == head[2..4]
    }

    /// Opens a banner. Wrong CRCs do not stop that; [`Banner::check`] finds them.
    pub fn parse(data: &[u8]) -> Result<Self> {
        let version = Reader::new(data).u16("version")?;
        let (size, title_count, _) = version_of(version)?;
        Reader::new(data).bytes(size, "banner")?;
        let title =
            |field: &[u8]| String::from_utf16_lossy(&words(field).take_while(|&unit| unit != 0).collect::<Vec<_>>());
        let mut banner = Self {
            version,
            icon: Icon::read(&data[ICON_START..], &data[ICON_START + 0x200..]),
            titles: data[TITLES_START..].chunks(2 * TITLE_UNITS).take(title_count).map(title).collect(),
            animation: (size > ANIMATION_START).then(|| IconAnimation::read(&data[ANIMATION_START..size])),
            residue: Residue::default(),
        };
        banner.residue = Residue::between(&banner.to_bytes()?, data);
        Ok(banner)
    }

    /// The titles.
    pub fn titles(&self) -> Vec<String> {
        self.titles.clone()
    }

    /// Every fault of a banner's file.
    pub fn check(data: &[u8]) -> Faults {
        let mut faults = Faults::default();
        let Some(banner) = faults.require(Self::parse(data)) else { return faults };
        let right = crcs(data, banner.version).unwrap_or_default();
        let count = version_of(banner.version).map_or(0, |(.., count)| count);
        for (index, (right, found)) in
            words(&right).zip(words(&data[2..])).enumerate().take(count).filter(|(_, (a, b))| a != b)
        {
            let error = Error::malformed("it does not match").at("CRC", 2 + 2 * index);
            faults.add(Severity::Damage, error.expected(format_args!("{right:#06X}"), format_args!("{found:#06X}")));
        }
        faults
    }

    /// The file, with its CRCs worked out.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (size, title_count, _) = version_of(self.version)?;
        if self.titles.len() != title_count || self.animation.is_some() != (size > ANIMATION_START) {
            let animated = if size > ANIMATION_START { "an" } else { "no" };
            return Err(Error::request(format!(
                "version {} has {title_count} titles and {animated} animation",
                self.version
            )));
        }
        let mut out = self.version.to_le_bytes().to_vec();
        out.resize(ICON_START, 0);
        out.extend(self.icon.tiles().into_iter().chain(self.icon.colours()));
        for (title, language) in self.titles.iter().zip(Self::LANGUAGES) {
            let units: Vec<u16> = title.encode_utf16().collect();
            if units.len() > TITLE_UNITS {
                return Err(Error::request(format!("the {language} title is too long"))
                    .expected("at most 128 characters", units.len()));
            }
            out.extend(units.into_iter().chain([0].into_iter().cycle()).take(TITLE_UNITS).flat_map(u16::to_le_bytes));
        }
        if let Some(animation) = &self.animation {
            out.resize(ANIMATION_START, 0);
            animation.write(&mut out)?;
        }
        out.resize(size, 0);
        let crcs = crcs(&out, self.version)?;
        out[2..10].copy_from_slice(&crcs);
        self.residue.apply(out)
    }

    /// The icon as the DSi shows it; a single frame if it does not move.
    pub fn slideshow(&self) -> Slideshow {
        let still = [Step { duration: 60, icon: 0, palette: 0, flips: [false; 2] }];
        let (icons, steps) = match &self.animation {
            Some(animation) if !animation.steps.is_empty() => (&animation.icons[..], &animation.steps[..]),
            _ => (std::slice::from_ref(&self.icon), &still[..]),
        };
        let frame = |step: &Step| {
            let [across, down] = step.flips.map(|flip| if flip { SIDE - 1 } else { 0 });
            let pixels = &icons[usize::from(step.icon) % icons.len()].pixels;
            let shown = (0..SIDE * SIDE).map(|at| pixels[at ^ (down * SIDE + across)] & 15);
            shown.map(|index| if index == 0 { 0 } else { (step.palette & 7) << 4 | index }).collect()
        };
        let durations = steps.iter().map(|step| 2 * u32::from(step.duration.max(1))).collect();
        let palette = icons.iter().flat_map(Icon::rgba).collect();
        let info = AnimationInfo { width: SIDE, height: SIDE, palette, durations, looping: true };
        Slideshow { info, frames: steps.iter().map(frame).collect() }
    }
}

/// Zero where the version has none.
fn crcs(file: &[u8], version: u16) -> Result<[u8; 8]> {
    let (mut fields, (.., count)) = ([0; 8], version_of(version)?);
    for (field, range) in fields.as_chunks_mut().0.iter_mut().zip(CRC_RANGES).take(count) {
        *field = crc16(&file[range]).to_le_bytes();
    }
    Ok(fields)
}

impl Icon {
    fn read(tiles: &[u8], colours: &[u8]) -> Self {
        let (tiled, mut colours) = (pixels::from_nibbles(&tiles[..SIDE * SIDE / 2]), words(colours));
        Self {
            pixels: std::array::from_fn(|at| tiled[pixels::tiled_position(at, SIDE)]),
            palette: std::array::from_fn(|_| Colour(colours.next().unwrap_or(0))),
        }
    }

    fn tiles(&self) -> Vec<u8> {
        let mut tiled = [0; SIDE * SIDE];
        self.pixels.iter().enumerate().for_each(|(at, &index)| tiled[pixels::tiled_position(at, SIDE)] = index);
        pixels::to_nibbles(&tiled)
    }

    fn colours(&self) -> impl Iterator<Item = u8> {
        self.palette.into_iter().flat_map(|colour| colour.0.to_le_bytes())
    }

    fn rgba(&self) -> [Rgba; 16] {
        let mut palette = self.palette.map(Colour::to_rgba);
        palette[0][3] = 0;
        palette
    }

    /// As a picture, with its indices.
    pub fn picture(&self) -> Picture {
        Picture { width: SIDE, height: SIDE, pixels: self.pixels.into(), palette: self.rgba().into() }
    }
}

impl IconAnimation {
    fn read(data: &[u8]) -> Self {
        let step = |word: u16| {
            let [duration, bits] = word.to_le_bytes();
            Step { duration, icon: bits & 7, palette: bits >> 3 & 7, flips: [bits & 0x40 != 0, bits & 0x80 != 0] }
        };
        Self {
            icons: Box::new(std::array::from_fn(|n| Icon::read(&data[0x200 * n..], &data[0x1000 + 0x20 * n..]))),
            steps: words(&data[0x1100..]).take_while(|&word| word != 0).map(step).collect(),
        }
    }

    fn write(&self, out: &mut Vec<u8>) -> Result<()> {
        if self.steps.len() > MAX_STEPS
            || self.steps.iter().any(|step| usize::from(step.icon | step.palette) >= ANIMATION_ICONS)
        {
            return Err(Error::request("an icon's animation has at most 64 steps, with icons and palettes 0 to 7"));
        }
        out.extend(self.icons.iter().flat_map(Icon::tiles).chain(self.icons.iter().flat_map(Icon::colours)));
        for Step { duration, icon, palette, flips } in &self.steps {
            out.extend([*duration, icon | palette << 3 | u8::from(flips[0]) << 6 | u8::from(flips[1]) << 7]);
        }
        Ok(())
    }
}
