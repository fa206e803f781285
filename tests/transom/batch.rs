//! `transom batch` and `transom scene`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use crate::cli::transom;
use crate::folder::Folder;

const HEADER: &str = "id,status,bodies,triangles,volume,area,message\n";

fn posts(table: &str) -> Folder {
    Folder::with(&[("post.gdl", "BLOCK 1, 1, 1 / h"), ("posts.csv", table)])
}

fn start(folder: &Folder, arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_transom"));
    command.args(arguments.split_whitespace()).current_dir(folder.join(""));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[test]
fn a_bad_row_fails_alone() {
    let folder = posts("id,h\na,0.5\nb,0\nc,4\n");
    let done = transom(&folder, "batch posts.csv --part post.gdl -o out/{id}.obj -o out/{id}.glb --report report.csv");
    assert_eq!(done.status, 1);
    assert!(
        done.err.contains("error: row 3: post.gdl:1:") && done.err.contains("3 rows: 2 ok, 1 failed"),
        "{}",
        done.err
    );
    let report = folder.read("report.csv");
    let lines: Vec<_> = report.strip_prefix(HEADER).unwrap().lines().collect();
    assert_eq!([lines[0], lines[2]], ["a,ok,1,12,2,10,", "c,ok,1,12,0.25,3,"]);
    assert!(lines[1].starts_with("b,error,,,,,row 3: post.gdl:1:"), "{report}");
    assert_eq!(folder.list("out"), ["a.glb", "a.mtl", "a.obj", "c.glb", "c.mtl", "c.obj"]);
}

#[test]
fn any_number_of_jobs_writes_the_same_bytes() {
    let script = "GROUP \"a\" : BLOCK 2, 2, h : ENDGROUP\nGROUP \"b\" : SPHERE 0.5 + INT(h) / 4 : ENDGROUP\n\
                  PLACEGROUP SUBGROUP(\"a\", \"b\")\nCYLIND h, RND(1) + 1\nPRINT h";
    let rows: String = (0..60).map(|row| format!("r{row},{},{}\n", 1.0 + f64::from(row % 17) / 8.0, row * 5)).collect();
    let folder = Folder::with(&[("part.gdl", script), ("rows.csv", &format!("id,h,place.x\n{rows}"))]);
    let outcome = |jobs: u32| {
        let flags = format!("rows.csv --part part.gdl --jobs {jobs} --report {jobs}/report");
        let batch = transom(&folder, &format!("batch {flags}.jsonl -o {jobs}/{{id}}.glb"));
        let scene = transom(&folder, &format!("scene {flags}.csv -o {jobs}/all.glb -o {jobs}/all.obj"));
        assert_eq!((batch.status, scene.status), (0, 0), "{}{}", batch.err, scene.err);
        let files = folder
            .list(&jobs.to_string())
            .into_iter()
            .map(|name| fs::read(folder.join(format!("{jobs}/{name}"))).unwrap());
        (batch.out, scene.out, files.collect::<Vec<_>>())
    };
    let one = outcome(1);
    assert_eq!((one.0.lines().count(), one.2.len()), (60, 65));
    assert!(one == outcome(2) && one == outcome(7));
}

#[test]
fn an_id_stays_in_its_folder_and_stays_text() {
    let folder = posts("id,h\n../up,1\n/abs,1\n..,1\nCON,1\nSame,1\nsame,2\n=1+1,1\n@cmd,1\n-2.5,1\n");
    let done = transom(&folder, "batch posts.csv --part post.gdl -o out/{id}.stl --report report.csv");
    assert_eq!(done.status, 1);
    let names = ["%2E%2E", "%2E.%2Fup", "%2Fabs", "%43ON", "-2.5", "=1+1", "@cmd", "Same"];
    assert_eq!(folder.list("out"), names.map(|name| format!("{name}.stl")));
    assert_eq!(folder.list(""), ["out", "post.gdl", "posts.csv", "report.csv"]);
    let report = folder.read("report.csv");
    assert!(report.contains("\nsame,error,,,,,row 7: an earlier row has the file"), "{report}");
    assert!(["\n'=1+1,ok", "\n'@cmd,ok", "\n-2.5,ok"].iter().all(|line| report.contains(line)), "{report}");
}

#[test]
fn wrong_usage_is_refused_before_any_row_runs() {
    let folder = posts("id,h\na,1\n");
    for flags in ["-o all.glb", "-o {id}.xyz", "--report r.txt", "--report posts.csv", "--jobs 0"] {
        assert_eq!(transom(&folder, &format!("batch posts.csv --part post.gdl {flags}")).status, 2, "{flags}");
    }
    assert_eq!(folder.read("posts.csv"), "id,h\na,1\n");
}

#[test]
fn a_batch_that_was_killed_resumes_to_the_same_result() {
    let rows: String = (1..=3000).map(|row| format!("r{row},{row}\n")).collect();
    let folder = posts(&format!("id,h\n{rows}"));
    // It cannot finish while nobody reads what it prints.
    folder.write("post.gdl", format!("BLOCK 1, 1, h : PRINT \"{}\"", "x".repeat(200)));
    let arguments = "batch posts.csv --part post.gdl -o out/{id}.stl --report report.csv";
    let mut child = start(&folder, arguments);
    assert_eq!(BufReader::new(child.stdout.as_mut().unwrap()).lines().take(800).count(), 800);
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(!folder.join("report.csv").exists());
    let whole = |name: &String| {
        name.starts_with('.') || fs::metadata(folder.join("out").join(name)).unwrap().len() == 84 + 12 * 50
    };
    assert!(folder.list("out").iter().all(whole));

    let done = transom(&folder, &format!("{arguments} --resume"));
    assert!(done.status == 0 && done.out.lines().count() <= 2600, "{}", done.err);
    let lines: String = (1..=3000).map(|row| format!("r{row},ok,1,12,{row},{},\n", 2 + 4 * row)).collect();
    assert!(folder.read("report.csv") == format!("{HEADER}{lines}"));
    assert_eq!(folder.list("out").len(), 3000);

    fs::remove_file(folder.join("out/r7.stl")).unwrap();
    assert!(transom(&folder, &format!("{arguments} --resume")).err.contains("1 ok, 0 failed, 2999 skipped"));
}

#[test]
fn a_scene_lists_its_clashes() {
    let folder = posts("id,part,h,place.x\na,post,1,0\nb,post,1,1\nc,post.gdl,1,1.5\nd,pots,1,9\n");
    let done = transom(&folder, "scene posts.csv --clashes -o all.obj");
    assert_eq!((done.status, &*done.out), (1, "[\"b\",\"c\"]\n"));
    assert!(
        done.err.contains("row 5: ") && done.err.contains("4 placements of 1 variant: 1 run, 1 failed, 1 clash"),
        "{}",
        done.err
    );
    assert_eq!(folder.read("all.obj").lines().filter(|line| line.starts_with("o ")).count(), 3);
}

#[test]
fn a_watched_scene_follows_its_table_and_macros() {
    let folder = posts("id,part,h\na,post,1\nb,caller,1\n");
    folder.write("caller.gdl", "CALL \"inner\"");
    folder.write("inner.gdl", "BLOCK 1, 1, 3");
    let mut child = start(&folder, "scene posts.csv --report report.csv --watch");
    let mut summaries = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
    let mut volumes_after = |runs: &str| {
        summaries.find(|line| line.contains(runs)).unwrap();
        folder
            .read("report.csv")
            .lines()
            .skip(1)
            .map(|line| line.split(',').nth(4).unwrap().to_owned())
            .collect::<Vec<_>>()
    };
    assert_eq!(volumes_after(": 2 runs"), ["1", "3"]);
    folder.write("inner.gdl", "BLOCK 1, 1, 5");
    assert_eq!(volumes_after(": 1 run,"), ["1", "5"]);
    folder.write("posts.csv", "id,part,h\na,post,2\nb,caller,1\n");
    assert_eq!(volumes_after(": 1 run,"), ["0.5", "5"]);
    child.kill().and_then(|()| child.wait()).unwrap();
}

#[test]
fn a_table_cannot_have_any_file_read_as_a_script() {
    let folder = Folder::with(&[("rows.csv", "id,part\na,private.txt\n"), ("private.txt", "the secret = (")]);
    let done = transom(&folder, "batch rows.csv");
    assert!(done.status == 1 && done.err.contains("names only") && !done.err.contains("secret"), "{}", done.err);
}
