//! Every limit that parapara sets itself. Each is well above what real files need; `docs/limits.md` lists them.

use crate::{Error, Result};

/// A largest allowed amount of something.
#[derive(Debug, Clone, Copy)]
pub struct Limit {
    what: &'static str,
    /// The largest amount that is accepted.
    pub most: u64,
}

impl Limit {
    /// Fails if `amount` is past the limit.
    pub fn check(self, amount: u64) -> Result<()> {
        if amount <= self.most {
            return Ok(());
        }
        Err(Error::over_limit(format!("too many {}", self.what))
            .expected(format_args!("at most {}", self.most), amount)
            .advising("use less at once; the manual's page on limits lists them all"))
    }
}

/// The size of a note's file. A console's notes stay near 1 MB.
pub const NOTE_BYTES: Limit = Limit { what: "bytes for a note", most: 64 << 20 };

/// The size of a list of notes or of an option file. A console's largest has 160,000 bytes.
pub const LIST_BYTES: Limit = Limit { what: "bytes for a list or options", most: 1 << 20 };

/// The pixels of one picture or frame that is written, after scaling.
pub const OUTPUT_PIXELS: Limit = Limit { what: "pixels in one output picture", most: 8192 * 8192 };

/// The pixels of one picture or frame that is read. The largest phone photos have 200 million.
pub const INPUT_PIXELS: Limit = Limit { what: "pixels in one input picture", most: 16384 * 16384 };

/// The pixels of a picture file of `size` bytes. A blank PNG, which shrinks the most, has about 8,000 in a byte.
pub const fn picture_pixels(size: u64) -> Limit {
    Limit { what: "pixels for a picture file of its size", most: size.saturating_mul(1 << 13).saturating_add(1 << 24) }
}

/// The pixels of all frames of an animation of `size` bytes.
pub const fn animation_pixels(size: u64) -> Limit {
    Limit { what: "pixels for an animation of its size", most: size.saturating_mul(1 << 15).saturating_add(1 << 26) }
}

/// The length of one video or sound that is written, repeats included.
pub const OUTPUT_SECONDS: Limit = Limit { what: "seconds in one output", most: 6 * 3600 };

/// The size of an input that comes through a pipe, and so has to be held in memory.
pub const PIPED_BYTES: Limit = Limit { what: "bytes from a pipe", most: 1 << 30 };

/// The frames of a note that is opened for editing, which holds them all decoded. A console's notes have at most 999.
pub const EDITED_FRAMES: Limit = Limit { what: "frames in a note to edit", most: 4096 };

/// The size of a picture or sound file that is read whole to be imported.
pub const IMPORTED_BYTES: Limit = Limit { what: "bytes for a picture or sound file", most: 1 << 30 };

/// The size of a manifest, a key or another text that is read whole.
pub const TEXT_BYTES: Limit = Limit { what: "bytes for a text file", most: 64 << 20 };

/// Containers inside one another. A game has about four levels.
pub const NESTING: Limit = Limit { what: "containers inside one another", most: 16 };

/// The files and folders of one FAT volume, deleted ones included.
pub const DISK_ENTRIES: Limit = Limit { what: "files and folders in one volume", most: 1 << 20 };

/// Folders inside one another in a FAT volume or an archive. A card has about six levels.
pub const FOLDER_DEPTH: Limit = Limit { what: "folders inside one another", most: 64 };

/// The edited and added files of a save or card image that is packed, which are held in memory.
pub const CHANGED_BYTES: Limit = Limit { what: "bytes of changed files", most: 1 << 30 };

/// The size of a note that is rescued from an image. A header that claims more is a false hit.
pub const RESCUED_BYTES: Limit = Limit { what: "bytes for a rescued note", most: 8 << 20 };

/// The size of one compressed stream, and of what it holds. The console's own headers end at 16 MiB.
pub const STREAM_BYTES: Limit = Limit { what: "bytes in one compressed stream", most: 256 << 20 };

/// An archive that is packed to be compressed or to lie inside another, which is held in memory.
pub const NESTED_BYTES: Limit = Limit { what: "bytes for an inner or compressed archive", most: 512 << 20 };

/// The size of one table of an archive, which is read whole. A ROM's largest has about 1 MB.
pub const TABLE_BYTES: Limit = Limit { what: "bytes in one table of an archive", most: 16 << 20 };

/// The members of a NARC, whose count has 16 bits.
pub const NARC_MEMBERS: Limit = Limit { what: "members for a NARC", most: 0xFFFF };

