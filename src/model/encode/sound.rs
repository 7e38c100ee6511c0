//! Any sound, in any of the sound formats.

use std::io::Write;

use parapara_core::{Pcm, Result};
use parapara_media::sound::{Piece, Signal};
use parapara_media::{flac, mp4, wav};

use super::{Sharing, recoding};
use crate::model::{Delivery, Target};

/// A function that encodes the sound that it is given.
pub(crate) type WriteSound<'a> = dyn FnMut(Piece, &mut dyn Signal) -> Result<()> + 'a;

/// Delivers one sound file. `open` must load the sound and pass it to the function that it is given. It is called only
/// if the file has to be written.
pub(crate) fn deliver(
    sharing: &Sharing,
    delivery: &Delivery<'_>,
    open: impl FnOnce(&mut WriteSound<'_>) -> Result<()>,
) -> Result<()> {
    let open = |encode: &mut dyn FnMut(&Piece, &mut dyn Signal) -> Result<()>| {
        open(&mut |mut piece, signal| {
            piece.title.take_if(|_| delivery.options().no_tags);
            sharing.level(&piece, signal, &|warning| delivery.warn(warning), |signal| encode(&piece, signal))
        })
    };
    let wav = |out: &mut dyn Write, piece: &Piece, signal: &mut dyn Signal| {
        wav::write(out, piece, |samples| signal.append_pcm(samples))
    };
    match sharing.target {
        Target::M4a => delivery.seekable_file("m4a", |out| {
            open(&mut |piece, signal| mp4::write_sound(&mut *out, piece, signal, delivery.creation_time()))
        }),
        Target::Flac => delivery.seekable_file("flac", |out| {
            open(&mut |piece, signal| flac::write_seekable(&mut *out, piece, |samples| signal.append_pcm(samples)))
        }),
        Target::Mp3 => {
            recoding::deliver(Target::Mp3, delivery, |out| open(&mut |piece, signal| wav(out, piece, signal)))
        }
        target => delivery.file(target.extension(), |out| open(&mut |piece, signal| wav(out, piece, signal))),
    }
}

/// A [`Signal`] over samples that are all in memory.
pub(crate) struct PcmSignal {
    pcm: Pcm,
    position: usize,
}

impl PcmSignal {
    pub fn new(pcm: Pcm) -> (Piece, Self) {
        let length = pcm.samples.len() / usize::from(pcm.channels.max(1));
        (Piece::new(pcm.rate, pcm.channels, length as u64), Self { pcm, position: 0 })
    }
}

impl Signal for PcmSignal {
    fn append_pcm(&mut self, out: &mut Vec<i16>) -> bool {
        const BLOCK: usize = 1 << 13;
        let rest = &self.pcm.samples[self.position..];
        let block = &rest[..rest.len().min(BLOCK * usize::from(self.pcm.channels))];
        out.extend_from_slice(block);
        self.position += block.len();
        !block.is_empty()
    }

    fn rewind(&mut self) -> Result<()> {
        self.position = 0;
        Ok(())
    }
}
