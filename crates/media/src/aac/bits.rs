//! A bit writer for one packet, with no branch that depends on the data.

/// More than a frame of two channels can take: a line costs at most 28 bits.
const CAPACITY: usize = 8192;

pub struct Bits {
    buffer: Box<[u8; CAPACITY + 8]>,
    length: usize,
}

impl Bits {
    pub fn new() -> Self {
        Self { buffer: Box::new([0; CAPACITY + 8]), length: 0 }
    }

    /// Replaces the content with what `write` puts.
    #[inline]
    pub fn fill(&mut self, write: impl FnOnce(&mut Writer)) {
        let mut writer = Writer { buffer: &mut self.buffer, recent: 0, count: 0 };
        write(&mut writer);
        self.length = writer.count.div_ceil(8);
    }

    /// The content, padded with zero bits.
    pub fn bytes(&self) -> &[u8] {
        &self.buffer[..self.length]
    }
}

pub struct Writer<'a> {
    buffer: &'a mut [u8; CAPACITY + 8],
    /// The last bits written, at the low end.
    recent: u64,
    count: usize,
}

impl Writer<'_> {
    /// Writes `value` in `width` bits, from 1 to 32.
    #[inline]
    pub fn put(&mut self, value: u32, width: u32) {
        self.recent = self.recent << width | u64::from(value);
        let unfinished = self.recent << (64 - width - self.count as u32 % 8);
        self.buffer[self.count / 8 % CAPACITY..][..8].copy_from_slice(&unfinished.to_be_bytes());
        self.count += width as usize;
    }
}
