//! Run, Stop, Step and Back.

use anyhow::Result;
use serde_json::json;

use crate::browser::Browser;

const FINISHED: &str = "$('activity').textContent == 'Finished'";
/// How far the marks on the live screen reach from left to right.
const WIDTH: &str = "Math.round($('stage').querySelector('g').getBBox().width)";

fn run(page: &mut Browser, text: &str) -> Result<()> {
    page.retype(text)?;
    page.click("run")
}

fn prints(page: &mut Browser, text: &str) -> Result<()> {
    page.expect(&format!("$('output').textContent == {}", json!(text)))
}

fn set_speed(page: &mut Browser, place: &str) -> Result<()> {
    page.evaluate(&format!("$('speed').value = {place}; $('speed').dispatchEvent(new Event('input'))"))
        .map(drop)
}

/// The turtle is seen on its way, text comes as it is printed, and any run can be stopped.
pub fn plays(page: &mut Browser) -> Result<()> {
    page.click("new")?;
    set_speed(page, "-2")?;
    for text in ["from turtle import *\nspeed(1); print(1); forward(900); print(2)", "pr 1 rt 90 fd 900 pr 2"]
    {
        run(page, text)?;
        page.expect(&format!("{WIDTH} > 30 && {WIDTH} < 900 && $('output').textContent == '1\\n'"))?;
        page.screenshot("walking")?;
        set_speed(page, "6")?;
        page.expect(&format!("{FINISHED} && {WIDTH} == 900 && $('pace').textContent == 'instant'"))?;
        prints(page, "1\n2\n")?;
        set_speed(page, "-2")?;
    }
    set_speed(page, "0")?;

    // The second loop is under a built-in, where the run cannot pause.
    run(page, "while True: pass")?;
    page.expect("parseInt($('activity').textContent.slice(9)) > 60")?;
    page.click("stop")?;
    page.expect("$('activity').textContent == 'Stopped'")?;
    run(page, "def key(item):\n    while True: pass\nsorted([1], key=key)")?;
    page.click("stop")?;
    page.expect("$('activity').textContent == 'Stopped'")?;
    run(page, "print(sum(n * n % 7 for n in range(10**7)))")?;
    page.expect(&format!("{FINISHED} && $('output').textContent == '19999999\\n'"))?;

    run(page, "from turtle import *\nforward(30)\nforward(1 / 0)")?;
    page.expect(&format!(
        "{FINISHED} && {WIDTH} == 30 && $('diagnostics').textContent.startsWith('error, line 3')"
    ))
}

fn answer(page: &mut Browser, text: &str) -> Result<()> {
    page.expect("document.activeElement == $('answer')")?;
    page.call("Input.insertText", json!({"text": text}))?;
    page.evaluate("$('asking').requestSubmit()").map(drop)
}

pub fn asks(page: &mut Browser) -> Result<()> {
    page.retype(
        "from turtle import *\nprint(input('Name? ') * 2, textinput('', 'Pet?'), numinput('', 'Age?'))",
    )?;
    page.expect("$('diagnostics').textContent.includes('press Run')")?;
    page.click("run")?;
    answer(page, "Al")?;
    page.expect("$('question').textContent == 'Pet?'")?;
    page.screenshot("asking")?;
    page.click("cancel")?;
    page.expect("$('question').textContent == 'Age?'")?;
    answer(page, "7")?;
    prints(page, "Name? Al\nAlAl None 7.0\n")?;

    run(page, "show readlist\nshow readchar\nuntil [keyp] [wait 1]\nshow readchar")?;
    answer(page, "a b")?;
    page.expect("$('question').textContent == 'Press a key'")?;
    page.press("x")?;
    prints(page, "a b\n[a b]\nx\n")?;
    page.press("y")?;
    prints(page, "a b\n[a b]\nx\ny\n")
}

fn step_to(page: &mut Browser, button: &str, line: usize) -> Result<()> {
    page.click(button)?;
    page.expect(&format!("$('lines').querySelector('.current')?.textContent == {line}"))
}

