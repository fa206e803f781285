//! The command in a process that is short of memory, of disk, or of a reader.

use std::fs::File;
use std::io::Write;
use std::process::{Command, Stdio};

use crate::folder::Folder;

/// `setup` is for the shell that becomes the command. Gives the exit status and standard error.
fn confined(folder: &Folder, setup: &str, arguments: &str, out: impl Into<Stdio>) -> (i32, String) {
    let mut command = Command::new("sh");
    command.args(["-c", &format!("{setup}; exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_transom")]);
    // Each of the allocator's arenas reserves 64 MiB of addresses.
    let output = command.current_dir(folder.join("")).env("MALLOC_ARENA_MAX", "1").stdout(out).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    (output.status.code().unwrap_or_else(|| panic!("{arguments}: {}\n{said}", output.status)), said)
}

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, flag: &str) {
    let (status, said) = confined(folder, "ulimit -v 600000", arguments, Stdio::null());
    assert!(status == 1 && said.contains(&format!("({flag} raises it)")), "{arguments}: {said:.900}");
}

#[test]
fn far_too_much_is_refused_before_memory_runs_out() {
    let block = "GROUP \"a\" : BLOCK 1, 1, 1 : ENDGROUP : g = ADDGROUP(\"a\", \"a\")";
    let hatch = "DEFINE FILL \"f\" 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 1, 1, 0, 0, 0, 0";
    let scripts = [
        ("DIM v[2000000000][2000000000]", "3d"),
        ("DIM v[] : 1: n = n + 1 : v[n] = STR(n, 100, 9) : GOTO 1", "3d"),
        ("s = \"ab\" : 1: s = s + s : GOTO 1", "3d"),
        ("PUT 1 : 1: PUT USE(NSP) : GOTO 1", "3d"),
        ("DICT d : d.a = 1 : 1: d.l = d : d.r = d : GOTO 1", "3d"),
        ("1: PRINT \"a line\", 1 : GOTO 1", "3d"),
        ("1: ADDX 1 : BLOCK 1, 1, 1 : GOTO 1", "3d"),
        ("1: HOTSPOT 0, 0, 0 : GOTO 1", "3d"),
        ("1: VERT 0, 0, 0 : GOTO 1", "3d"),
        ("RESOL 2000000000 : SPHERE 1", "3d"),
        ("RESOL 2000000000 : PRISM_ 2, 1, 0, 0, 900, 1, 360, 4000", "3d"),
        (&format!("{block}\n1: g = ADDGROUP(g, \"a\") : GOTO 1"), "3d"),
        ("1: TEXT2 0, 0, \"some words\" : GOTO 1", "2d"),
        (&format!("{hatch}\nFILL \"f\" : 1: POLY2 3, 7, 0, 0, 1, 0, 0, 1 : GOTO 1"), "2d"),
        (&"x = x + 1\n".repeat(1_000_000), "3d"),
        (&format!("PRINT x{}", " + x".repeat(2_000_000)), "3d"),
    ];
    for (text, script) in scripts {
        let folder = Folder::with(&[("main.gdl", text)]);
        println!("{text:.80}");
        assert_refused(&folder, &format!("run main.gdl --script {script} --max-memory 8MiB"), "--max-memory");
    }
}

#[test]
fn a_check_is_held_to_the_limits_too() {
    let long = "x = x + 1\n".repeat(1_000_000);
    let folder = Folder::with(&[("long.gdl", long), ("deep.gdl", format!("x = {}", "(".repeat(1_000_000)))]);
    assert_refused(&folder, "check long.gdl --max-memory 8MiB", "--max-memory");
    assert_refused(&folder, "check long.gdl --timeout 0.01", "--timeout");
    assert_refused(&folder, "check long.gdl --max-source-size 1MB", "--max-source-size");
    assert_refused(&folder, "check deep.gdl", "--max-nesting");
}

#[test]
fn a_workbook_that_unpacks_to_too_much_is_refused() {
    let folder = Folder::with(&[("main.gdl", "")]);
    let mut archive = zip::ZipWriter::new(File::create(folder.join("rows.xlsx")).unwrap());
    archive.start_file("xl/sharedStrings.xml", zip::write::SimpleFileOptions::default()).unwrap();
    archive.write_all(&vec![b' '; 20 << 20]).unwrap();
    archive.finish().unwrap();
    for flag in ["--max-source-size", "--max-container-size"] {
        assert_refused(&folder, &format!("batch rows.xlsx --part main.gdl {flag} 1MiB"), flag);
    }
}

#[test]
fn a_file_without_end_is_refused() {
    assert_refused(&Folder::with(&[("main.gdl", "")]), "run /dev/zero --max-source-size 1MiB", "--max-source-size");
}

#[test]
fn a_full_disk_leaves_the_old_file_and_no_other() {
    for extension in ["glb", "gltf", "obj", "stl", "ifc", "png", "svg", "dxf"] {
        let text = "FOR i = 1 TO 300 : ADDX 1 : BLOCK 1, 1, i : LINE2 0, 0, i, 9 : NEXT i";
        let name = format!("out.{extension}");
        let folder = Folder::with(&[("main.gdl", text), (&name, "old")]);
        let (status, said) =
            confined(&folder, "trap '' XFSZ; ulimit -f 1", &format!("run main.gdl -o {name}"), Stdio::null());
        assert!(status == 1 && said.contains("cannot write the file: File too large"), "{said}");
        assert_eq!((folder.read(&name), folder.list("")), ("old".into(), vec!["main.gdl".into(), name]));
    }
}

#[test]
fn output_that_nobody_takes_is_a_clean_failure() {
    let folder = Folder::with(&[("main.gdl", "PRINT 1"), ("rows.csv", "id\na\nb\n")]);
    for arguments in [
        "run main.gdl",
        "run main.gdl --json",
        "params main.gdl --json",
        "check . --json",
        "batch rows.csv --part main.gdl",
    ] {
        let (status, said) = confined(&folder, ":", arguments, File::create("/dev/full").unwrap());
        assert!(status == 1 && said.contains("cannot write the output: No space left"), "{arguments}: {said}");
        let (_, unread) = std::io::pipe().unwrap();
        let (status, said) = confined(&folder, ":", arguments, unread);
        assert!(status == 1 && !said.contains("panicked"), "{arguments}: {said}");
    }
}
