//! Headless Chromium, driven over a pipe by its DevTools protocol.

use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use base64::Engine;
use serde_json::{Value, json};

const PATIENCE: Duration = Duration::from_secs(30);

/// Chromium takes commands on descriptor 3 and answers on 4. As root it cannot start its sandbox.
const LAUNCH: &str = r#"
[ "$(id -u)" = 0 ] && root=--no-sandbox
exec chromium --headless $root --disable-gpu --disable-background-networking --disable-component-update \
    --no-first-run --host-resolver-rules='MAP * ~NOTFOUND, EXCLUDE 127.0.0.1' --window-size=1200,800 \
    --user-data-dir="$1" --remote-debugging-pipe 3<&0 4>&1 >/dev/null 2>&1"#;

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    answers: BufReader<ChildStdout>,
    session: Option<Value>,
    downloads: PathBuf,
    /// The folder for screenshots.
    pub shots: PathBuf,
}

impl Browser {
    pub fn open(url: &str, profile: &Path) -> Result<Browser> {
        let mut launch = Command::new("sh");
        let mut process = launch
            .args(["-c", LAUNCH, "sh"])
            .arg(profile)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (commands, answers) = process.stdin.take().zip(process.stdout.take()).context("no pipes")?;
        let (answers, downloads) = (BufReader::new(answers), profile.join("downloads"));
        let mut browser =
            Browser { process, commands, answers, session: None, downloads, shots: profile.into() };
        let page =
            browser.call("Target.createTarget", json!({"url": url})).context("is chromium installed?")?;
        let attached =
            browser.call("Target.attachToTarget", json!({"targetId": page["targetId"], "flatten": true}))?;
        browser.session = Some(attached["sessionId"].clone());
        browser.call(
            "Page.setDownloadBehavior",
            json!({"behavior": "allow", "downloadPath": browser.downloads}),
        )?;
        browser.call("Emulation.setFocusEmulationEnabled", json!({"enabled": true}))?;
        Ok(browser)
    }

    pub fn call(&mut self, method: &str, params: Value) -> Result<Value> {
        let mut command = json!({"id": 1, "method": method, "params": params});
        if let Some(session) = &self.session {
            command["sessionId"] = session.clone();
        }
        write!(self.commands, "{command}\0")?;
        loop {
            let mut message = Vec::new();
            self.answers.read_until(0, &mut message)?;
            ensure!(message.pop() == Some(0), "the browser has ended");
            let mut message: Value = serde_json::from_slice(&message)?;
            if message["id"] == 1 {
                ensure!(message["error"].is_null(), "{method}: {}", message["error"]);
                return Ok(message["result"].take());
            }
        }
    }

    /// In `script`, `$` finds an element by its id.
    pub fn evaluate(&mut self, script: &str) -> Result<Value> {
        let expression = format!("{{ const $ = (id) => document.getElementById(id); {script} }}");
        Ok(self.call("Runtime.evaluate", json!({"expression": expression, "returnByValue": true}))?["result"]
            ["value"]
            .take())
    }

    pub fn expect(&mut self, condition: &str) -> Result<()> {
        let outcome = eventually(condition, || self.evaluate(condition).is_ok_and(|value| value == true));
        outcome.or_else(|error| {
            self.screenshot("failure")?;
            bail!("{error}\nthe page says: {}", self.evaluate("document.body.innerText")?)
        })
    }

    pub fn press(&mut self, key: &str) -> Result<()> {
        for kind in ["keyDown", "keyUp"] {
            self.call("Input.dispatchKeyEvent", json!({"type": kind, "key": key, "code": key}))?;
        }
        Ok(())
    }

    pub fn click(&mut self, id: &str) -> Result<()> {
        self.evaluate(&format!("$('{id}').click()")).map(drop)
    }

    /// Moves, presses or releases the mouse at the middle of an element.
    pub fn pointer(&mut self, kind: &str, element: &str) -> Result<()> {
        let at = self.evaluate(&format!(
            "const box = {element}.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2]"
        ))?;
        let event = json!({"type": kind, "x": at[0], "y": at[1], "button": "left", "clickCount": 1});
        self.call("Input.dispatchMouseEvent", event).map(drop)
    }

    pub fn choose(&mut self, id: &str, value: &str) -> Result<()> {
        self.evaluate(&format!("$('{id}').value = '{value}'; $('{id}').dispatchEvent(new Event('change'))"))
            .map(drop)
    }

    /// Replaces the program's text.
    pub fn retype(&mut self, text: &str) -> Result<()> {
        self.evaluate("$('program').focus(); $('program').select()")?;
        self.call("Input.insertText", json!({"text": text})).map(drop)
    }

    pub fn drop_file(&mut self, name: &str, bytes: &[u8]) -> Result<()> {
        let script = format!(
            "const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([new Uint8Array({bytes:?})], '{name}'));
            document.dispatchEvent(new DragEvent('drop', {{dataTransfer}}))"
        );
        self.evaluate(&script).map(drop)
    }

    /// Clicks a button, and gives the file of this name that it saves.
    pub fn download(&mut self, button: &str, name: &str) -> Result<Vec<u8>> {
        self.click(button)?;
        let path = self.downloads.join(name);
        eventually(&format!("{name} is saved"), || path.metadata().is_ok_and(|file| file.len() > 0))?;
        Ok(std::fs::read(path)?)
    }

    pub fn screenshot(&mut self, name: &str) -> Result<()> {
        let shot = self.call("Page.captureScreenshot", json!({}))?;
        let bytes = base64::prelude::BASE64_STANDARD.decode(shot["data"].as_str().unwrap_or(""))?;
        Ok(std::fs::write(self.shots.join(name).with_extension("png"), bytes)?)
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            self.process.kill().ok();
        }
        self.process.wait().ok();
    }
}

fn eventually(what: &str, mut holds: impl FnMut() -> bool) -> Result<()> {
    let start = Instant::now();
    while !holds() {
        if start.elapsed() > PATIENCE {
            bail!("this never came true: {what}");
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    Ok(())
}
