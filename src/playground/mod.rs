//! The playground: a small server on the loopback interface, and the one page that it serves.

mod http;
mod players;

use std::io::{self, ErrorKind, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use http::{Request, Response};
use include_dir::{Dir, include_dir};
use players::Players;
use serde_json::json;

use crate::Dialect;
use crate::source::decode;
use crate::workbench::{self, LARGEST_PROGRAM};

const USUAL_PORT: u16 = 7878;

/// With this many connections open, the next waits. An idle one is closed within seconds.
const MOST_CONNECTIONS: usize = 256;

static PAGE: Dir = include_dir!("$CARGO_MANIFEST_DIR/src/playground/page");

/// What can be asked about a program, and the type of each answer.
const TASKS: [(&str, &str); 6] = [
    ("/drawn", "application/json"),
    ("/decode", "application/json"),
    ("/run", "application/json"),
    ("/convert", "application/json"),
    ("/svg", "image/svg+xml"),
    ("/png", "image/png"),
];

pub(crate) struct Server {
    listener: TcpListener,
    port: u16,
    /// The file that the page follows, and its dialect if that was given.
    file: Option<PathBuf>,
    dialect: Option<Dialect>,
    /// Questions are answered one at a time.
    turn: Mutex<()>,
    players: Players,
}

impl Server {
    /// Without a `port` it takes the usual one, or any if that is in use.
    pub fn bind(
        port: Option<u16>,
        file: Option<PathBuf>,
        dialect: Option<Dialect>,
    ) -> Result<Server, String> {
        file.as_deref().map(read).transpose()?;
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = match listen(port.unwrap_or(USUAL_PORT)) {
            Err(error) if error.kind() == ErrorKind::AddrInUse && port.is_none() => listen(0),
            listener => listener,
        };
        let bound = listener.and_then(|listener| {
            let port = listener.local_addr()?.port();
            Ok(Server { port, listener, file, dialect, turn: Mutex::new(()), players: Players::default() })
        });
        bound.map_err(|error| format!("cannot listen on port {}: {error}", port.unwrap_or(USUAL_PORT)))
    }

    pub fn url(&self) -> String {
        format!("http://127.0.0.1:{}/", self.port)
    }

    /// Serves until the process is ended.
    pub fn run(&self) {
        let open = AtomicUsize::new(0);
        std::thread::scope(|scope| {
            for stream in self.listener.incoming().flatten() {
                while open.load(Ordering::Relaxed) >= MOST_CONNECTIONS {
                    std::thread::sleep(std::time::Duration::from_millis(10));
                }
                let place = Place::take(&open);
                std::thread::Builder::new().spawn_scoped(scope, move || self.serve(&stream, place)).ok();
            }
        });
    }

    fn serve(&self, stream: &TcpStream, _: Place) {
        let request = Request::read(stream);
        let has_body = !request.as_ref().is_ok_and(|request| request.method == "HEAD");
        let response =
            request.and_then(|request| self.admit(&request).map(|()| self.route(&request, stream)));
        // If the browser has gone, there is no one to tell.
        response.unwrap_or_else(|refusal| refusal).send(stream, has_body).ok();
    }

    /// Another site must not reach us through the user's browser, by a form or by a name that resolves here.
    fn admit(&self, request: &Request) -> Result<(), Response> {
        let is_ours = |address: &str| {
            ["127.0.0.1", "localhost"].iter().any(|host| address == format!("{host}:{}", self.port))
        };
        let is_own_origin = request
            .origin
            .as_deref()
            .is_none_or(|origin| origin.strip_prefix("http://").is_some_and(is_ours));
        if is_ours(&request.host) && is_own_origin {
            Ok(())
        } else {
            Err(Response::refusal(403, "this host or origin is not allowed"))
        }
    }

    fn route(&self, request: &Request, browser: &TcpStream) -> Response {
        let (path, method) = (request.path.as_str(), request.method.as_str());
        let player = path.strip_prefix("/live/");
        let task =
            TASKS.into_iter().find(|task| task.0 == path).or(player.map(|_| ("/live", "application/json")));
        if let Some((task, media_type)) = task {
            if method != "POST" {
                return Response::allowing("POST");
            }
            let reply = self.answerer(&task[1..]).and_then(|command| match player {
                Some(name) => self.players.order(name, &request.body, command, browser),
                None => self.answer(command, &request.body),
            });
            return reply.and_then(|reply| response(&reply, media_type)).unwrap_or_else(|error| {
                Response::refusal(500, &format!("the program could not be run: {error}"))
            });
        }
        let response = match (page_file(path), path) {
            (Some(file), _) => file,
            (_, "/setup") => {
                let mut setup = workbench::setup();
                (setup["from"], setup["follows"]) =
                    (json!(self.dialect.map(Dialect::name)), json!(self.file.is_some()));
                Response::json(&setup)
            }
            // It is `null` while it cannot be read, as happens for a moment when some editors save.
            (_, "/file") => Response::json(&json!(self.file.as_deref().and_then(|path| Some(
                json!({"name": path.file_name()?.to_string_lossy(), "text": read(path).ok()?, "changed": last_change(path)})
            )))),
            _ => return Response::refusal(404, "there is nothing here"),
        };
        if matches!(method, "GET" | "HEAD") { response } else { Response::allowing("GET, HEAD") }
    }

    /// A process of its own answers, so that no program can end the server.
    fn answerer(&self, task: &str) -> io::Result<Command> {
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["answer", "--", task]).args(&self.file);
        Ok(command)
    }

    fn answer(&self, mut command: Command, question: &[u8]) -> io::Result<Vec<u8>> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        child.stdin.take().map(|mut input| input.write_all(question)).transpose()?;
        let reply = child.wait_with_output()?;
        if reply.status.success() {
            Ok(reply.stdout)
        } else {
            Err(io::Error::other(reply.status.to_string()))
        }
    }
}

