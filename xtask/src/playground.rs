//! Uses the playground in a real browser, as a person would.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use serde_json::json;

use crate::browser::{Browser, eventually};
use crate::project;

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("mine.lg");
    fs::write(&file, "fd 10")?;
    let mut serve = Command::new(project::turtle()?);
    let mut server =
        serve.args(["serve", "--port", "0", "--no-open"]).arg(&file).stdout(Stdio::piped()).spawn()?;
    let mut greeting = String::new();
    BufReader::new(server.stdout.as_mut().context("no pipe")?).read_line(&mut greeting)?;
    let url = greeting.split(' ').find(|word| word.starts_with("http://")).unwrap_or_default();
    let outcome =
        Browser::open(url, &scratch.path().join("profile")).and_then(|mut page| tour(&mut page, &file));
    server.kill()?;
    server.wait()?;
    outcome
}

fn tour(page: &mut Browser, file: &Path) -> Result<()> {
    let shots = project::target().join("playground");
    fs::create_dir_all(&shots)?;

    // It follows the file, and redraws while typing.
    page.expect("$('status').textContent.includes('1 mark')")?;
    fs::write(file, "repeat 4 [fd 50 rt 90]")?;
    page.expect("$('status').textContent.includes('4 marks')")?;
    retype(page, "setpc 4 setpensize 3\nrepeat 5 [fd 90 rt 144]\nprint \"|<b>done|")?;
    page.expect("$('status').textContent.includes('5 marks') && $('output').textContent == '<b>done\\n'")?;

    // The tabs work by keyboard, and show code and losses.
    page.evaluate("$('tab-picture').focus()")?;
    page.press("ArrowRight")?;
    page.expect(
        "$('code').textContent.includes('repeat 5') && $('losses').textContent.includes('printed text')",
    )?;
    page.screenshot(&shots.join("conversion.png"))?;
    page.press("Home")?;

    // Errors are marked on their line, and an endless loop is one.
    retype(page, "fd 10\nforever []")?;
    page.expect(
        "$('diagnostics').textContent.includes('step limit') && $('lines').children[1].className == 'error'",
    )?;
    page.screenshot(&shots.join("error.png"))?;

    page.evaluate("$('examples').value = 'tree.lg'; $('examples').dispatchEvent(new Event('change'))")?;
    page.expect("$('status').textContent.startsWith('tree.lg')")?;
    for scheme in ["light", "dark"] {
        page.call(
            "Emulation.setEmulatedMedia",
            json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]}),
        )?;
        page.screenshot(&shots.join(format!("{scheme}.png")))?;
    }

    // Halfway along the slider, the first stroke shows and the last does not.
    page.evaluate("$('progress').value = 500; $('progress').dispatchEvent(new Event('input'))")?;
    let progress = |end| {
        format!(
            "$('picture').querySelector('g').{end}ElementChild.getAnimations()[0]?.effect.getComputedTiming().progress"
        )
    };
    page.expect(&format!("({} ?? 1) == 1 && {} === 0", progress("first"), progress("last")))?;
    page.screenshot(&shots.join("halfway.png"))?;

    let downloads = file.with_file_name("downloads");
    page.call("Page.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": downloads}))?;
    for (format, signature) in [("svg", &b"<svg"[..]), ("png", b"\x89PNG")] {
        page.evaluate(&format!("$('save-{format}').click()"))?;
        let saved = downloads.join(format!("tree.{format}"));
        eventually(&format!("the {format} is saved"), || {
            fs::read(&saved).is_ok_and(|bytes| bytes.starts_with(signature))
        })?;
    }
    println!("the playground works; its screenshots are in {}", shots.display());
    Ok(())
}

fn retype(page: &mut Browser, text: &str) -> Result<()> {
    page.evaluate("$('program').focus(); $('program').select()")?;
    page.call("Input.insertText", json!({"text": text})).map(drop)
}
