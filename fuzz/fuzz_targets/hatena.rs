//! Hatena's menus, previews and pictures.

#![no_main]

use parapara::flipnote::hatena::{Image, ImageKind, Menu, Preview};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = Preview::parse(data);
    if let Ok(menu) = Menu::parse(data) {
        parapara_fuzz::assert_same(menu.to_bytes(), data);
    }
    for kind in [ImageKind::Ntft, ImageKind::Npf, ImageKind::Nbf] {
        let Ok(image) = Image::parse(data, kind) else { continue };
        let side = data.last().map(|&side| usize::from(side));
        for (width, height) in [image.size(None, None), image.size(side, None), image.size(None, side)] {
            let Ok(pixels) = image.cropped(width, height) else { continue };
            let again = Image::parse(&Image::encode(kind, width, &pixels).unwrap(), kind).unwrap();
            assert!(again.cropped(width, height).unwrap() == pixels);
        }
    }
});
