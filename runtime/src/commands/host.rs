//! What a script tells the program that runs it.

use super::Arguments;
use crate::Runtime;
use crate::fault::{Outcome, fail};

pub fn print(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.meter.reserve(4 * size_of::<Vec<()>>())?;
    let line: Vec<_> = arguments.values.iter().map(|value| runtime.heap.export(*value)).collect::<Outcome<_>>()?;
    runtime.host.print(&line);
    runtime.prints.push(line);
    Ok(())
}

/// For Archicad's debugger or its archiver. The reference has a normal run step over it.
pub fn declaration(_: &mut Runtime, _: &Arguments) -> Outcome {
    Ok(())
}

pub fn stray_next(_: &mut Runtime, _: &Arguments) -> Outcome {
    fail!("a jump has entered this loop without passing its first line")
}

/// For the part's binary sections, whose format is not public.
pub fn undecoded(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    runtime.warn(|| {
        format!("{} refers to binary data that Transom cannot decode, and is left out", arguments.builtin.name())
    });
    Ok(())
}
