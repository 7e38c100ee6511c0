//! A bundle of an NFTR and perhaps an everyday font: the first is written back and drawn, and takes the second's letters.

#![no_main]

use parapara::convert::Target;
use parapara_fuzz::bundle;
use parapara_fuzz::memory::Subject;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let files = bundle::files(data);
    let Some(font) = files.first().and_then(|(_, data)| Subject::open(data, &["nftr"])) else { return };
    let line = |font: &Subject| font.convert(|options| options.text = Some("Hx 1あ\né".into())).ok();
    if let Ok(again) = font.convert(|options| options.to = Some(Target::Bdf)).and_then(|bdf| font.import(&bdf, |_| {}))
    {
        assert!(line(&again) == line(&font), "its own BDF changed it");
    }
    for (_, edit) in files.iter().skip(1).take(1) {
        let _ = font.import(edit, |options| {
            (options.text, options.redraw) = (data.len().is_multiple_of(2).then(|| "Hé".into()), true)
        });
    }
});
