//! Offsets and sizes near 4 GiB, whose sums must not wrap where `usize` has 32 bits.

use parapara_core::Source;
use parapara_nitro::compression::Codec;
use parapara_nitro::graphics::{Cell, Cells, Depth, Labels, Mapping, Object, Sprite, Tiles};

fn cell() -> Cell {
    let mut cell = Cell::default();
    cell.objects.push(Object::default());
    cell.objects[0].size = [8, 8];
    cell
}

#[test]
fn a_label_offset_near_4_gib_ends_the_list() {
    let mut bank = Cells::new(Mapping::Units32, vec![cell()]);
    bank.labels = Some(Labels { names: vec!["first".into(), "second".into()], extra: None });
    let mut file = bank.to_bytes().unwrap();
    let second = file.windows(4).position(|magic| magic == b"LBAL").unwrap() + 12;
    file[second..second + 4].fill(0xFF);
    assert_eq!(Cells::parse(&file).unwrap().labels.unwrap().names.len(), 1);
}

#[test]
fn objects_near_4_gib_are_not_found_at_the_start() {
    let mut file = Cells::new(Mapping::Units32, vec![cell()]).to_bytes().unwrap();
    file[0x34..0x38].copy_from_slice(&0xFFFF_FFFA_u32.to_le_bytes());
    assert_eq!(Cells::parse(&file).unwrap_err().field().unwrap().0, "objects");
}

#[test]
fn a_distant_transfer_shows_no_tiles() {
    let mut cell = cell();
    cell.transfer = Some([1 << 29, 32]);
    let sprite = Sprite::of(&cell, Mapping::Units32, &Tiles::new(Depth::Four, vec![1; 64]), false).unwrap();
    assert!(sprite.painting.lacks_tiles);
}

#[test]
fn a_footer_is_sought_at_the_end_of_a_large_image() {
    /// These bytes, and then 4 GiB of zeros.
    struct Image(Vec<u8>);
    impl Source for Image {
        fn size(&self) -> u64 {
            self.0.size() + (1 << 32)
        }

        fn read_at(&self, offset: u64, buffer: &mut [u8]) -> parapara_core::Result<()> {
            self.0.read_at(offset, buffer).unwrap_or_else(|_| buffer.fill(0));
            Ok(())
        }
    }
    let stream = Codec::Blz.compress(&[7; 400], Default::default()).unwrap();
    assert_eq!(Codec::suggested_by(&stream), Some(Codec::Blz));
    assert_eq!(Codec::suggested_by(&Image(stream)), None);
}