pub fn steps(page: &mut Browser) -> Result<()> {
    page.retype("from turtle import *\ndef side(size):\n    forward(size)\n    print(size)\nsizes = [40]\nside(sizes[0])")?;
    for line in [1, 2, 5, 6, 3, 4] {
        step_to(page, "step", line)?;
    }
    let shown = "The turtle is at (40, 0), heading 0side, line 4size40The program, line 6sizes[40]";
    page.expect(&format!("{WIDTH} == 40 && $('calls').textContent == '{shown}'"))?;
    page.screenshot("stepping")?;
    step_to(page, "back", 3)?;
    page.expect(&format!("{WIDTH} == 0"))?;
    page.click("run")?;
    page.expect(&format!("{FINISHED} && {WIDTH} == 40 && $('calls').hidden"))?;
    prints(page, "40\n")?;

    page.choose("examples", "star.tg")?;
    page.click("step")?;
    page.click("step")?;
    page.expect(
        "$('lines').querySelector('.current') != null && $('calls').textContent.startsWith('The turtle is')",
    )
}

pub fn takes_events(page: &mut Browser) -> Result<()> {
    page.click("new")?;
    let handlers =
        "from turtle import *\nonkeypress(lambda: print('down'), 'Up'); onkey(lambda: print('up'), 'Up')
shape('square'); onclick(lambda x, y: print('hit')); ondrag(lambda x, y: print('drag', y > 0))
ontimer(lambda: print('timer'), 50); listen(); done()";
    run(page, handlers)?;
    prints(page, "timer\n")?;
    page.evaluate("window.height = $('stage').offsetHeight")?;
    page.press("ArrowUp")?;
    prints(page, "timer\ndown\nup\n")?;
    page.expect("$('stage').offsetHeight == window.height")?;
    page.pointer("mousePressed", "$('stage')")?;
    page.pointer("mouseMoved", "$('tabs')")?;
    page.pointer("mouseReleased", "$('tabs')")?;
    prints(page, "timer\ndown\nup\nhit\ndrag True\n")?;

    // A game that was played can be stepped back through, with the keys that were pressed.
    page.choose("examples", "6-snake.py")?;
    page.click("run")?;
    page.expect("$('stage').classList.contains('listening')")?;
    page.press("ArrowUp")?;
    page.expect("$('stage').textContent.includes('You ate')")?;
    page.screenshot("game")?;
    page.click("back")?;
    page.expect("/move, line 28x-?\\d+y220/.test($('calls').textContent)")?;
    page.screenshot("game-stepped")
}

pub fn suits_a_phone(page: &mut Browser) -> Result<()> {
    page.call("Emulation.setTouchEmulationEnabled", json!({"enabled": true}))?;
    for (name, width, height) in [("upright", 375, 700), ("sideways", 740, 340)] {
        let screen = json!({"width": width, "height": height, "deviceScaleFactor": 1, "mobile": true});
        page.call("Emulation.setDeviceMetricsOverride", screen)?;
        page.choose("examples", "5-keys.py")?;
        page.expect(&format!("document.documentElement.scrollWidth <= {width}"))?;
        page.expect("$('status').textContent.startsWith('5-keys') && $('picture').clientHeight > 140 && $('run').offsetHeight >= 44")?;
        page.screenshot(name)?;
        page.click("run")?;
        page.expect("$('key-buttons').textContent == '←↑→space' && $('keys').offsetHeight >= 44")?;
        page.pointer("mousePressed", "$('key-buttons').children[1]")?;
        page.expect(&format!("{WIDTH} >= 40"))?;
        page.pointer("mouseReleased", "$('key-buttons').children[1]")?;
        page.screenshot(&format!("{name}-game"))?;
        page.click("back")?;
        page.expect("$('lines').querySelector('.current') != null")?;
        page.screenshot(&format!("{name}-stepped"))?;
    }
    page.call("Emulation.setTouchEmulationEnabled", json!({"enabled": false}))?;
    page.call("Emulation.clearDeviceMetricsOverride", json!({})).map(drop)
}
