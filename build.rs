//! Rebuilds when a file is added to a folder that is compiled into the binary.

fn main() {
    println!("cargo::rerun-if-changed=fixtures");
    println!("cargo::rerun-if-changed=gallery");
    println!("cargo::rerun-if-changed=src/playground/page");
    println!("cargo::rerun-if-changed=src/workbench/lessons");
}
