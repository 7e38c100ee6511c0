//! The files that an import has changed, and where they are written.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use parapara_core::wording::Setting;
use parapara_core::{Error, Result, phrase};

use crate::model::{Changed, ChangedFile, Format, Import, Input, Kind, Workspace, Writer};
use crate::ops::unpack::{container_named_by, rebuild, write_version};
use crate::storage::{Blob, Existing, Sink};
use crate::text::extension_in_lower_case;

/// The workspace holds their new content.
#[derive(Default)]
pub(super) struct Changes {
    /// Each file as it was before the import, by its key.
    files: BTreeMap<PathBuf, Input>,
    /// For a folder of edits, the game if it is one file.
    pub game: Option<Input>,
}

/// One file to write: a new version of `file`, with new content at these paths in it.
struct Version {
    file: Input,
    changes: Vec<(PathBuf, Blob)>,
}

impl Changes {
    /// Gives whether anything differs from before.
    pub fn add(&mut self, workspace: &Workspace, Changed { main, others, .. }: Changed) -> bool {
        let mut differs = false;
        for ChangedFile { file, content } in others.into_iter().chain([main]) {
            let content = Blob::from(content);
            if workspace.edited(&file).blob.has_same_bytes(&content) != Ok(true) {
                workspace.set_edited(&file, content);
                self.files.entry(workspace.key_of(&file)).or_insert(file);
                differs = true;
            }
        }
        differs
    }

    pub fn count(&self) -> usize {
        self.files.len()
    }

    /// The files to write, if each changed one goes into the container that `around` gives for it.
    fn versions<'a>(
        &'a self,
        workspace: &Workspace,
        also: &[&'a Input],
        around: impl Fn(&'a Input) -> (&'a Input, PathBuf),
    ) -> Vec<Version> {
        let mut versions = BTreeMap::new();
        for file in self
            .files
            .values()
            .chain(also.iter().copied().filter(|file| !self.files.contains_key(&workspace.key_of(file))))
        {
            let (outer, path) = around(file);
            let version = versions
                .entry(workspace.key_of(outer))
                .or_insert_with(|| Version { file: outer.clone(), changes: Vec::new() });
            version
                .changes
                .extend(self.files.contains_key(&workspace.key_of(file)).then(|| (path, workspace.edited(file).blob)));
        }
        versions.into_values().collect()
    }

    /// Writes what a folder of edits has changed in `into`.
    pub fn write_game(&self, import: &Import<'_>, writer: &Writer<'_>, into: &Path) -> Result<Vec<PathBuf>> {
        let workspace = import.workspace;
        let versions = self.versions(
            workspace,
            &Vec::from_iter(self.game.as_ref().filter(|_| !import.options.in_place)),
            Input::outermost_writable,
        );
        if import.options.in_place {
            return write_in_place(import, writer, versions);
        }
        if writer.output.path.is_none() {
            if import.options.dry_run {
                return versions.into_iter().try_for_each(|version| version.rehearse(import)).map(|()| Vec::new());
            }
            if self.game.is_some() {
                let advice = phrase!("name a new file with {}, or add {}", Setting::Output, Setting::InPlace);
                return Err(Error::request("the edited game has no name").advising(advice));
            }
        }
        if self.game.is_some() || writer.patch_format()?.is_some() {
            return write_one(import, writer, versions);
        }
        let folder = writer.output.path.as_deref().filter(|_| !writer.output.is_standard_output());
        let advice =
            phrase!("name a folder for the changed files with {}, or add {}", Setting::Output, Setting::InPlace);
        let folder = folder.ok_or_else(|| Error::request("the game is a folder").advising(advice))?;
        let path_of = |file: &Input| {
            folder.join(
                file.path().strip_prefix(into).ok().or(file.path().file_name().map(Path::new)).unwrap_or(file.path()),
            )
        };
        write_set(
            import,
            writer,
            versions.into_iter().map(|version| (path_of(&version.file), version)).collect(),
            writer.output.existing(),
        )
    }

