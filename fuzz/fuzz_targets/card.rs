//! A card's lists and `option.bin`. A wrong checksum stops no parser.

#![no_main]

use parapara::flipnote::card::{Entry, List, ListKind, Options};
use parapara_fuzz::assert_same;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Ok(list) = List::parse(data) {
        assert_same(list.to_bytes(), data);
        list.faults(ListKind::named("recent10.pls"));
        for entry in &list.entries {
            assert_eq!(entry.to_string().parse().as_ref(), Ok(entry));
        }
    }
    if let Ok(mut options) = Options::parse(data) {
        assert_same(Ok(options.to_bytes()), data);
        options.faults();
        let before = options.clone();
        before.settings().for_each(|(key, value)| options.set(key, &value.to_string()).unwrap());
        assert!(options.settings().eq(before.settings()));
    }
    if let Ok(entry) = String::from_utf8_lossy(data).parse::<Entry>() {
        assert_eq!(entry.to_string().parse(), Ok(entry));
    }
});
