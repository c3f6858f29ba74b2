//! Uses the playground in a real browser, as a person would.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::json;

use crate::browser::{Browser, eventually};
use crate::project;

/// The site's download must be no larger, compressed.
const LARGEST_DOWNLOAD: usize = 1_500_000;

pub fn run() -> Result<()> {
    let scratch = tempfile::tempdir()?;
    let file = scratch.path().join("mine.lg");
    fs::write(&file, "fd 10")?;
    visit(
        Command::new(project::turtle()?).args(["serve", "--port", "0", "--no-open"]).arg(&file),
        |page, folder| {
            page.expect("$('status').textContent.includes('1 mark')")?;
            fs::write(&file, "repeat 4 [fd 50 rt 90]")?;
            page.expect("$('status').textContent.includes('4 marks')")?;
            tour(page, folder, "server")?;
            first_lesson(page, "server")
        },
    )?;

    let site = crate::site::build()?;
    let download =
        Command::new("gzip").arg("--stdout").args(project::entries(&site, 1)?).output()?.stdout.len();
    ensure!((1..=LARGEST_DOWNLOAD).contains(&download), "the site's download has {download} bytes");
    visit(
        Command::new("python3")
            .args(["-u", "-m", "http.server", "0", "--bind", "127.0.0.1", "--directory"])
            .arg(&site)
            .stderr(Stdio::null()),
        |page, folder| {
            page.expect("$('status').textContent.includes('marks')")?;
            println!(
                "the site has {download} bytes compressed, and drew within {} ms",
                page.evaluate("Math.round(performance.now())")?
            );
            tour(page, folder, "site")?;
            keeps_work(page)?;
            first_lesson(page, "site")
        },
    )
}

/// Starts a server, and opens the address with which it greets.
fn visit(server: &mut Command, work: impl FnOnce(&mut Browser, &Path) -> Result<()>) -> Result<()> {
    let (mut server, mut greeting, scratch) =
        (server.stdout(Stdio::piped()).spawn()?, String::new(), tempfile::tempdir()?);
    BufReader::new(server.stdout.as_mut().context("no pipe")?).read_line(&mut greeting)?;
    let url = greeting.split([' ', '(', ')']).find(|word| word.starts_with("http://")).unwrap_or_default();
    let outcome = Browser::open(url, &scratch.path().join("profile"))
        .and_then(|mut page| work(&mut page, scratch.path()));
    server.kill()?;
    server.wait()?;
    outcome
}

/// The work survives a reload, a link and another tab, and that of version 1 joins the list.
fn keeps_work(page: &mut Browser) -> Result<()> {
    const NAMES: &str = "[...$('programs').options].map((option) => option.text).join()";
    page.evaluate("localStorage.clear()")?;
    retype(page, "fd 77")?;
    page.evaluate(
        "localStorage.turtlekit = 'name=old.lg&from=&text=rt+5'; window.isOld = true; location.reload()",
    )?;
    page.expect(&format!("!window.isOld && {NAMES} == 'old.lg,tree.lg' && $('program').value == 'rt 5'"))?;
    page.evaluate(
        "location.hash = new URLSearchParams({name: 'a.py', text: 'print(input())', input: '<img src=x>'})",
    )?;
    page.expect("$('output').textContent == '<img src=x>\\n' && !document.images.length")?;
    page.evaluate("$('programs').selectedIndex = 2; $('programs').dispatchEvent(new Event('change'))")?;
    page.expect("$('program').value == 'fd 77' && $('input').value == ''")?;
    page.evaluate("localStorage[$('programs').value] = 'name=theirs&text=bk+1'")?;
    retype(page, "fd 78")?;
    page.expect(&format!("{NAMES} == 'a.py,old.lg,theirs,tree.lg'"))?;
    page.evaluate("window.confirm = () => true; window.prompt = () => 'z'; $('delete').click(); $('new').click(); $('rename').click()")?;
    page.expect(&format!("{NAMES} == 'a.py,old.lg,theirs,z'"))
}

/// What a learner meets: slips, indentation, files, and a phone.
fn first_lesson(page: &mut Browser, form: &str) -> Result<()> {
    let drop = |name: &str, bytes: &str| {
        format!(
            "const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([new Uint8Array({bytes})], '{name}'));
            document.dispatchEvent(new DragEvent('drop', {{dataTransfer}}))"
        )
    };
    page.evaluate(&drop("a.png", "[137, 80, 78, 71, 13, 10, 26, 10, 0, 0, 0, 13]"))?;
    page.expect("$('diagnostics').textContent.includes('a.png is not')")?;
    page.evaluate(&drop("a.lg", "[...'print [un café très chaud]'].map((letter) => letter.charCodeAt())"))?;
    page.expect("$('output').textContent == 'un café très chaud\\n'")?;

    retype(page, "from turtle import *\nfor i in range(3):")?;
    page.press("Enter")?;
    page.call("Input.insertText", json!({"text": "fd(50); lt(120)"}))?;
    page.expect("$('status').textContent == 'a.lg · python · 3 marks'")?;
    retype(page, "repeat 2 [fd 9 arc 90 9] fence fd 9999")?;
    page.expect(
        "$('diagnostics').querySelector('.error') != null && !/`|--/.test($('diagnostics').textContent)",
    )?;

    for (name, width, height) in [("upright", 375, 700), ("sideways", 740, 340)] {
        let screen = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": true});
        page.call("Emulation.setDeviceMetricsOverride", screen)?;
        page.expect(&format!("document.documentElement.scrollWidth <= {width}"))?;
        page.expect("$('picture').clientHeight > 140 && $('play').offsetHeight >= 44")?;
        page.screenshot(&project::target().join(format!("playground/{form}/{name}.png")))?;
    }
    Ok(())
}

/// Code is coloured, and strokes and lines show each other.
fn links_lines(page: &mut Browser, shots: &Path) -> Result<()> {
    page.evaluate("$('from').value = 'python'")?;
    retype(page, "import turtle\nturtle.forward(90)  # out\nfor _ in range(2):\n    turtle.circle(30, 120)")?;
    page.expect("$('copy').querySelector('.keyword')?.textContent == 'for' && $('copy').querySelector('.comment').textContent == '# out'")?;
    page.expect("$('picture').querySelector('.shown')?.dataset.line == 4")?;
    page.evaluate("$('picture').querySelector('[data-line=\"2\"]').dispatchEvent(new Event('pointerover', {bubbles: true}))")?;
    page.expect("$('lines').children[1].className == 'pointed'")?;
    page.screenshot(&shots.join("pointing.png"))?;
    retype(page, "for x in y\n    print 1")?;
    page.expect("$('copy').querySelectorAll('.error').length == 2")
}

fn tour(page: &mut Browser, folder: &Path, form: &str) -> Result<()> {
    let shots = project::target().join("playground").join(form);
    fs::create_dir_all(&shots)?;

    // It redraws while typing.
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

    // Errors are marked on their line, and an endless loop that shows nothing is one.
    retype(page, "rt 10\nforever []")?;
    page.expect(
        "$('diagnostics').textContent.includes('step limit') && $('lines').children[1].className == 'error'",
    )?;
    page.screenshot(&shots.join("error.png"))?;

    links_lines(page, &shots)?;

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

    // At the end, nothing of the animation hides any stroke.
    page.evaluate("$('progress').value = 1000; $('progress').dispatchEvent(new Event('input'))")?;
    page.expect("[...$('picture').querySelectorAll('.stroke')].map(getComputedStyle).every((style) => style.strokeDasharray == 'none' && style.visibility == 'visible')")?;

    let downloads = folder.join("downloads");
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
