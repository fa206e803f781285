//! The files of a batch's rows.

use std::fmt::Write;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;
use transom_formats::MeshFormat;
use transom_part::folded;

use crate::{Diagnostic, Row, ScriptKind, script_for};

const PLACEHOLDER: &str = "{id}";

/// Names that Windows takes for devices, whatever follows them.
const DEVICES: &str =
    "con prn aux nul com1 com2 com3 com4 com5 com6 com7 com8 com9 lpt1 lpt2 lpt3 lpt4 lpt5 lpt6 lpt7 lpt8 lpt9";

#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub text: String,
    is_obj: bool,
    /// `None` for a picture.
    pub script: Option<ScriptKind>,
}

/// An id as one name on any system. What may not stand there is written as in a URL, so no two ids get the same name.
fn file_name(id: &str) -> String {
    let is_device =
        DEVICES.split(' ').any(|device| id.split('.').next().is_some_and(|stem| stem.eq_ignore_ascii_case(device)));
    let mut name = String::with_capacity(id.len());
    for (at, letter) in id.char_indices() {
        let is_at_end = at == 0 || at + 1 == id.len();
        if letter.is_ascii_control()
            || "/\\:*?\"<>|%".contains(letter)
            || is_at_end && matches!(letter, '.' | ' ')
            || at == 0 && is_device
        {
            let _ = write!(name, "%{:02X}", letter as u8);
        } else {
            name.push(letter);
        }
    }
    name
}

impl Pattern {
    pub fn new(text: &str) -> Result<Self, Diagnostic> {
        let (script, is_obj) =
            (script_for(text.as_ref())?, MeshFormat::from_path(text.as_ref()) == Ok(MeshFormat::Obj));
        match text.contains(PLACEHOLDER) {
            true => Ok(Self { text: text.to_owned(), is_obj, script }),
            false => Err(Diagnostic::error("the pattern must contain {id}, or all rows would write one file")),
        }
    }

    /// Removes what a batch that was killed had begun to write.
    pub fn sweep(&self) {
        let folder = Path::new(&self.text).ancestors().find(|folder| !folder.to_string_lossy().contains(PLACEHOLDER));
        let entries =
            folder.and_then(|folder| Path::new(".").join(folder).read_dir().ok()).into_iter().flatten().flatten();
        entries
            .filter(|entry| entry.file_name().as_encoded_bytes().starts_with(b".transom-"))
            .for_each(|entry| drop(std::fs::remove_file(entry.path())));
    }
}

/// The paths that rows have taken, as digests, since there may be millions.
#[derive(Default)]
pub(super) struct Claims {
    taken: FxHashSet<[u64; 2]>,
    hashers: [RandomState; 2],
}

impl Claims {
    /// Fails if an earlier row has one of the paths. Letter case does not tell paths apart, as it may not on the disk.
    pub fn of(&mut self, patterns: &[Pattern], row: &Row) -> Result<Vec<PathBuf>, Diagnostic> {
        let name = if patterns.is_empty() { String::new() } else { file_name(&row.id) };
        let claim = |Pattern { text, is_obj, .. }: &Pattern| {
            let path = text.replace(PLACEHOLDER, &name);
            // The files that go with an OBJ file have only these characters in their names.
            let key = folded(&path).replace(|letter: char| *is_obj && (letter.is_whitespace() || letter == '#'), "_");
            let is_free = self.taken.insert(self.hashers.each_ref().map(|hasher| hasher.hash_one(&key)));
            if is_free { Ok(path.into()) } else { Err(row.error(format!("an earlier row has the file {path}"))) }
        };
        patterns.iter().map(claim).collect()
    }
}
