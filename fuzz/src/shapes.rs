//! Scripts that give shapes and drawings awkward arguments.

use std::sync::LazyLock;

use transom_frontend::builtins::{Builtin, Form};

use crate::Dice;

macro_rules! topics {
    ($($topic:ident)*) => {
        [$(include_str!(concat!("../../tests/language/", stringify!($topic), ".gdl"))),*]
    };
}

/// The conformance cases have sound arguments for every shape.
static CASES: LazyLock<Vec<&str>> = LazyLock::new(|| {
    let topics = topics!(shapes cuts groups slabs swept sheets primitives appearance lettering polygons drawings patterns projections);
    topics
        .into_iter()
        .flat_map(|topic| topic.split("!== ").skip(1))
        .filter_map(|case| case.split("!-- ").next())
        .collect()
});

const USUAL: [&str; 16] =
    ["0", "1", "2", "3", "-1", "0.5", "0.25", "4", "1.5", "-2", "5", "0.1", "30", "45", "90", "180"];
const AWKWARD: [&str; 24] = [
    "1E-300",
    "1E-13",
    "1E-9",
    "1E-7",
    "1.00000001",
    "0.99999999",
    "89.9999999",
    "360",
    "-360",
    "720",
    "-90",
    "1000",
    "65536",
    "1E6",
    "2147483647",
    "-2147483648",
    "4294967296",
    "1E12",
    "1E15",
    "-1E15",
    "1E19",
    "1E150",
    "1E308",
    "-1E308",
];
const STATUSES: [&str; 20] = [
    "15", "15", "15", "1", "1", "0", "-1", "79", "2", "115", "215", "315", "600", "700", "800", "900", "1015", "2015",
    "3015", "4015",
];

fn figure(dice: &mut Dice) -> &'static str {
    if dice.one_in(8) { dice.pick(&AWKWARD) } else { dice.pick(&USUAL) }
}

/// A case with some of its numbers replaced.
fn changed_case(dice: &mut Dice) -> String {
    let code = dice.pick(&CASES).lines().skip(1).map(|line| line.split('!').next().unwrap_or_default());
    let code = code.collect::<Vec<_>>().join("\n");
    let mut words: Vec<_> = code.split_inclusive([' ', ',', '\n']).map(str::to_owned).collect();
    let numbers: Vec<_> =
        (0..words.len()).filter(|at| words[*at].trim_end_matches([' ', ',', '\n']).parse::<f64>().is_ok()).collect();
    for _ in (0..dice.within(1..6)).filter(|_| !numbers.is_empty()) {
        let word = &mut words[dice.pick(&numbers)];
        let pool: &[&str] = dice.pick(&[&USUAL[..], &USUAL, &AWKWARD, &STATUSES]);
        *word = dice.pick(pool).to_owned() + word.trim_start_matches(|letter| !" ,\n".contains(letter));
    }
    words.concat() + "\n"
}

fn argument(name: &str, dice: &mut Dice) -> String {
    match name {
        "s" => dice.pick(&STATUSES).into(),
        "text" | "$font" => dice.pick(&["\"\"", "\"a b\"", "\"\\n\\t木\""]).into(),
        _ if name.starts_with('^') => "A".into(),
        _ if ["mask", "status", "frame_fill", "method", "parts", "distortion"].contains(&name) => {
            dice.within(0..256).to_string()
        }
        _ => figure(dice).into(),
    }
}

/// With the arguments that its row in the table names, and counts that mostly fit.
fn command(dice: &mut Dice) -> String {
    let acts = |builtin: &&Builtin| matches!(builtin.form(), Form::Model | Form::Drawing | Form::ModelOrDrawing);
    let builtin = *dice.pick(&Builtin::EVERY.iter().filter(acts).collect::<Vec<_>>());
    let (notation, count) = (builtin.notation().split('/').next().unwrap_or_default(), dice.within(0..8));
    let names = |list: &'static str| list.split([',', ';', ' ', '[', ']']).filter(|name| !name.is_empty());
    let mut arguments = Vec::new();
    for piece in notation.split('{') {
        let (row, rest) = piece.split_once('}').unwrap_or(("", piece));
        (0..count).flat_map(|_| names(row)).for_each(|name| arguments.push(argument(name, dice)));
        for name in names(rest).filter(|name| !name.starts_with('*')) {
            match name {
                "n" | "m" | "k" => arguments.push(count.to_string()),
                "..." => (0..dice.within(0..60)).for_each(|_| arguments.push(figure(dice).into())),
                _ => arguments.push(argument(name.split('|').next().unwrap_or(name), dice)),
            }
        }
    }
    format!("{} {}\n", builtin.name(), arguments.join(", "))
}

fn piece(dice: &mut Dice) -> String {
    match dice.within(0..8) {
        0..4 => changed_case(dice),
        4 => format!(
            "{} {}\n",
            dice.pick(&["ADDX", "ADDZ", "ROTX", "ROTZ", "MULX", "MULZ", "RESOL", "ROT2"]),
            figure(dice)
        ),
        _ => command(dice),
    }
}

pub fn script(dice: &mut Dice) -> String {
    let mut text = piece(dice);
    for _ in 0..3 {
        if dice.is_spent() {
            break;
        }
        text += &piece(dice);
    }
    if dice.one_in(4) {
        let operation = dice.pick(&["SUBGROUP", "ADDGROUP", "ISECTGROUP", "ISECTLINES"]);
        text = format!(
            "GROUP \"1\"\n{text}ENDGROUP\nGROUP \"2\"\n{}ENDGROUP\nPLACEGROUP {operation}(\"1\", \"2\")\n",
            piece(dice)
        );
    }
    if dice.one_in(4) {
        text += &format!("PROJECT2 {}, {}, {}\n", dice.within(3..10), figure(dice), dice.pick(&[1, 2, 3, 19, 35]));
    }
    text
}
