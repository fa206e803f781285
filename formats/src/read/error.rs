//! Why a part could not be read.

use std::path::{Path, PathBuf};
use std::{fmt, io};

/// A fault in reading a part, with its place.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// As reached from the path that was given.
    pub file: PathBuf,
    /// Counted from 1.
    pub line: Option<u32>,
    pub cause: ReadCause,
}

/// What was wrong with a file.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadCause {
    #[error("{}", unreadable(.0))]
    Io(#[from] io::Error),
    #[error("the file is larger than the limit of {limit} bytes for one source file (--max-source-size raises it)")]
    TooLarge { limit: u64 },
    #[error("the container unpacks to more than the limit of {limit} bytes (--max-container-size raises it)")]
    UnpacksTooLarge { limit: u64 },
    #[error("this is a container of parts; give it to -L, and name one of them")]
    Container,
    #[error("the part is protected by a password, and Transom does not read protected parts")]
    Protected,
    #[error("this is not a {format}: {fault}")]
    Unknown { format: &'static str, fault: String },
    #[error("damaged {format}: {fault}")]
    Damaged { format: &'static str, fault: String },
    #[error("this link leads out of the part's folder and the libraries; add its target with -L")]
    Outside,
    #[error("the folder is not an HSF part: it has no libpartdata.xml (to use the parts in it, give it to -L)")]
    NotAPart,
    #[error("the file is not text: it contains a NUL character")]
    NotText,
    #[error("the file is marked as {0} but is not valid in that encoding")]
    Encoding(&'static str),
    #[error("damaged XML: {0}")]
    Xml(String),
    #[error("{0}")]
    Attributes(String),
    #[error("{0}")]
    Table(String),
    #[error("parameter `{name}`: {fault}")]
    Parameter { name: String, fault: String },
}

fn unreadable(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        _ => format!("cannot read it: {error}"),
    }
}

impl ReadError {
    pub fn new(file: &Path, cause: impl Into<ReadCause>) -> Self {
        Self { file: file.to_owned(), line: None, cause: cause.into() }
    }

    pub(crate) fn at_line(self, line: u32) -> Self {
        Self { line: Some(line), ..self }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self.line {
            Some(line) => write!(formatter, "{}:{line}: {}", self.file.display(), self.cause),
            None => write!(formatter, "{}: {}", self.file.display(), self.cause),
        }
    }
}

impl std::error::Error for ReadError {}
