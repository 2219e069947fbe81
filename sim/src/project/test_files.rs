//! The files in a project's `tests/`. One that cannot be read does not hold the crowd back.

use std::{fs, path::PathBuf, sync::Arc};

use throng_runtime::{Problem, syntax::Document};

use super::{Project, save::spare};
use crate::{Test, files};

const FOLDER: &str = "tests";

impl Project {
    pub(super) fn read_tests(&mut self, earlier: Option<&Self>) {
        let (folder, mut unlisted) = (self.folder.join(FOLDER), Vec::new());
        for path in files::ron_files(&folder, &mut unlisted) {
            let name = path.strip_prefix(&folder).unwrap_or(&path).to_string_lossy().into_owned();
            let document = files::read(&path).and_then(|text| {
                let text = Arc::<str>::from(text);
                self.texts.insert(path.clone(), text.clone());
                let same = earlier
                    .filter(|it| it.texts.get(&path) == Some(&text))
                    .and_then(|it| it.tests.get(&name));
                same.cloned().unwrap_or_else(|| readable(&text).map(Arc::new))
            });
            self.tests.insert(
                name,
                document.map_err(|problem| problem.in_file(path.display().to_string())),
            );
        }
        self.tests.extend(unlisted.pop().map(|problem| (String::new(), Err(problem))));
    }

    /// Each file in `tests/` by its name there, with what it says or why it cannot be read.
    #[doc(hidden)]
    pub fn test_files(&self) -> impl Iterator<Item = (&str, Result<&Arc<Document>, &Problem>)> {
        self.tests.iter().map(|(name, document)| (name.as_str(), document.as_ref()))
    }

    /// Its behaviour tests, in the order of their files.
    #[doc(hidden)]
    pub fn tests(&self) -> impl Iterator<Item = Result<Test, Problem>> {
        self.test_files().map(|(name, document)| {
            Test::new(document.map_err(Problem::clone)?, &self.test_path(name))
        })
    }

    /// The path of the file of this name in `tests/`.
    #[doc(hidden)]
    pub fn test_path(&self, name: &str) -> PathBuf {
        self.folder.join(FOLDER).join(name)
    }

    /// Writes the file of this name in `tests/`, or with nothing to write deletes it.
    #[doc(hidden)]
    pub fn save_test(&self, name: &str, test: Option<&Document>) -> Result<(), Problem> {
        let path = self.test_path(name);
        spare(&path, |text| readable(text).err())?;
        match test {
            Some(test) => files::write(&path, &test.to_string()),
            None if path.exists() => {
                fs::remove_file(&path).map_err(|error| files::failed("deleted", &path, &error))
            }
            None => Ok(()),
        }
    }
}

fn readable(text: &str) -> Result<Document, Problem> {
    let document = Document::read(text)?;
    document.check_format(Test::FORMAT).filter(Problem::is_error).map_or(Ok(document), Err)
}
