//! Bits, written from the top of each byte.

/// A buffer with room for a whole frame, so that writing never has to grow it.
pub struct Bits {
    bytes: Vec<u8>,
    /// The whole bytes that have been written.
    length: usize,
    /// The last bits that were put, of which the lowest `count` are not yet part of a whole byte.
    last: u64,
    count: u32,
}

/// The most bits that can be put at once.
const MAX_AT_ONCE: u32 = 56;

impl Bits {
    pub fn with_room(bytes: usize) -> Self {
        Self { bytes: vec![0; bytes + size_of::<u64>()], length: 0, last: 0, count: 0 }
    }

    pub fn clear(&mut self) {
        (self.length, self.count) = (0, 0);
    }

    /// `value` must fit its `width`, which is from 1 to [`MAX_AT_ONCE`].
    pub fn put(&mut self, value: u64, width: u32) {
        let mut state = (self.length, self.last, self.count);
        put(&mut self.bytes, &mut state, value, width);
        (self.length, self.last, self.count) = state;
    }

    pub fn put_signed(&mut self, value: i32, width: u32) {
        self.put(value as u64 & ((1 << width) - 1), width);
    }

    /// Puts the Rice code of each value: its top in unary, and then its lowest `parameter` bits.
    pub fn put_rice(&mut self, values: &[u32], parameter: u32) {
        // In locals, the state stays in registers.
        let (bytes, mut state) = (&mut self.bytes[..], (self.length, self.last, self.count));
        let stop = 1 << parameter;
        let code = |value: u32| (u64::from(value & (stop - 1) | stop), (value >> parameter) + parameter + 1);
        let one = |bytes: &mut [u8], state: &mut State, value: u32| {
            let (code, mut width) = code(value);
            while width > MAX_AT_ONCE {
                put(bytes, state, 0, MAX_AT_ONCE / 2);
                width -= MAX_AT_ONCE / 2;
            }
            put(bytes, state, code, width);
        };
        let (groups, rest) = values.as_chunks::<4>();
        for group in groups {
            let [a, b, c, d] = group.map(code);
            let (early, late) = (u64::from(a.1) + u64::from(b.1), u64::from(c.1) + u64::from(d.1));
            if early + late <= MAX_AT_ONCE.into() {
                put(bytes, &mut state, (a.0 << b.1 | b.0) << late | c.0 << d.1 | d.0, (early + late) as u32);
            } else {
                group.iter().for_each(|&value| one(bytes, &mut state, value));
            }
        }
        rest.iter().for_each(|&value| one(bytes, &mut state, value));
        (self.length, self.last, self.count) = state;
    }

    /// Fills the last byte with zeros, and gives all that has been written.
    pub fn aligned(&mut self) -> &[u8] {
        if self.count > 0 {
            self.put(0, 8 - self.count);
        }
        &self.bytes[..self.length]
    }
}

type State = (usize, u64, u32);

/// Always stores eight bytes, which needs no branch. Those that are not whole yet are stored again the next time.
#[inline(always)]
fn put(bytes: &mut [u8], (length, last, count): &mut State, value: u64, width: u32) {
    (*last, *count) = (*last << width | value, *count + width);
    bytes[*length..*length + 8].copy_from_slice(&(*last << (64 - *count)).to_be_bytes());
    (*length, *count) = (*length + *count as usize / 8, *count % 8);
}
