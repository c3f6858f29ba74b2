//! Runs the interpreter under test on one case, in a folder of its own and within limits.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use wait_timeout::ChildExt;

use super::complaint::both_ends;
use super::process::{self, Crash, Family};
use super::suite::{Case, Suite};

/// The most that is read of standard output, standard error or the result's file.
pub(super) const OUTPUT_CAP: u64 = 32 << 20;

/// How often a running case's output is measured.
const POLL: Duration = Duration::from_millis(20);

/// The process groups that are running and their folders, which an interruption must end and remove.
fn running() -> MutexGuard<'static, Vec<(u32, PathBuf)>> {
    static RUNNING: Mutex<Vec<(u32, PathBuf)>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

pub(crate) struct Implementation {
    words: Vec<String>,
    timeout: Duration,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Ending {
    Exited(i32),
    Crashed(Crash),
    TimedOut(Duration),
    Flooded,
}

pub(super) struct Behaviour {
    pub ending: Ending,
    /// `None` if it was to be a file, and none was written.
    pub result: Option<Vec<u8>>,
    pub stderr: String,
    pub time: Duration,
}

impl Implementation {
    pub fn new(command: &[String], timeout: Duration) -> Implementation {
        static HANDLER: Once = Once::new();
        HANDLER.call_once(|| {
            let interrupted = || {
                // The list stays locked, so that no further case starts.
                let running = running();
                for (group, folder) in running.iter() {
                    process::end_group(*group);
                    fs::remove_dir_all(folder).ok();
                }
                std::process::exit(130);
            };
            ctrlc::set_handler(interrupted).ok();
        });
        Implementation { words: super::anchor::command(command), timeout }
    }

    pub(super) fn program(&self) -> &str {
        self.words.first().map_or("", |word| word)
    }

    pub(super) fn mentions(&self, placeholder: &str) -> bool {
        self.words.iter().any(|word| word.contains(placeholder))
    }

    /// Fails only if the command cannot be started.
    pub(super) fn run(&self, suite: &Suite, case: &Case, result_extension: &str) -> io::Result<Behaviour> {
        let temporary = tempfile::Builder::new().prefix("turtle-conform").tempdir()?;
        let (folder, at) = (temporary.path().join("case"), |name: &str| temporary.path().join(name));
        // The name may end up inside a shell script, so it holds nothing that a shell would read.
        let plain_name: String = case
            .file_name
            .chars()
            .map(|c| if c.is_ascii_alphanumeric() || "-_.".contains(c) { c } else { '_' })
            .collect();
        let (program, result) = (folder.join(plain_name), folder.join(format!("result.{result_extension}")));
        suite.write_shared_files(&folder)?;
        fs::write(&program, &case.program)?;
        fs::write(
            at("stdin"),
            if self.mentions("{in}") { case.input.as_deref().unwrap_or_default() } else { &case.program },
        )?;

        // So may the path, which is then given from the case's own folder.
        let spelt = |path: &Path| {
            Some(path.to_string_lossy().into_owned())
                .filter(|full| crate::shell::word(full) == *full)
                .unwrap_or_else(|| {
                    Path::new(".").join(path.file_name().unwrap_or_default()).display().to_string()
                })
        };
        let mut flags: Vec<String> =
            case.about.at.iter().flat_map(|at| ["--at".into(), at.to_string()]).collect();
        if let Some(events) = &case.events {
            fs::write(folder.join("given.events"), events)?;
            flags.extend(["--events".into(), spelt(&folder.join("given.events"))]);
        }
        let words = self.words.iter().flat_map(|word| match &**word {
            "{flags}" => flags.clone(),
            _ => vec![
                word.replace("{in}", &spelt(&program))
                    .replace("{out}", &spelt(&result))
                    .replace("{flags}", &flags.join(" ")),
            ],
        });
        let mut command = crate::shell::with_words(&words.collect::<Vec<_>>());
        // Files, unlike pipes, never block, and a child that keeps one open does not keep us waiting.
        command.current_dir(&folder).stdin(Stdio::from(File::open(at("stdin"))?));
        // `python -m` finds its package in the folder where it was typed.
        let known = std::env::var_os("PYTHONPATH").unwrap_or_default();
        let searched =
            std::env::join_paths(std::env::current_dir().into_iter().chain(std::env::split_paths(&known)));
        command.envs(
            searched
                .ok()
                .filter(|_| self.words.iter().any(|word| word.split(' ').any(|part| part == "-m")))
                .map(|paths| ("PYTHONPATH", paths)),
        );
        command.stdout(File::create(at("stdout"))?).stderr(File::create(at("stderr"))?);
        let start = Instant::now();
        let ending = self.supervise(
            Family::start(&mut command)?,
            temporary.path(),
            &[at("stdout"), at("stderr"), result.clone()],
        )?;
        let result = read_capped(&if self.mentions("{out}") { result } else { at("stdout") });
        let stderr = String::from_utf8_lossy(&read_capped(&at("stderr")).unwrap_or_default())
            .replace(&folder.join("").display().to_string(), "");
        Ok(Behaviour { ending, result, stderr: both_ends(&stderr), time: start.elapsed() })
    }

    fn supervise(&self, mut family: Family, folder: &Path, outputs: &[PathBuf]) -> io::Result<Ending> {
        let (deadline, group) = (Instant::now() + self.timeout, family.child.id());
        running().push((group, folder.into()));
        let ending = loop {
            let status = family.child.wait_timeout(POLL)?;
            if outputs.iter().any(|path| fs::metadata(path).is_ok_and(|file| file.len() > OUTPUT_CAP)) {
                break Ending::Flooded;
            } else if let Some(status) = status {
                break process::exit_code(status).map_or_else(Ending::Crashed, Ending::Exited);
            } else if Instant::now() > deadline {
                break Ending::TimedOut(self.timeout);
            }
        };
        drop(family);
        running().retain(|other| other.0 != group);
        Ok(ending)
    }
}

fn read_capped(path: &Path) -> Option<Vec<u8>> {
    let mut bytes = Vec::new();
    // Opening a pipe would wait for a writer.
    if !path.is_file() {
        return None;
    }
    File::open(path).ok()?.take(OUTPUT_CAP).read_to_end(&mut bytes).ok()?;
    Some(bytes)
}
