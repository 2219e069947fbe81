//! The `throng` program: the editor, the viewer and the command line.
//!
//! A program of your own can be all of that, with more node types. `examples/rust_nodes.rs` is one.

mod arguments;
mod check;
mod console;
mod edit;
mod examples;
mod explain;
mod export;
mod fit;
mod format;
mod import;
mod process;
mod reference;
mod replay;
mod run;
mod study;
mod test;
mod view;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::FromArgMatches;
use console::Failed;
pub use throng_crowd as crowd;
pub use throng_nodes as nodes;
pub use throng_runtime as runtime;

/// Does what the command line says, with what `extension` adds to the built-in nodes and senses.
pub fn main(extension: nodes::Extension) -> ExitCode {
    nodes::extend(extension);
    let arguments = Arguments::from_arg_matches(&Arguments::described().get_matches());
    let outcome = match arguments.unwrap_or_else(|error| error.exit()).command {
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::described(), "throng", &mut script);
            console::print(String::from_utf8_lossy(&script).trim_end())
        }
        None => edit::examples(),
        Some(Command::New { dir, walkways: Some(size), seed, .. }) => {
            examples::town(&dir, size, seed)
        }
        Some(Command::New { dir, example, .. }) => examples::new(&dir, &example),
        Some(Command::Compare(compare)) => study::compare(&compare),
        Some(Command::Sweep(sweep)) => study::sweep(&sweep),
        Some(Command::Optimize(optimize)) => study::optimize(&optimize),
        Some(Command::Work { job, task }) => throng_studies::work(&job, task).map_err(Failed),
        Some(Command::Edit(edit)) => edit::project(&edit),
        Some(Command::View(view)) => view::view(&view),
        Some(Command::Test { project, only }) => test::test(&project, only.as_deref()),
        Some(Command::Explain(explain)) => explain::explain(&explain),
        Some(Command::Run(run)) => run::run(&run),
        Some(Command::Fit(fit)) => fit::fit(&fit),
        Some(Command::Check { path }) => check::check(&path),
        Some(Command::Fmt { path, check }) => format::format(&path, check),
        Some(Command::Nodes { project, json }) => reference::print(project.as_deref(), json),
        Some(Command::Export { tree, variant, to, out }) => {
            export::export(&tree, variant.as_deref(), to, &out)
        }
        Some(Command::Import(import)) => import::import(import),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failed(problems)) => {
            console::tell(&problems);
            if process::is_interrupted() {
                process::INTERRUPTED_STATUS.into()
            } else {
                ExitCode::FAILURE
            }
        }
    }
}
