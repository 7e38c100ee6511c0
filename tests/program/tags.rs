//! The title, author and date inside results.

use parapara::flipnote::ConsoleId;

use crate::probe::{ffprobe, find, index};
use crate::support::{Desk, SAVED, draft};

const OWN_FORMATS: [&str; 7] = ["mp4", "m4a", "flac", "wav", "gif", "apng", "png"];
const NAMES: [&str; 5] = ["うごメモ", "-i \"a\" 'b'", "a=b;#c\\", "two\nlines", "Plain"];

/// A note that Tester started, as `name` saved it.
fn spin_off(name: &str) -> Desk {
    let (desk, mut draft) = (Desk::new(), draft(1));
    draft.save_as(name, ConsoleId(0x1123_4560_0011_2233), SAVED).unwrap();
    desk.put("n.ppm", draft.to_bytes().unwrap());
    desk
}

#[test]
fn every_format_names_the_authors_and_the_day_unless_told_not_to() {
    let desk = spin_off("\u{E000}うご");
    let others = [("png", "--thumbnail"), ("flac", "--track bgm")];
    for (to, flags) in OWN_FORMATS.map(|to| (to, "")).into_iter().chain(others) {
        let [tagged, bare] =
            ["", "--no-tags"].map(|flag| desk.run(&format!("convert n.ppm {flags} {flag} --to {to} -o -")).0.stdout);
        for text in ["Flipnote by Ⓐうご, 2010-01-01", "Spin-off of a Flipnote by Tester"] {
            assert!(find(&tagged, text).is_some(), "{to} lacks {text}");
        }
        assert!(["Flipnote", "うご", "Tester", "2010"].iter().all(|text| find(&bare, text).is_none()), "{to}");
    }
    desk.run("convert n.ppm --no-tags");
    let movie = index(&desk, "n.mp4");
    let times = movie.trak.iter().flat_map(|track| [track.tkhd.creation_time, track.mdia.mdhd.modification_time]);
    assert!(times.chain([movie.mvhd.creation_time]).all(|time| time == 0));
}

#[test]
fn a_png_decoder_reads_the_texts() {
    let texts = |desk: Desk| {
        let file = desk.run("convert n.ppm --to apng -o -").0.stdout;
        let reader = png::Decoder::new(std::io::Cursor::new(file)).read_info().unwrap();
        let plain = reader.info().uncompressed_latin1_text.iter().map(|own| format!("{}={}", own.keyword, own.text));
        let wide = reader.info().utf8_text.iter().map(|own| format!("{}={}", own.keyword, own.get_text().unwrap()));
        wide.chain(plain).collect::<Vec<_>>()
    };
    let (date, comment) = ("Creation Time=2010-01-01T12:00:00", "Comment=Spin-off of a Flipnote by Tester");
    assert_eq!(texts(spin_off("うご")), ["Title=Flipnote by うご, 2010-01-01", "Author=うご", date, comment]);
    assert_eq!(texts(spin_off("")), ["Title=Flipnote, 2010-01-01", date, comment]);
    let original = Desk::new();
    original.put("n.ppm", crate::support::note(1));
    assert_eq!(texts(original), ["Title=Flipnote by Tester, 2010-01-01", "Author=Tester", date]);
}

#[test]
#[ignore = "needs FFmpeg"]
fn ffmpeg_reads_any_name_back_from_every_video_and_sound() {
    let tags = |desk: &Desk, flags: &str, to: &str| {
        desk.run(&format!("convert n.ppm {flags} --loops 12 --scale 1 --force -o n.{to}"));
        let found = ffprobe(desk, &format!("n.{to}"))["format"]["tags"].as_object().cloned().unwrap_or_default();
        let text = |key| found.iter().find(|(own, _)| own.eq_ignore_ascii_case(key)).and_then(|tag| tag.1.as_str());
        ["artist", "title", "comment", "date", "creation_time"].map(|key| text(key).unwrap_or_default().to_owned())
    };
    for to in ["mp4", "m4a", "mkv", "webm", "mp3", "flac", "wav"] {
        for name in NAMES {
            let [artist, title, comment, date, created] = tags(&spin_off(name), "", to);
            assert_eq!((&*artist, title), (name, format!("Flipnote by {name}, 2010-01-01")), "{to}");
            assert_eq!((&*comment, &date[..10]), ("Spin-off of a Flipnote by Tester", "2010-01-01"), "{to}");
            assert!(["mp3", "flac", "wav"].contains(&to) || created.starts_with("2010-01-01T12:00:00"), "{to}");
        }
        assert_eq!(tags(&spin_off("Plain"), "--no-tags", to), [""; 5], "{to}");
    }
}
