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
