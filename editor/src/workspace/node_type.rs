//! "New node type…": a script that works as it is, to start from.

use throng_runtime::Problem;
use throng_sim::files;

use super::Workspace;
use crate::home::free_path;

const TEMPLATE: &str = include_str!("node_type.rhai");

/// `LookAround` for "look around", unless the words give no name that a file can hold.
pub(super) fn name_for(words: &str) -> Option<String> {
    let parts = words.split(|c: char| !c.is_ascii_alphanumeric()).filter(|part| !part.is_empty());
    let name: String =
        parts.map(|part| format!("{}{}", part[..1].to_uppercase(), &part[1..])).collect();
    (name.starts_with(char::is_alphabetic) && !["Some", "None", "NaN"].contains(&&*name))
        .then_some(name)
}

impl Workspace {
    pub(super) fn new_node_type(&mut self, words: &str) {
        let Some(name) = name_for(words) else { return };
        let words = words.replace(|c: char| c.is_control() || "\"\\{}[]".contains(c), "");
        let path = free_path(&self.work.files().folder().join("mods"), &name, ".rhai");
        let written = files::write(
            &path,
            &TEMPLATE.replace("NAME, WORDS", &format!("\"{name}\", \"{words} for {{seconds}}\"")),
        );
        let done = format!(
            "“{words}” is among the nodes, under Mods. To change what it does, open {} in a text editor and save it",
            path.display()
        );
        self.tell(written.err().unwrap_or_else(|| Problem::warning(done)));
    }
}
