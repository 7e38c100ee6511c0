//! Messages: BMG.

use parapara_core::{Error, Reader, Result, Within, limits};

use super::{Encoding, Piece, pieces};
use crate::Residue;
use crate::framing::{count16, one_of};

const MAGIC: &[u8; 8] = b"MESGbmg1";
const HEADER: usize = 32;
/// Blocks are filled to a multiple of this.
const ALIGNMENT: usize = 32;
const ESCAPE: char = '\x1A';
/// By the value in the header. Old files for the GameCube have 0.
const ENCODINGS: [Encoding; 5] =
    [Encoding::Windows1252, Encoding::Windows1252, Encoding::Utf16, Encoding::ShiftJis, Encoding::Utf8];

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Message {
    /// As stored, without its terminator. `None` is no message at all, which is not the same as an empty one.
    pub text: Option<Vec<u8>>,
    /// Their meaning is the game's. All messages have equally many.
    pub attributes: Vec<u8>,
    /// The unused zeros after its terminator, which editing in place leaves.
    pub slack: usize,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Messages {
    pub encoding: Encoding,
    pub is_big_endian: bool,
    /// The header's last 15 bytes, which are normally zeros.
    pub reserved: [u8; 15],
    /// A game with several files may number them.
    pub file_number: u32,
    pub messages: Vec<Message>,
    /// The magic and the body of each further block. None holds an offset into the texts.
    pub other_blocks: Vec<([u8; 4], Vec<u8>)>,
    pub residue: Residue,
}

impl Messages {
    pub fn recognises(head: &[u8]) -> bool {
        head.starts_with(MAGIC)
    }

    fn number<const N: usize>(&self, reader: &mut Reader<'_>, field: &str) -> Result<usize> {
        let bytes = reader.array::<N>(field)?.map(usize::from);
        let append = |number: usize, byte: usize| number << 8 | byte;
        Ok(if self.is_big_endian { bytes.into_iter().fold(0, append) } else { bytes.into_iter().rfold(0, append) })
    }

    fn put<const N: usize>(&self, out: &mut Vec<u8>, number: usize) {
        let shift = |at: usize| 8 * if self.is_big_endian { N - 1 - at } else { at };
        out.extend((0..N).map(|at| (number >> shift(at)) as u8));
    }

    pub fn parse(data: &[u8]) -> Result<Self> {
        let reader = &mut Reader::new(data);
        reader.magic(MAGIC)?;
        let (_, count, code) = (reader.u32("file size")?, reader.u32("block count")?, reader.u8("encoding")?);
        let mut file = Self {
            encoding: one_of(&ENCODINGS, code.into(), "encoding", 16, "1 to 4")?,
            // No mark states the byte order, but a file has only a few blocks.
            is_big_endian: count.swap_bytes() < count,
            reserved: reader.array("header")?,
            ..Self::default()
        };
        let (count, mut start, [mut entries, mut texts]) = (count.min(count.swap_bytes()), HEADER, [None; 2]);
        for left in (0..count).rev() {
            let reader = &mut Reader::at(data, start);
            let (magic, size) = (reader.array("block")?, file.number::<4>(reader, "block size")?.saturating_sub(8));
            // The last block may lack its padding.
            let is_unpadded = left == 0 && size.saturating_sub(reader.rest().len()) < ALIGNMENT;
            let body = reader.bytes(if is_unpadded { size.min(reader.rest().len()) } else { size }, "block")?;
            match &magic {
                b"INF1" if entries.is_none() => entries = Some((&data[..reader.position()], start + 8)),
                b"DAT1" if texts.is_none() => texts = Some((&data[..reader.position()], start + 8)),
                _ => file.other_blocks.push((magic, body.into())),
            }
            start = reader.position();
        }
        let lacking = || Error::malformed("it lacks its INF1 or its DAT1 block").at("block count", 12);
        let ((entries, entries_start), texts) = entries.zip(texts).ok_or_else(lacking)?;
        file.read_messages(&mut Reader::at(entries, entries_start), texts)?;
        file.residue = Residue::between(&file.to_bytes()?, data);
        Ok(file)
    }

    /// `data` is the file up to the end of the texts, which begin at `start`.
    fn read_messages(&mut self, reader: &mut Reader<'_>, (data, start): (&[u8], usize)) -> Result<()> {
        let (count, size) = (self.number::<2>(reader, "message count")?, self.number::<2>(reader, "entry size")?);
        self.file_number = self.number::<4>(reader, "file number")? as u32;
        if size < 4 && count > 0 {
            return Err(Error::malformed("too small")
                .at("entry size", reader.position() - 6)
                .expected("at least 4", size));
        }
        // The message that came last, and where its terminator ends.
        let (mut last, mut total) = (None::<(usize, usize)>, 0);
        for number in 0..count {
            let (offset, attributes) =
                (self.number::<4>(reader, "text's offset")?, reader.bytes(size - 4, "attributes")?);
            let at = start.saturating_add(offset);
            let text = (offset > 0).then(|| self.walk(data, at, |_, _| ()).map(|end| data[at..end].to_vec()));
            let text = text.transpose().within(format_args!("message {number}"))?;
            if let Some(text) = &text {
                total += text.len() as u64;
                limits::MESSAGE_BYTES.check(total)?;
                let before = last.replace((number, at + text.len() + self.encoding.unit()));
                if let Some((earlier, gap)) = before.and_then(|(earlier, end)| Some((earlier, data.get(end..at)?))) {
                    let zeros = gap.iter().take_while(|&&byte| byte == 0).count();
                    total += zeros as u64;
                    self.messages[earlier].slack = if zeros == gap.len() { zeros } else { 0 };
                }
            }
            self.messages.push(Message { text, attributes: attributes.into(), slack: 0 });
        }
        Ok(())
    }

    /// Hands `visit` the runs of characters of the text at `start`, each with the escape sequence after it, if any.
    /// Gives where its terminator is.
    fn walk(&self, data: &[u8], start: usize, mut visit: impl FnMut(&[u8], Option<&[u8]>)) -> Result<usize> {
        let (reader, unit, mut run) = (&mut Reader::at(data, start), self.encoding.unit(), start);
        loop {
            let at = reader.position();
            match if unit == 2 { self.number::<2>(reader, "text")? } else { self.number::<1>(reader, "text")? } {
                0 => {
                    visit(&data[run..at], None);
                    return Ok(at);
                }
                code if code == ESCAPE as usize => {
                    let length = usize::from(reader.u8("escape sequence")?);
                    if length < unit + 2 {
                        let error = Error::malformed("too short").at("escape sequence", at);
                        return Err(error.expected(format_args!("at least {} bytes", unit + 2), length));
                    }
                    visit(&data[run..at], Some(reader.bytes(length - unit - 1, "escape sequence")?));
                    run = reader.position();
                }
                _ => {}
            }
        }
    }

    /// A stored text as plain text, with its escape sequences within braces.
    pub fn decode(&self, stored: &[u8]) -> Result<String> {
        let mut text = String::new();
        self.walk(&[stored, &[0; 2]].concat(), 0, |run, escape| {
            text += &self.encoding.decode(run, self.is_big_endian).replace('{', "{{").replace('}', "}}");
            text.extend(escape.map(|bytes| format!("{{{}}}", base16ct::lower::encode_string(bytes))));
        })?;
        Ok(text)
    }

    /// Every message as plain text.
    pub fn texts(&self) -> Result<Vec<String>> {
        self.messages.iter().map(|message| self.decode(message.text.as_deref().unwrap_or_default())).collect()
    }

    pub fn encode(&self, text: &str) -> Result<Vec<u8>> {
        let mut out = Vec::new();
        for piece in pieces(text)? {
            match piece {
                Piece::Character(character) => {
                    let number = u32::from(character);
                    if matches!(character, '\0' | ESCAPE) {
                        return Err(Error::request(format!("U+{number:04X} cannot be part of a message")));
                    }
                    self.encoding.encode(character, self.is_big_endian, &mut out).ok_or_else(|| {
                        Error::request(format!("{} has no {character:?} (U+{number:04X})", self.encoding.name()))
                    })?;
                }
                Piece::Escape(bytes) => {
                    let length = u8::try_from(self.encoding.unit() + 1 + bytes.len());
                    self.encoding.encode(ESCAPE, self.is_big_endian, &mut out);
                    out.push(length.map_err(|_| Error::request("an escape sequence is longer than 255 bytes"))?);
                    out.extend(bytes);
                }
            }
        }
        Ok(out)
    }

    /// The ids by which the game finds messages, if it has a list of them.
    pub fn ids(&self) -> Option<Vec<u32>> {
        let (_, body) = self.other_blocks.iter().find(|(magic, _)| magic == b"MID1")?;
        let (count, reader) = (self.number::<2>(&mut Reader::new(body), "").ok()?, &mut Reader::at(body, 8));
        (0..count).map(|_| self.number::<4>(reader, "").ok().map(|id| id as u32)).collect()
    }

    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let (unit, attributes) =
            (self.encoding.unit(), self.messages.first().map_or(0, |first| first.attributes.len()));
        let (mut entries, mut texts) = (Vec::new(), vec![0; unit]);
        self.put::<2>(&mut entries, count16(self.messages.len(), "messages")?.into());
        self.put::<2>(&mut entries, count16(4 + attributes, "bytes of attributes")?.into());
        self.put::<4>(&mut entries, self.file_number as usize);
        for (number, message) in self.messages.iter().enumerate() {
            if message.attributes.len() != attributes {
                let error = Error::request(format!("message {number} has not as many attributes as the first"));
                return Err(error.expected(format_args!("{attributes} bytes"), message.attributes.len()));
            }
            self.put::<4>(&mut entries, message.text.as_ref().map_or(0, |_| texts.len()));
            entries.extend(&message.attributes);
            if let Some(text) = &message.text {
                texts.extend(text);
                limits::MESSAGE_BYTES.check((texts.len() as u64).saturating_add(message.slack as u64))?;
                texts.resize(texts.len() + unit + message.slack, 0);
            }
        }
        let mut blocks = Vec::new();
        for (magic, body) in [(*b"INF1", entries), (*b"DAT1", texts)].iter().chain(&self.other_blocks) {
            blocks.extend(magic);
            self.put::<4>(&mut blocks, (8 + body.len()).next_multiple_of(ALIGNMENT));
            blocks.extend(body);
            blocks.resize(blocks.len().next_multiple_of(ALIGNMENT), 0);
        }
        let mut out = MAGIC.to_vec();
        self.put::<4>(&mut out, HEADER + blocks.len());
        self.put::<4>(&mut out, 2 + self.other_blocks.len());
        out.push(ENCODINGS.iter().rposition(|&own| own == self.encoding).unwrap_or(0) as u8);
        self.residue.apply([out, self.reserved.into(), blocks].concat())
    }
}
