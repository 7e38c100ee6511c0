//! Each operation writes the same files in memory as on the disk, for a sample of every format.

use std::path::Path;

use parapara::convert::Target;
use parapara::nitro::compression::Codec;
use parapara::notes::{self, EditOptions};
use parapara::unpacked::UnpackOptions;
use parapara::{Found, Inputs, Output, Workspace};

use crate::support::{fill, to, tree};

/// `work` gets the folder of the samples and one for its results, and must write at least `count` files.
#[track_caller]
fn compare(count: usize, work: impl Fn(&Workspace, &Path, &Path)) {
    // Manifests name the path of an image, so both use the same one.
    let root = tempfile::tempdir().unwrap();
    let (samples, results) = (root.path().join("samples"), root.path().join("results"));
    let [in_memory, on_disk] = [Workspace::in_memory(), Workspace::on_disk()].map(|workspace| {
        assert_eq!(root.path().read_dir().unwrap().count(), 0, "memory has written to the disk");
        fill(&workspace, &samples);
        work(&workspace, &samples, &results);
        tree(&workspace, &results)
    });
    assert!(in_memory.len() >= count, "only {} files", in_memory.len());
    assert_eq!(in_memory.keys().collect::<Vec<_>>(), on_disk.keys().collect::<Vec<_>>());
    in_memory.iter().for_each(|(path, bytes)| assert!(*bytes == on_disk[path], "{} differs", path.display()));
}

#[test]
fn converting() {
    compare(40, |workspace, samples, results| {
        let mut inputs = Inputs::new([samples]);
        // Beside a file, a folder's notes are not all that is taken.
        inputs.paths.push(samples.join("bank.sbnk"));
        for target in [Target::Png, Target::Wav, Target::Midi] {
            workspace.convert(&inputs, &Output::at(results.join(format!("as {target}"))), &to(target), |_| {}).unwrap();
        }
    });
}

#[test]
fn unpacking_and_packing() {
    compare(150, |workspace, samples, results| {
        let mut options = UnpackOptions::default();
        options.recursive = true;
        for (number, found) in workspace.walk(&Inputs::new([samples])).enumerate() {
            let (Found::Input(input), folder) = (found, results.join(number.to_string())) else { continue };
            // Not every format has parts, and without its features the library cannot read pictures or sound back.
            if workspace.unpack(&input, &Output::at(&folder), &options, |_| {}).is_ok() {
                let packed = Output::at(folder.with_extension("packed"));
                let _ = workspace.pack(&folder, &packed, &Default::default(), |_| {});
            }
        }
    });
}

#[test]
fn editing_repairing_compressing_and_recovering() {
    compare(5, |workspace, samples, results| {
        let (open, at) =
            (|name| workspace.open_damaged(&samples.join(name)).unwrap(), |name| Output::at(results.join(name)));
        let mut edit = EditOptions::default();
        (edit.reverse, edit.settings.author.date) = (true, Some(notes::parse_date("2020-02-02").unwrap()));
        edit.append = vec![samples.join("note.ppm")];
        workspace.edit(&open("note.ppm"), &at("edited.ppm"), &edit, |_| {}).unwrap();
        workspace.repair(&open("damaged/no-sound.ppm"), &at("repaired.ppm"), &Default::default(), |_| {}).unwrap();
        let stream = workspace.compress(&samples.join("note.ppm"), Codec::Lz11, &at("note.lz"), &Default::default());
        workspace.decompress(&stream.unwrap(), None, &at("note.ppm")).unwrap();
        workspace.recover(&samples.join("card.img"), &at("found"), |_| {}).unwrap();
    });
}

#[cfg(feature = "codecs")]
#[test]
fn creating_and_importing() {
    compare(9, |workspace, samples, results| {
        let at = |name| Output::at(results.join(name));
        for (name, output, target) in [
            ("note.ppm", "frames", Target::Png),
            ("note.ppm", "music.wav", Target::Wav),
            ("title.nscr", "title.png", Target::Png),
        ] {
            workspace.convert(&Inputs::new([samples.join(name)]), &at(output), &to(target), |_| {}).unwrap();
        }
        let mut create = notes::CreateOptions::default();
        create.settings.author.date = Some(notes::parse_date("2020-02-02").unwrap());
        create.settings.music = notes::Music::File(results.join("music.wav"));
        workspace.create(&[results.join("frames")], &at("new.kwz"), &create, |_| {}).unwrap();
        let (picture, mut import) = ([results.join("title.png")], parapara::import::Options::default());
        workspace.import(&picture, &at("new.nscr"), &import, |_| {}).unwrap();
        import.into = Some(samples.join("title.nscr"));
        workspace.import(&picture, &at("title.ncgr"), &import, |_| {}).unwrap();
    });
}

#[cfg(feature = "viewer")]
#[test]
fn a_gallery() {
    compare(9, |workspace, samples, results| {
        let made = workspace.gallery(&samples.join("card"), &Default::default(), &Output::at(results), |_| {});
        assert_eq!(made.unwrap().notes, 2);
    });
}
