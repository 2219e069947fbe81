//! Reading text as people save it, and writing it so that a failure damages nothing.

mod encoding;
mod links;

use std::{
    fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

pub use links::{check_links, check_within};
use throng_runtime::{Problem, syntax::Document};

/// The most megabytes of a file with each ending. As it is read, a byte of RON takes about 100.
const MOST_MEGABYTES: [(&[&str], u64); 3] = [
    (&["ron", "rhai", "btproj", "wkt"], 8),
    (&["json", "geojson", "throng"], 32),
    (&["xml", "dxf"], 64),
];
/// Of any other.
const MOST_OTHERWISE: u64 = 256;

/// A text file in UTF-8, UTF-16, Windows-1252 or an encoding that it names, with `\n` for its line ends.
pub fn read(path: &Path) -> Result<String, Problem> {
    text_of(path, read_bytes(path)?)
}

/// A file as it is, unless it is too large.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Problem> {
    let about = fs::metadata(path).map_err(|error| failed("read", path, &error))?;
    if !about.is_file() {
        return Err(Problem::error("this is not a file")
            .with_mend("name a file, not a folder or a device")
            .in_file(path.display().to_string()));
    }
    check_size(path, about.len() as usize)?;
    let mut bytes = Vec::with_capacity(about.len() as usize);
    let read = fs::File::open(path).and_then(|file| file.take(about.len()).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| failed("read", path, &error))
}

/// What [`read`] makes of a file's bytes.
pub fn text_of(path: &Path, bytes: Vec<u8>) -> Result<String, Problem> {
    let text = encoding::decode(&bytes, &ending_of(path));
    if text
        .as_ref()
        .map_or_else(|_| bytes.windows(3).any(|it| it == [0; 3]), |it| it.contains('\0'))
    {
        return Err(Problem::error("this is not a text file")
            .with_mend("save it as plain text in UTF-8")
            .in_file(path.display().to_string()));
    }
    drop(bytes);
    let text = text.map_err(|problem| problem.in_file(path.display().to_string()))?;
    Ok(if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text })
}

fn ending_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Refuses a file of so many bytes, if it could not be read within about a gigabyte.
pub fn check_size(path: &Path, bytes: usize) -> Result<(), Problem> {
    let ending = ending_of(path);
    let most = MOST_MEGABYTES.iter().find(|(endings, _)| endings.contains(&&*ending));
    let most = most.map_or(MOST_OTHERWISE, |(_, most)| *most);
    let problem = || {
        Problem::error(format!("the file is larger than {most} MB, the most for its kind"))
            .with_mend("split it, or simplify what it holds")
            .in_file(path.display().to_string())
    };
    (bytes as u64 <= most << 20).then_some(()).ok_or_else(problem)
}

/// Replaces a file in one step, so that it is always either all old or all new. Makes its folder
/// if need be.
pub fn write(path: &Path, text: &str) -> Result<(), Problem> {
    // What is saved has to open again.
    if path.extension().is_some_and(|ending| ending == "ron" || ending == "throng") {
        let refused =
            |it: Problem| it.about("nothing was written").in_file(path.display().to_string());
        check_size(path, text.len()).map_err(refused)?;
        if text.len() > 1_000_000 && path.extension().is_some_and(|ending| ending == "ron") {
            Document::read(text).map_err(refused)?;
        }
    }
    write_bytes(path, text.as_bytes())
}

/// The same for what is not text.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    // Through a link, it is the file at the far end that is replaced.
    let is_link = path.is_symlink();
    replace(&path.canonicalize().ok().filter(|_| is_link).unwrap_or(path.to_owned()), bytes)
}

/// The same for a result. A link of that name is replaced and not followed, since the folder may
/// have come with a stranger's project.
pub fn replace(path: &Path, bytes: impl AsRef<[u8]>) -> Result<(), Problem> {
    let write = || -> io::Result<()> {
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let create = |path: &Path| fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".throng").make_in(folder, create)?;
        if let Some(old) = fs::symlink_metadata(path).ok().filter(fs::Metadata::is_file) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(bytes.as_ref())?;
        file.as_file().sync_all()?;
        file.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| failed("written", path, &error))
}

fn is_hidden(entry: &fs::DirEntry) -> bool {
    entry.file_name().as_encoded_bytes().starts_with(b".")
}

/// Writes a new project's files, each named from `folder`. Writes nothing if that would replace a
/// file that holds something else.
pub fn create(folder: &Path, files: &[(PathBuf, String)]) -> Result<(), Problem> {
    let files = || files.iter().map(|(name, text)| (folder.join(name), text));
    let is_taken =
        |(path, text): &(PathBuf, &String)| path.exists() && read(path).ok().as_ref() != Some(text);
    if let Some((path, _)) = files().find(is_taken) {
        let problem = Problem::error("this file exists already, so nothing was written");
        return Err(problem
            .with_mend("name another folder, or delete the old project")
            .in_file(path.display().to_string()));
    }
    files().filter(|(path, _)| !path.exists()).try_for_each(|(path, text)| write(&path, text))
}

/// The `.ron` files in a folder and the four levels below it, in order. Hidden files are left out,
/// being editors' own.
pub fn ron_files(folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    ending_in("ron", folder, problems)
}

pub(crate) fn ending_in(ending: &str, folder: &Path, problems: &mut Vec<Problem>) -> Vec<PathBuf> {
    fn below(
        ending: &str,
        folder: &Path,
        depth: usize,
        problems: &mut Vec<Problem>,
    ) -> Vec<PathBuf> {
        if !folder.is_dir() || depth > 4 {
            return Vec::new();
        }
        let entries =
            fs::read_dir(folder).map_err(|error| problems.push(failed("read", folder, &error)));
        let entries = entries.into_iter().flatten().flatten();
        // Links to folders could lead round and round.
        let shown =
            entries.filter(|it| !(is_hidden(it) || it.path().is_symlink() && it.path().is_dir()));
        let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
        paths.sort();
        let is_wanted =
            |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending));
        // A text editor adds this ending, and a file manager hides it.
        let is_misnamed =
            |path: &&PathBuf| ending_of(path) == "txt" && is_wanted(&path.with_extension(""));
        problems.extend(paths.iter().filter(is_misnamed).map(|path| {
            Problem::warning("this file is not read, because its name ends in `.txt`")
                .with_mend(format!("rename it so that it ends in `.{ending}`"))
                .in_file(path.display().to_string())
        }));
        let files = |path: PathBuf| {
            if is_wanted(&path) { vec![path] } else { below(ending, &path, depth + 1, problems) }
        };
        paths.into_iter().flat_map(files).collect()
    }
    below(ending, folder, 0, problems)
}

/// The problem of a file that cannot be `verb`, such as `read` or `written`.
pub fn failed(verb: &str, path: &Path, error: &io::Error) -> Problem {
    let mend = match error.kind() {
        io::ErrorKind::NotFound => "check the name and the folder",
        io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
            "free some space and try again"
        }
        io::ErrorKind::ReadOnlyFilesystem => "copy the project to a folder that you may write in",
        _ => "check that the path is right and that you may use it",
    };
    Problem::error(format!("this cannot be {verb}: {error}"))
        .with_mend(mend)
        .in_file(path.display().to_string())
}
