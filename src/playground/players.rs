//! The runs that pages are playing. Each is a process of its own, which takes a line for an order and gives two for its reply.

use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// With more, the one that has rested longest is ended.
const MOST_PLAYERS: usize = 8;

struct Player {
    name: String,
    process: Child,
    lines: Receiver<String>,
}

/// Those that are not following an order.
#[derive(Default)]
pub(super) struct Players(Mutex<VecDeque<Player>>);

impl Players {
    /// Gives an order to the player of this `name`, which is started if need be. It is ended if the `browser` stops waiting.
    pub fn order(
        &self,
        name: &str,
        order: &[u8],
        command: Command,
        browser: &TcpStream,
    ) -> io::Result<Vec<u8>> {
        let resting = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let known = {
            let mut players = resting();
            players.iter().position(|player| player.name == name).and_then(|index| players.remove(index))
        };
        let mut player = known.map_or_else(|| Player::start(name, command), Ok)?;
        let line = order.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }).chain([b'\n']);
        player
            .process
            .stdin
            .as_mut()
            .ok_or(io::ErrorKind::BrokenPipe)?
            .write_all(&line.collect::<Vec<u8>>())?;
        let reply = [player.next_line(browser)?, player.next_line(browser)?].join("\n");
        let mut players = resting();
        players.truncate(MOST_PLAYERS - 1);
        players.push_front(player);
        Ok(reply.into())
    }
}

impl Player {
    fn start(name: &str, mut command: Command) -> io::Result<Player> {
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (output, (sender, lines)) =
            (process.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?, mpsc::channel());
        let player = Player { name: name.into(), process, lines };
        let pass_on = move || {
            BufReader::new(output).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
        };
        std::thread::Builder::new().spawn(pass_on).map(|_| player)
    }

    fn next_line(&self, browser: &TcpStream) -> io::Result<String> {
        browser.set_read_timeout(Some(Duration::from_millis(1)))?;
        loop {
            match self.lines.recv_timeout(Duration::from_millis(200)) {
                Ok(line) => return Ok(line),
                Err(RecvTimeoutError::Disconnected) => return Err(io::Error::other("its process has ended")),
                Err(RecvTimeoutError::Timeout) => match browser.peek(&mut [0]) {
                    Err(error)
                        if matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::TimedOut) => {}
                    _ => return Err(io::ErrorKind::ConnectionAborted.into()),
                },
            }
        }
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.process.kill().and_then(|()| self.process.wait()).ok();
    }
}
