//! Results go to standard output, and messages to standard error.

use std::{
    fmt::Display,
    io::{self, ErrorKind, Write},
};

use throng_runtime::{Loaded, Problem};

/// Why a command could not do its work, unless that has been told already.
pub struct Failed(pub Vec<Problem>);

pub type Outcome<T = ()> = Result<T, Failed>;

impl From<Problem> for Failed {
    fn from(problem: Problem) -> Self {
        Self(vec![problem])
    }
}

impl From<Vec<Problem>> for Failed {
    fn from(problems: Vec<Problem>) -> Self {
        Self(problems)
    }
}

/// Prints a result. A reader that has seen enough, such as `head`, is no fault.
pub fn print(result: impl Display) -> Outcome {
    match writeln!(io::stdout(), "{result}") {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Problem::error(format!("the result cannot be printed: {error}")).into())
        }
        _ => Ok(()),
    }
}

pub fn print_json(result: &impl serde::Serialize) -> Outcome {
    print(serde_json::to_string_pretty(result).map_err(|error| Problem::error(error.to_string()))?)
}

pub fn say(message: impl Display) {
    // There is nowhere left to tell of a failure here.
    writeln!(io::stderr(), "{message}").ok();
}

pub fn tell(problems: &[Problem]) {
    problems.iter().for_each(say);
}

/// The value, once its warnings have been told.
pub fn sound<T>(loaded: Loaded<T>) -> Outcome<T> {
    let warnings = loaded.problems.clone();
    Ok(loaded.strict().inspect(|_| tell(&warnings))?)
}

/// `1 error`, `2 errors`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A word as a shell has to be given it.
pub fn quoted(word: &str) -> String {
    match word.chars().all(|c| c.is_alphanumeric() || "_-./:\\".contains(c)) {
        true => word.to_owned(),
        false if word.contains(['"', '$', '`', '!']) => {
            format!("'{}'", word.replace('\'', r"'\''"))
        }
        false => format!("\"{word}\""),
    }
}
