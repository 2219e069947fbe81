//! Where the editor keeps things of its own, and what it remembers from one start to the next.

use std::{
    collections::BTreeMap,
    env,
    path::{Path, PathBuf},
};

use serde::{Deserialize, Serialize};
use throng_runtime::Problem;
use throng_sim::files;

use crate::workspace::{Layout, Mode};

/// The folders of one user.
#[derive(Debug, Clone)]
pub struct Home {
    pub(crate) projects: PathBuf,
    state: PathBuf,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Preferences {
    pub light: bool,
    /// The last one first.
    pub recent: Vec<PathBuf>,
    pub layouts: BTreeMap<Mode, Layout>,
}

impl Home {
    /// New projects and copies of examples go into `projects`. Preferences and unsaved work are
    /// kept in `state`.
    pub fn new(projects: PathBuf, state: PathBuf) -> Self {
        Self { projects, state }
    }

    /// `Throng` in the user's home folder, and the system's place for an application's data.
    pub fn of_user() -> Self {
        let projects = env::home_dir().unwrap_or_default().join("Throng");
        let state = directories::ProjectDirs::from("", "", "Throng")
            .map(|folders| folders.data_local_dir().to_owned());
        Self { state: state.unwrap_or_else(|| projects.join(".state")), projects }
    }

    pub(crate) fn recovery(&self) -> PathBuf {
        self.state.join("recovery")
    }

    /// Nothing in them is anybody's work, so a file that cannot be read counts as none.
    pub(crate) fn preferences(&self) -> Preferences {
        let text = files::read(&self.state.join("editor.json")).unwrap_or_default();
        serde_json::from_str(&text).unwrap_or_default()
    }

    pub(crate) fn remember(&self, preferences: &Preferences) -> Result<(), Problem> {
        let text = serde_json::to_string(preferences)
            .map_err(|error| Problem::error(error.to_string()))?;
        files::write(&self.state.join("editor.json"), &text)
    }
}

/// A path in `folder` at which there is nothing yet: `stem`, or else `stem-2` and so on.
pub(crate) fn free_path(folder: &Path, stem: &str, ending: &str) -> PathBuf {
    let names = [stem.to_owned()].into_iter().chain((2..).map(|number| format!("{stem}-{number}")));
    names.map(|name| folder.join(name + ending)).find(|path| !path.exists()).unwrap_or_default()
}
