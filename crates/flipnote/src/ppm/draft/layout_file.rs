//! Saves all of a draft that pictures and sound files cannot carry.

use parapara_core::{Error, Reader, Result, Within};

use super::Draft;
use super::layout::{Layout, StoredFrame};
use crate::layout_file::{bytes, list, put_bytes, put_list, put_size, seal, unseal};
use crate::ppm::encode::Coding;
use crate::ppm::header::{self, Header};
use crate::ppm::line::LineForm;
use crate::ppm::sound::{self, EFFECT_BITS};

const MAGIC: &[u8] = b"PPM layout";
const VERSION: u16 = 1;

impl Draft {
    /// Everything but the frames, as opaque bytes: the header, the tracks' codes, the order and coding of the stored
    /// frames, the bytes between them, and the signature.
    pub(crate) fn export_layout(&self) -> Result<Vec<u8>> {
        let layout = &self.layout;
        let mut out = self.header.to_bytes().to_vec();
        put_size(&mut out, self.thumbnail_frame);
        out.extend(self.flags.to_le_bytes());
        out.extend([sound::speed_to_stored(self.speed)?, self.stored_bgm_speed]);
        self.tracks.iter().for_each(|track| put_bytes(&mut out, track));
        put_list(&mut out, &layout.frames, put_frame);
        put_list(&mut out, &layout.gaps, |out, (offset, gap)| {
            put_size(out, *offset);
            put_bytes(out, gap);
        });
        put_bytes(&mut out, &layout.spare_table);
        out.extend(layout.animation_padding.to_le_bytes());
        put_bytes(&mut out, &layout.flag_padding);
        out.extend(layout.sound_padding);
        put_size(&mut out, layout.track_total);
        put_list(&mut out, layout.thumbnail_of.as_slice(), |out, print| out.extend(print.to_le_bytes()));
        out.extend(layout.signed_digest);
        put_bytes(&mut out, &layout.ending);
        Ok(seal(MAGIC, VERSION, &out))
    }

    /// The draft that [`Draft::export_layout`] was called on, without its frames. Push the frames, then set the tracks
    /// and any fields: whatever equals the original is stored as it was, and if all does, the file is the same.
    pub(crate) fn from_layout(data: &[u8]) -> Result<Self> {
        let reader = &mut unseal(MAGIC, VERSION, data)?;
        let draft = Self {
            header: Header::parse(reader.bytes(header::SIZE, "header")?).within("header")?,
            thumbnail_frame: reader.size("thumbnail frame")?,
            flags: reader.u16("flags")?,
            speed: sound::speed_from_stored(reader.u8("speed")?).ok_or_else(|| Error::malformed("no such speed"))?,
            stored_bgm_speed: reader.u8("recording speed")?,
            frames: Vec::new(),
            tracks: [bytes(reader)?, bytes(reader)?, bytes(reader)?, bytes(reader)?],
            layout: Layout {
                frames: list(reader, frame)?,
                gaps: list(reader, |reader| Ok((reader.size("gap offset")?, bytes(reader)?)))?,
                spare_table: bytes(reader)?,
                animation_padding: reader.u32("padding")?,
                flag_padding: bytes(reader)?,
                sound_padding: reader.array("padding")?,
                track_total: reader.size("sound size")?,
                thumbnail_of: list(reader, |reader| reader.u64("thumbnail"))?.pop(),
                signed_digest: reader.array("digest")?,
                ending: bytes(reader)?,
            },
        };
        if 4 * draft.layout.frames.len() + draft.layout.spare_table.len() > u16::MAX.into() {
            return Err(Error::malformed("the layout's frame table is too long"));
        }
        Ok(draft)
    }
}

fn put_frame(out: &mut Vec<u8>, frame: &StoredFrame) {
    let Coding { first_byte, shift, odd_lines } = &frame.coding;
    out.extend([*first_byte, shift[0] as u8, shift[1] as u8, frame.unknown_effect_bits]);
    put_list(out, odd_lines, |out, (number, form)| {
        out.extend(number.to_le_bytes());
        out.push(form.line_type);
        out.extend(form.present.to_le_bytes());
    });
    out.extend(frame.content.to_le_bytes());
    put_size(out, frame.offset);
    put_size(out, frame.size);
}

fn frame(reader: &mut Reader<'_>) -> Result<StoredFrame> {
    let [first_byte, right, down, effect_bits] = reader.array("frame")?;
    let odd_lines = list(reader, |reader| {
        Ok((reader.u16("line")?, LineForm { line_type: reader.u8("line type")?, present: reader.u32("line flags")? }))
    })?;
    Ok(StoredFrame {
        coding: Coding { first_byte, shift: [right as i8, down as i8], odd_lines },
        content: reader.u64("fingerprint")?,
        offset: reader.size("frame offset")?,
        size: reader.size("frame size")?,
        unknown_effect_bits: effect_bits & !EFFECT_BITS,
    })
}
