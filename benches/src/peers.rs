//! Other programs: finding them, running them and reading their results.

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::Command;

use crate::{Outcome, folder};

/// A peer's sines come from another library, so results may differ in their last digits.
pub fn agree(found: f64, expected: f64) -> bool {
    (found - expected).abs() <= 1e-9 * expected.abs()
}

pub fn output_of(command: &mut Command) -> Outcome<String> {
    let output =
        command.output().map_err(|error| format!("cannot start {}: {error}", command.get_program().display()))?;
    if !output.status.success() {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&output.stderr)).into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The numbers that a program prints.
pub fn figures<const N: usize>(command: &mut Command) -> Outcome<[f64; N]> {
    let found = output_of(command)?.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    found.try_into().map_err(|found| format!("{command:?} printed {found:?}, and not {N} numbers").into())
}

/// The first of these programs that answers `flag`. Where there is apt, and the right to use it, one is installed.
pub fn find(names: &[&str], flag: &str) -> Outcome<OsString> {
    let present = || names.iter().find(|name| output_of(Command::new(name).arg(flag)).is_ok()).map(OsString::from);
    let installed =
        || output_of(Command::new("apt-get").args(["install", "-y", names[0]])).ok().and_then(|_| present());
    Ok(present().or_else(installed).ok_or_else(|| format!("{} is not there; please install it", names[0]))?)
}

/// A Python of its own beside this program, with Manifold and Open CASCADE installed.
pub fn python() -> Outcome<PathBuf> {
    let home = std::env::current_exe()?.with_file_name("peers");
    let python = home.join(if cfg!(windows) { "Scripts/python.exe" } else { "bin/python" });
    if !python.exists() {
        output_of(Command::new("python3").args(["-m", "venv"]).arg(&home))?;
    }
    let requirements = folder("requirements.txt");
    output_of(Command::new(&python).args(["-m", "pip", "install", "--quiet", "-r"]).arg(requirements))?;
    Ok(python)
}