/// A reply starts with a line that has its status.
fn response(reply: &[u8], media_type: &'static str) -> io::Result<Response> {
    let (status, body) = reply.split_at_checked(4).ok_or(ErrorKind::UnexpectedEof)?;
    Ok(match String::from_utf8_lossy(status).trim().parse().unwrap_or(500) {
        200 => Response::new(200, media_type, body.into()),
        status => Response::refusal(status, &String::from_utf8_lossy(body)),
    })
}

/// The page has a second address, at which it is the form for another page's `iframe`.
fn page_file(path: &str) -> Option<Response> {
    let name = if matches!(path, "/" | "/embed.html") { "index.html" } else { path.strip_prefix('/')? };
    let media_type = match name.rsplit('.').next()? {
        "html" => "text/html; charset=utf-8",
        "css" => "text/css",
        _ => "text/javascript",
    };
    let mut response = Response::new(200, media_type, PAGE.get_file(name)?.contents().into());
    response.may_be_framed = path == "/embed.html";
    Some(response)
}

fn read(path: &Path) -> Result<String, String> {
    let unreadable = |reason: &dyn std::fmt::Display| format!("cannot read {}: {reason}", path.display());
    let is_small =
        std::fs::metadata(path).map_err(|error| unreadable(&error))?.len() <= LARGEST_PROGRAM as u64;
    let bytes = is_small
        .then(|| std::fs::read(path))
        .ok_or_else(|| unreadable(&"it is too large for the playground"))?;
    decode(&bytes.map_err(|error| unreadable(&error))?).ok_or_else(|| unreadable(&"it is a binary file"))
}

/// When a program in the file's folder was last saved, in milliseconds.
fn last_change(file: &Path) -> Option<u64> {
    let entries = std::fs::read_dir(std::path::absolute(file).ok()?.parent()?).ok()?.flatten();
    let programs = entries.filter(|entry| Dialect::knows_extension(&entry.path()));
    let last = programs.filter_map(|entry| entry.metadata().ok()?.modified().ok()).max()?;
    Some(last.duration_since(std::time::UNIX_EPOCH).ok()?.as_millis() as u64)
}

/// One of the places for a connection, given back when it is dropped.
struct Place<'a>(&'a AtomicUsize);

impl Place<'_> {
    fn take(open: &AtomicUsize) -> Place<'_> {
        open.fetch_add(1, Ordering::Relaxed);
        Place(open)
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
