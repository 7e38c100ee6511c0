//! What a note says about itself.

use std::{fmt, str::FromStr};

use parapara_core::{Error, Result, names};

use crate::{Authors, Speed};

/// The formats of the Flipnote family.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// A DSi note.
    Ppm,
    /// A 3DS note.
    Kwz,
    /// A 3DS comment: one frame, with no thumbnail or sound.
    Comment,
    /// A 3DS folder icon: one frame, with no author.
    Icon,
}

/// Everything about a note but its pictures and sound.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Metadata {
    /// Its format.
    pub kind: NoteKind,
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// How many frames it has; at least one.
    pub frame_count: usize,
    /// The speed at which it plays.
    pub speed: Speed,
    /// The speed at which it ran while its music was recorded.
    pub bgm_speed: Speed,
    /// Whether it starts again at its end.
    pub looping: bool,
    /// Whether its author forbade changes by others.
    pub locked: bool,
    /// For each layer, from the top, whether it is shown.
    pub layers_visible: Vec<bool>,
    /// The frame from which the thumbnail was made.
    pub thumbnail_frame: usize,
    /// Who made it.
    pub authors: Authors,
    /// For a 3DS note that Nintendo converted from a DSi's, its authors with their IDs and, where it kept them, their
    /// filenames on the DSi.
    pub dsi_authors: Option<Authors>,
    /// When it was started, which only 3DS notes say.
    pub created: Option<Timestamp>,
    /// When it was last saved.
    pub modified: Timestamp,
    /// The tracks that hold sound, each with its stored size in bytes.
    pub tracks: Vec<(Track, usize)>,
}

impl Metadata {
    /// The left, top, width and height of the part that was drawn on: a converted DSi note's 256x192 in the middle of
    /// the 3DS's canvas, an icon's 24x24, and all of any other note.
    pub fn drawn_area(&self) -> [usize; 4] {
        match self.kind {
            NoteKind::Icon => [0, 0, 24, 24],
            _ if self.dsi_authors.is_some() => [32, 24, 256, 192],
            _ => [0, 0, self.width, self.height],
        }
    }

    /// The length of one play.
    pub fn seconds(&self) -> f64 {
        self.frame_count as f64 / self.speed.fps()
    }
}

/// Seconds since the start of 2000 by the console's clock, which knows no time zone.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Timestamp(pub u32);

/// One of a note's recordings.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Track {
    /// The music, which starts with the first frame and follows the note's speed.
    Bgm,
    /// The first effect. Effects start at the frames that ask for them.
    Se1,
    /// The second effect.
    Se2,
    /// The third effect.
    Se3,
    /// The fourth effect, which only 3DS notes have.
    Se4,
}

impl Track {
    /// All tracks, in stored order.
    pub const ALL: [Self; 5] = [Self::Bgm, Self::Se1, Self::Se2, Self::Se3, Self::Se4];

    /// `bgm`, or `se1` to `se4`.
    pub fn name(self) -> &'static str {
        ["bgm", "se1", "se2", "se3", "se4"][self as usize]
    }

    /// The bit of a frame's effect flags that starts this track; none for the music.
    pub(crate) fn flag(self) -> u8 {
        1 << self as u8 >> 1
    }
}

impl fmt::Display for Track {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Track {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        names::choose(text, "no such track", Self::ALL.map(|track| (track.name(), track)))
    }
}
