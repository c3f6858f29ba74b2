//! Finds the students in a folder or a zip, as schools export them, and reads each one's files when their turn comes.

mod archive;
mod names;

use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use walkdir::WalkDir;
use zip::ZipArchive;

use super::Submission;
use archive::is_zip;
use names::is_litter;

/// What one student may hand in: bytes in a file and in all, files, and zips within each other.
const LARGEST_FILE: u64 = 10 << 20;
const LARGEST_SUBMISSION: u64 = 50 << 20;
const MOST_FILES: usize = 2000;
const DEEPEST: usize = 3;

enum Place {
    Disk(PathBuf),
    /// An entry of the class's zip.
    Zipped(usize),
}

#[derive(Default)]
pub(crate) struct Student {
    pub name: String,
    /// Each by its path among the student's files.
    files: Vec<(PathBuf, Place)>,
    refusal: Option<String>,
}

#[derive(Default)]
pub(crate) struct Class {
    pub students: Vec<Student>,
    /// What was passed over and is no student's, each with the reason.
    pub ignored: BTreeSet<String>,
    archive: Option<Mutex<ZipArchive<File>>>,
}

/// A file or a folder that has been found.
struct Found {
    parts: Vec<String>,
    /// A folder has none.
    place: Option<Place>,
    escapes: bool,
}

fn escaping(parts: &[String]) -> String {
    format!("refused: `{}` names a path outside its zip", parts.join("/"))
}

impl Class {
    /// With `is_one_student`, all that is at `path` is one student's. The `teachers` files are no one's.
    pub fn open(path: &Path, is_one_student: bool, teachers: &[PathBuf]) -> io::Result<Class> {
        let (mut class, own_name) = (
            Class::default(),
            path.canonicalize()?.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        );
        let teachers: Vec<PathBuf> = teachers.iter().filter_map(|path| path.canonicalize().ok()).collect();
        let is_lone_file = !path.is_dir() && (is_one_student || !is_zip(&own_name));
        let mut found = match path.is_dir() {
            _ if is_lone_file => vec![Found {
                parts: vec![own_name.clone()],
                place: Some(Place::Disk(path.into())),
                escapes: false,
            }],
            true => class.walk(path, &teachers)?,
            false => class.unzip(path)?,
        };
        if is_one_student && !is_lone_file {
            found.push(Found { parts: Vec::new(), place: None, escapes: false });
            for each in &mut found {
                each.parts.insert(0, own_name.clone());
            }
        }
        class.enrol(found);
        Ok(class)
    }

    fn walk(&mut self, root: &Path, teachers: &[PathBuf]) -> io::Result<Vec<Found>> {
        let (mut found, mut entries) =
            (Vec::new(), WalkDir::new(root).min_depth(1).sort_by_file_name().into_iter());
        while let Some(entry) = entries.next() {
            let (path, is_folder) = match &entry {
                Ok(entry) => (entry.path(), entry.file_type().is_dir()),
                // It is tried as a file, and then said to be unreadable.
                Err(error) if error.depth() > 0 => (error.path().unwrap_or(root), false),
                Err(error) => return Err(io::Error::other(error.to_string())),
            };
            let own = path.strip_prefix(root).unwrap_or(path);
            let parts: Vec<String> = own.iter().map(|part| part.to_string_lossy().into()).collect();
            let is_teachers =
                !path.is_symlink() && path.canonicalize().is_ok_and(|real| teachers.contains(&real));
            if is_teachers
                || parts.last().is_some_and(|name| is_litter(name))
                || (parts.len() > 1 && path.join("pyvenv.cfg").exists())
            {
                let reason = if is_teachers { "it is the teacher's" } else { "it is a tool's" };
                self.ignored.insert(format!("`{}`: {reason}", own.display()));
                if is_folder {
                    entries.skip_current_dir();
                }
            } else {
                found.push(Found {
                    parts,
                    place: (!is_folder).then(|| Place::Disk(path.into())),
                    escapes: false,
                });
            }
        }
        Ok(found)
    }

    fn unzip(&mut self, path: &Path) -> io::Result<Vec<Found>> {
        let mut archive = ZipArchive::new(File::open(path)?)?;
        let mut entries = archive::entries(&mut archive);
        self.archive = Some(archive.into());
        let litter = entries.iter().filter_map(archive::Entry::litter);
        self.ignored.extend(litter.map(|path| format!("`{}`: it is a tool's", path.display())));
        // A student who has only litter is still there.
        for entry in &mut entries {
            if let Some(litter) = entry.litter() {
                entry.parts.truncate(litter.iter().count() - 1);
                entry.is_folder = true;
            }
        }
        entries.retain(|entry| !entry.parts.is_empty());
        // A folder that was zipped is around them all.
        let tops: BTreeSet<&String> =
            entries.iter().filter(|entry| !entry.escapes).map(|entry| &entry.parts[0]).collect();
        let is_wrapped = matches!(Vec::from_iter(tops)[..], [top] if names::owner(top, true).id.is_none())
            && entries.iter().all(|entry| entry.parts.len() > 1 || entry.is_folder);
        let found = entries.into_iter().map(|mut entry| {
            let is_outside = |part: &String| part == ".." || part.ends_with(':');
            let outside = entry.parts.iter().take_while(|part| is_outside(part)).count();
            entry.parts.drain(..outside.max(is_wrapped.into()));
            Found {
                parts: entry.parts,
                place: (!entry.is_folder).then_some(Place::Zipped(entry.index)),
                escapes: entry.escapes,
            }
        });
        Ok(found.collect())
    }

