//! A note of any format, behind one interface.

use parapara_core::{Animation, Error, Faults, Pcm, Picture, Rate, Result, Soundtrack, Source, Voice, Within};

use crate::document::Document;
use crate::playback::Playback;
use crate::{ConsoleId, Metadata, PublicKey, Selection, Signature, Track, kwz, ppm};

/// An opened note. Opening is cheap: frames and sound are decoded when asked for, and threads can share one note.
pub struct Note<'a> {
    document: Box<dyn Document + 'a>,
    metadata: Metadata,
    faults: Faults,
    sound_as_stored: bool,
}

/// Whether a console should accept a note. The rules come from real files and were never tried on a console.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Verdict {
    /// What the signature says.
    pub signature: Signature,
    /// Each reason for a console to refuse the note; none if it should accept it.
    pub objections: Vec<Error>,
}

impl<'a> Note<'a> {
    /// Opens a note. Damage inside a frame shows only when that frame is decoded.
    pub fn parse(data: &'a [u8]) -> Result<Self> {
        let mut faults = Faults::default();
        let document: Option<Box<dyn Document>> = match kwz::kind_of(data) {
            Some(_) => kwz::Kwz::parse(data, &mut faults).map(|document| Box::new(document) as _),
            None => ppm::Ppm::parse(data, &mut faults).map(|document| Box::new(document) as _),
        };
        match (document, faults.first_fatal()) {
            (Some(document), None) => {
                Ok(Self { metadata: document.metadata(), document, faults, sound_as_stored: false })
            }
            (_, error) => Err(error.cloned().unwrap_or_else(|| Error::malformed("not a Flipnote"))),
        }
    }

    /// What a note says about itself, from its headers alone: no frame or track is read.
    pub fn read_metadata(source: &dyn Source) -> Result<Metadata> {
        let head = source.read_range(0..source.size().min(4), "magic")?;
        if kwz::kind_of(&head).is_some() { kwz::read_metadata(source) } else { ppm::read_metadata(source) }
    }

    /// Finds every fault in a note's file, decoding all its frames.
    pub fn check(data: &[u8]) -> Faults {
        if kwz::kind_of(data).is_some() { kwz::check(data) } else { ppm::check(data) }
    }

    /// The same note, without the repair of the sound that Nintendo's conversion of DSi notes distorted.
    #[must_use]
    pub fn with_sound_as_stored(self) -> Self {
        Self { sound_as_stored: true, ..self }
    }

    /// A 3DS note's own thumbnail: a JPEG of 80x64, whose top 80x60 are the picture.
    pub fn thumbnail_jpeg(&self) -> Option<&[u8]> {
        self.document.thumbnail_jpeg()
    }

    /// What the note says about itself.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// What was found wrong on opening, none of it fatal.
    pub fn faults(&self) -> &Faults {
        &self.faults
    }

    /// The frames. Palette entries 0 and 1 are white and black.
    pub fn animation(&self, part: &Selection) -> Result<impl Animation + '_> {
        Playback::new(self.document.decoder(), self.document.palette(), &self.metadata, part)
    }

    /// The small picture that menus show. For a 3DS note it is made from its frame; see [`Note::thumbnail_jpeg`].
    pub fn thumbnail(&self) -> Picture {
        self.document.thumbnail()
    }

    /// One track as stored, labelled with the rate at which it was sampled; `None` if it is empty.
    pub fn track(&self, track: Track) -> Option<Pcm> {
        self.document.track(track, self.sound_as_stored)
    }

    /// The frames on which an effect starts.
    pub fn effect_frames(&self, track: Track) -> impl Iterator<Item = usize> {
        (0..self.metadata.frame_count).filter(move |&frame| self.document.effects(frame) & track.flag() != 0)
    }

    /// The sound that goes with [`Note::animation`]. It has no voice if the note is silent.
    pub fn soundtrack(&self, part: &Selection) -> Result<Soundtrack> {
        let Metadata { speed, bgm_speed, .. } = self.metadata;
        let frames = part.frames_of(&self.metadata).within("sound")?;
        let tick = |frame: usize| frame as u64 * u64::from(speed.ticks());
        let voice = |track: Track| {
            let starts: Vec<u64> =
                if track == Track::Bgm { vec![0] } else { self.effect_frames(track).map(tick).collect() };
            let Pcm { rate, samples, .. } = starts.first().and_then(|_| self.track(track))?;
            let rate = if track == Track::Bgm { speed.music_rate(rate, bgm_speed) } else { Rate::hertz(rate) };
            Some(Voice { samples, rate, starts })
        };
        Ok(Soundtrack {
            voices: Track::ALL.into_iter().filter_map(voice).collect(),
            window: tick(frames.start)..tick(frames.end),
        })
    }

    /// Verifies the signature with `key`, or with the console's public key if there is none.
    pub fn signature(&self, key: Option<&PublicKey>) -> Signature {
        self.document.signature(key)
    }

    /// Says whether a console should accept the note under the file name `name_on_disk`. The name's first character
    /// depends on the console that wrote the card, so it is judged only if `console` is given.
    pub fn verdict(&self, name_on_disk: Option<&str>, console: Option<ConsoleId>, key: Option<&PublicKey>) -> Verdict {
        let signature = self.signature(key);
        let mut objections = self.document.objections(name_on_disk, console);
        if signature != Signature::Valid {
            objections.insert(0, Error::malformed(format!("the signature is {}", signature.name())));
        }
        Verdict { signature, objections }
    }
}
