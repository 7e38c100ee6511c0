//! One file in a workspace in memory, and what users do with it.

use std::path::{Path, PathBuf};

use parapara::inspect::{self, CheckOptions};
use parapara::{Input, Output, Result, Workspace, convert, import};

use crate::assert_same;

pub struct Subject {
    pub workspace: Workspace,
    pub input: Input,
}

impl Subject {
    /// `None` unless `data` is a file of one of `formats` that can be described. It must then unpack and pack the same.
    pub fn open(data: &[u8], formats: &[&str]) -> Option<Self> {
        let workspace = Workspace::in_memory();
        workspace.write("file", data).unwrap();
        let input = workspace.open("file").ok().filter(|input| formats.contains(&input.format().name()))?;
        inspect::check(&input, &CheckOptions::default()).unwrap();
        inspect::describe(&input, &CheckOptions::default()).ok()?;
        if workspace.unpack(&input, &Output::at("folder"), &Default::default(), |_| {}).is_ok() {
            let packed = workspace.pack(Path::new("folder"), &Output::at("packed"), &Default::default(), |_| {});
            assert_same(packed.and_then(|path| workspace.read(path)), data);
        }
        Some(Self { workspace, input })
    }

    pub fn convert(&self, choose: impl FnOnce(&mut convert::Options)) -> Result<Vec<u8>> {
        let mut options = convert::Options::default();
        choose(&mut options);
        self.workspace.convert_to_bytes(&self.input, &options, |_| {})
    }

    /// The file with `edit` put into it, which must open again.
    pub fn import(&self, edit: &[u8], choose: impl FnOnce(&mut import::Options)) -> Result<Self> {
        let mut options = import::Options::default();
        options.into = Some("file".into());
        choose(&mut options);
        let workspace = Workspace::in_memory();
        workspace.write("file", &self.workspace.read("file")?)?;
        workspace.write("edit", edit)?;
        workspace.import(&[PathBuf::from("edit")], &Output::at("new"), &options, |_| {})?;
        let input = workspace.open("new").expect("what was written opens");
        inspect::describe(&input, &CheckOptions::default()).expect("what was written is whole");
        Ok(Self { workspace, input })
    }
}
