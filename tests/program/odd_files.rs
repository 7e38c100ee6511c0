//! One self-made file for each kind of fault that fuzzing has found.

use parapara::nitro::archive::Rom;
use serde_json::json;

use crate::archive::samples::{rom, set_word, word};
use crate::support::Desk;

/// Unpacks `file` to `parts`, and packs it again.
#[track_caller]
fn assert_comes_back(name: &str, file: &[u8]) -> Desk {
    let desk = Desk::new();
    desk.put(name, file).run(&format!("unpack {name} -o parts"));
    assert!(desk.run("pack parts -o -").0.stdout == file);
    desk
}

#[test]
fn a_menu_keeps_whatever_follows_its_sections() {
    for ending in [&b""[..], b"\0", b"\x01\x02\x03", b"\0\0\0 and more"] {
        assert_comes_back("a.ugo", &[b"UGAR\x01\0\0\0\x05\0\0\x000\t123", ending].concat());
    }
    let desk = assert_comes_back("a.ugo", b"UGAR\x02\0\0\0\x05\0\0\0\x03\0\0\x000\t123padabcend");
    let edited = desk.replace("parts/parapara.json", "123", "12345").run("pack parts -o -");
    assert_eq!(edited.0.stdout, b"UGAR\x02\0\0\0\x07\0\0\0\x03\0\0\x000\t12345pabcend");
}

#[test]
fn an_allocation_table_stays_inside_another_part_until_a_file_moves() {
    let mut image = rom();
    let (arm7, table_end) = (word(&image, 0x30), word(&image, 0x48) + word(&image, 0x4C));
    set_word(&mut image, 0x3C, table_end - arm7);
    // With the logo's CRC it is still known as a ROM, although its header's is now stale.
    set_word(&mut image, 0x15C, 0xCF56);
    let desk = assert_comes_back("a.nds", &image);

    desk.put("parts/readme.txt", [b'x'; 5000]).run("pack parts -o b.nds");
    let edited = desk.read("b.nds");
    let readme = Rom::parse(&edited).unwrap().files[0].clone().unwrap();
    assert!(edited[readme.start as usize..readme.end as usize] == [b'x'; 5000]);
    assert!(edited[word(&edited, 0x30)..][..word(&edited, 0x3C)] == image[arm7..table_end]);
}

#[test]
fn a_manifest_cannot_fill_the_memory_with_padding() {
    let layout = json!({ "start": 0, "size": u32::MAX - 99, "parts": 0, "alignment": 4, "fill": 0 });
    let mut padded = json!({ "version": 1, "format": "narc", "layout": layout });
    let desk = Desk::new();
    desk.put("outer/parapara.json", r#"{ "version": 1, "format": "narc", "members": [{ "file": "0" }] }"#);
    desk.put("outer/0/parapara.json", padded.to_string());
    padded["compression"] = json!({ "codec": "lz10" });
    desk.put("compressed/parapara.json", padded.to_string());
    for folder in ["outer", "compressed"] {
        desk.exits(1, &format!("pack {folder} -o a.narc")).says("expected at most 536870912");
    }
}

#[test]
fn a_wav_opens_as_rf64_or_from_a_pipe_and_says_if_it_is_cut() {
    let (desk, mut plain) = (Desk::new(), Vec::new());
    let pcm = parapara::core::Pcm { rate: 8000, channels: 1, samples: crate::support::tone(8000) };
    parapara::media::wav::write_pcm(&mut plain, &pcm).unwrap();
    let (format, samples, unknown) = (&plain[12..36], &plain[44..], &[0xFF; 4][..]);
    let sizes = [plain.len() as u64 + 40, 16_000, 8000].map(u64::to_le_bytes).concat();
    let rf64 = [
        b"RF64",
        unknown,
        b"WAVEds64\x1C\0\0\0",
        &sizes,
        &[0; 4],
        format,
        b"data",
        unknown,
        samples,
        b"JUNK\x04\0\0\0abcd",
    ]
    .concat();
    let piped = [b"RIFF", unknown, b"WAVE", format, b"data", unknown, samples].concat();
    let import =
        |file: &[u8]| (desk.put("a.wav", file).run("import a.wav -o a.swav --force").messages(), desk.read("a.swav"));
    let whole = import(&plain);
    assert!(!whole.0.contains("warning") && import(&rf64) == whole && import(&piped) == whole);

    desk.put("a.png", crate::create::png(&crate::create::drawing(0), 1));
    for file in [&plain[..44 + 8001], &rf64[..80 + 8000]] {
        let warning = "warning: a.wav: the sound file is cut short; 0.50 s are left";
        assert!(import(file).0.contains(warning));
        desk.run("create a.png --audio a.wav --force").says(warning);
    }
}

#[test]
fn a_cut_compressed_archive_is_called_that() {
    use crate::archive::samples::{narc, squeezed};

    let desk = Desk::new();
    for &codec in &parapara::nitro::compression::Codec::ALL[..6] {
        let whole = squeezed(codec, &narc(&[vec![0; 9000], crate::archive::samples::noise(3000)]));
        for length in [whole.len() - 40, 600] {
            desk.put("game/a.carc", &whole[..length]);
            for line in ["info game/a.carc", "convert game -o out", "check game"] {
                desk.exits(1, line).says(&format!("a damaged NARC file, compressed as {codec}")).says("cut short");
            }
        }
    }
}

#[test]
fn an_exfat_image_is_named_and_can_be_searched() {
    use crate::images::partitioned;

    let (desk, mut volume) = (Desk::new(), vec![0; 4096]);
    volume[..11].copy_from_slice(b"\xEB\x76\x90EXFAT   ");
    volume[510..512].copy_from_slice(&[0x55, 0xAA]);
    volume.extend(crate::support::note(1));
    volume.resize(65_536, 0);
    let mut mbr = partitioned(false, &[&volume]);
    mbr[446 + 4] = 7;
    for image in [mbr, partitioned(true, &[&volume]), volume] {
        desk.put("card.img", image).exits(1, "convert card.img").says("an exFAT image").says("`parapara recover`");
        desk.run("recover card.img").says("1 ");
    }
    desk.put("empty.img", "").exits(1, "recover empty.img").says("its size is 0");
}

#[test]
fn a_full_save_is_not_blamed_on_the_disk() {
    let (desk, save) = (Desk::new(), crate::images::Image::new(12).with("a", "a").0);
    desk.put("large", vec![1; save.len()]).put("a.sav", save);
    let ran = desk.exits(1, "replace a.sav a large -o b.sav");
    assert!(!ran.says("the save is full").messages().contains("No space left"));
    desk.run("unpack a.sav -o parts");
    (0..600).fold(&desk, |desk, number| desk.put(format!("parts/{number}"), ""));
    desk.exits(1, "pack parts -o b.sav").says("the save is full");
}

#[test]
#[ignore = "needs FFmpeg"]
fn a_flac_or_ogg_file_says_if_it_is_cut_and_only_then() {
    let desk = Desk::new();
    let ffmpeg = |rest: &str| crate::images::tool(&desk, &format!("ffmpeg -v error -f lavfi -i anoisesrc=d=4 {rest}"));
    ffmpeg("whole.flac");
    for whole in [desk.read("whole.flac"), ffmpeg("-f flac -").0.stdout, ffmpeg("-c:a libvorbis -f ogg -").0.stdout] {
        for length in [whole.len(), whole.len() * 2 / 3] {
            let said = desk.put("a", &whole[..length]).run("import a -o a.strm --force").messages();
            assert_eq!(said.contains("cut short"), length < whole.len(), "{said}");
        }
    }
}
