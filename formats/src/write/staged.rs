//! Files that appear whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use tempfile::{NamedTempFile, TempPath};
use transom_limits::Watch;

use super::{WriteCause, WriteError};

/// A finished file that waits beside its destination. Dropping it removes it.
pub struct StagedFile {
    temporary: TempPath,
    destination: PathBuf,
}

/// A file that takes no more once the time is up.
pub struct Watched<'a> {
    file: &'a File,
    watch: &'a Watch,
}

impl Write for Watched<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.watch.check().map_err(io::Error::other)?;
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for Watched<'_> {
    fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        self.file.seek(place)
    }
}

impl StagedFile {
    pub fn write(
        destination: &Path,
        watch: &Watch,
        contents: impl FnOnce(&mut BufWriter<Watched>) -> Result<(), WriteCause>,
    ) -> Result<Self, WriteError> {
        let stage = || -> Result<_, WriteCause> {
            let temporary = create_beside(destination)?;
            let mut out = BufWriter::with_capacity(1 << 16, Watched { file: temporary.as_file(), watch });
            contents(&mut out)?;
            out.flush()?;
            drop(out);
            Ok(Self { temporary: temporary.into_temp_path(), destination: destination.to_owned() })
        };
        stage().map_err(|cause| WriteError::new(destination, watch.check().map_or_else(WriteCause::Limit, |()| cause)))
    }

    pub fn commit(self) -> Result<(), WriteError> {
        self.temporary.persist(&self.destination).map_err(|fault| WriteError::new(&self.destination, fault.error))
    }
}

fn create_beside(destination: &Path) -> io::Result<NamedTempFile> {
    if destination.is_dir() {
        return Err(io::ErrorKind::IsADirectory.into());
    }
    // Opening it ourselves gives it ordinary permissions, where a temporary file's are private.
    let folder = destination.parent().unwrap_or(Path::new("."));
    // The temporary file's name would only puzzle the reader.
    tempfile::Builder::new().prefix(".transom-").make_in(folder, |path| File::create_new(path)).map_err(|error| {
        match error.kind() {
            kind @ io::ErrorKind::NotFound => io::Error::new(kind, format!("there is no folder {}", folder.display())),
            kind => kind.into(),
        }
    })
}
