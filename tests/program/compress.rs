//! `compress` and `decompress`, and compression seen through.

use crate::support::{Desk, note};

#[test]
fn every_codec_is_detected_again() {
    let (desk, data) = (Desk::new(), b"tile ".repeat(200));
    desk.put("data", &data);
    for codec in ["lz10", "lz11", "lz77", "rle", "huff4", "huff8", "blz"] {
        desk.run(&format!("compress data --codec {codec} --pad"));
        assert_eq!(desk.run(&format!("info data.{codec} --json")).json()["format"], codec);
        desk.run(&format!("check data.{codec}"));
        assert_eq!(desk.run(&format!("decompress data.{codec} -o -")).0.stdout, data);
    }
    desk.exits(1, "decompress data.lz10").says("data exists");
    desk.exits(1, "decompress data").says("not a compressed stream");
    desk.put("cut", &desk.read("data.lz10")[..100]).exits(1, "check cut");
    desk.exits(1, "decompress cut --codec lz10").says("cut short");
    desk.put("tiny", "abc").exits(1, "compress tiny --codec blz").says("does not shrink");
}

#[test]
fn a_compressed_file_works_as_its_content_does_and_keeps_its_stream() {
    let desk = Desk::new();
    desk.put("n.ppm", note(2)).run("compress n.ppm --codec lz11 --ties farthest --pad -o packed");
    let said = desk.run("info packed --json").json();
    assert_eq!([&said["format"], &said["compression"]], ["ppm", "lz11"]);
    desk.run("unpack packed -o parts");
    assert!(desk.run("pack parts -o -").0.stdout == desk.read("packed"));
    desk.replace("parts/parapara.json", "\"loop\": true", "\"loop\": false").run("pack parts -o edited");
    let said = desk.run("info edited --json").json();
    assert_eq!((said["loop"].as_bool(), said["compression"].as_str()), (Some(false), Some("lz11")));
}
