//! What lrgen costs a user's crate: the time of its builds, and the size of its program.

use crate::measure::{Target, median, output, root, row, scratch, seconds, time_row};
use std::path::PathBuf;
use std::process::Command;

pub const SAMPLE_PARSER: &str = r#"
lrgen_runtime::include_parser!("gram");
fn main() {
    let sentences = std::fs::read_to_string("sentences.txt").unwrap();
    println!("{}", sentences.lines().filter(|line| gram::parse_START(line).is_ok()).count());
}"#;

const JSON_PROGRAM: &str = r#"
#[derive(Debug)]
#[allow(dead_code)]
pub enum Value<'i> { Null, Bool(bool), Number(&'i str), String(&'i str), Array(Vec<Value<'i>>), Object(Vec<(&'i str, Value<'i>)>) }
fn main() {
    let text = std::io::read_to_string(std::io::stdin()).unwrap();
    match PARSE { Ok(value) => println!("{value:?}"), Err(error) => println!("{error}") }
}"#;

const LALRPOP_SCRIPT: &str = "fn main() { lalrpop::process_src().unwrap(); }";

pub struct Crate(pub PathBuf);

fn read(path: &str) -> String {
    std::fs::read_to_string(root().join(path)).unwrap()
}

impl Crate {
    /// In the dependencies, `ROOT` is the checkout.
    fn new(name: &str, dependencies: &str) -> Self {
        let user = Self(scratch(name));
        let dependencies = dependencies.replace("ROOT", &root().display().to_string());
        user.write("Cargo.toml", &format!("[package]\nname = \"{name}\"\nedition = \"2024\"\n[profile.release]\nstrip = true\n[dependencies]\n{dependencies}\n"));
        user
    }

    pub fn with_build_script(name: &str, grammar: &str) -> Self {
        let user = Self::new(
            name,
            "lrgen-runtime.path = 'ROOT/runtime'\n[build-dependencies]\nlrgen = { path = 'ROOT/lrgen', default-features = false }",
        );
        user.write(
            "build.rs",
            &format!("fn main() -> Result<(), lrgen::Error> {{ lrgen::build(\"src/{grammar}\") }}"),
        );
        user
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.0.join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }

    fn cargo(&self, arguments: &[&str]) -> f64 {
        seconds(|| {
            output(
                Command::new(env!("CARGO"))
                    .args(arguments)
                    .env_remove("CARGO_TARGET_DIR")
                    .current_dir(&self.0),
            )
        })
    }

    fn clean_build(&self) -> f64 {
        self.cargo(&["fetch"]);
        self.cargo(&["clean"]);
        self.cargo(&["build", "--offline"])
    }

    /// The time of a build after an edit, which must change the parser.
    pub fn rebuild(&self, file: &str, edited: &str) -> f64 {
        self.write(file, edited);
        self.cargo(&["build"])
    }

    fn release_size(&self, name: &str) -> f64 {
        self.cargo(&["build", "--release"]);
        std::fs::metadata(self.0.join("target/release").join(name)).unwrap().len() as f64
    }
}

/// Builds a crate after the edit of this number, and gives the time.
pub type Rebuild<'a> = &'a dyn Fn(usize) -> f64;

