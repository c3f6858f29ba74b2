//! As much HTTP as the page needs: one request on a connection, with its size and time capped.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

const LARGEST_HEAD: usize = 16 << 10;
const LARGEST_BODY: usize = crate::workbench::LARGEST_PROGRAM;
const PATIENCE: Duration = Duration::from_secs(5);

/// The page may load only what we serve.
const POLICY: &str = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; \
    connect-src 'self'; img-src 'self' data: blob:";

pub(super) struct Request {
    pub method: String,
    pub path: String,
    pub host: String,
    pub origin: Option<String>,
    pub body: Vec<u8>,
}

impl Request {
    pub fn read(mut stream: &TcpStream) -> Result<Request, Response> {
        let (deadline, mut bytes) = (Instant::now() + PATIENCE, Vec::new());
        stream.set_read_timeout(Some(PATIENCE)).ok();
        let mut has_invited = false;
        loop {
            let mut is_expecting = false;
            if let Some(request) = Request::parse(&bytes, &mut is_expecting)? {
                return Ok(request);
            }
            if is_expecting && !std::mem::replace(&mut has_invited, true) {
                stream.write_all(b"HTTP/1.1 100 Continue\r\n\r\n").ok();
            }
            let mut chunk = [0; 16 << 10];
            match stream.read(&mut chunk) {
                Ok(count @ 1..) if Instant::now() < deadline => bytes.extend_from_slice(&chunk[..count]),
                _ => return Err(Response::refusal(408, "the request did not arrive whole")),
            }
        }
    }

    /// `None` if more of it is still to come. The client then `is_expecting` to be told to go on, or is not.
    fn parse(bytes: &[u8], is_expecting: &mut bool) -> Result<Option<Request>, Response> {
        let mut headers = [httparse::EMPTY_HEADER; 64];
        let mut head = httparse::Request::new(&mut headers);
        let start = match head.parse(bytes).map_err(|error| Response::refusal(400, &error.to_string()))? {
            httparse::Status::Complete(length) if length <= LARGEST_HEAD => length,
            httparse::Status::Partial if bytes.len() <= LARGEST_HEAD => return Ok(None),
            _ => return Err(Response::refusal(431, "the request's head is too large")),
        };
        let header = |name: &str| {
            let found = head.headers.iter().find(|header| header.name.eq_ignore_ascii_case(name));
            found.map(|header| String::from_utf8_lossy(header.value).into_owned())
        };
        if header("transfer-encoding").is_some() {
            return Err(Response::refusal(411, "the request must state its length"));
        }
        let lengths: Vec<&[u8]> = head
            .headers
            .iter()
            .filter(|header| header.name.eq_ignore_ascii_case("content-length"))
            .map(|header| header.value)
            .collect();
        if lengths.iter().any(|length| {
            length.is_empty() || !length.iter().all(u8::is_ascii_digit) || *length != lengths[0]
        }) {
            return Err(Response::refusal(400, "the request's length is not one number"));
        }
        *is_expecting = header("expect").is_some_and(|wish| wish.eq_ignore_ascii_case("100-continue"));
        let length = header("content-length")
            .map_or(Some(0), |length| length.parse().ok())
            .filter(|&length| length <= LARGEST_BODY);
        let length =
            length.ok_or_else(|| Response::refusal(413, "the program is too large for the playground"))?;
        Ok(bytes.get(start..start + length).map(|body| Request {
            method: head.method.unwrap_or_default().into(),
            path: head.path.unwrap_or_default().split('?').next().unwrap_or_default().into(),
            host: header("host").unwrap_or_default(),
            origin: header("origin"),
            body: body.into(),
        }))
    }
}

pub(super) struct Response {
    status: u16,
    media_type: &'static str,
    /// Further lines of the head.
    headers: String,
    pub may_be_framed: bool,
    body: Vec<u8>,
}

impl Response {
    pub fn new(status: u16, media_type: &'static str, body: Vec<u8>) -> Response {
        Response { status, media_type, headers: String::new(), may_be_framed: false, body }
    }

    pub fn json(value: &serde_json::Value) -> Response {
        Response::new(200, "application/json", value.to_string().into())
    }

    pub fn refusal(status: u16, reason: &str) -> Response {
        Response::new(status, "text/plain; charset=utf-8", reason.into())
    }

    /// The refusal of any other method than these.
    pub fn allowing(methods: &str) -> Response {
        Response {
            headers: format!("Allow: {methods}\r\n"),
            ..Response::refusal(405, "this method is not allowed here")
        }
    }

    pub fn send(&self, mut stream: &TcpStream, has_body: bool) -> io::Result<()> {
        let Response { status, media_type, headers, may_be_framed, body } = self;
        let framing = if *may_be_framed { "" } else { "; frame-ancestors 'none'" };
        let head = format!(
            "HTTP/1.1 {status} {}\r\nContent-Type: {media_type}\r\nContent-Length: {}\r\n\
             Content-Security-Policy: {POLICY}{framing}\r\nX-Content-Type-Options: nosniff\r\n\
             Cache-Control: no-store\r\nConnection: close\r\n{headers}\r\n",
            if *status == 200 { "OK" } else { "Refused" },
            body.len(),
        );
        stream.set_write_timeout(Some(PATIENCE))?;
        stream.write_all(&[head.as_bytes(), if has_body { body } else { &[] }].concat())?;
        // Closing with a refused request still unread would reset the connection, and lose the answer.
        stream.shutdown(Shutdown::Write)?;
        stream.set_read_timeout(Some(PATIENCE / 10))?;
        io::copy(&mut stream.take(16 * LARGEST_BODY as u64), &mut io::sink()).map(drop)
    }
}