    /// Writes what one edit of `target` has changed. `main` is the file that such an edit always writes.
    pub fn write_edit(
        &self,
        import: &Import<'_>,
        writer: &Writer<'_>,
        target: &Input,
        main: &Input,
    ) -> Result<Vec<PathBuf>> {
        let (workspace, files) = (import.workspace, &import.workspace.files);
        if import.options.in_place {
            return write_in_place(import, writer, self.versions(workspace, &[], Input::outermost_writable));
        }
        if writer.patch_format()?.is_some() {
            return write_one(import, writer, self.versions(workspace, &[main], Input::outermost_writable));
        }
        let output = writer.output.path.as_deref().filter(|path| !files.names_a_folder(path));
        let around = |file| {
            container_named_by(writer, file)
                .unwrap_or_else(|| if output.is_some() { (file, PathBuf::new()) } else { file.outermost_writable() })
        };
        let is_only_main = self.files.keys().all(|key| *key == workspace.key_of(main));
        let (own, _) = around(target);
        let names_the_target = output
            .is_some_and(|path| is_named_as_layout(writer, target, main) || path.file_name() == own.path().file_name());
        if is_only_main && (!names_the_target || workspace.is_same_file(own, around(main).0)) {
            return write_main(import, writer, main);
        }
        let versions = self.versions(workspace, &[target, main], around);
        let Some(output) = output else {
            let paths = versions
                .into_iter()
                .map(|version| (writer.path(|| version.file.path().file_name().unwrap_or_default().into()), version));
            return write_set(import, writer, paths.collect(), writer.output.existing());
        };
        if versions.len() == 1 {
            return write_one(import, writer, versions);
        }
        // The others go beside the output, and follow it if it is renamed as `b.nscr` is from `a.nscr`.
        let stem = |path: &Path| {
            path.file_name().unwrap_or_default().to_string_lossy().split('.').next().unwrap_or_default().to_owned()
        };
        let path_of =
            |file: &Input| match file.file_name().unwrap_or_default().strip_prefix(&format!("{}.", stem(own.path()))) {
                _ if workspace.is_same_file(file, own) => output.to_owned(),
                Some(ending) => output.with_file_name(format!("{}.{ending}", stem(output))),
                None => output.with_file_name(file.path().file_name().unwrap_or_default()),
            };
        let paths: Vec<_> = versions.into_iter().map(|version| (path_of(&version.file), version)).collect();
        if let Some((path, _)) = paths
            .iter()
            .find(|(path, version)| files.is_same(path, version.file.path()) && !files.is_same(output, own.path()))
        {
            let advice = phrase!("name an output in another folder, or add {}", Setting::InPlace);
            return Err(Error::request(format!(
                "the edit changes {} too, whose new version would replace it",
                path.display()
            ))
            .advising(advice));
        }
        write_set(import, writer, paths, writer.output.existing())
    }
}

/// Whether the output is a file that is named as the screen or the cells `target`, and not as their tiles `main`.
fn is_named_as_layout(writer: &Writer<'_>, target: &Input, main: &Input) -> bool {
    let name = writer.output.path.as_deref().and_then(Path::file_name);
    target.format() != main.format()
        && (target.format().has_extension(&writer.output.extension())
            || (name.is_some() && name == target.path().file_name()))
}

impl Version {
    fn write(self, import: &Import<'_>, out: &mut dyn Sink) -> Result<()> {
        if self.changes.is_empty() {
            self.file.stored().copy_to(out)
        } else {
            rebuild(&self.file, self.changes, out, import.warn)
        }
    }

    /// Does all but the writing, so that a dry run gives the same warnings and errors.
    fn rehearse(self, import: &Import<'_>) -> Result<()> {
        self.write(import, &mut std::io::empty())
    }
}

