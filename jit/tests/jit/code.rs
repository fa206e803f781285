//! The common path of a loop is native code: whatever calls the runtime there stands in a cold block.

use std::sync::Arc;

use transom_frontend::Target;
use transom_jit::{HOT_CALLS, Jit};
use transom_part::ScriptKind;
use transom_runtime::Script;

use crate::engines::part;

/// The instructions of the script's first function that are not in cold blocks.
fn common_path(text: &str) -> Vec<String> {
    let target = Target { script: ScriptKind::ThreeD, is_macro: false, inputs: Vec::new() };
    let program = transom_frontend::compile(
        &part("main", text),
        &target,
        &Arc::default(),
        500,
        &transom_limits::Meter::start(&Default::default()),
    )
    .program
    .expect("it compiles");
    let listing = Jit::new(Arc::new(Script::new(program)), HOT_CALLS).listing(false).unwrap();
    let mut is_cold = true;
    let lines = listing.lines().take_while(|line| *line != "}").filter(|line| {
        is_cold = if line.starts_with("block") { line.contains("cold") } else { is_cold };
        !is_cold
    });
    lines.map(str::to_owned).collect()
}

fn count(code: &[String], opcode: &str) -> usize {
    code.iter().filter(|line| line.split([' ', '.']).any(|word| word == opcode)).count()
}

#[test]
fn a_sum_that_starts_as_an_integer_stays_in_registers() {
    let code = common_path("x = 0\nFOR i = 1 TO 1000 : x = x + i * 0.5 : NEXT i\nGLOB_USER_1 = x");
    assert_eq!([count(&code, "iadd"), count(&code, "bitcast"), count(&code, "call_indirect")], [1, 0, 0], "{code:#?}");
    // For x before the loop and after it, for the global, and for the activation that rare paths use.
    assert_eq!(count(&code, "store"), 4, "{code:#?}");
}

#[test]
fn arrays_and_the_buffer_need_no_call() {
    let code = common_path(
        "DIM a[], m[][]
         FOR i = 1 TO 1000
           a[i] = i / 3 : m[i][2] = a[i] : PUT m[i][2], NSP : x = x + GET(1) + VARDIM1(a)
         NEXT i",
    );
    assert_eq!(count(&code, "call_indirect"), 0, "{code:#?}");
    assert!(count(&code, "load") > 0);
}

#[test]
fn a_string_is_compared_with_a_literal_without_a_call() {
    let code = common_path("s = \"oak\"\nFOR i = 1 TO 9\nIF s = \"ash\" THEN s = \"elm\" ELSE s = \"ash\"\nNEXT i");
    assert_eq!([count(&code, "bxor"), count(&code, "call_indirect")], [1, 0], "{code:#?}");
}

#[test]
fn a_small_subroutine_is_inlined_in_a_loop_and_called_elsewhere() {
    let subroutine = "\nGLOB_USER_1 = x\nEND\n\"halve\": x = x / 3 + 1 : RETURN";
    let looped = common_path(&format!("FOR i = 1 TO 9 : GOSUB \"halve\" : NEXT i{subroutine}"));
    assert!(count(&looped, "fdiv") > 0 && count(&looped, "call_indirect") == 0, "{looped:#?}");
    let once = common_path(&format!("GOSUB \"halve\"{subroutine}"));
    assert_eq!([count(&once, "fdiv"), count(&once, "call_indirect")], [0, 1], "{once:#?}");
}

#[test]
fn constant_commands_are_data() {
    let code = common_path(&(0..5000).map(|index| format!("VERT {index}, 0, 1\n")).collect::<String>());
    assert_eq!(count(&code, "call_indirect"), 1);
}

#[test]
fn a_path_into_a_dictionary_needs_no_call() {
    let code =
        common_path("DICT d\nFOR i = 1 TO 9 : d.points[i].x = d.points[i].y + d.scale : d.sums[i] = 0.5 : NEXT i");
    assert_eq!(count(&code, "call_indirect"), 0, "{code:#?}");
}

#[test]
fn the_likely_targets_of_a_computed_jump_join_its_function() {
    for jump in ["GOSUB", "GOTO"] {
        let code = common_path(&format!(
            "FOR i = 1 TO 9 : {jump} i MOD 2 + 1\n3: NEXT i : END x\n1: x = SQR(i) : {back}\n2: x = x / i : {back}",
            back = if jump == "GOTO" { "GOTO 3" } else { "RETURN" }
        ));
        assert_eq!([count(&code, "sqrt"), count(&code, "fdiv")], [1, 1], "{code:#?}");
    }
}

#[test]
fn an_index_that_has_been_stored_to_stays_an_integer() {
    let code = common_path("DIM a[] : n = 1\nWHILE a[n] < 9 DO : n = 2 * n + 1 : a[n] = 0.5 : ENDWHILE");
    assert_eq!(count(&code, "fcvt_to_sint_sat"), 0, "{code:#?}");
}

#[test]
fn a_short_loop_does_not_poll() {
    let polls = |last| {
        count(&common_path(&format!("FOR i = 1 TO {last} : x = x + i / 3 : NEXT i : GLOB_USER_1 = x")), "atomic_load")
    };
    assert_eq!([polls(1000), polls(2_000_000_000)], [0, 1]);
}

#[test]
fn a_string_label_and_a_macros_result_need_no_call_of_their_own() {
    let code = common_path(
        "FOR i = 1 TO 9 : CALL \"m\" PARAMETERS RETURNED_PARAMETERS s : GOSUB s : NEXT i : END s\n\"a\": RETURN",
    );
    assert_eq!(count(&code, "call_indirect"), 2, "{code:#?}");
}
