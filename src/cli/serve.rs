//! `turtle serve`

use std::io::{self, IsTerminal};
use std::process::{Command, Stdio};

use super::arguments::Serve;
use super::reporter::Reporter;
use super::{Outcome, output};
use crate::playground::Server;

pub(super) fn serve(arguments: Serve, reporter: &Reporter) -> Outcome {
    let server = Server::bind(arguments.port, arguments.file, arguments.from)
        .map_err(|reason| reporter.refuse(reason))?;
    output::print(format!("The playground is at {} (Ctrl-C stops it)\n", server.url()).as_bytes(), reporter)?;
    if !arguments.no_open && io::stdout().is_terminal() {
        open_in_browser(&server.url());
    }
    server.run();
    Ok(())
}

pub(super) fn answer(task: &str, file: Option<std::path::PathBuf>, reporter: &Reporter) -> Outcome {
    if task == "live" {
        let mut player = crate::workbench::Player::default();
        let mut replies =
            io::stdin().lines().map_while(Result::ok).map(|order| player.reply(&order, file.as_deref()));
        return replies.try_for_each(|reply| output::print((reply + "\n").as_bytes(), reporter));
    }
    let question = io::read_to_string(io::stdin()).unwrap_or_default();
    output::print(&crate::workbench::reply(task, &question, file.as_deref()), reporter)
}

/// If this fails, the user has been told the address anyway.
fn open_in_browser(url: &str) {
    let opener = match std::env::consts::OS {
        "windows" => "explorer",
        "macos" => "open",
        _ => "xdg-open",
    };
    Command::new(opener)
        .arg(url)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok();
}
