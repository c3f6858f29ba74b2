//! The playground's server. `cargo xtask playground` tests its page in a browser.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};

use crate::support::*;

struct Server {
    child: Child,
    host: String,
}

impl Server {
    fn start(file: Option<std::path::PathBuf>) -> Server {
        let mut command = Command::new(TURTLE);
        let mut child = command
            .args(["serve", "--port", "0", "--no-open"])
            .args(file)
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.as_mut().unwrap()).read_line(&mut line).unwrap();
        let host = line.split("http://").nth(1).unwrap().split('/').next().unwrap().to_owned();
        assert!(host.starts_with("127.0.0.1:"));
        Server { child, host }
    }

    fn send(&self, request: &str) -> String {
        let mut stream = TcpStream::connect(&self.host).unwrap();
        stream.write_all(request.replace("HOST", &self.host).as_bytes()).unwrap();
        let mut response = String::new();
        stream.read_to_string(&mut response).unwrap();
        response
    }

    fn ask(&self, path: &str, question: Value) -> Value {
        let body = question.to_string();
        let response = self.send(&format!(
            "POST {path} HTTP/1.1\r\nHost: HOST\r\nContent-Length: {}\r\n\r\n{body}",
            body.len()
        ));
        serde_json::from_str(response.split_once("\r\n\r\n").unwrap().1).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.child.kill().unwrap();
        self.child.wait().unwrap();
    }
}

#[test]
fn other_hosts_other_origins_and_large_requests_are_refused() {
    let server = Server::start(None);
    for (headers, status) in [
        ("Host: HOST\r\nOrigin: http://HOST", "200"),
        ("Host: elsewhere.example", "403"),
        ("Host: HOST\r\nOrigin: http://elsewhere.example", "403"),
        ("Host: HOST\r\nOrigin: null", "403"),
        ("Host: HOST\r\nContent-Length: 99999999", "413"),
    ] {
        assert!(
            server
                .send(&format!("GET / HTTP/1.1\r\n{headers}\r\n\r\n"))
                .starts_with(&format!("HTTP/1.1 {status}")),
            "{headers}"
        );
    }
}

#[test]
fn programs_get_tight_limits_no_shell_and_no_files() {
    let server = Server::start(None);
    for (text, complaint) in
        [("forever []", "step limit"), ("c:str:true:\nsrun:c:", "shell"), ("@include Cargo.toml", "no files")]
    {
        assert_has(&server.ask("/run", json!({"text": text}))["diagnostics"].to_string(), complaint);
    }
    assert_eq!(server.ask("/convert", json!({"text": "FD 50", "to": "tg"}))["text"], "F 0.1\n");
}

#[test]
fn a_file_is_followed_as_it_is_saved() {
    let desk = Desk::with(&[("a.logo", "FD 1")]);
    let server = Server::start(Some(desk.path("a.logo")));
    desk.write("a.logo", "FD 2");
    assert_has(&server.send("GET /file HTTP/1.1\r\nHost: HOST\r\n\r\n"), "FD 2");
}

#[test]
fn it_speaks_http() {
    let server = Server::start(None);
    let _idle: Vec<TcpStream> = (0..40).map(|_| TcpStream::connect(&server.host).unwrap()).collect();
    let head = server.send("HEAD / HTTP/1.1\r\nHost: HOST\r\n\r\n");
    assert!(head.starts_with("HTTP/1.1 200") && head.ends_with("\r\n\r\n"), "{head}");
    assert_has(&server.send("POST /run HTTP/1.1\r\nHost: HOST\r\nContent-Length: x\r\n\r\n"), "HTTP/1.1 400");
    assert_has_all(&server.send("GET /run HTTP/1.1\r\nHost: HOST\r\n\r\n"), &["HTTP/1.1 405", "Allow: POST"]);

    let (mut stream, mut invitation) = (TcpStream::connect(&server.host).unwrap(), [0; 12]);
    write!(
        stream,
        "POST /run HTTP/1.1\r\nHost: {}\r\nExpect: 100-continue\r\nContent-Length: 2\r\n\r\n",
        server.host
    )
    .unwrap();
    stream.read_exact(&mut invitation).unwrap();
    assert_eq!(&invitation, b"HTTP/1.1 100");
}

impl Server {
    /// Gives a player an order, and then goes on until it is no longer busy.
    fn order(&self, order: Value) -> Value {
        let mut report = self.ask("/live/a", order);
        while report["state"] == "busy" {
            report = self.ask("/live/a", json!({}));
        }
        report
    }
}

#[test]
fn a_live_turtle_is_seen_part_of_the_way() {
    let server = Server::start(None);
    // At speed 1, Python takes 91 updates of 10 ms for 300 pixels.
    let start = json!({"text": "from turtle import *\nspeed(1)\nforward(300)", "seed": 0});
    let report = server.order(json!({"start": start, "speed": 1, "seconds": 0.091}));
    assert_has(report["picture"]["chunks"]["0"].as_str().unwrap(), "d=\"M0 0l30 0\"");
    assert_eq!(server.order(json!({"speed": 10, "seconds": 0.1}))["state"], "ended");
}

#[test]
fn a_key_does_not_wait_for_the_next_timer() {
    let server = Server::start(None);
    let text =
        "from turtle import *\nonkeypress(lambda: print('key'), 'a')\nontimer(bye, 60000)\nlisten()\ndone()";
    server.order(json!({"start": {"text": text, "seed": 0}, "seconds": 0.05}));
    let report = server.order(json!({"events": [{"keydown": "a"}], "seconds": 0.05}));
    assert_eq!((&report["output"], &report["keys"]), (&json!("key\n"), &json!(["a"])));
}

#[test]
fn stepping_shows_each_call_its_own_variables() {
    let server = Server::start(None);
    for (from, text, name) in [
        ("python", "def f(n):\n    if n < 2: f(n + 1)\n    print(n)\nf(1)", "n"),
        ("ucblogo", "to f :n\nif :n < 2 [f :n + 1]\nprint :n end\nf 1", "n"),
        ("clike", "fun f(n) {\nif (n < 2) { f(n + 1); }\nprint(n); }\nf(1);", "n"),
    ] {
        let text = text.replace(" end\n", "\nend\n");
        let mut report =
            server.order(json!({"start": {"text": text, "from": from, "seed": 0}, "command": "forward"}));
        while report["calls"][0]["line"] != 3 {
            assert_eq!(report["state"], "line", "{report}");
            report = server.order(json!({"command": "forward"}));
        }
        let variables = [0, 1].map(|depth| report["calls"][depth]["variables"].clone());
        assert_eq!(variables, [json!([[name, "2"]]), json!([[name, "1"]])], "{from}");
    }
}

#[test]
fn every_dialect_steps_back_to_what_it_showed() {
    let server = Server::start(None);
    for path in std::fs::read_dir("gallery").unwrap().map(|entry| entry.unwrap().path()) {
        let start = json!({"name": path, "text": std::fs::read_to_string(&path).unwrap(), "seed": 0});
        server.order(json!({"start": start, "command": "forward"}));
        let seen = |command| {
            let report = server.order(json!({"command": command}));
            (report["calls"].clone(), report["turtle"].clone())
        };
        let mut forward: Vec<_> = (0..4).map(|_| seen("forward")).collect();
        assert_ne!(forward.pop().as_ref(), forward.last(), "{}", path.display());
        assert_eq!(
            [seen("back"), seen("back")],
            [forward[2].clone(), forward[1].clone()],
            "{}",
            path.display()
        );
    }
}
