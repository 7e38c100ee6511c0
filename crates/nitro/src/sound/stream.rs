//! Long recordings, which the console reads as it plays: STRM.

use parapara_core::{Error, Pcm, Reader, Result};

use super::{Encoding, header};
use crate::Residue;
use crate::framing::Put;

const HEAD_SIZE: usize = 0x50;
const DATA_START: usize = 0x68;

/// A recording in blocks, each of which holds a part of every channel.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stream {
    /// How it is stored.
    pub encoding: Encoding,
    /// Whether it goes back to [`Stream::loop_start`] at its end.
    pub looping: bool,
    /// At least one.
    pub channels: u8,
    /// Samples a second.
    pub rate: u16,
    /// The clock cycles of one sample, divided by 32.
    pub timer: u16,
    /// In samples.
    pub loop_start: u32,
    /// In each channel.
    pub sample_count: u32,
    /// How many blocks there are.
    pub block_count: u32,
    /// The bytes and the samples of one channel, in each block but the last.
    pub block: [u32; 2],
    /// The same for the last.
    pub last_block: [u32; 2],
    /// The blocks, with the padding after them.
    pub data: Vec<u8>,
    /// Whatever is odd about the file.
    pub residue: Residue,
}

impl Stream {
    /// Whether a file that starts with `head` is an STRM.
    pub fn recognises(head: &[u8]) -> bool {
        header::recognises(head, b"STRM")
    }

    /// Reads an STRM.
    pub fn parse(file: &[u8]) -> Result<Self> {
        let reader = &mut header::open(file, b"STRM")?;
        let (encoding, [looping, channels, _]) = (Encoding::read(reader)?, reader.array("channels")?);
        if channels == 0 {
            return Err(Error::malformed("there are none").at("channels", 0x1A).expected("at least 1", 0));
        }
        let (rate, timer) = (reader.u16("rate")?, reader.u16("timer")?);
        let (loop_start, sample_count, start) =
            (reader.u32("loop start")?, reader.u32("samples")?, reader.size("data offset")?);
        let mut stream = Self {
            encoding,
            looping: looping != 0,
            channels,
            rate,
            timer,
            loop_start,
            sample_count,
            block_count: reader.u32("block count")?,
            block: [reader.u32("block size")?, reader.u32("block samples")?],
            last_block: [reader.u32("last block size")?, reader.u32("last block samples")?],
            data: Reader::at(file, start).bytes(file.len().saturating_sub(start), "data")?.into(),
            residue: Residue::default(),
        };
        let per_channel = u64::from(stream.block_count.saturating_sub(1)) * u64::from(stream.block[0].max(1))
            + u64::from(stream.last_block[0]);
        if per_channel.saturating_mul(channels.into()) > stream.data.len() as u64 {
            let error = Error::malformed("the blocks pass the end of the file").at("block count", 0x2C);
            return Err(error
                .expected(format_args!("{} bytes", per_channel.saturating_mul(channels.into())), stream.data.len()));
        }
        stream.residue = Residue::between(&stream.to_bytes()?, file);
        Ok(stream)
    }

    /// The STRM.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut out = header::start(b"STRM", DATA_START + self.data.len(), 16, 2);
        out.extend(b"HEAD");
        out.put_size(HEAD_SIZE);
        out.extend([self.encoding as u8, self.looping.into(), self.channels, 0]);
        out.put16(self.rate);
        out.put16(self.timer);
        let sizes = [self.loop_start, self.sample_count, DATA_START as u32, self.block_count];
        sizes.into_iter().chain(self.block).chain(self.last_block).for_each(|word| out.put32(word));
        out.resize(DATA_START - 8, 0);
        out.extend(b"DATA");
        out.put_size(8 + self.data.len());
        out.extend(&self.data);
        self.residue.apply(out)
    }

    /// The sound, played once.
    pub fn pcm(&self) -> Pcm {
        let channels = usize::from(self.channels.max(1));
        let (mut samples, mut rest) = (Vec::new(), &self.data[..]);
        for block in 1..=self.block_count {
            let [mut size, count] =
                if block == self.block_count { self.last_block } else { self.block }.map(|n| n as usize);
            // Some tools write one block, and leave its state out of its size.
            if self.block_count == 1 && self.encoding.samples_in(size) < count && (size + 4) * channels <= rest.len() {
                size += 4;
            }
            let Some((parts, after)) = rest.split_at_checked(size * channels).filter(|_| size > 0) else { break };
            let decoded: Vec<_> = parts.chunks(size).map(|part| self.encoding.decode(part)).collect();
            samples.extend(
                (0..count.min(decoded[0].len())).flat_map(|index| decoded.iter().map(move |channel| channel[index])),
            );
            rest = after;
        }
        samples.truncate(channels.saturating_mul(self.sample_count as usize));
        Pcm { rate: self.rate.into(), channels: channels as u16, samples }
    }
}
