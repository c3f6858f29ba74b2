//! Headless Chromium, driven over a pipe by its DevTools protocol.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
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
        let mut browser = Browser { process, commands, answers: BufReader::new(answers), session: None };
        let page =
            browser.call("Target.createTarget", json!({"url": url})).context("is chromium installed?")?;
        let attached =
            browser.call("Target.attachToTarget", json!({"targetId": page["targetId"], "flatten": true}))?;
        browser.session = Some(attached["sessionId"].clone());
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
        eventually(condition, || self.evaluate(condition).is_ok_and(|value| value == true))
    }

    pub fn press(&mut self, key: &str) -> Result<()> {
        self.call("Input.dispatchKeyEvent", json!({"type": "keyDown", "key": key})).map(drop)
    }

    pub fn screenshot(&mut self, path: &Path) -> Result<()> {
        let shot = self.call("Page.captureScreenshot", json!({}))?;
        Ok(std::fs::write(
            path,
            base64::prelude::BASE64_STANDARD.decode(shot["data"].as_str().unwrap_or(""))?,
        )?)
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

pub fn eventually(what: &str, mut holds: impl FnMut() -> bool) -> Result<()> {
    let start = Instant::now();
    while !holds() {
        if start.elapsed() > PATIENCE {
            bail!("this never came true: {what}");
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    Ok(())
}
