//! Keeping a stranger's project from leading out of its folder.

use std::{fs, path::Path};

use throng_runtime::Problem;

use super::is_hidden;

/// The folders of a project that Throng reads or writes in, and how far down.
const OWN_FOLDERS: [(&str, usize); 7] = [
    ("trees", 5),
    ("tests", 5),
    ("mods", 5),
    ("pictures", 1),
    ("backups", 0),
    ("logs", 0),
    ("studies", 1),
];

/// Refuses a path in a folder that leads out of it by way of a link.
pub fn check_within(folder: &Path, path: &Path) -> Result<(), Problem> {
    let root = Path::new(".").join(folder).canonicalize().unwrap_or(folder.to_owned());
    let mut steps = path.ancestors().take_while(|step| *step != folder);
    let leads_out = |step: &&Path| {
        step.is_symlink() && !step.canonicalize().is_ok_and(|it| it.starts_with(&root))
    };
    steps.find(leads_out).map_or(Ok(()), |link| {
        Err(Problem::error(format!("this is a link that leads out of {}", folder.display()))
            .with_mend("put a copy of what it leads to in its place")
            .in_file(link.display().to_string()))
    })
}

/// The same for all that Throng would read or write in a project's folder without being told to.
pub fn check_links(project: &Path) -> Result<(), Problem> {
    let mut pending: Vec<_> = OWN_FOLDERS.map(|(name, depth)| (project.join(name), depth)).into();
    pending.push((project.join(crate::Project::FILE), 0));
    while let Some((path, depth)) = pending.pop() {
        check_within(project, &path)?;
        // A link to a folder is not read through.
        let entries = (depth > 0 && (!path.is_symlink() || path.parent() == Some(project)))
            .then(|| fs::read_dir(&path))
            .into_iter()
            .flatten()
            .flatten()
            .flatten();
        let is_plain = |entry: &fs::DirEntry| entry.file_type().is_ok_and(|kind| kind.is_file());
        // Editors lock a file with a hidden link to nowhere, and nothing hidden is read.
        pending.extend(
            entries.filter(|it| !is_plain(it) && !is_hidden(it)).map(|it| (it.path(), depth - 1)),
        );
    }
    Ok(())
}
