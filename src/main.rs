//! The `throng` command: arguments and wiring.

mod arguments;
mod check;
mod console;
mod edit;
mod examples;
mod explain;
mod format;
mod import;
mod reference;
mod replay;
mod run;
mod test;
mod view;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::Parser;
use console::Failed;

fn main() -> ExitCode {
    let outcome = match Arguments::parse().command {
        None => edit::examples(),
        Some(Command::New { dir, example }) => examples::new(&dir, &example),
        Some(Command::Edit(edit)) => edit::project(&edit),
        Some(Command::View(view)) => view::view(&view),
        Some(Command::Test { project, only }) => test::test(&project, only.as_deref()),
        Some(Command::Explain(explain)) => explain::explain(&explain),
        Some(Command::Run(run)) => run::run(&run),
        Some(Command::Check { path }) => check::check(&path),
        Some(Command::Fmt { path, check }) => format::format(&path, check),
        Some(Command::Nodes { project, json }) => reference::print(project.as_deref(), json),
        Some(Command::Import { file, out, people, json }) => {
            import::import(&file, people.as_deref(), &out, json)
        }
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failed(problems)) => {
            console::tell(&problems);
            ExitCode::FAILURE
        }
    }
}
