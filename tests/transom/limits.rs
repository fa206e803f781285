//! Each limit ends a run with an error at the line that met it, even on a small stack.

use std::time::Duration;

use transom::{
    Batch, Cancel, DiagnosticKind, Engine, Library, Limits, Output, Row, Run, Scene, ScriptKind, Table, Value, View,
};

use crate::folder::Folder;
use crate::on_both_engines;

fn limits(change: impl FnOnce(&mut Limits)) -> Limits {
    let mut limits = Limits::default();
    change(&mut limits);
    limits
}

/// The script is called `main`, so that it can call itself.
fn run(text: &str, limits: &Limits) -> Output {
    let (folder, run) = (Folder::with(&[("main.gdl", text)]), Run::new().limits(limits.clone()));
    let work = move || on_both_engines(&Library::new().load(folder.join("main.gdl")).unwrap(), &run);
    std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap()
}

#[track_caller]
fn assert_stops(output: &Output, line: usize, words: &str) {
    let error = output.error().expect("the run meets a limit");
    assert!(error.message().contains(words) && error.line() == Some(line), "{error}");
}

#[test]
fn time_runs_out_in_every_kind_of_loop() {
    let folder = Folder::with(&[("fork.gdl", "\nIF A < 60 THEN : CALL \"fork\" A + 1 : CALL \"fork\" A + 1 : ENDIF")]);
    let mut library = Library::new();
    library.add(folder.join("")).unwrap();
    let run = Run::new().limits(limits(|limits| limits.time = Duration::from_millis(50)));
    for text in [
        "7: GOTO 7",
        "k = 7 : 7: GOTO k",
        "WHILE 1 DO : ENDWHILE",
        "DO : n = n + 0.5 : WHILE 1",
        "REPEAT : UNTIL 0 AND 1 / 0",
        "FOR i = 1 TO 2 STEP 0 : NEXT i",
        "1: IF d > 60 THEN RETURN : d = d + 1 : GOSUB 1 : GOSUB 1 : d = d - 1 : RETURN",
        "CALL \"fork\"",
    ] {
        for engine in [Engine::Jit, Engine::Interpreter] {
            let output = library.script("main", &format!("\n{text}")).run(&run.clone().engine(engine));
            let error = output.error().unwrap();
            assert!(error.message().contains("time limit") && error.line().is_some(), "{text}: {error}");
        }
    }
}

#[test]
fn gosub_depth_is_exact() {
    let descent = |depth| format!("GOSUB 1 : PRINT n : END\n1: n = n + 1 : IF n < {depth} THEN GOSUB 1\nRETURN");
    for limits in [Limits::default(), limits(|limits| limits.call_depth = 3)] {
        assert_eq!(run(&descent(limits.call_depth), &limits).prints(), [[Value::Number(limits.call_depth.into())]]);
        assert_stops(&run(&descent(limits.call_depth + 1), &limits), 2, "GOSUB depth");
    }
}

#[test]
fn macro_depth_is_exact() {
    let descent = |depth| format!("\nIF C < {depth} THEN CALL \"main\" 0, 0, C + 1 ELSE PRINT C");
    for limits in [Limits::default(), limits(|limits| limits.macro_depth = 2)] {
        assert_eq!(run(&descent(limits.macro_depth), &limits).prints(), [[Value::Number(limits.macro_depth.into())]]);
        assert_stops(&run(&descent(limits.macro_depth + 1), &limits), 2, "macro depth");
    }
}

#[test]
fn macros_that_each_go_deep_fit_the_stack() {
    let text = "1: n = n + 1 : IF n < 2000 THEN GOSUB 1\nIF C < 100 THEN CALL \"main\" 0, 0, C + 1 ELSE PRINT C\nEND";
    assert_eq!(run(text, &Limits::default()).prints(), [[Value::Number(100.0)]]);
}

