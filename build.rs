//! The example projects are built into the program, so it has to be rebuilt when they change.

fn main() {
    println!("cargo::rerun-if-changed=examples");
}
