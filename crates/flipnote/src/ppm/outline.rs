//! What a note says about itself, which takes none of its frames and tracks.

use parapara_core::phrase;
use parapara_core::wording::Operation;
use parapara_core::{Error, Reader, Result, Source};

use super::frames::{self, TABLE_START};
use super::header::Header;
use super::sound::{self, SoundSection};
use super::{HEIGHT, WIDTH};
use crate::{Metadata, Track};

pub(super) fn metadata(header: &Header, flags: u16, sound: &SoundSection<'_>, sizes: [usize; 4]) -> Metadata {
    Metadata {
        kind: crate::NoteKind::Ppm,
        dsi_authors: None,
        created: None,
        width: WIDTH,
        height: HEIGHT,
        frame_count: header.frame_count,
        speed: sound.speed,
        bgm_speed: sound.bgm_speed(),
        looping: flags & frames::LOOP != 0,
        locked: header.lock != 0,
        layers_visible: frames::HIDE_LAYER.map(|flag| flags & flag == 0).to_vec(),
        thumbnail_frame: header.thumbnail_frame.into(),
        authors: header.authors(),
        modified: header.modified,
        tracks: Track::ALL.into_iter().zip(sizes).filter(|&(_, size)| size > sound::STATE_SIZE).collect(),
    }
}

/// Makes two small reads.
pub(crate) fn read_metadata(source: &dyn Source) -> Result<Metadata> {
    let start = source.read_range(0..source.size().min(TABLE_START as u64), "header")?;
    let header = Header::parse(&start)?;
    let flags = Reader::at(&start, TABLE_START - 2).u16("animation flags")?;
    let at = (header.stated_animation_end() + header.frame_count as u64).next_multiple_of(4);
    let end = at + sound::HEADER_SIZE as u64;
    let whole = |end: u64| {
        let error = || {
            let author = header.authors().current.display_name();
            let problem = format!("this note by {author} is cut short, or a size in it is wrong");
            Error::malformed(problem).advising(phrase!("{} saves what is left", Operation::Repair))
        };
        (end <= source.size()).then_some(()).ok_or_else(|| error().expected(format!("{end} bytes"), source.size()))
    };
    whole(end)?;
    let bytes = source.read_range(at..end, "sound header")?;
    let (sound, sizes) =
        SoundSection::read_header(&mut Reader::new(&bytes), 0).map_err(|error| error.at_u64("speed", at + 16))?;
    whole(end + sizes.iter().map(|&size| size as u64).sum::<u64>())?;
    Ok(metadata(&header, flags, &sound, sizes))
}
