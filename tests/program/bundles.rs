//! Zip and tar archives as folders, whole, cut and hostile. `bundle_tools` has those that other programs make.

use std::io::Write;

use flate2::Compression;
use flate2::write::{DeflateEncoder, GzEncoder};
use rawzip::{CompressionMethod, ZipArchiveWriter};

use crate::support::{Desk, note};

type Files<'a> = &'a [(&'a str, &'a [u8])];

pub fn sample(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/release/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn zip_at(level: Compression, files: Files<'_>) -> Vec<u8> {
    let mut archive = ZipArchiveWriter::new(Vec::new());
    for (name, bytes) in files {
        let (mut entry, settings) =
            archive.new_file(*name).compression_method(CompressionMethod::DEFLATE).start().unwrap();
        let mut writer = settings.wrap(DeflateEncoder::new(&mut entry, level));
        writer.write_all(bytes).unwrap();
        let (encoder, descriptor) = writer.finish().unwrap();
        encoder.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

pub fn zip(files: Files<'_>) -> Vec<u8> {
    zip_at(Compression::fast(), files)
}

/// A name that starts with `@` becomes a link.
fn tar(files: Files<'_>) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in files {
        let mut header = tar::Header::new_gnu();
        header.as_old_mut().name[..name.len()].copy_from_slice(name.as_bytes());
        header.set_size(bytes.len() as u64);
        if name.starts_with('@') {
            header.set_entry_type(tar::EntryType::Symlink);
            header.set_link_name("/etc/passwd").unwrap();
        }
        header.set_cksum();
        archive.append(&header, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

fn gzip_at(level: Compression, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), level);
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn tgz(files: Files<'_>) -> Vec<u8> {
    gzip_at(Compression::fast(), &tar(files))
}

fn each_kind(files: Files<'_>) -> [(&'static str, Vec<u8>); 3] {
    [("a.zip", zip(files)), ("a.tar", tar(files)), ("a.tar.gz", tgz(files))]
}

fn last_position(bytes: &[u8], of: &[u8]) -> usize {
    bytes.windows(of.len()).rposition(|window| window == of).unwrap()
}

#[test]
fn an_archive_converts_as_the_same_files_in_a_folder_do() {
    let (one, two, game) = (note(1), note(2), sample("game.nds"));
    // The first name spells a note's magic number, and `b` is left and entered again.
    let files: Files<'_> = &[
        ("PARA/n.ppm", &one),
        ("b/n.ppm", &two),
        ("b/c/n.ppm", &one),
        ("b/n.kwz", &sample("note.kwz")),
        ("g.nds", &game),
    ];
    for (name, bytes) in each_kind(files) {
        let desk = Desk::new();
        for (name, bytes) in files {
            desk.put(format!("folder/{name}"), bytes);
        }
        desk.put(name, bytes).run("convert folder --to wav -o plain");
        desk.run(&format!("convert {name} --to wav -o out"));
        assert_eq!(desk.files("out"), ["PARA/n.wav", "b/c/n.wav", "b/n.kwz.wav", "b/n.wav"], "{name}");
        for file in desk.files("out") {
            assert_eq!(desk.read(format!("out/{file}")), desk.read(format!("plain/{file}")), "{name}: {file}");
        }
        desk.run(&format!("convert {name}/B/c --to wav -o part"));
        assert_eq!(desk.files("part"), ["n.wav"]);
        desk.run(&format!("check {name}"));
        assert_eq!(desk.run(&format!("card list {name} --json")).text().matches("\"frame_count\"").count(), 4);
    }
}

#[test]
fn archives_open_inside_each_other() {
    let (desk, one) = (Desk::new(), note(1));
    let inner = tgz(&[("n.ppm", &one), ("card.sav", &sample("public.sav"))]);
    desk.put("in/all.tar", tar(&[("x.zip", &zip(&[("y.tgz", &inner)]))])).put("in/all/x/y/n.ppm", note(2));
    desk.run("convert in --to wav -o out");
    let files = desk.files("out");
    assert!(files.contains(&"all (tar)/x/y/n.wav".into()) && files.contains(&"all/x/y/n.wav".into()), "{files:?}");
    assert!(files.iter().any(|file| file.starts_with("all (tar)/x/y/card/")), "{files:?}");
    desk.run("convert in/all.tar/x.zip/y.tgz/n.ppm -o one.wav");
    assert_eq!(desk.read("one.wav"), desk.read("out/all (tar)/x/y/n.wav"));
}

#[test]
fn a_zipped_game_is_converted_unpacked_and_changed() {
    let (desk, game) = (Desk::new(), sample("game.nds"));
    desk.put("game.nds", &game).put("new.txt", "new").put("a.zip", zip(&[("game.nds", &game), ("info.txt", b"hello")]));
    desk.run("convert game.nds --only pictures -o plain");
    desk.run("convert a.zip --only pictures -o out");
    assert!(!desk.files("plain").is_empty() && desk.files("out/game") == desk.files("plain"));
    desk.run("unpack a.zip");
    desk.run("pack game -o same.nds");
    assert_eq!(desk.read("same.nds"), game);

    desk.run("replace game.nds readme.txt new.txt -o plain.nds");
    for member in ["readme.txt", "game.nds/readme.txt", "a.zip/game.nds/readme.txt"] {
        desk.run(&format!("replace a.zip {member} new.txt -o hack.nds --force"));
        assert_eq!(desk.read("hack.nds"), desk.read("plain.nds"));
    }
    let before = desk.read("a.zip");
    desk.exits(1, "replace a.zip/game.nds readme.txt new.txt -o a.zip --force").says("never writes one");
    assert_eq!(desk.read("a.zip"), before);
    desk.put("two.zip", zip(&[("a.nds", &game), ("b.nds", &game)]));
    desk.exits(1, "unpack two.zip").says("name one, such as two.zip");
}

#[test]
fn a_picture_finds_its_companions_in_an_archive() {
    let parts = ["title.nscr", "title.ncgr", "title.nclr"].map(|name| (name, sample(name)));
    for (name, bytes) in each_kind(&parts.each_ref().map(|(name, bytes)| (*name, &bytes[..]))) {
        let desk = Desk::new();
        for (name, bytes) in &parts {
            desk.put(name, bytes);
        }
        desk.put(name, bytes).run("convert title.nscr -o plain.png");
        desk.run(&format!("convert {name} -o out"));
        assert_eq!(desk.read("out/title.png"), desk.read("plain.png"));
    }
}

#[test]
fn folders_of_parts_and_pictures_are_read_from_a_zip() {
    let desk = Desk::new();
    desk.put("n.ppm", note(3)).run("unpack n.ppm -o n");
    desk.run("convert n.ppm --to png --scale 1 -o frames");
    for folder in ["n", "frames"] {
        let files = desk.files(folder).into_iter().map(|name| format!("{folder}/{name}"));
        let files: Vec<_> = files.map(|name| (desk.read(&name), name)).collect();
        let mut files: Vec<_> = files.iter().map(|(bytes, name)| (&name[..], &bytes[..])).collect();
        files.push(("__MACOSX/._n", b"\0\x05\x16\x07"));
        desk.put(format!("{folder}.zip"), zip(&files));
    }
    for folder in ["n.zip", "n.zip/n"] {
        desk.run(&format!("pack {folder} -o same.ppm --force"));
        assert_eq!(desk.read("same.ppm"), note(3));
    }
    desk.run("create frames.zip -o made.ppm");
    desk.run("edit made.ppm --append frames.zip/frames -o twice.ppm");
    desk.run("info twice.ppm --json").says("\"frame_count\":6");
    let before = desk.read("n.zip");
    desk.exits(1, "pack n.zip/n -o n.zip --force");
    assert_eq!(desk.read("n.zip"), before);
}

#[test]
fn notes_are_recovered_from_a_zipped_image() {
    let (desk, one) = (Desk::new(), note(2));
    let image = [&vec![0; 20 << 20], &one[..], &[0xFF; 1 << 20]].concat();
    desk.put("card.zip", zip(&[("card.img", &image), ("card.md5", b"sum")])).run("recover card.zip -o out");
    let found: Vec<_> = desk.files("out").into_iter().filter(|name| name.ends_with(".ppm")).collect();
    assert_eq!(found.iter().map(|name| desk.read(format!("out/{name}"))).collect::<Vec<_>>(), [&one[..]]);

    desk.put("notes.zip", zip(&[("a.ppm", &one), ("video.avi", &image)]));
    desk.exits(1, "recover notes.zip -o none").says("show nothing of deleted notes");
}

#[test]
fn a_zipped_backup_on_a_card_is_neither_the_original_nor_in_the_way() {
    let (desk, one, path) = (Desk::new(), note(1), "private/ds/app/4B475545/001/n.ppm");
    desk.put(format!("card/{path}"), &one).put("card/backup.zip", zip(&[(path, &one)]));
    let listed = desk.run("card list card --json").json_lines();
    let copies = listed.iter().filter(|line| !line["duplicate_of"].is_null());
    assert_eq!(copies.map(|line| line["path"].as_str().unwrap().contains("backup.zip")).collect::<Vec<_>>(), [true]);
    desk.run("card sticker card --set heart").says("1 note inside archives or images cannot be changed");
    desk.run("card list card/private --sticker heart").says("Tester");
    desk.exits(1, "card sticker card/backup.zip --set heart").says("extract a zip first");
}

#[test]
fn a_name_that_a_mac_stored_is_found_as_it_is_typed() {
    let desk = Desk::new();
    desk.put("a.zip", zip(&[("Cafe\u{301}/E\u{301}.ppm", &note(1))]));
    for path in ["Café", "café/é.ppm"] {
        desk.run(&format!("card list a.zip/{path}")).says("Tester");
    }
}

#[test]
fn the_members_before_a_cut_convert_and_the_cut_is_reported() {
    let (one, last) = (note(1), note(7));
    let files: Files<'_> = &[("1.ppm", &one), ("2.ppm", &one), ("3.ppm", &last)];
    let plain = Compression::none();
    for (name, bytes) in
        [("a.zip", zip_at(plain, files)), ("a.tar", tar(files)), ("a.tgz", gzip_at(plain, &tar(files)))]
    {
        let (start, header) = (last_position(&bytes, b"PARA"), bytes.windows(5).position(|at| at == b"3.ppm").unwrap());
        for end in [header, header + 3, start + 100, start + 3000] {
            let desk = Desk::new();
            let ran = desk.put(name, &bytes[..end]).exits(1, &format!("convert {name} --to wav -o out"));
            assert_eq!(ran.messages().matches("cut short").count(), 1, "{name} to {end}: {}", ran.messages());
            assert_eq!(desk.files("out"), ["1.wav", "2.wav"]);
        }
    }
}

#[test]
fn the_directory_of_a_zip_inside_is_not_taken_for_that_of_a_cut_one() {
    let (desk, one) = (Desk::new(), note(1));
    let bytes = zip_at(Compression::none(), &[("1.ppm", &one), ("b.zip", &zip(&[("2.ppm", &one)])), ("3.ppm", &one)]);
    desk.put("a.zip", &bytes[..last_position(&bytes, b"PARA")]);
    desk.exits(1, "convert a.zip --to wav -o out").says("cut short");
    assert_eq!(desk.files("out"), ["1.wav", "b/2.wav"]);
}

#[test]
fn a_changed_byte_is_found_by_the_checksum() {
    let (one, plain) = (note(1), Compression::none());
    let files: Files<'_> = &[("1.ppm", &one), ("2.ppm", &one)];
    for (name, mut bytes) in [("a.zip", zip_at(plain, files)), ("a.tgz", gzip_at(plain, &tar(files)))] {
        let at = last_position(&bytes, b"PARA") + 3000;
        bytes[at] ^= 1;
        Desk::new().put(name, bytes).exits(1, &format!("convert {name} --to wav -o out")).says("damaged");
    }
}

#[test]
fn hostile_names_and_links_stay_inside_and_are_reported() {
    let (desk, one) = (Desk::new(), note(1));
    let names = ["../up.ppm", "/root.ppm", "a\\b.ppm", "same.ppm", "SAME.ppm", "nul.ppm", "\u{1b}[2J.ppm"];
    let mut files = names.map(|name| (name, &one[..])).to_vec();
    files.extend([("@link.ppm", &b""[..]), ("__MACOSX/._same.ppm", b"\0\x05\x16\x07")]);
    let ran = desk.put("a.tar", tar(&files)).exits(1, "convert a.tar --to wav -o deep/out");
    ran.says("leads out of the archive").says("1 link").says("1 macOS ._ file");
    let inside = ["SAME (2).wav", "_[2J.wav", "_nul.wav", "a/b.wav", "root.wav", "same.wav"];
    assert_eq!(desk.files("deep"), inside.map(|name| format!("out/{name}")));
}

#[test]
fn bombs_are_refused() {
    let desk = Desk::new();
    let mut nested = zip(&[("zeros", &vec![0; 8 << 20])]);
    for _ in 0..4 {
        let names = ["0.zip", "1.zip", "2.zip", "3.zip", "4.zip", "5.zip", "6.zip", "7.zip"];
        nested = zip_at(Compression::best(), &names.map(|name| (name, &nested[..])));
    }
    desk.put("nested.zip", nested).exits(1, "check nested.zip").says("too many bytes unpacked from one zip");

    // Every record of the directory points at the same data.
    let one = zip(&[("n.ppm", &note(1))]);
    let (directory, end) = (last_position(&one, b"PK\x01\x02"), last_position(&one, b"PK\x05\x06"));
    let mut shared = [&one[..directory], &one[directory..end].repeat(50), &one[end..]].concat();
    let size = shared.len() - 10;
    shared[size..][..4].copy_from_slice(&(50 * (end - directory) as u32).to_le_bytes());
    desk.put("shared.zip", shared).exits(1, "convert shared.zip -o out").says("zip bomb");

    let deep = (0..20).fold(note(1), |inner, _| tgz(&[("a", &inner)]));
    desk.put("deep.tgz", deep).exits(1, "check deep.tgz").says("too many containers inside one another");
}

#[test]
fn a_document_that_is_a_zip_is_passed_over() {
    let desk = Desk::new();
    desk.put("in/n.ppm", note(1)).put("in/letter.docx", zip(&[("n.ppm", &note(1))]));
    desk.run("convert in --to wav -o out").says("1 zip-like archive");
    assert_eq!(desk.files("out"), ["n.wav"]);
}

#[test]
fn a_member_in_many_folders_opens_by_its_path() {
    let (desk, path) = (Desk::new(), "d/".repeat(40) + "n.ppm");
    desk.put("a.zip", zip(&[(&path, &note(1))])).run(&format!("convert a.zip/{path} -o n.wav"));
    desk.exits(1, &format!("info a.zip/{}", path.replace(".ppm", ""))).says("n.ppm");
    desk.exits(1, "info a.zip/d/other.ppm").says("has no member");
}
