//! What each format supplies to [`Note`](crate::Note).

use parapara_core::{Error, Pcm, Picture, Rgba};

use crate::playback::Decoder;
use crate::{ConsoleId, Metadata, PublicKey, Signature, Track};

/// A parsed file of one format.
pub(crate) trait Document: Send + Sync {
    fn metadata(&self) -> Metadata;
    fn palette(&self) -> &'static [Rgba];
    fn decoder(&self) -> Box<dyn Decoder + '_>;
    fn thumbnail(&self) -> Picture;
    fn thumbnail_jpeg(&self) -> Option<&[u8]> {
        None
    }
    /// A track at its own rate, or `None` if it is empty.
    fn track(&self, track: Track, as_stored: bool) -> Option<Pcm>;
    /// The effects that start on a frame, as [`Track::flag`] bits.
    fn effects(&self, frame: usize) -> u8;
    /// With no key, the console's own is used.
    fn signature(&self, key: Option<&PublicKey>) -> Signature;
    /// Why a console would refuse the note, its signature aside.
    fn objections(&self, name_on_disk: Option<&str>, console: Option<ConsoleId>) -> Vec<Error>;
}