    fn enrol(&mut self, found: Vec<Found>) {
        let mut students: BTreeMap<(String, String, Option<String>), Student> = BTreeMap::new();
        for Found { parts, place, escapes } in found {
            let Some((top, rest)) = parts.split_first() else { continue };
            let owner = names::owner(top, !rest.is_empty() || place.is_none());
            let student = students.entry((owner.name.to_lowercase(), owner.name, owner.id)).or_default();
            if escapes {
                student.refusal = Some(escaping(&parts));
            }
            let path: PathBuf =
                [&owner.file].into_iter().chain(rest).filter(|part| !part.is_empty()).collect();
            student.files.extend(
                place.map(|place| (if path.as_os_str().is_empty() { top.into() } else { path }, place)),
            );
        }
        let names: Vec<String> = students.keys().map(|key| key.1.clone()).collect();
        for ((_, name, id), student) in students {
            let is_shared = names.iter().filter(|other| **other == name).count() > 1;
            let name = id.filter(|_| is_shared).map_or(name.clone(), |id| format!("{name} ({id})"));
            self.students.push(Student { name, ..student });
        }
    }

    /// All the files on the disk that are some student's.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let places = self.students.iter().flat_map(|student| &student.files);
        places.filter_map(|(_, place)| if let Place::Disk(path) = place { Some(&**path) } else { None })
    }

    pub fn read(&self, student: &Student) -> Submission {
        let mut tray = Tray { submission: Submission::new(&student.name), bytes: 0, files: 0 };
        let outcome = student.refusal.clone().map_or(Ok(()), Err).and_then(|()| {
            student.files.iter().try_for_each(|(path, place)| {
                let most = if is_zip(&path.to_string_lossy()) { LARGEST_SUBMISSION } else { LARGEST_FILE };
                match (place, &self.archive) {
                    (Place::Zipped(index), Some(archive)) => {
                        let bytes = archive::read(
                            &mut archive.lock().unwrap_or_else(PoisonError::into_inner),
                            *index,
                            most,
                        );
                        tray.add(path, bytes, 1)
                    }
                    // A link might lead to another's work.
                    (Place::Disk(file), _) if file.symlink_metadata().is_ok_and(|own| !own.is_file()) => {
                        tray.pass_over(path, "it is not a plain file")
                    }
                    (Place::Disk(file), _)
                        if most == LARGEST_FILE && file.metadata().is_ok_and(|own| own.len() > most) =>
                    {
                        tray.pass_over(path, "it is too large")
                    }
                    (Place::Disk(file), _) => {
                        let mut bytes = Vec::new();
                        let read =
                            File::open(file).and_then(|file| file.take(most + 1).read_to_end(&mut bytes));
                        tray.add(path, read.map(|_| bytes), 0)
                    }
                    (Place::Zipped(_), None) => Ok(()),
                }
            })
        });
        Submission { refusal: outcome.err(), ..tray.submission }
    }
}

/// A submission that is being read, and how much that has taken.
struct Tray {
    submission: Submission,
    bytes: u64,
    files: usize,
}

impl Tray {
    fn pass_over(&mut self, path: &Path, reason: &'static str) -> Result<(), String> {
        let entry = (path.to_string_lossy().into_owned(), reason);
        if !self.submission.unread.contains(&entry) {
            self.submission.unread.push(entry);
        }
        Ok(())
    }

    /// `depth` counts the zips that it is in. Fails with the reason why the whole submission is refused.
    fn add(&mut self, path: &Path, bytes: io::Result<Vec<u8>>, depth: usize) -> Result<(), String> {
        let Ok(bytes) = bytes else { return self.pass_over(path, "it cannot be read") };
        (self.bytes, self.files) = (self.bytes + bytes.len() as u64, self.files + 1);
        let is_zip = is_zip(&path.to_string_lossy());
        if self.bytes > LARGEST_SUBMISSION
            || self.files > MOST_FILES
            || (!is_zip && bytes.len() as u64 > LARGEST_FILE)
        {
            return Err(format!("refused: with `{}` it is too large", path.display()));
        } else if !is_zip {
            // Two files of one name are two versions.
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            let mut names = std::iter::once(path.into())
                .chain((1..).map(|count| path.with_file_name(format!("{name} ({count})"))));
            let free = names.find(|name: &PathBuf| !self.submission.files.contains_key(name));
            self.submission.files.extend(free.map(|name| (name, bytes.into())));
            return Ok(());
        } else if depth >= DEEPEST {
            return Err(format!("refused: `{}` is too deep among zips", path.display()));
        }
        let Ok(mut archive) = ZipArchive::new(Cursor::new(bytes)) else {
            return self.pass_over(path, "it is damaged");
        };
        for entry in archive::entries(&mut archive) {
            match entry.litter() {
                _ if entry.escapes => return Err(escaping(&entry.parts)),
                Some(litter) => self.pass_over(&litter, "it is a tool's")?,
                None if entry.is_folder => {}
                None => {
                    let inner = path.with_file_name(entry.parts.iter().collect::<PathBuf>());
                    self.add(&inner, archive::read(&mut archive, entry.index, LARGEST_FILE), depth + 1)?;
                }
            }
        }
        Ok(())
    }
}
