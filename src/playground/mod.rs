//! The playground: a small server on the loopback interface, and the one page that it serves.

mod answer;
mod http;
mod workbench;

use std::io::ErrorKind;
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use answer::Task;
use http::{Request, Response};
use workbench::Workbench;

use crate::Dialect;

const USUAL_PORT: u16 = 7878;

/// More connections than this at once are turned away.
const MOST_CONNECTIONS: usize = 16;

pub(crate) struct Server {
    listener: TcpListener,
    port: u16,
    workbench: Workbench,
}

impl Server {
    /// Without a `port` it takes the usual one, or any if that is in use.
    pub fn bind(
        port: Option<u16>,
        file: Option<PathBuf>,
        dialect: Option<Dialect>,
    ) -> Result<Server, String> {
        let workbench = Workbench::new(file, dialect)?;
        let listen = |port| TcpListener::bind((Ipv4Addr::LOCALHOST, port));
        let listener = match listen(port.unwrap_or(USUAL_PORT)) {
            Err(error) if error.kind() == ErrorKind::AddrInUse && port.is_none() => listen(0),
            listener => listener,
        };
        let bound = listener
            .and_then(|listener| Ok(Server { port: listener.local_addr()?.port(), listener, workbench }));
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
                let place = Place::take(&open);
                let worker = std::thread::Builder::new().stack_size(crate::workers::STACK_BYTES);
                if let Some(place) = place {
                    worker.spawn_scoped(scope, move || self.serve(&stream, place)).ok();
                }
            }
        });
    }

    fn serve(&self, stream: &TcpStream, _: Place) {
        let response =
            Request::read(stream).and_then(|request| self.admit(&request).map(|()| self.route(&request)));
        // If the browser has gone, there is no one to tell.
        response.unwrap_or_else(|refusal| refusal).send(stream).ok();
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

    fn route(&self, request: &Request) -> Response {
        let asset = |media_type, text: &str| Response::new(media_type, text.into());
        let answer = |task| match serde_json::from_slice(&request.body) {
            Ok(question) => self.workbench.answer(task, &question),
            Err(error) => Response::refusal(400, &error.to_string()),
        };
        match (request.method.as_str(), request.path.as_str()) {
            ("GET", "/") => asset("text/html; charset=utf-8", include_str!("page.html")),
            ("GET", "/page.css") => asset("text/css", include_str!("page.css")),
            ("GET", "/page.js") => asset("text/javascript", include_str!("page.js")),
            ("GET", "/setup") => Response::json(&self.workbench.setup()),
            ("GET", "/file") => Response::json(&self.workbench.followed_file()),
            ("POST", "/run") => answer(Task::Run),
            ("POST", "/convert") => answer(Task::Convert),
            ("POST", "/svg") => answer(Task::Svg),
            ("POST", "/png") => answer(Task::Png),
            _ => Response::refusal(404, "there is nothing here"),
        }
    }
}

/// One of the places for a connection, given back when it is dropped.
struct Place<'a>(&'a AtomicUsize);

impl Place<'_> {
    fn take(open: &AtomicUsize) -> Option<Place<'_>> {
        let (before, place) = (open.fetch_add(1, Ordering::Relaxed), Place(open));
        (before < MOST_CONNECTIONS).then_some(place)
    }
}

impl Drop for Place<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Ordering::Relaxed);
    }
}