fn write_one(import: &Import<'_>, writer: &Writer<'_>, mut versions: Vec<Version>) -> Result<Vec<PathBuf>> {
    let version = match versions.pop() {
        Some(version) if versions.is_empty() => version,
        Some(version) => {
            let problem = format!(
                "the output is for one file, but {} and {} both change",
                versions[0].file.path().display(),
                version.file.path().display()
            );
            return Err(
                Error::request(problem).advising("name a folder as the output, or edit the ROM that holds them")
            );
        }
        None => return Ok(Vec::new()),
    };
    if import.options.dry_run {
        let path = writer.path(|| version.file.path().file_name().unwrap_or_default().into());
        return version.rehearse(import).map(|()| vec![path]);
    }
    Ok(vec![write_version(writer, &version.file.clone(), Box::new(|out| version.write(import, out)))?])
}

fn write_in_place(import: &Import<'_>, writer: &Writer<'_>, versions: Vec<Version>) -> Result<Vec<PathBuf>> {
    if let Some(Version { file, .. }) =
        versions.iter().find(|version| !import.workspace.files.is_file(version.file.path()))
    {
        let error =
            Error::request(format!("{} lies in a zip or the like, which is never changed", file.path().display()));
        return Err(error.advising(phrase!("name an output with {}", Setting::Output)));
    }
    write_set(
        import,
        writer,
        versions.into_iter().map(|version| (version.file.path().into(), version)).collect(),
        Existing::Replace,
    )
}

/// Writes all of `versions` at their paths, or none.
fn write_set(
    import: &Import<'_>,
    writer: &Writer<'_>,
    versions: Vec<(PathBuf, Version)>,
    existing: Existing,
) -> Result<Vec<PathBuf>> {
    let paths: Vec<PathBuf> = versions.iter().map(|(path, _)| path.clone()).collect();
    if let Some(at) = (1..paths.len()).find(|&at| paths[..at].contains(&paths[at])) {
        return Err(Error::request(format!("two changed files would both be {}", paths[at].display()))
            .advising(phrase!("try {}", Setting::InPlace)));
    }
    if import.options.dry_run {
        return versions.into_iter().try_for_each(|(_, version)| version.rehearse(import)).map(|()| paths);
    }
    let mut set = writer.file_set();
    for (path, version) in versions {
        writer.sources.add([version.file.path()]);
        if import.workspace.files.is_same(&path, version.file.path()) {
            version.file.allow_new_version(&writer.sources);
        }
        set.add(&path, existing, Box::new(|out| version.write(import, out)))?;
    }
    set.commit().map(|()| paths)
}

/// Writes `file`, the only one that has changed. If the output has the extension of a container around it, the whole
/// container is written.
fn write_main(import: &Import<'_>, writer: &Writer<'_>, file: &Input) -> Result<Vec<PathBuf>> {
    let content = import.workspace.edited(file).blob;
    if let Some((container, path)) = container_named_by(writer, file) {
        return write_one(import, writer, vec![Version { file: container.clone(), changes: vec![(path, content)] }]);
    }
    let wanted = writer.output.extension();
    let is_named_as = |format: Format| format.kind() != Kind::Other && format.has_extension(&wanted);
    if import.workspace.formats.all().any(is_named_as)
        && !is_named_as(file.format())
        && wanted != extension_in_lower_case(file.path())
    {
        let problem = format!("an edit changes only {}", file.path().display());
        return Err(Error::request(problem).advising("name the output like it, or like the file that holds it"));
    }
    let paths =
        write_one(import, writer, vec![Version { file: file.clone(), changes: vec![(PathBuf::new(), content)] }])?;
    if let Some((container, _)) = file.ancestors().last().filter(|_| !is_named_as(file.format())) {
        let advice = format!(
            "for all of {}, give the output its extension, .{}",
            container.path().display(),
            container.format().extension()
        );
        (import.warn)(&Error::request(format!("only {} is written", file.path().display())).advising(advice));
    }
    Ok(paths)
}