/// The files of a ROM. Higher ids stand for folders.
pub const ROM_FILES: Limit = Limit { what: "files for a ROM", most: 0xF000 };

/// The size of a compressed overlay, which has 24 bits in its table.
pub const COMPRESSED_OVERLAY_BYTES: Limit = Limit { what: "bytes for a compressed overlay", most: 0xFF_FFFF };

/// All that comes out of an archive of `size` bytes, counted at every level. A game gives about six times its size.
pub const fn unpacked_bytes(size: u64) -> Limit {
    Limit { what: "bytes unpacked from one archive", most: size.saturating_mul(64).saturating_add(256 << 20) }
}

/// The members that come out of an archive of `size` bytes, counted at every level. Each takes 8 bytes of a table.
pub const fn unpacked_members(size: u64) -> Limit {
    Limit { what: "members unpacked from one archive", most: size.saturating_add(1 << 13) }
}

/// All that comes out of a zip, tar or 7z archive of `size` bytes, counted at every level. A nearly empty card's image
/// shrinks about 7,000 times.
pub const fn bundled_bytes(size: u64) -> Limit {
    Limit { what: "bytes unpacked from one zip, tar or 7z", most: size.saturating_mul(1 << 13).saturating_add(1 << 30) }
}

/// One compressed member of a zip, tar or 7z archive, which is held in memory. Long runs of one byte do not count.
pub const EXPANDED_BYTES: Limit = Limit { what: "bytes for a compressed member", most: 2 << 30 };

/// The dictionary that a decompressor asks for. The strongest presets of xz, zstd and 7-Zip use at most a quarter.
pub const DECODER_BYTES: Limit = Limit { what: "bytes for a decompressor's dictionary", most: 1 << 30 };

/// What is kept of a compressed tar or a 7z block whose members are read out of order.
pub const STREAM_WINDOW_BYTES: Limit = Limit { what: "bytes kept of a compressed archive", most: 256 << 20 };

/// The padding that a manifest can ask for in an archive. The largest DS game card holds as much in all.
pub const PADDING_BYTES: Limit = Limit { what: "bytes of padding in an archive", most: 512 << 20 };

/// A device whose size is found by reading it. One that goes on past this has no end.
pub const DEVICE_BYTES: Limit = Limit { what: "bytes for a device", most: 1 << 45 };

/// The size of a graphics file or a font, and of all the textures or palettes that one file lists. The console has
/// 656 KiB of video memory.
pub const GRAPHICS_BYTES: Limit = Limit { what: "bytes for a graphics file", most: 32 << 20 };

/// How long a sequence is run in search of its end or its loop.
pub const SONG_SECONDS: Limit = Limit { what: "seconds in a song", most: 20 * 60 };

/// The size of a MIDI file that is imported. A long song has a few hundred kilobytes.
pub const MIDI_BYTES: Limit = Limit { what: "bytes for a MIDI file", most: 16 << 20 };

/// The events of a MIDI file that is written, repeats included.
pub const MIDI_EVENTS: Limit = Limit { what: "events for a MIDI file", most: 1 << 22 };

/// The size of a sequence, bank, wave archive or stream.
pub const SOUND_BYTES: Limit = Limit { what: "bytes for a sound file", most: 256 << 20 };

/// All that is painted for one bank of cells or animations, over every object and frame.
pub const SPRITE_PIXELS: Limit = Limit { what: "pixels in the sprites of one file", most: 1 << 30 };

/// The size of one file that is dropped on the viewer's page.
pub const DROPPED_FILE_BYTES: Limit = Limit { what: "bytes for a dropped file", most: 512 << 20 };

/// The size of all files that are dropped while the viewer runs.
pub const DROPPED_BYTES: Limit = Limit { what: "bytes of dropped files in all", most: 2 << 30 };

/// The results that the viewer keeps on disk.
pub const CACHED_BYTES: Limit = Limit { what: "bytes of kept results", most: 512 << 20 };

/// The same where there is no disk, as in each worker of a browser.
pub const CACHED_BYTES_IN_MEMORY: Limit = Limit { what: "bytes of results kept in memory", most: 8 << 20 };

/// How many times the viewer enlarges a picture.
pub const VIEWED_SCALE: Limit = Limit { what: "times of enlargement", most: 16 };

/// The number of results that the viewer keeps.
pub const CACHED_RESULTS: Limit = Limit { what: "kept results", most: 4096 };

/// The sounds that the viewer makes at one time, and apart from those the other results. Further ones wait.
pub const RENDERS_AT_ONCE: Limit = Limit { what: "renders at once", most: 4 };

