//! The editor, and the picture that follows the typing.

use anyhow::{Result, ensure};
use serde_json::json;

use crate::browser::Browser;

/// What a learner meets: files, slips and indentation.
pub fn slips(page: &mut Browser) -> Result<()> {
    page.drop_file("a.png", b"\x89PNG\r\n\x1a\n\0\0\0\r")?;
    page.expect("$('diagnostics').textContent.includes('a.png is not')")?;
    page.drop_file("a.lg", b"print [un caf\xe9 tr\xe8s chaud]")?;
    page.expect("$('output').textContent == 'un café très chaud\\n'")?;

    page.retype("from turtle import *\nfor i in range(3):")?;
    page.press("Enter")?;
    page.call("Input.insertText", json!({"text": "fd(50); lt(120)"}))?;
    page.expect("$('status').textContent == 'a.lg · python · 3 marks'")?;
    page.retype("repeat 2 [fd 9 arc 90 9] fence fd 9999")?;
    page.expect(
        "$('diagnostics').querySelector('.error') != null && !/`|--/.test($('diagnostics').textContent)",
    )?;

    page.retype("def f(n):\n    print(n)\nfor i in range(3)\n    f(i)")?;
    page.expect(
        "$('diagnostics').children.length == 1 && $('diagnostics').textContent.startsWith('error, line 3')",
    )?;

    // Tab indents, but moves on after Escape.
    page.retype("x")?;
    page.press("Tab")?;
    page.expect("$('program').value == 'x    '")?;
    page.press("Escape")?;
    page.press("Tab")?;
    page.expect("$('program').value == 'x    '")?;

    // The highlight of an endless line is cut short, so that the page goes on painting.
    page.retype("from turtle import *\nwhile True: forward(100); left(91.001)")?;
    page.expect("$('picture').querySelector('.shown')?.getAttribute('d').length < 60000")?;

    // The site's library counts as the command's does, and a long sum either works or is refused at its place.
    page.retype(&format!(
        "import random\nprint(random.randrange(2**40), len(range(2**33)), {}1)",
        "1 + ".repeat(289)
    ))?;
    page.expect("$('output').textContent == '849735321549 8589934592 290\\n'")?;
    page.retype(&format!("import random\nprint({}1)", "1 + ".repeat(989)))?;
    page.expect(
        "$('output').textContent == '990\\n' || $('diagnostics').textContent.startsWith('error, line 2')",
    )
}

/// Code is coloured, and strokes and lines show each other.
fn links_lines(page: &mut Browser) -> Result<()> {
    page.evaluate("$('from').value = 'python'")?;
    page.retype("import turtle\nturtle.forward(90)  # out\nfor _ in range(2):\n    turtle.circle(30, 120)")?;
    page.expect("$('copy').querySelector('.keyword')?.textContent == 'for' && $('copy').querySelector('.comment').textContent == '# out'")?;
    page.expect("$('picture').querySelector('.shown')?.dataset.line == 4")?;
    page.evaluate("$('picture').querySelector('[data-line=\"2\"]').dispatchEvent(new Event('pointerover', {bubbles: true}))")?;
    page.expect("$('lines').children[1].className == 'pointed'")?;
    page.screenshot("pointing")?;

    // A fill and a label answer to the pointer, and the caret on a call lights what that call drew.
    page.retype("from turtle import *\ndef disc():\n begin_fill(); circle(50)\n end_fill()\nwrite('a label')\nfd(200)\ndisc()")?;
    page.expect("$('picture').querySelectorAll('.by-call.shown[data-line=\"7\"]').length == 2")?;
    page.screenshot("call")?;
    for line in [4, 5] {
        page.pointer("mouseMoved", &format!("$('picture').querySelector('.area[data-line=\"{line}\"]')"))?;
        page.expect(&format!("$('lines').children[{}].className == 'pointed'", line - 1))?;
    }
    page.retype("for x in y\n    print 1")?;
    page.expect("$('copy').querySelectorAll('.error').length == 2")
}

pub fn tour(page: &mut Browser) -> Result<()> {
    // It redraws while typing.
    page.retype("setpc 4 setpensize 3\nrepeat 5 [fd 90 rt 144]\nprint \"|<b>done|")?;
    page.expect("$('status').textContent.includes('5 marks') && $('output').textContent == '<b>done\\n'")?;

    // The tabs work by keyboard, and show code and losses.
    page.evaluate("$('tab-picture').focus()")?;
    page.press("ArrowRight")?;
    page.expect(
        "$('code').textContent.includes('repeat 5') && $('losses').textContent.includes('printed text')",
    )?;
    page.screenshot("conversion")?;
    page.click("copy-code")?;
    page.expect("getSelection().toString().trim() == $('code').textContent.trim()")?;
    ensure!(page.download("save-code", "1-square.draw")?.ends_with(b"right 144\n"), "the code is not saved");
    page.evaluate("$('tab-picture').focus()")?;
    page.press("Home")?;

    // Errors are marked on their line, and an endless loop that shows nothing is one.
    page.retype("rt 10\nforever []")?;
    page.expect(
        "$('diagnostics').textContent.includes('may never end') && $('lines').children[1].className == 'error'",
    )?;
    page.screenshot("error")?;

    links_lines(page)?;

    page.choose("examples", "tree.lg")?;
    page.expect("$('status').textContent.startsWith('tree.lg')")?;
    for scheme in ["light", "dark"] {
        page.call(
            "Emulation.setEmulatedMedia",
            json!({"features": [{"name": "prefers-color-scheme", "value": scheme}]}),
        )?;
        page.screenshot(scheme)?;
    }

    // Halfway along the slider, the first stroke shows and the last does not.
    page.evaluate("$('progress').value = 500; $('progress').dispatchEvent(new Event('input'))")?;
    let progress = |end| {
        format!(
            "$('picture').querySelector('g').{end}ElementChild.getAnimations()[0]?.effect.getComputedTiming().progress"
        )
    };
    page.expect(&format!("({} ?? 1) == 1 && {} === 0", progress("first"), progress("last")))?;
    page.screenshot("halfway")?;

    // At the end, nothing of the animation hides any stroke.
    page.evaluate("$('progress').value = 1000; $('progress').dispatchEvent(new Event('input'))")?;
    page.expect("[...$('picture').querySelectorAll('.stroke')].map(getComputedStyle).every((style) => style.strokeDasharray == 'none' && style.visibility == 'visible')")?;

    ensure!(page.download("save-svg", "tree.svg")?.starts_with(b"<svg"), "the SVG is not saved");
    let png = page.download("save-png", "tree.png")?;
    let [width, height] =
        [16, 20].map(|at| u32::from_be_bytes([png[at], png[at + 1], png[at + 2], png[at + 3]]));
    page.expect(&format!("{width} >= $('picture').clientWidth || {height} >= $('picture').clientHeight"))
}
