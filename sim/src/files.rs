//! Reading text as people save it, and writing it so that a failure damages nothing.

use std::{
    fs,
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use throng_runtime::Problem;

const MOST_BYTES: u64 = 256 << 20;

/// A text file in UTF-8, UTF-16 or Windows-1252, with `\n` for its line ends.
pub fn read(path: &Path) -> Result<String, Problem> {
    let refuse = |message: &str, mend: &str| {
        Problem::error(message).with_mend(mend).in_file(path.display().to_string())
    };
    if !fs::metadata(path).map_err(|error| failed("read", path, &error))?.is_file() {
        return Err(refuse("this is not a file", "name a file, not a folder or a device"));
    }
    let mut bytes = Vec::new();
    let read =
        fs::File::open(path).and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes));
    if read.map_err(|error| failed("read", path, &error))? as u64 > MOST_BYTES {
        return Err(refuse(
            "the file is larger than 256 MB",
            "split it, or simplify what it holds",
        ));
    }
    let text = decode(&bytes);
    if text.contains('\0') {
        return Err(refuse("this is not a text file", "save it as plain text in UTF-8"));
    }
    Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
}

fn decode(bytes: &[u8]) -> String {
    let encoding = match (Encoding::for_bom(bytes), bytes) {
        (Some((marked, _)), _) => marked,
        (None, [1..=255, 0, ..]) => UTF_16LE,
        (None, [0, 1..=255, ..]) => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0.into_owned()
}

/// Replaces a file in one step, so that it is always either all old or all new. Makes its folder
/// if need be.
pub fn write(path: &Path, text: &str) -> Result<(), Problem> {
    write_bytes(path, text.as_bytes())
}

/// The same for what is not text.
pub fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Problem> {
    let write = || -> io::Result<()> {
        // Through a link, it is the file at the far end that is replaced.
        let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
        let folder =
            path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
        fs::create_dir_all(folder)?;
        let create = |path: &Path| fs::File::create_new(path);
        let mut file = tempfile::Builder::new().prefix(".throng").make_in(folder, create)?;
        if let Ok(old) = fs::metadata(&path) {
            file.as_file().set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.as_file().sync_all()?;
        file.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| failed("written", path, &error))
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
        let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
        paths.sort();
        let is_wanted =
            |path: &Path| path.extension().is_some_and(|it| it.eq_ignore_ascii_case(ending));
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
        _ => "check that the path is right and that you may use it",
    };
    Problem::error(format!("this cannot be {verb}: {error}"))
        .with_mend(mend)
        .in_file(path.display().to_string())
}