/// The jobs that save many files at one time.
pub const SAVES_AT_ONCE: Limit = Limit { what: "saves of many files at once", most: 4 };

/// The list of paths in one request to the viewer.
pub const REQUEST_BODY_BYTES: Limit = Limit { what: "bytes for the paths in a request", most: 64 << 20 };

/// The files and members that the viewer searches. A large game has about 50,000.
pub const SEARCHED_FILES: Limit = Limit { what: "files in one search", most: 250_000 };

/// The viewer's connections. A browser opens six for each page, and further ones wait.
pub const CONNECTIONS: Limit = Limit { what: "connections at once", most: 64 };

/// The address and headers of one request to the viewer.
pub const REQUEST_HEAD_BYTES: Limit = Limit { what: "bytes in the head of a request", most: 32 << 10 };

/// How long a connection may stand still. A player that has paused asks again for the rest.
pub const IDLE_SECONDS: Limit = Limit { what: "seconds of an idle connection", most: 20 };

/// One entry of a list of paths. No system allows a longer path, and a file with no line ends would be read whole.
pub const LISTED_PATH_BYTES: Limit = Limit { what: "bytes in one line of a list of paths", most: 128 << 10 };

/// What a GPT usually has room for. It also ends a loop of extended partitions.
pub const PARTITIONS: Limit = Limit { what: "partitions in one image", most: 128 };

/// A side of a frame that FFmpeg hands over, however thin the video.
pub const VIDEO_SIDE: Limit = Limit { what: "pixels along a video's side", most: 4096 };

/// A track that runs this many commands in one tick is taken never to wait.
pub const TICK_COMMANDS: Limit = Limit { what: "commands of one track in one tick", most: 10_000 };

/// What one track may run in the long run, after a first [`TICK_COMMANDS`].
pub const SECOND_COMMANDS: Limit = Limit { what: "commands of one track in one second", most: 12_288 };

/// The commands and ticks that are run in search of a song's end or its loop.
pub const SONG_STEPS: Limit = Limit { what: "steps in a song", most: 1 << 21 };

/// How long notes may ring after the last track has ended.
pub const RINGING_SECONDS: Limit = Limit { what: "seconds of ringing after a song", most: 30 };

/// One name in a sound archive.
pub const SOUND_NAME_BYTES: Limit = Limit { what: "bytes for a name in a sound archive", most: 1024 };

/// Entries could share their data, so that a small file stood for a huge one. This bounds their sum by the file's size.
pub const SOUND_SHARING: Limit = Limit { what: "times its size that a sound file's entries claim", most: 16 };

/// As [`SOUND_SHARING`], for the objects of cells and the nodes of multi-cells.
pub const OBJECT_SHARING: Limit = Limit { what: "times its size that a bank's cells claim", most: 4 };

/// How long a change to a card waits for another to end.
pub const LOCK_SECONDS: Limit = Limit { what: "seconds of waiting for a card", most: 60 };

/// The older files of a folder that `unpack` lists, so that `pack` can name them.
pub const LEFTOVER_FILES: Limit = Limit { what: "older files in an unpacked folder", most: 1 << 16 };

/// The graphics files of one folder that are held at once, so that candidates can be judged by their pictures. Further
/// files are judged only by their names, places and sizes.
pub const JUDGED_BYTES: Limit = Limit { what: "bytes of graphics that are judged together", most: 96 << 20 };

/// A patch is held in memory, and so is all that it adds.
pub const PATCH_BYTES: Limit = Limit { what: "bytes for a patch", most: 1 << 30 };

/// Eight times the largest DS game card.
pub const PATCHED_BYTES: Limit = Limit { what: "bytes for a patched file", most: 4 << 30 };

/// The pixels of all of a font's cells. A font with every common kanji has about 2 million.
pub const FONT_PIXELS: Limit = Limit { what: "pixels in a font", most: 1 << 25 };

/// A font's blocks of widths and of codes. Real fonts have a few dozen. It also ends a chain that goes round.
pub const FONT_BLOCKS: Limit = Limit { what: "blocks in a font", most: 1024 };

/// A file of messages, and all of its texts, since messages could share one.
pub const MESSAGE_BYTES: Limit = Limit { what: "bytes of messages", most: 16 << 20 };

/// The parts of a multi-cell, counted in each picture of one animation.
pub const POSED_PARTS: Limit = Limit { what: "parts in the pictures of one animation", most: 1 << 20 };

/// The layers and groups of an Aseprite file.
pub const SPRITE_LAYERS: Limit = Limit { what: "layers in an Aseprite file", most: 4096 };
