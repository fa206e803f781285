//! `transom params`.

use std::io::{self, Write};

use transom::{Choice, Dialog, Parameter};

use crate::report;
use crate::settings::PartArguments;

pub fn command(arguments: &PartArguments, out: &mut impl Write) -> io::Result<bool> {
    let dialog = arguments.load().map_or_else(Dialog::from, |(part, run)| part.dialog(&run));
    if arguments.json {
        writeln!(out, "{}", dialog.to_json())?;
    } else {
        report::show(dialog.diagnostics());
        report::table(&dialog.parameters().iter().map(|parameter| row(&dialog, parameter)).collect::<Vec<_>>(), out)?;
    }
    Ok(report::are_harmless(dialog.diagnostics()))
}

fn row(dialog: &Dialog, parameter: &Parameter) -> [String; 4] {
    let choice = |choice: &Choice| match choice {
        Choice::Value { value, description: Some(text) } => format!("{value} {text}"),
        Choice::Value { value, .. } => value.to_string(),
        Choice::Range(range) => {
            let low =
                range.low.map_or("(…".into(), |(low, included)| format!("{}{low}", if included { '[' } else { '(' }));
            let high = range
                .high
                .map_or("…)".into(), |(high, included)| format!("{high}{}", if included { ']' } else { ')' }));
            format!("{low}, {high}{}", range.step.map(|[_, step]| format!(" by {step}")).unwrap_or_default())
        }
        Choice::Custom => "any".into(),
    };
    let choices = dialog.choices(parameter).iter().map(choice).collect::<Vec<_>>().join(" | ");
    let flags = [("locked", dialog.is_locked(parameter)), ("hidden", dialog.is_hidden(parameter))];
    let notes = [parameter.description.as_str(), &choices]
        .into_iter()
        .chain(flags.into_iter().filter_map(|(flag, is_set)| is_set.then_some(flag)));
    let value = if parameter.has_value() { parameter.value.to_string() } else { String::new() };
    [
        format!("{}{}", if parameter.is_child { "  " } else { "" }, parameter.name),
        parameter.kind.name().into(),
        value,
        notes.filter(|note| !note.is_empty()).collect::<Vec<_>>().join("; "),
    ]
}
