//! Large grammars, against Bison.

use crate::builds::{Crate, SAMPLE_PARSER, rebuild_times};
use crate::measure::{Target, median, output, root, row, scratch, seconds, shared, time, time_row};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// Bison gets this long for its counterexamples.
const BISON_SECONDS: &str = "60";

fn command(profile: &str) -> PathBuf {
    output(
        Command::new(env!("CARGO"))
            .args(["build", "-p", "lrgen", "--profile", profile])
            .current_dir(root()),
    );
    root().join("target").join(if profile == "dev" { "debug" } else { profile }).join("lrgen")
}

fn timed(command: &mut Command) -> f64 {
    median((0..5).map(|_| seconds(|| output(command))).collect())
}

fn bison(grammar: &Path, folder: &Path) -> f64 {
    timed(
        Command::new("bison")
            .args(["-Dlr.type=ielr", "-o", "parser.c"])
            .arg(grammar)
            .current_dir(folder),
    )
}

pub fn run() {
    let (folder, sql) = (scratch("tables"), shared("yacc/pg_sql.y"));
    let (optimised, theirs) = (command("release"), bison(&sql, &folder));
    for (name, program, most) in
        [("optimised", &optimised, 0.25), ("unoptimised", &command("dev"), 3.0)]
    {
        let ours = timed(
            Command::new(program)
                .arg("generate")
                .arg(&sql)
                .args(["-o", "parser.rs"])
                .current_dir(&folder),
        );
        time_row(&format!("PostgreSQL, `lrgen generate`, {name}"), "Bison", [ours, theirs], most);
    }
    output(
        Command::new("time")
            .args(["-f", "%M", "-o", "peak"])
            .arg(&optimised)
            .arg("generate")
            .arg(&sql)
            .current_dir(&folder),
    );
    let peak: f64 = std::fs::read_to_string(folder.join("peak")).unwrap().trim().parse().unwrap();
    row("PostgreSQL, peak memory", "", "", peak * 1024.0 / 1e6, " MB", Target::AtMost(200.0));
    sizes(&optimised, &sql, &folder);

    let user = Crate::with_build_script("large", "gram.y");
    for (name, file, most) in [
        ("PostgreSQL", "pg_sql.y", Target::AtMost(10.0)),
        ("mruby", "mruby.y", Target::None),
        ("Lua", "lua53.y", Target::None),
    ] {
        let path = shared(&format!("yacc/{file}"));
        let (ours, theirs) = (rebuild(&user, &optimised, &path), bison(&path, &folder));
        row(
            &format!("{name}, debug rebuild of a crate after a grammar edit"),
            &time(ours),
            &format!("Bison alone: {}", time(theirs)),
            ours / theirs,
            "× the time",
            most,
        );
    }

    let awk = shared("yacc/onetrueawk.y");
    let quietly = |command: &mut Command| {
        let mut status = None;
        (
            seconds(|| {
                status = command
                    .stdout(Stdio::null())
                    .stderr(Stdio::null())
                    .current_dir(&folder)
                    .status()
                    .unwrap()
                    .code()
            }),
            status,
        )
    };
    let (ours, status) = quietly(Command::new(&optimised).arg("check").arg(&awk));
    assert_eq!(status, Some(1));
    let (theirs, status) = quietly(
        Command::new("timeout")
            .args([BISON_SECONDS, "bison", "-Wcounterexamples", "-o", "awk.c"])
            .arg(&awk),
    );
    time_row(
        "awk, explaining all conflicts",
        if status == Some(0) { "Bison" } else { "Bison, stopped unfinished" },
        [ours, theirs],
        1.0,
    );
}

fn sizes(lrgen: &Path, grammar: &Path, folder: &Path) {
    let summary = output(Command::new(lrgen).args(["check", "--format", "json"]).arg(grammar));
    let ours: f64 = summary
        .split("\"table_bytes\":")
        .nth(1)
        .and_then(|rest| rest.split(',').next()?.parse().ok())
        .unwrap();
    output(Command::new("cc").args(["-w", "-c", "parser.c"]).current_dir(folder));
    let symbols = output(
        Command::new("nm").args(["--print-size", "--radix=d", "parser.o"]).current_dir(folder),
    );
    let size = |line: &str| {
        if let [_, size, "r", _] = line.split(' ').collect::<Vec<_>>()[..] {
            size.parse::<f64>().ok()
        } else {
            None
        }
    };
    let theirs: f64 = symbols.lines().filter_map(size).sum();
    row(
        "PostgreSQL, size of the tables",
        &format!("{:.0} KB", ours / 1e3),
        &format!("Bison: {:.0} KB", theirs / 1e3),
        ours / theirs,
        "× the size",
        Target::AtMost(1.0),
    );
}

/// Also checks that the crate parses sampled sentences. The conflicts of a grammar are settled as
/// Bison settles them.
fn rebuild(user: &Crate, lrgen: &Path, path: &Path) -> f64 {
    let text = std::fs::read_to_string(path).unwrap();
    let start = text.lines().find_map(|line| line.strip_prefix("%start ")).unwrap();
    user.write("src/main.rs", &SAMPLE_PARSER.replace("START", &start.trim().to_lowercase()));
    let edited = |edit: usize| format!("%expect 99\n%expect-rr 99\n%token EDIT_{edit}\n{text}");
    let [seconds] = rebuild_times([&|edit| user.rebuild("src/gram.y", &edited(edit))]);
    user.write(
        "sentences.txt",
        &output(
            Command::new(lrgen)
                .args(["sample", "src/gram.y", "--count", "200"])
                .current_dir(&user.0),
        ),
    );
    assert_eq!(
        output(Command::new(user.0.join("target/debug/large")).current_dir(&user.0)).trim(),
        "200"
    );
    seconds
}
