//! Parses a LALRPOP file into its tree.

mod attributes;
mod cursor;
mod rules;
mod tokens;

use super::Parsed;
use super::scan::{Kind, Token, scan};
use super::syntax::File;
use crate::diagnostic::{Diagnostic, Diagnostics, Location};
use crate::settings::Limits;
use crate::written::Comment;
use cursor::{Cursor, location_of};

struct Parser<'a> {
    cursor: Cursor<'a>,
    file: File,
    /// The code that keeps the comments in it, in the order of the file.
    verbatim: Vec<Location>,
    limits: &'a Limits,
    diagnostics: &'a mut Diagnostics,
}

/// None after any error. Each item can have its own.
pub(super) fn parse(text: &str, limits: &Limits, diagnostics: &mut Diagnostics) -> Option<File> {
    let (mut parser, comments) = Parser::new(text, limits, diagnostics);
    let opening = parser.cursor.check_pairs().and_then(|()| parser.header());
    parser.diagnostics.take(opening)?;
    let mut is_whole = true;
    while !parser.cursor.is_done() {
        let from = parser.cursor.at;
        if let Err(error) = parser.item() {
            parser.diagnostics.push(error);
            is_whole = false;
            parser.cursor.at = from;
            parser.pass_over_item();
        }
    }
    for comment in comments {
        let location = location_of(&comment);
        if !super::lies_in(location, &parser.verbatim) {
            parser.file.comments.push(Comment { text: content(comment.text).into(), location });
        }
    }
    is_whole.then_some(parser.file)
}

/// Whether the text opens with LALRPOP's header and one of its items, as no other notation does.
pub fn opens_as_lalrpop(text: &str) -> bool {
    let (limits, mut diagnostics) = (Limits::default(), Diagnostics::default());
    // This spares a large grammar of another notation from being scanned whole.
    let start = text.trim_start();
    let may_open = match start.strip_prefix('#') {
        Some(attribute) => attribute.trim_start().starts_with(['!', '[', '/']),
        None => ["grammar", "use", "/"].iter().any(|word| start.starts_with(word)),
    };
    if !may_open || !text.contains("grammar") {
        return false;
    }
    let (mut parser, _) = Parser::new(text, &limits, &mut diagnostics);
    let mut opens = parser.header().is_ok();
    while opens && parser.cursor.sees(&["use"]) {
        opens = parser.item().is_ok();
    }
    opens && parser.item().is_ok()
}

/// A comment without its marks. To LALRPOP a doc comment is one like any other.
fn content(comment: &str) -> &str {
    match comment.strip_prefix("//") {
        Some(line) if line.starts_with("//") => line,
        Some(line) => line.strip_prefix(['/', '!']).unwrap_or(line),
        None => comment[2..comment.len() - 2].trim_matches('*'),
    }
}

impl<'a> Parser<'a> {
    fn new(
        text: &'a str,
        limits: &'a Limits,
        diagnostics: &'a mut Diagnostics,
    ) -> (Self, Vec<Token<'a>>) {
        let (comments, tokens) = scan(text).into_iter().partition(|one| one.kind == Kind::Comment);
        let cursor = Cursor::new(text, tokens);
        (
            Self { cursor, file: File::default(), verbatim: Vec::new(), limits, diagnostics },
            comments,
        )
    }

    /// All up to the `;` of `grammar;`.
    fn header(&mut self) -> Parsed<()> {
        loop {
            if self.cursor.sees(&["#", "!", "["]) {
                self.cursor.at += 2;
                let from = self.cursor.at;
                self.cursor.skip();
                let mut attribute = self.cursor.verbatim(from);
                attribute.text.insert(0, '#');
                self.file.header.attributes.push(attribute);
            } else if self.cursor.sees(&["use"]) {
                self.import()?;
            } else {
                break;
            }
        }
        for attribute in self.attributes()? {
            match attribute.name.as_str() {
                "LALR" => self.file.header.is_lalr = true,
                "table_driven" => {}
                _ => self.diagnostics.push(attribute.is_unknown()),
            }
        }
        let (cursor, header) = (&mut self.cursor, &mut self.file.header);
        let from = cursor.at;
        if !cursor.eat(&["grammar"]) {
            return Err(cursor.expected("LALRPOP's header `grammar;`"));
        }
        if !cursor.eat(&["<", ">"]) && cursor.eat(&["<"]) {
            header.generics = Some(cursor.line_of_code("a lifetime or a type parameter", &[])?);
            cursor.expect(&[">"])?;
        }
        if cursor.eat(&["("]) {
            let mut is_first = true;
            while cursor.has_item(")", &mut is_first)? {
                let name = cursor.at;
                cursor.name("an argument's name")?;
                let name = cursor.verbatim(name).text;
                cursor.expect(&[":"])?;
                header.parameters.push((name, cursor.line_of_code("a type", &[","])?));
            }
        }
        if cursor.eat(&["where"]) {
            let mut is_first = true;
            while cursor.has_item(";", &mut is_first)? {
                header.bounds.push(cursor.line_of_code("a bound", &[","])?);
            }
        } else {
            cursor.expect(&[";"])?;
        }
        header.location = cursor.since(from);
        Ok(())
    }

    fn import(&mut self) -> Parsed<()> {
        let from = self.cursor.at;
        self.cursor.skip_code();
        self.cursor.expect(&[";"])?;
        let line = self.cursor.verbatim(from);
        self.verbatim.push(line.location);
        self.file.uses.push(line);
        Ok(())
    }

    fn item(&mut self) -> Parsed<()> {
        if self.cursor.sees(&["use"]) {
            self.import()
        } else if self.cursor.sees(&["match"]) {
            self.match_block()
        } else if self.cursor.sees(&["extern"]) {
            self.extern_block()
        } else if self.cursor.sees(&["%"]) {
            let message = "this is a directive of typed notation, in a LALRPOP grammar";
            Err(Diagnostic::error(self.cursor.location(), message)
                .help("`lrgen convert` prints the grammar in typed notation, where it can stand"))
        } else {
            self.rule()
        }
    }

    /// An item ends with `;`, or with braces that are no part of an action.
    fn pass_over_item(&mut self) {
        let mut is_in_action = false;
        while !self.cursor.is_done() && !self.cursor.eat(&[";"]) {
            is_in_action = is_in_action || self.cursor.sees(&["=", ">"]);
            let is_body = !is_in_action && self.cursor.sees(&["{"]);
            self.cursor.skip();
            if is_body && !self.cursor.sees(&["else"]) {
                self.cursor.eat(&[";"]);
                return;
            }
        }
    }
}
