//! The trees are built into the crate, so it has to be rebuilt when they change.

fn main() {
    println!("cargo::rerun-if-changed=.");
}
