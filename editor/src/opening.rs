//! What the editor is opened on.

use std::path::{Path, PathBuf};

use throng_runtime::Problem;
use throng_sim::{AgentId, Options, Recording, files};

use crate::{Home, home::free_path};

/// A project or a recording, and where to look in its run.
#[non_exhaustive]
pub struct Opening {
    /// The simulated time to pause at, with what happened then in sight.
    pub at: Option<f64>,
    /// The person to follow.
    pub agent: Option<AgentId>,
    /// Whether the headset is started too.
    pub in_headset: bool,
    path: PathBuf,
    pub(crate) options: Options,
    pub(crate) recording: Option<Recording>,
}

impl Opening {
    /// The project in a folder, to be run with these options.
    pub fn project(folder: &Path, options: Options) -> Self {
        Self {
            at: None,
            agent: None,
            in_headset: false,
            path: folder.to_owned(),
            options,
            recording: None,
        }
    }

    /// The recording that was read from a file. Its project is unpacked among the user's own.
    pub fn recording(file: &Path, recording: Recording) -> Self {
        let mut options = recording.options().clone();
        options.variant = recording.last_version().1;
        Self { recording: Some(recording), ..Self::project(file, options) }
    }

    /// A folder is a project, and a file a recording.
    pub(crate) fn of(path: &Path) -> Result<Self, Problem> {
        if !path.is_file() {
            return Ok(Self::project(path, Options::default()));
        }
        Ok(Self::recording(path, Recording::open(path).map_err(|mut problems| problems.remove(0))?))
    }

    /// The project's folder. A recording's is written now, unless the same is there from before.
    pub(crate) fn folder(&self, home: &Home) -> Result<PathBuf, Problem> {
        let mut folder = self.path.clone();
        if let Some(recording) = &self.recording {
            let name = format!("{}-recording", self.path.file_stem().unwrap_or_default().display());
            let contents = recording.last_version().0.contents();
            folder = home.projects.join(&name);
            if files::create(&folder, &contents).is_err() {
                folder = free_path(&home.projects, &name, "");
                files::create(&folder, &contents)?;
            }
        }
        Ok(folder.canonicalize().unwrap_or(folder))
    }
}
