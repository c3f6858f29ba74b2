//! Uses the playground in a real browser, as a person would.

mod editing;
mod live;
mod work;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::browser::Browser;
use crate::project;

/// The site's download must be no larger, compressed.
const LARGEST_DOWNLOAD: usize = 2_000_000;

pub fn run() -> Result<()> {
    let (turtle, scratch) = (project::turtle()?, tempfile::tempdir()?);
    let serve = || {
        let mut command = Command::new(&turtle);
        command.args(["serve", "--port", "0", "--no-open"]);
        command
    };
    let file = scratch.path().join("mine.py");
    fs::write(&file, "import helper")?;
    fs::write(scratch.path().join("helper.py"), "print(1)")?;
    visit(serve().arg(&file), |page, server| follows(page, server, &file))?;
    visit(&mut serve(), |page, _| use_page(page, "server"))?;

    let site = crate::site::build()?;
    let download =
        Command::new("gzip").arg("--stdout").args(project::entries(&site, 1)?).output()?.stdout.len();
    ensure!((1..=LARGEST_DOWNLOAD).contains(&download), "the site's download has {download} bytes");
    println!("the site has {download} bytes compressed");
    visit(&mut host(&site), |page, _| use_page(page, "site"))?;

    // From the disk, and without its library, it says that it has not loaded.
    for file in project::entries(&site, 1)?.iter().filter(|file| !file.ends_with("turtlekit.wasm")) {
        fs::copy(file, scratch.path().join(file.file_name().unwrap_or_default()))?;
    }
    visit(&mut host(scratch.path()), |page, _| {
        page.expect("getComputedStyle($('unloaded')).visibility == 'visible'")?;
        page.call("Page.navigate", json!({"url": format!("file://{}/index.html", site.display())}))?;
        page.expect("location.protocol == 'file:' && getComputedStyle($('unloaded')).visibility == 'visible'")
    })
}

/// A web server for plain files.
pub fn host(folder: &Path) -> Command {
    let mut command = Command::new("python3");
    command.args(["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory"]);
    command.arg(folder).stderr(Stdio::null());
    command
}

/// All that holds for both forms.
fn use_page(page: &mut Browser, form: &str) -> Result<()> {
    page.shots = project::target().join("playground").join(form);
    fs::create_dir_all(&page.shots)?;
    page.expect("$('status').textContent == '1-square.py · python · 4 marks'")?;
    page.screenshot("first")?;
    editing::tour(page)?;
    editing::slips(page)?;
    work::is_kept(page)?;
    work::has_files(page)?;
    live::plays(page)?;
    live::asks(page)?;
    live::steps(page)?;
    live::takes_events(page)?;
    live::suits_a_phone(page)?;
    work::is_embedded(page)?;
    println!("the {form} works; its screenshots are in {}", page.shots.display());
    Ok(())
}

/// With a file, the server shows each change of it and of its helper, and the page tells when the server has gone.
fn follows(page: &mut Browser, server: &mut Child, file: &Path) -> Result<()> {
    page.expect("$('output').textContent == '1\\n'")?;
    fs::write(file.with_file_name("helper.py"), "print(2)")?;
    page.expect("$('output').textContent == '2\\n'")?;
    fs::write(file, "import turtle\nturtle.forward(9)")?;
    page.expect("$('status').textContent.includes('1 mark')")?;
    server.kill()?;
    page.expect("$('diagnostics').textContent.includes('the server does not answer')")
}

/// Starts a server, and opens the address with which it greets.
pub fn visit(server: &mut Command, work: impl FnOnce(&mut Browser, &mut Child) -> Result<()>) -> Result<()> {
    let (mut server, mut greeting, scratch) =
        (server.stdout(Stdio::piped()).spawn()?, String::new(), tempfile::tempdir()?);
    BufReader::new(server.stdout.as_mut().context("no pipe")?).read_line(&mut greeting)?;
    let url = greeting.split([' ', '(', ')']).find(|word| word.starts_with("http://")).unwrap_or_default();
    let outcome =
        Browser::open(url, &scratch.path().join("profile")).and_then(|mut page| work(&mut page, &mut server));
    server.kill()?;
    server.wait()?;
    outcome
}
