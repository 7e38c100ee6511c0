//! Every codec: the input as a stream, and as data to compress.

#![no_main]

use parapara::nitro::compression::{self, Codec, Effort};
use parapara_fuzz::assert_same;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Padding after a backwards stream hides its footer from the codec itself.
    let is_padded = data.last().is_some_and(|last| [0, 0xFF].contains(last));
    if let Some((codec, content)) = compression::detect(data).filter(|(codec, _)| *codec != Codec::Blz || !is_padded) {
        assert_same(codec.decompress(data), &content);
    }
    for codec in Codec::ALL {
        let _ = codec.decompress(data);
    }
    // Encoders are slow, so the length chooses one.
    let codec = Codec::ALL[data.len() % Codec::ALL.len()];
    for effort in [Effort::Shortest, Effort::Fast, Effort::Nearest, Effort::Farthest] {
        match codec.compress(data, effort) {
            Err(_) if codec == Codec::Blz => {}
            stream => assert_same(codec.decompress(&stream.unwrap()), data),
        }
    }
});
