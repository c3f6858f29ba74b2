//! Measures the playground: the site's Python against Pyodide, and a game's frames and memory in a browser.

use std::fs;
use std::process::Command;
use std::time::Duration;

use anyhow::Result;
use serde_json::json;

use crate::browser::Browser;
use crate::playground::{host, visit};
use crate::project::{self, entries, succeed};

const PYODIDE: &str = "pyodide@0.29.0";

pub fn run(minutes: f64) -> Result<()> {
    let (site, packages) = (crate::site::build()?, project::target().join("pyodide"));
    succeed(Command::new("npm").args(["install", "--silent", PYODIDE, "--prefix"]).arg(&packages))?;
    let mut programs = entries("xtask/bench/programs", 1)?;
    programs.retain(|path| path.extension().is_some_and(|end| end == "py"));
    let mut node = Command::new("node");
    node.arg("xtask/bench/site.js")
        .arg(site.join("turtlekit.wasm"))
        .arg(packages.join("node_modules/pyodide"));
    succeed(node.args(programs))?;

    println!(
        "\n| 200 turtles | frames a second | memory at first | after {minutes} minutes |\n| --- | --: | --: | --: |"
    );
    visit(&mut host(&site), |page, _| play(page, "the site", minutes))?;
    let mut server = Command::new(project::optimized_turtle()?);
    visit(server.args(["serve", "--port", "0", "--no-open"]), |page, _| play(page, "`turtle serve`", minutes))
}

fn play(page: &mut Browser, form: &str, minutes: f64) -> Result<()> {
    page.expect("$('status').textContent.includes('marks')")?;
    page.retype(&fs::read_to_string("xtask/bench/swarm.py")?)?;
    page.click("run")?;
    std::thread::sleep(Duration::from_secs(20));
    let before = megabytes(page)?;
    page.evaluate(
        "[window.shown, window.since] = [0, performance.now()];
        new MutationObserver(() => window.shown++).observe($('stage'), {attributes: true, childList: true, subtree: true})",
    )?;
    std::thread::sleep(Duration::from_secs_f64(60.0 * minutes));
    let rate = page.evaluate("(1000 * window.shown / (performance.now() - window.since)).toFixed(1)")?;
    println!("| {form} | {} | {before} MB | {} MB |", rate.as_str().unwrap_or("?"), megabytes(page)?);
    Ok(())
}

/// What the browser's renderers and the server's players hold, once garbage is collected.
fn megabytes(page: &mut Browser) -> Result<u64> {
    page.call("HeapProfiler.collectGarbage", json!({}))?;
    let processes = project::output(Command::new("ps").args(["-eo", "rss,args"]))?;
    let ours =
        processes.lines().filter(|line| line.contains("--type=renderer") || line.contains("answer -- live"));
    Ok(ours.filter_map(|line| line.split_whitespace().next()?.parse::<u64>().ok()).sum::<u64>() / 1000)
}
