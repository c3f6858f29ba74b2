//! Builds the playground as plain files for any web host.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};

use crate::project::{self, output, succeed};

const TARGET: &str = "wasm32-unknown-unknown";

/// The parsers recurse, and the usual stack has one megabyte. The linker pads every address unless it is told not to.
const FLAGS: &str = "-C link-arg=-zstack-size=8388608 -C link-arg=--compress-relocations --cfg static_site";

pub fn build() -> Result<PathBuf> {
    let (site, scratch) = (project::target().join("site"), project::target().join("wasm"));
    let mut cargo = compiler();
    cargo
        .args(["--profile", "site", "--package", "turtlekit-site", "--target", TARGET, "--target-dir"])
        .arg(&scratch);
    succeed(cargo.env("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS", FLAGS)).context(format!(
        "run `rustup target add {TARGET}`, or install Debian's rustc-web, cargo-web, rust-web-src and lld-22"
    ))?;
    fs::remove_dir_all(&site).ok();
    fs::create_dir_all(&site)?;
    fs::copy(scratch.join(TARGET).join("site/turtlekit_site.wasm"), site.join("turtlekit.wasm"))?;
    fs::copy("src/playground/page/index.html", site.join("embed.html"))?;
    // The site's own `ask.js` takes the place of the server's.
    for file in [project::entries("src/playground/page", 1)?, project::entries("site", 1)?].concat() {
        if file.extension().is_some_and(|end| ["html", "css", "js"].iter().any(|own| end == *own)) {
            fs::copy(&file, site.join(file.file_name().unwrap_or_default()))?;
        }
    }
    println!("the site is in {}", site.display());
    Ok(site)
}

/// The usual one if it has the target's library, and else Debian's, which builds that from its source.
fn compiler() -> Command {
    let library = output(Command::new("rustc").args(["--print", "target-libdir", "--target", TARGET]));
    if library.is_ok_and(|folder| fs::exists(folder.trim()).unwrap_or(false)) {
        return project::cargo("build");
    }
    let mut cargo = Command::new("/usr/bin/cargo");
    cargo.args(["build", "-Zbuild-std=std,panic_abort"]).env_remove("LD_LIBRARY_PATH");
    cargo.envs([
        ("RUSTC_BOOTSTRAP", "1"),
        ("RUSTC", "/usr/bin/rustc"),
        ("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER", "wasm-ld-22"),
    ]);
    cargo
}
