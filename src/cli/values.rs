//! The values of flags, from their text.

use std::path::PathBuf;
use std::time::Duration;

use transom::{Diagnostic, Library, View};

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) =
        text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or("expected NAME=VALUE")?;
    Ok((name.trim().to_owned(), value.to_owned()))
}

pub fn output(text: &str) -> Result<PathBuf, Diagnostic> {
    transom::script_for(text.as_ref()).map(|_| text.into())
}

pub fn encoding(name: &str) -> Result<String, Diagnostic> {
    Library::new().set_encoding(name).map(|()| name.to_owned())
}

pub fn extension(name: &str) -> Result<String, Diagnostic> {
    Library::new().add_extension(name).map(|()| name.to_owned())
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds =
        text.parse::<f64>().ok().filter(|seconds| *seconds > 0.0).ok_or("expected a number of seconds above 0")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

pub fn bytes(text: &str) -> Result<u64, &'static str> {
    const EXPECTED: &str = "expected a size such as 1000000, 512MiB or 2GB";
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let unit = unit.to_ascii_lowercase();
    let (prefix, base) = match unit.strip_suffix("ib") {
        Some(prefix) => (prefix, 1024f64),
        None => unit.strip_suffix('b').map_or((&*unit, 1024.0), |prefix| (prefix, 1000.0)),
    };
    let power = ["", "k", "m", "g", "t"].iter().position(|known| *known == prefix).ok_or(EXPECTED)?;
    let number = number.trim().parse::<f64>().ok().filter(|number| *number > 0.0).ok_or(EXPECTED)?;
    Ok((number * base.powi(power as i32)) as u64)
}

fn pair<T: std::str::FromStr>(text: &str, separators: &[char]) -> Option<(T, T)> {
    let (first, second) = text.split_once(separators)?;
    first.trim().parse().ok().zip(second.trim().parse().ok())
}

pub fn size(text: &str) -> Result<(u32, u32), String> {
    let fits = |side: u32| (1..=View::MAX_SIDE).contains(&side);
    let size = pair(text, &['x', 'X']).filter(|(width, height)| fits(*width) && fits(*height));
    size.ok_or_else(|| format!("expected WIDTHxHEIGHT, each from 1 to {}", View::MAX_SIDE))
}

pub fn angles(text: &str) -> Result<(f64, f64), &'static str> {
    pair(text, &[','])
        .filter(|(a, b): &(f64, f64)| a.is_finite() && b.is_finite())
        .ok_or("expected AZIMUTH,ELEVATION in degrees")
}
