//! The files that a study writes.

mod chart;
mod page;
mod tables;

use std::path::Path;

pub(crate) use chart::{Series, curves};
use serde::Serialize;
use throng_runtime::Problem;
use throng_sim::files;

use crate::Comparison;

impl Comparison {
    /// Writes `report.html`, `figures.csv`, `runs.csv` and `study.json` into a folder.
    pub fn write(&self, folder: &Path) -> Result<(), Problem> {
        self.write_with(folder, "", self)
    }

    /// With more on the page after the verdicts, and with `json` as `study.json`.
    pub(crate) fn write_with(
        &self,
        folder: &Path,
        more: &str,
        json: &impl Serialize,
    ) -> Result<(), Problem> {
        let json =
            serde_json::to_string_pretty(json).map_err(|it| Problem::error(it.to_string()))?;
        files::replace(&folder.join("study.json"), &(json + "\n"))?;
        files::replace(&folder.join("figures.csv"), tables::figures(self))?;
        files::replace(&folder.join("runs.csv"), tables::runs(self))?;
        files::replace(&folder.join("report.html"), page::page(self, more))
    }
}
