//! The list of programs, a program's further files, and the embedded form.

use anyhow::{Result, ensure};
use serde_json::json;

use crate::browser::Browser;

/// The work survives a reload, a link and another tab, and that of version 1 joins the list.
pub fn is_kept(page: &mut Browser) -> Result<()> {
    const NAMES: &str = "[...$('programs').options].map((option) => option.text).join()";
    page.evaluate("window.prompt = () => 'mine'; $('rename').click(); localStorage.clear()")?;
    page.retype("fd 77")?;
    page.evaluate(
        "localStorage.turtlekit = 'name=old.lg&from=&text=rt+5'; window.isOld = true; location.reload()",
    )?;
    page.expect(&format!("!window.isOld && {NAMES} == 'mine,old.lg' && $('program').value == 'rt 5'"))?;
    page.evaluate(
        "location.hash = new URLSearchParams({name: 'a.py', text: 'print(input())', input: '<img src=x>'})",
    )?;
    page.expect("$('output').textContent == '<img src=x>\\n' && !document.images.length")?;
    page.evaluate("$('programs').selectedIndex = 1; $('programs').dispatchEvent(new Event('change'))")?;
    page.expect("$('program').value == 'fd 77' && $('input').value == ''")?;
    page.evaluate("localStorage[$('programs').value] = 'name=theirs&text=bk+1'")?;
    page.retype("fd 78")?;
    page.expect(&format!("{NAMES} == 'a.py,mine,old.lg,theirs'"))?;
    page.evaluate("window.confirm = () => true; window.prompt = () => 'z'; $('delete').click(); $('new').click(); $('rename').click()")?;
    page.expect(&format!("{NAMES} == 'a.py,old.lg,theirs,z'"))
}

/// A helper and an image are used, saved and shared with their program.
pub fn has_files(page: &mut Browser) -> Result<()> {
    const GIF: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0\xff\0\0\0\0\0,\0\0\0\0\x01\0\x01\0\0\x02\x02D\x01\0;";
    page.retype(
        "from turtle import *\nfrom helper import greet\naddshape('a.gif'); shape('a.gif')\ngreet()",
    )?;
    page.evaluate("window.prompt = () => 'helper.py'; $('new-file').click()")?;
    page.retype("def greet():\n    print('hello')")?;
    page.evaluate(&format!(
        "const files = new DataTransfer(); files.items.add(new File([new Uint8Array({GIF:?})], 'a.gif'));
        $('further').files = files.files; $('further').dispatchEvent(new Event('change'))"
    ))?;
    let works = "$('output').textContent == 'hello\\n' && $('picture').querySelector('image') != null";
    page.expect(works)?;
    page.screenshot("files")?;
    ensure!(page.download("save", "a.gif")? == GIF, "the image is not saved");

    page.evaluate("$('share').click(); localStorage.clear(); window.isOld = true; location.reload()")?;
    page.expect(&format!("!window.isOld && {works}"))?;

    // Stepping follows a call into the other file.
    page.click("run")?;
    page.expect("$('activity').textContent == 'Finished' && $('stage').querySelector('use') != null")?;
    page.click("back")?;
    page.expect("$('lines').querySelector('.current')?.textContent == 2 && $('program').value.startsWith('def greet')")
}

/// The copied HTML works in another page, and keeps what a learner changes there.
pub fn is_embedded(page: &mut Browser) -> Result<()> {
    const INNER: &str = "document.querySelector('iframe').contentDocument";
    page.retype("print('given')")?;
    page.evaluate(
        "navigator.clipboard.writeText = async (html) => { window.copied = html }; $('embed').click()",
    )?;
    let html = page.evaluate("window.copied")?;
    // Any address of the same origin will do for the course, once its own rules are set aside.
    page.call("Page.enable", json!({}))?;
    let course = page.evaluate("location.origin + '/setup'")?;
    page.call("Page.setBypassCSP", json!({"enabled": true}))?;
    page.call("Page.navigate", json!({"url": course}))?;
    page.expect("location.pathname == '/setup' && document.readyState == 'complete'")?;
    let printed = |text: &str| format!("{INNER}.getElementById('output')?.textContent == '{text}\\n'");
    page.evaluate(&format!("document.body.innerHTML = {html}"))?;
    page.expect(&format!("{} && {INNER}.getElementById('programs').offsetWidth == 0", printed("given")))?;
    page.screenshot("embedded")?;
    page.evaluate(&format!(
        "const area = {INNER}.getElementById('program'); area.value = 'print(2)'; area.dispatchEvent(new Event('input'));
        document.body.innerHTML = {html}"
    ))?;
    page.expect(&printed("2"))
}
