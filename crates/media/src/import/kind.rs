//! The formats of picture files, told apart by their first bytes.

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Png,
    Jpeg,
    Bmp,
    Gif,
    WebP,
}

impl Kind {
    pub fn of(head: &[u8]) -> Option<Self> {
        let has = |at: usize, magic: &[u8]| head.get(at..).is_some_and(|rest| rest.starts_with(magic));
        // Text can start with "BM" too, so the size of the header must be a known one.
        let is_bmp_header = matches!(head.get(14..18), Some([12 | 16 | 40 | 52 | 56 | 64 | 108 | 124, 0, 0, 0]));
        let kinds = [
            (Self::Png, has(0, b"\x89PNG\r\n\x1A\n")),
            (Self::Jpeg, has(0, b"\xFF\xD8\xFF")),
            (Self::Bmp, has(0, b"BM") && is_bmp_header),
            (Self::Gif, has(0, b"GIF87a") || has(0, b"GIF89a")),
            (Self::WebP, has(0, b"RIFF") && has(8, b"WEBP")),
        ];
        kinds.into_iter().find_map(|(kind, fits)| fits.then_some(kind))
    }
}
