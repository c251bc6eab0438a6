//! Generates the parsers that the tests call: those of `grammars/`, and many variants of a few
//! grammars, each with other optimisations or on another engine.

mod random;
#[path = "../src/size.rs"]
#[allow(dead_code)]
mod size;

use lrgen_core::diagnostic::{Diagnostics, SourceFile};
use lrgen_core::pipeline::Pipeline;
use lrgen_core::settings::{Optimizations, Overrides};
use lrgen_core::support::Random;
use size::short_or_long;

/// The grammar that uses every feature. Its lexer is built for each variant, which takes long with
/// all of Unicode's letters, so the short run has only some Latin ones.
fn everything() -> String {
    let grammar = include_str!("everything.cfg");
    if size::is_long_run() {
        return grammar.into();
    }
    grammar.replace(r"\p{XID_Start}", "a-zA-Zß-ö").replace(r"\p{XID_Continue}", "[a-zA-Zß-ö0-9_]")
}

/// The same with so many more rules that its reductions are not inlined.
fn padded(grammar: &str) -> String {
    let brackets =
        |number: u32| format!("{number:010b}").replace('0', r#""(" "#).replace('1', r#"")" "#);
    let alternatives: Vec<String> = (0..512).map(brackets).collect();
    format!("{grammar}pub Padding -> {};", alternatives.join("| "))
}

/// None if the grammar has an error or a conflict.
fn module(
    grammar: &str,
    name: &str,
    directive: &str,
    optimizations: Optimizations,
) -> Option<String> {
    let file =
        SourceFile::new("variant.cfg", format!("{}{directive}", grammar.replace("NAME", name)));
    let overrides = Overrides::default();
    let pipeline = Pipeline { optimizations, ..Pipeline::new(&overrides) };
    Some(pipeline.generate(&file, &mut Diagnostics::default())?.text)
}

/// Appends the modules, and gives the expression of a `Family`.
fn family(
    code: &mut String,
    grammar: &str,
    name: &str,
    entry: &str,
    switches: &[(&str, Optimizations)],
) -> String {
    let by_switch = switches.iter().map(|&(switch, optimizations)| (switch, "", optimizations));
    let directives = [
        ("all", ""),
        ("floyd", "%engine floyd;"),
        ("earley", "%engine earley;"),
        ("canonical", "%algorithm canonical;"),
    ];
    let variants = [("none", "", Optimizations::NONE)]
        .into_iter()
        .chain(by_switch)
        .chain(directives.map(|(name, line)| (name, line, Optimizations::ALL)));
    modules(code, grammar, name, entry, &variants.collect::<Vec<_>>())
}

/// A variant's name, the line that it adds, and its optimisations.
type Variant<'a> = (&'a str, &'a str, Optimizations);

const WITH_CONFLICTS: [Variant<'_>; 3] = [
    ("earley", "%engine earley;", Optimizations::NONE),
    ("auto", "%engine auto;", Optimizations::ALL),
    ("auto_none", "%engine auto;", Optimizations::NONE),
];

fn modules(
    code: &mut String,
    grammar: &str,
    name: &str,
    entry: &str,
    variants: &[Variant<'_>],
) -> String {
    let variants = variants.iter().map(|&(variant, directive, optimizations)| {
        let module_name = format!("{name}_{variant}");
        *code += &module(grammar, &module_name, directive, optimizations).expect(&module_name);
        format!("({variant:?}, |input, log| {module_name}::{entry}(input, log).map(|value| format!(\"{{value:?}}\")))")
    });
    format!(
        "Family {{ grammar: {grammar:?}, variants: &[{}] }}",
        variants.collect::<Vec<_>>().join(", ")
    )
}

/// Skips of white space whose runs may be cut anywhere, and some that only look so.
const BLANKS: [&str; 5] = [
    r#"%skip r"[ \t\n]+"; %token B = "b";"#,
    r#"%skip r"[ \n]+"; %token B = r"\t *b";"#,
    r#"%skip r"[ \t\n]+"; %token B = r" +b";"#,
    r#"%skip r"\n *"; %token B = r"[ \tb]";"#,
    r#"%skip r"\s+"; %token B = "b";"#,
];

/// Appends two parsers for each of those, and gives the expressions of their pairs.
fn blanks(code: &mut String) -> Vec<String> {
    let mut pairs = Vec::new();
    for (index, tokens) in BLANKS.iter().enumerate() {
        let grammar = format!(r#"pub grammar NAME; %tree; {tokens} pub S -> ("a" | B)*;"#);
        let [plain, quick] = [("none", Optimizations::NONE), ("all", Optimizations::ALL)].map(
            |(variant, optimizations)| {
                let name = format!("blanks_{index}_{variant}");
                *code += &module(&grammar, &name, "", optimizations).expect(&name);
                format!("|input| {name}::tree_s(input)")
            },
        );
        pairs.push(format!("[{plain}, {quick}]"));
    }
    pairs
}

fn main() -> Result<(), lrgen::Error> {
    println!("cargo:rerun-if-changed=build");
    println!("cargo:rerun-if-env-changed={}", size::SWITCH);
    let (mut code, mut random) = (String::new(), Random(1));
    let mut families = vec![family(
        &mut code,
        &everything(),
        "everything",
        "parse_program",
        Optimizations::EACH_OFF,
    )];
    while families.len() <= short_or_long(3, 12) {
        let grammar = random::grammar(&mut random);
        if lrgen::Parser::from_text(&grammar).is_ok_and(|parser| {
            parser.engine() == lrgen::Engine::Lr && parser.warnings().is_empty()
        }) {
            let switch = Optimizations::EACH_OFF[families.len() % Optimizations::EACH_OFF.len()];
            families.push(family(
                &mut code,
                &grammar,
                &format!("random_{}", families.len()),
                "parse_s",
                &[switch],
            ));
        }
    }
    let with_conflicts = families.len() + short_or_long(2, 8);
    while families.len() < with_conflicts {
        let grammar = random::grammar(&mut random) + "%ambiguous first;";
        if lrgen::Parser::from_text(&grammar).is_ok_and(|parser| {
            parser.engine() == lrgen::Engine::Earley && parser.warnings().is_empty()
        }) {
            let name = format!("forked_{}", families.len());
            families.push(modules(&mut code, &grammar, &name, "parse_s", &WITH_CONFLICTS));
        }
    }
    let inlined = Optimizations { called_reductions: false, ..Optimizations::ALL };
    let variants = [("inlined", "", inlined), ("called", "", Optimizations::ALL)];
    families.push(modules(&mut code, &padded(&everything()), "padded", "parse_program", &variants));
    let mut lexers = Vec::new();
    while lexers.len() < short_or_long(4, 16) {
        let ((grammar, patterns), name) =
            (random::lexer(&mut random), format!("lexer_{}", lexers.len()));
        if let Some(text) = module(&grammar, &name, "", Optimizations::ALL) {
            code += &text;
            lexers.push(format!("(&{patterns:?}, |input| {name}::tree_s(input))"));
        }
    }
    let blanks = blanks(&mut code).join(",\n");
    code += &format!("const BLANKS: &[[TreeParser; 2]] = &[{blanks}];\n");
    code += &format!(
        "const FAMILIES: &[Family] = &[{}];\nconst LEXERS: &[RandomLexer] = &[{}];\n",
        families.join(",\n"),
        lexers.join(",\n")
    );
    std::fs::write(
        std::path::Path::new(&std::env::var_os("OUT_DIR").unwrap()).join("variants.rs"),
        code,
    )
    .unwrap();
    let with_views = || lrgen::Options::new().ast();
    with_views().starts(["address", "host"]).build("grammars/address.abnf")?;
    with_views().recover().build("grammars/robot.ebnf")?;
    lrgen::build("grammars/prices.lalrpop")?;
    lrgen::Options::new().ast().recover().build("grammars/Orders.g4")?;
    lrgen::build("grammars")
}
