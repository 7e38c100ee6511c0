//! Reads at any offset in data that can only be decompressed from its start.

use std::collections::VecDeque;
use std::io::{self, Read};
use std::sync::{Arc, Mutex};

use parapara_core::limits::{self, Limit};
use parapara_core::{Error, Result};

use super::codec::{Reader, explained};
use crate::storage::locked;

const CHUNK: u64 = 1 << 17;
/// How many chunks are kept as long as no read has had to start again.
const FEW_CHUNKS: usize = 8;

/// Reading forwards costs one pass and little memory. Going back starts again, and from then on up to
/// [`limits::STREAM_WINDOW_BYTES`] are kept, because the caller evidently jumps about.
pub(super) struct Stream {
    open: Box<dyn Fn() -> Result<Reader> + Send + Sync>,
    limit: Limit,
    window: Mutex<Window>,
}

#[derive(Default)]
struct Window {
    reader: Option<Reader>,
    /// The offset of the first chunk.
    start: u64,
    /// All but the last of the stream have [`CHUNK`] bytes.
    chunks: VecDeque<Vec<u8>>,
    /// Set once nothing follows the chunks: the stream's proper end, or the failure that stopped it.
    end: Option<Result<()>>,
    has_restarted: bool,
}

impl Stream {
    /// `open` starts the decompression, which may give no more than `limit` allows.
    pub fn new(limit: Limit, open: impl Fn() -> Result<Reader> + Send + Sync + 'static) -> Arc<Self> {
        Arc::new(Self { open: Box::new(open), limit, window: Mutex::default() })
    }

    /// A reader that starts at `offset`. Its errors carry an [`Error`].
    pub fn at(self: &Arc<Self>, offset: u64) -> impl Read + Send + use<> {
        Cursor { stream: self.clone(), offset }
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> Result<usize> {
        self.limit.check(offset)?;
        let window = &mut *locked(&self.window);
        if offset < window.start {
            *window = Window { has_restarted: true, ..Window::default() };
        }
        loop {
            let (number, within) = ((offset - window.start) / CHUNK, (offset % CHUNK) as usize);
            let chunk = usize::try_from(number).ok().and_then(|number| window.chunks.get(number));
            match (chunk.and_then(|chunk| chunk.get(within..)), &window.end) {
                (Some(mut rest @ [_, ..]), _) => return Ok(rest.read(buffer)?),
                (_, Some(end)) => return end.clone().map(|()| 0),
                _ => window.end = self.extend(window),
            }
        }
    }

    /// Decompresses one more chunk, and tells how the stream ended if it has.
    fn extend(&self, window: &mut Window) -> Option<Result<()>> {
        let mut reader = match window.reader.take().map_or_else(&self.open, Ok) {
            Ok(reader) => reader,
            Err(error) => return Some(Err(error)),
        };
        let kept = if window.has_restarted { (limits::STREAM_WINDOW_BYTES.most / CHUNK) as usize } else { FEW_CHUNKS };
        let mut chunk = Vec::new();
        if window.chunks.len() >= kept {
            chunk = window.chunks.pop_front()?;
            window.start += CHUNK;
        }
        chunk.resize(CHUNK as usize, 0);
        let (mut length, mut end) = (0, None);
        while end.is_none() && length < chunk.len() {
            match reader.read(&mut chunk[length..]) {
                Ok(0) => end = Some(Ok(())),
                Ok(more) => length += more,
                Err(failure) => end = Some(Err(explained(failure))),
            }
        }
        chunk.truncate(length);
        window.chunks.push_back(chunk);
        window.reader = end.is_none().then_some(reader);
        end
    }
}

struct Cursor {
    stream: Arc<Stream>,
    offset: u64,
}

impl Read for Cursor {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.stream.read_at(self.offset, buffer).map_err(io::Error::other::<Error>)?;
        self.offset += length as u64;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    use super::*;

    #[test]
    fn forwards_is_one_pass_and_jumping_about_is_two() {
        let data: Vec<u8> = (0..3_000_000u32).map(|at| (at % 251) as u8).collect();
        let passes = Arc::new(AtomicUsize::new(0));
        let (counter, copy) = (passes.clone(), data.clone());
        let stream = Stream::new(limits::PIPED_BYTES, move || {
            counter.fetch_add(1, Relaxed);
            Ok(Box::new(io::Cursor::new(copy.clone())))
        });
        let read = |offset: usize| {
            let mut bytes = Vec::new();
            stream.at(offset as u64).take(200_000).read_to_end(&mut bytes).unwrap();
            assert_eq!(bytes, data[offset..data.len().min(offset + 200_000)]);
            passes.load(Relaxed)
        };
        assert_eq!([0, 131_072, 2_000_001, 2_900_000, 3_000_000].map(read), [1; 5]);
        assert_eq!([7, 2_900_000, 0, 1_000_000].map(read), [2; 4]);
    }
}