#[test]
fn nesting_has_one_limit_for_expressions_and_blocks() {
    for [before, open, inner, close] in [
        ["PRINT ", "(0 + ", "1", ")"],
        ["PRINT ", "ABS(", "1", ")"],
        ["DIM v[] : v[1] = 1 : PRINT ", "v[", "1", "]"],
        ["", "IF 1 THEN ", "PRINT 1", ""],
        ["", "REPEAT : ", "PRINT 1", " : UNTIL 1"],
    ] {
        let nested = |depth: usize| format!("{before}{}{inner}{}", open.repeat(depth), close.repeat(depth));
        assert_eq!(run(&nested(500), &Limits::default()).prints(), [[Value::Number(1.0)]], "{open}");
        for depth in [501, 20_000] {
            let output = run(&nested(depth), &Limits::default());
            assert_stops(&output, 1, "nesting");
            assert_eq!(output.diagnostics().len(), 1, "{open}");
        }
    }
}

#[test]
fn a_long_sum_is_not_nested() {
    let output = run(&format!("PRINT 0{}", " + 1".repeat(2000)), &limits(|limits| limits.nesting = 2));
    assert_eq!(output.prints(), [[Value::Number(2000.0)]]);
}

#[test]
fn dictionaries_nest_no_deeper_than_the_limit() {
    assert_stops(&run("DICT d\n1: d.inner = d\nGOTO 1", &Limits::default()), 2, "--max-nesting");
}

#[test]
fn what_a_host_gets_is_not_nested_deeply() {
    let print = |depth| run(&format!("DICT d : FOR i = 1 TO {depth} : d.a = d : NEXT i\nPRINT d"), &Limits::default());
    assert_eq!(print(100).prints().len(), 1);
    assert_stops(&print(101), 2, "at most 100 deep");
}

#[test]
fn a_source_is_refused_by_its_size() {
    let folder = Folder::with(&[("main.gdl", "CALL \"big\""), ("big.gdl", "PRINT 12345")]);
    let mut library = Library::new();
    library.set_limits(&limits(|limits| limits.source_size = 10));
    assert!(library.load(folder.join("big.gdl")).unwrap_err().message().contains("10"));
    let output = on_both_engines(&library.load(folder.join("main.gdl")).unwrap(), &Run::new());
    assert!(output.error().is_some() && output.prints().is_empty());
}

#[test]
fn compiling_that_was_cut_short_is_done_again() {
    let text = format!("{}PRINT x", "x = x + 1\n".repeat(5000));
    let mut library = Library::new();
    library.insert(&library.script("long", &text));
    let cancel = Cancel::new();
    cancel.cancel();
    for part in [library.script("main", &text), library.script("main", "CALL \"long\"")] {
        for (run, kind) in [
            (Run::new().limits(limits(|limits| limits.memory = 200_000)), DiagnosticKind::Limit),
            (Run::new().cancel(&cancel), DiagnosticKind::Cancelled),
        ] {
            assert_eq!(part.run(&run).error().map(|error| error.kind()), Some(kind));
        }
        assert_eq!(on_both_engines(&part, &Run::new()).prints(), [[Value::Number(5000.0)]]);
    }
}

#[test]
fn runs_that_fail_leave_the_others_of_their_part_sound() {
    let folder = Folder::with(&[
        ("main.gdl", "GROUP \"a\" : BLOCK 2, 1, 1 : ENDGROUP\nCALL \"inner\" fault\nPLACEGROUP \"a\""),
        (
            "inner.gdl",
            "DIM v[] : s = \"a\" : CUTPLANE 1, 1, 1\nIF A THEN GOSUB A\nCUTEND : BLOCK 1, 1, 3 : END\n\
             1: GOTO 1\n2: GOSUB 2\n3: s = s + s : GOTO 3\n4: PRINT v[9]\n5: RESOL 99999 : SPHERE 1 : RETURN",
        ),
    ]);
    let part = &Library::new().load(folder.join("main.gdl")).unwrap();
    let run = |fault| Run::new().set("fault", fault).limits(limits(|limits| limits.memory = 4 << 20));
    std::thread::scope(|scope| {
        for fault in 1..=5 {
            scope.spawn(move || {
                for _ in 0..10 {
                    let cancel = Cancel::new();
                    let output = std::thread::scope(|scope| {
                        let failing = scope.spawn(|| part.run(&run(fault).cancel(&cancel)));
                        assert_eq!(part.run(&run(0)).into_model().unwrap().volume(), 5.0);
                        cancel.cancel();
                        failing.join().unwrap()
                    });
                    assert!(output.error().is_some_and(|error| error.kind() != DiagnosticKind::Internal));
                }
            });
        }
    });
}

