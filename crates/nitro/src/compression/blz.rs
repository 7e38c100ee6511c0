//! Backwards LZ: LZ10's items from the end of the data towards its start, and a footer instead of a header.

use parapara_core::{Error, Result, Source, Within, limits};

use super::matches::Window;
use super::parse::{self, Flags, Item, Rules};
use super::{Decoded, Effort, lz};

const FOOTER: usize = 8;
const RULES: Rules =
    Rules { window: Window { nearest: 3, farthest: 4098 }, may_stop: true, games_overlap: false, ..lz::LZ10 };

struct Footer {
    /// The bytes that are not raw, the footer included.
    packed: usize,
    /// The footer's own bytes, with the padding before it.
    own: usize,
    /// How much longer the content is than the stream.
    added: usize,
}

impl Footer {
    /// The footer of a stream that is the first `size` bytes of `data`.
    fn read(data: &dyn Source, size: u64) -> Result<Self> {
        let start =
            size.checked_sub(FOOTER as u64).ok_or_else(|| Error::malformed("too short for a backwards stream"))?;
        let mut bytes = [0; FOOTER];
        data.read_at(start, &mut bytes)?;
        let word = u64::from_le_bytes(bytes);
        let footer =
            Self { packed: word as usize & 0xFF_FFFF, own: usize::from(bytes[3]), added: (word >> 32) as usize };
        let wrong = |field: &str, offset: u64, expected: String, found: usize| {
            Err(Error::malformed("not a backwards stream").at_u64(field, start + offset).expected(expected, found))
        };
        match footer {
            Self { added: 0, .. } => {
                wrong("added size", 4, "more than 0, which marks data that is not compressed".into(), 0)
            }
            Self { own, .. } if own < FOOTER => wrong("footer size", 3, "at least 8".into(), own),
            Self { packed, own, .. } if !(own as u64..=size).contains(&(packed as u64)) => {
                wrong("packed size", 0, format!("{own} to {size}"), packed)
            }
            Self { packed, added, .. } if added > 8 * packed => {
                wrong("added size", 4, format!("at most {}", 8 * packed), added)
            }
            _ => Ok(footer),
        }
    }
}

pub(super) fn has_footer(data: &dyn Source) -> bool {
    has_footer_before(data, data.size())
}

pub(super) fn has_footer_before(data: &dyn Source, end: u64) -> bool {
    end.is_multiple_of(4) && Footer::read(data, end).is_ok_and(|footer| footer.own < FOOTER + 4)
}

pub(super) fn decode(stream: &[u8]) -> Result<Decoded> {
    if stream.ends_with(&[0; 4]) {
        return Ok(Decoded { content: stream.to_vec(), end: stream.len(), overshot: false });
    }
    let Footer { packed, own, added } = Footer::read(&stream, stream.len() as u64)?;
    limits::STREAM_BYTES.check((stream.len() + added) as u64)?;
    let (raw, items) = stream[..stream.len() - own].split_at(stream.len() - packed);
    let items: Vec<u8> = items.iter().rev().copied().collect();
    let decoded = lz::decode::<false>(&items, 0, packed + added, 3).within("counting back from the footer")?;
    let content = raw.iter().chain(decoded.content.iter().rev()).copied().collect();
    Ok(Decoded { content, end: stream.len(), overshot: decoded.overshot || decoded.end + 1 < items.len() })
}

/// Backwards LZ that leaves at least the first `raw` bytes as they are. ARM9 code needs 0x4000, which hold the routine
/// that unpacks the rest.
pub fn compress_after(data: &[u8], raw: usize, effort: Effort) -> Result<Vec<u8>> {
    limits::STREAM_BYTES.check(data.len() as u64)?;
    let reversed: Vec<u8> = data[raw.min(data.len())..].iter().rev().copied().collect();
    let mut items: Vec<(usize, Item)> = parse::items(&reversed, 0, &RULES, effort).collect();
    if matches!(effort, Effort::Nearest | Effort::Farthest) {
        items.truncate(safe_count(&items));
    }
    let (mut packed, mut flags) = (Vec::new(), Flags::new());
    items.iter().for_each(|&(at, item)| lz::write_item(item, reversed[at], false, 3, &mut flags, &mut packed));

    let raw = data.len() - items.last().map_or(0, |(at, item)| at + item.length as usize);
    let mut out: Vec<u8> = data[..raw].iter().chain(packed.iter().rev()).copied().collect();
    out.resize(out.len().next_multiple_of(4), 0xFF);
    let size = out.len() + FOOTER;
    if size >= data.len() {
        return Err(
            Error::request("the data does not shrink, and a backwards stream must").advising("store it as it is")
        );
    }
    if size - raw > 0xFF_FFFF {
        return Err(Error::over_limit("too large for a backwards stream, whose footer has 24 bits for the size"));
    }
    let own = size - raw - packed.len();
    out.extend([own << 24 | (size - raw), data.len() - size].map(|word| (word as u32).to_le_bytes()).as_flattened());
    Ok(out)
}

/// How many items can be unpacked in place. The games stop after the first match that would overwrite unread bytes.
fn safe_count(items: &[(usize, Item)]) -> usize {
    let mut read = 0;
    let saved = |(index, &(at, item)): (usize, &(usize, Item))| {
        read += usize::from(index % 8 == 0) + if item.length > 1 { 2 } else { 1 };
        (at + item.length as usize) as isize - read as isize
    };
    let saved: Vec<isize> = items.iter().enumerate().map(saved).collect();
    let (mut count, mut total) = (saved.len(), saved.last().copied().unwrap_or(0));
    while let Some(index) = saved[..count].iter().position(|&so_far| so_far > total) {
        (count, total) = (index + 1, saved[index]);
    }
    count
}