/// The median time of each. They take turns, as the sides of a race do, and the first build is not counted.
pub fn rebuild_times<const N: usize>(rebuilds: [Rebuild<'_>; N]) -> [f64; N] {
    const EDITS: usize = 15;
    let mut times = [(); N].map(|()| Vec::new());
    for edit in 0..=EDITS {
        for (rebuild, times) in rebuilds.iter().zip(&mut times) {
            times.push(rebuild(edit));
        }
    }
    times.map(|mut times| median(times.split_off(1)))
}

pub fn run() {
    // Cargo compiles a path dependency incrementally, which makes its first build slower. A git
    // dependency is compiled as LALRPOP is.
    let sources = [
        ("ours", "lrgen-macros.path = 'ROOT/lrgen-macros'\nlrgen-runtime.path = 'ROOT/runtime'"),
        ("ours_from_git", "lrgen-macros.git = 'file://ROOT'\nlrgen-runtime.git = 'file://ROOT'"),
    ];
    let program = JSON_PROGRAM.replace("PARSE", "json::parse_value(&text)");
    let grammar = read("examples/json/src/json.cfg");
    let [ours, from_git] = sources.map(|(name, dependencies)| {
        let user = Crate::new(name, dependencies);
        user.write("src/main.rs", &format!("lrgen_macros::grammar! {{\n{grammar}}}\n{program}"));
        user
    });
    let theirs = Crate::new(
        "theirs",
        "lalrpop-util = { version = '0.23', features = ['lexer', 'unicode'] }\n[build-dependencies]\nlalrpop = '0.23'",
    );
    theirs.write("build.rs", LALRPOP_SCRIPT);
    theirs.write(
        "src/json.lalrpop",
        &read("benches/peers/src/json_own.lalrpop").replace("crate::json::", "crate::"),
    );
    theirs.write(
        "src/main.rs",
        &format!(
            "lalrpop_util::lalrpop_mod!(json);\n{}",
            JSON_PROGRAM.replace("PARSE", "json::ValueParser::new().parse(&text)")
        ),
    );
    let runs = [(); 5].map(|()| [&from_git, &ours, &theirs].map(Crate::clean_build));
    let times = [0, 1, 2].map(|side| median(runs.map(|run| run[side]).into()));
    for ((source, most), time) in [("git", 0.7), ("path", 0.5)].into_iter().zip(times) {
        let work = format!("Clean debug build of a JSON crate, the macro as a {source} dependency");
        time_row(&work, "LALRPOP", [time, times[2]], most);
    }

    let bare = Crate::new("bare", "");
    bare.write(
        "src/main.rs",
        &JSON_PROGRAM.replace("PARSE", "std::hint::black_box(Ok::<_, &str>(Value::String(&text)))"),
    );
    row(
        "What the JSON parser adds to a stripped program",
        "",
        "",
        (ours.release_size("ours") - bare.release_size("bare")) / 1024.0,
        " KiB",
        Target::AtMost(70.0),
    );

    let [plain, with_views, theirs] =
        rebuild_times([&our_lua("our_lua", ""), &our_lua("our_views", "%ast;"), &their_lua()]);
    time_row("Debug rebuild after an edit of the Lua grammar", "LALRPOP", [plain, theirs], 0.3);
    time_row("The same with `%ast`", "without it", [with_views, plain], 1.5);
}

/// Each edit adds one more form of statement.
fn our_lua(name: &str, directive: &str) -> impl Fn(usize) -> f64 {
    let user = Crate::with_build_script(name, "lua.cfg");
    ["ast.rs", "lexical.rs", "lib.rs"].iter().for_each(|name| {
        user.write(&format!("src/{name}"), &read(&format!("examples/lua-check/src/{name}")))
    });
    user.write(
        "src/main.rs",
        &format!("fn main() {{ assert!({name}::lua::parse_chunk(b\"\", &mut Default::default()).is_ok()); }}"),
    );
    // The peer has no recovery and no lossless tree.
    let grammar = read("examples/lua-check/src/lua.cfg")
        .replace("%recover;", "")
        .replace("%tree;", directive);
    move |edit| {
        let words = "\"nil\" ".repeat(edit);
        let added = format!("| \"goto\" \"do\" {words} {{ Statement::Break }} | \"break\"");
        user.rebuild("src/lua.cfg", &grammar.replace("| \"break\"", &added))
    }
}

fn their_lua() -> impl Fn(usize) -> f64 {
    let user = Crate::new(
        "their_lua",
        "lalrpop-util = '0.23'\nlogos = '0.16'\n[build-dependencies]\nlalrpop = '0.23'",
    );
    user.write("build.rs", LALRPOP_SCRIPT);
    ["ast.rs", "lexical.rs"].iter().for_each(|name| {
        user.write(&format!("src/{name}"), &read(&format!("examples/lua-check/src/{name}")))
    });
    user.write("src/lua.rs", &read("benches/peers/src/lua.rs"));
    user.write("src/lib.rs", "extern crate self as lrgen_runtime; pub mod ast; mod lexical; pub mod lua;\npub struct BadToken; impl BadToken { fn new(_: usize, _: &str) -> Self { Self } }");
    user.write("src/main.rs", "fn main() { assert!(their_lua::lua::lalrpop_over_logos(b\"\", &mut Default::default()).is_some()); }");
    let grammar = read("benches/peers/src/lua_logos.lalrpop");
    move |edit| {
        let (words, old) = ("\"nil\" ".repeat(edit), "    \"break\" => Statement");
        let added = format!("    \"goto\" \"do\" {words} => Statement::Break,\n{old}");
        user.rebuild("src/lua_logos.lalrpop", &grammar.replace(old, &added))
    }
}