#[test]
fn what_is_done_with_a_model_is_held_to_the_limits_of_its_run() {
    let text = "RESOL 100 : FOR i = 1 TO 5000 : ADDX 3 : SPHERE 1 : NEXT i";
    let (folder, cancel) = (Folder::with(&[("main.gdl", text)]), Cancel::new());
    let run = Run::new().cancel(&cancel).limits(limits(|limits| limits.memory = 32 << 20));
    let model = Library::new().script("main", text).run(&run).into_model().unwrap();
    assert_eq!(model.merged().unwrap_err().kind(), DiagnosticKind::Limit);
    cancel.cancel();
    for name in ["a.glb", "a.gltf", "a.obj", "a.stl", "a.ifc", "a.png"] {
        assert_eq!(model.write(&folder.join(name), &View::default()).unwrap_err().kind(), DiagnosticKind::Cancelled);
    }
    assert_eq!(folder.list(""), ["main.gdl"]);
}

/// The readers' time would grow with the square of these, and nothing polls there.
#[test]
fn files_that_are_absurdly_wide_are_refused() {
    let many = |each: &str| (0..20_000).map(|number| each.replace('#', &number.to_string())).collect::<String>();
    let folder = Folder::with(&[
        ("part.xml", format!("<Symbol{}/>", many(" xmlns:a#='u'"))),
        ("tag.xml", format!("<Symbol{}/>", many(" a#='>'"))),
        ("fine.xml", format!("<Symbol><Script_3D><![CDATA[IF a<b THEN{}]]></Script_3D></Symbol>", many("\ns#='a'"))),
        ("rows.csv", format!("id{}", many(",c#"))),
        ("rows.jsonl", format!("{{{}\"id\":1}}", many("\"c#\":1,"))),
    ]);
    let library = Library::new();
    assert!(library.load(folder.join("part.xml")).unwrap_err().message().contains("more than 256 namespaces"));
    assert!(library.load(folder.join("tag.xml")).unwrap_err().message().contains("more than 256 attributes"));
    let part = library.load(folder.join("fine.xml")).unwrap();
    let open = |name| Table::open(folder.join(name), &library, Some(&part), &Default::default());
    assert!(open("rows.csv").is_err_and(|error| error.message().contains("more than 16384 columns")));
    let mut messages = Vec::new();
    Batch::new(&library).part(&part).run(open("rows.jsonl").unwrap(), |row| messages.push(row.message())).unwrap();
    assert!(messages[0].contains("more than 16384 keys"), "{messages:?}");
}

#[test]
fn the_points_of_curves_fit_the_memory_limit() {
    let run = Run::new().script(ScriptKind::TwoD).limits(limits(|limits| limits.memory = 1_600_000));
    let part = Library::new().script("main", "FOR i = 1 TO 1000 : CIRCLE2 0, 0, 1000 * i : NEXT i");
    let drawing = part.run(&run).into_drawing().unwrap();
    assert!(drawing.lines(1e-6).all(|line| line.points.len() == 101));
}

#[test]
fn the_search_for_clashes_is_held_to_the_limits() {
    let (library, cancel) = (Library::new(), Cancel::new());
    let run = Run::new().cancel(&cancel).limits(limits(|limits| limits.memory = 1 << 20));
    let mut scene = Scene::new(&library, run).part(&library.script("post", "BLOCK 1, 1, 1"));
    let mut clashes = |count: u32| {
        scene.replace((0..count).map(|id| Row::new(id.to_string())));
        scene.regenerate().unwrap();
        scene.clashes().map(|pairs| pairs.len()).map_err(|error| error.kind())
    };
    assert_eq!([clashes(2000), clashes(10)], [Err(DiagnosticKind::Limit), Ok(45)]);
    cancel.cancel();
    assert_eq!(scene.clashes().unwrap_err().kind(), DiagnosticKind::Cancelled);
}
