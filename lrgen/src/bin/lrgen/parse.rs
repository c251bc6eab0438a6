//! `lrgen parse`.

use crate::answer::Answer;
use crate::arguments::{ParseArguments, Print};
use crate::cleaning::Cleaning;
use crate::console::{Console, Status};
use crate::inputs::{self, Input};
use crate::job::Job;
use crate::words;
use lrgen::{Engine, ErrorKind, ParseError, Tree};
use lrgen_core::diagnostic::{Location, Severity, SourceFile};
use lrgen_core::inspect::{forks::profile, trace::trace};
use lrgen_core::interpret::{Interpreter, Spelling};
use lrgen_core::plan::Choice;
use lrgen_runtime::__private::NO_FINISHERS;
use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;

/// The note to the warning of an ambiguous input.
const FIRST_TREE: &str = "this is its first tree; `--print count` tells how many it has";

pub fn run(arguments: &ParseArguments, console: &mut Console) -> io::Result<()> {
    if arguments.recover && matches!(arguments.print, Print::Count | Print::Prefix) {
        console.fail("`--recover` goes with `--print tree`, `verdict` or `json`".into());
        return Ok(());
    }
    let Some(job) = Job::open(&arguments.grammar, console) else { return Ok(()) };
    let interpreter = job.run(console, |pipeline, diagnostics| {
        let spelling = if arguments.tokens { Spelling::Names } else { Spelling::Text };
        let interpreter = pipeline.interpret(&job.file, spelling, diagnostics)?;
        if !arguments.recover {
            return Some(interpreter);
        }
        let plan = interpreter.plan();
        let refusal =
            lrgen_core::plan::needs_lr("`--recover`", Location::NOWHERE, plan.abilities())
                .map(|refusal| refusal.note(plan.reason.clone()));
        diagnostics.take(refusal.map_or(Ok(interpreter), Err))
    });
    let Some(interpreter) = &interpreter else { return Ok(()) };
    let reads_words =
        !arguments.tokens && !job.has_chars() && words::has_words(&interpreter.grammar);
    let parse = |input: Input, console: &mut Console| {
        if reads_words && let Some(note) = words::note_split(interpreter, &input.name, &input.bytes)
        {
            console.tell(&note);
        }
        parse_input(&input, &job.file, interpreter, arguments, console)
    };
    for text in &arguments.text {
        parse(inputs::of_text(text, interpreter, arguments), console)?;
    }
    let standard =
        (arguments.files.is_empty() && arguments.text.is_empty()).then(|| PathBuf::from("-"));
    for path in arguments.files.iter().chain(&standard) {
        if let Some(input) = inputs::of_file(path, interpreter, arguments, console) {
            parse(input, console)?;
        }
    }
    Ok(())
}

fn parse_input(
    input: &Input,
    grammar_file: &SourceFile,
    interpreter: &Interpreter,
    arguments: &ParseArguments,
    console: &mut Console,
) -> io::Result<()> {
    let mut run = Run {
        grammar_file,
        interpreter,
        arguments,
        console,
        name: &input.name,
        bytes: &input.bytes,
        lines_before: 0,
        cleaning: input.cleaning.as_ref(),
    };
    let original = input.cleaning.as_ref().map_or(&input.bytes[..], |one| one.original.as_bytes());
    if !arguments.lines {
        run.compare_with(original);
        return run.parse();
    }
    let all = lines(&input.bytes, arguments).zip(lines(original, arguments));
    for (index, (line, original)) in all.enumerate() {
        run.bytes = line;
        run.lines_before = index;
        run.compare_with(original);
        run.parse()?;
    }
    // An empty argument is one empty line, where an empty file has none.
    if input.bytes.is_empty() && input.name == "<text>" { run.parse() } else { Ok(()) }
}

/// Without their ends. Under `--raw` only LF is one.
fn lines<'a>(bytes: &'a [u8], arguments: &ParseArguments) -> impl Iterator<Item = &'a [u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n').map(|line| match line.strip_suffix(b"\r\n") {
        Some(line) if !arguments.raw => line,
        _ => line.strip_suffix(b"\n").unwrap_or(line),
    })
}

struct Run<'a> {
    grammar_file: &'a SourceFile,
    interpreter: &'a Interpreter,
    arguments: &'a ParseArguments,
    console: &'a mut Console,
    name: &'a str,
    bytes: &'a [u8],
    lines_before: usize,
    /// None once it has had its note.
    cleaning: Option<&'a Cleaning>,
}

fn is_rejection(error: &ParseError) -> bool {
    !matches!(error.kind(), ErrorKind::Limit { .. } | ErrorKind::InvalidToken(NO_FINISHERS))
}

fn is_ambiguity(error: &ParseError) -> bool {
    matches!(error.kind(), ErrorKind::Ambiguous { .. })
}

impl<'a> Run<'a> {
    /// Notes it if the input had another answer before it was cleaned.
    fn compare_with(&mut self, original: &[u8]) {
        let Some(cleaning) = self.cleaning.filter(|_| original != self.bytes) else { return };
        if let Some(before) = self.gist(original)
            && self.gist(self.bytes).is_some_and(|after| after != before)
        {
            self.console.tell(&cleaning.note(&self.place(), &before));
            self.cleaning = None;
        }
    }

    /// The input's name, with its line if each is an input.
    fn place(&self) -> String {
        if self.arguments.lines {
            format!("{}:{}", self.name, self.lines_before + 1)
        } else {
            self.name.into()
        }
    }

    /// The answer in a few words. None if it passes a limit.
    fn gist(&self, bytes: &[u8]) -> Option<String> {
        if self.arguments.print == Print::Prefix {
            return Some(match self.interpreter.longest_prefix(bytes).ok()? {
                Some(length) => format!("has a prefix of length {length}"),
                None => "has no prefix that is a sentence".into(),
            });
        }
        match self.interpreter.recognize(bytes) {
            Ok(()) => Some("is accepted".into()),
            Err(error) => is_rejection(&error).then(|| "is rejected".into()),
        }
    }

    fn parse(&mut self) -> io::Result<()> {
        if self.arguments.trace {
            let is_aside = self.arguments.lines || self.arguments.print == Print::Json;
            let mut written = Ok(());
            trace(self.interpreter, self.bytes, &mut |line| match written {
                Ok(()) if is_aside => self.console.tell(&line),
                Ok(()) => written = writeln!(self.console.out, "{line}"),
                Err(_) => {}
            });
            written?;
        }
        if self.arguments.forks {
            let lines = profile(self.interpreter, self.grammar_file, self.bytes);
            self.console.tell(&format!("{}: {}", self.place(), lines.join("\n")));
        }
        let answer = self.answer().unwrap_or_else(|error| {
            self.report(&error, None);
            match self.arguments.print {
                Print::Json => Answer::rejection(&error),
                _ if !is_rejection(&error) => Answer::line("error"),
                Print::Count => Answer::line(0),
                _ => Answer::line("reject"),
            }
        });
        writeln!(self.console.out, "{answer}")
    }

    fn answer(&mut self) -> Result<Answer<'a>, ParseError> {
        let (interpreter, bytes) = (self.interpreter, self.bytes);
        if self.arguments.recover
            && let Some(answer) = self.recover()
        {
            return Ok(answer);
        }
        Ok(match self.arguments.print {
            Print::Verdict => interpreter.recognize(bytes).map(|()| Answer::line("accept"))?,
            Print::Count if interpreter.engine() == Engine::Earley => {
                Answer::line(interpreter.forest(bytes)?.count())
            }
            Print::Count => interpreter.recognize(bytes).map(|()| Answer::line(1))?,
            Print::Prefix => match interpreter.longest_prefix(bytes)? {
                Some(length) => Answer::line(length),
                None => {
                    self.console.raise(Status::Refusal);
                    Answer::line("none")
                }
            },
            Print::Tree => self.tree().map(|tree| self.show(tree))?,
            Print::Json => Answer::acceptance(self.tree()?),
        })
    }

    /// Reports every error, and gives the answer. None unless the engine has an LR table.
    fn recover(&mut self) -> Option<Answer<'a>> {
        let print = self.arguments.print;
        let (tree, mut errors) = if print == Print::Verdict {
            (None, self.interpreter.recover_errors(self.bytes)?)
        } else {
            let recovered = self.interpreter.recover(self.bytes)?;
            // A tree that grew too large comes as one error node, which is no answer.
            let is_cut = recovered.errors.iter().any(|error| {
                matches!(error.kind(), ErrorKind::Limit { name, .. } if *name == "tree_nodes")
            });
            (recovered.value.filter(|_| !is_cut), recovered.errors)
        };
        if let Some(ambiguity) = errors.pop_if(|error| is_ambiguity(error))
            && print != Print::Verdict
        {
            self.report(&ambiguity, Some(FIRST_TREE));
        }
        for error in &errors {
            self.report(error, None);
        }
        // One syntax error settles the verdict, but a limit after it still costs the tree.
        let decisive = if print == Print::Verdict { errors.first() } else { errors.last() };
        Some(match (print, tree, decisive) {
            (Print::Json, Some(tree), None) => Answer::acceptance(tree),
            (Print::Json, tree, Some(_)) => Answer::recovered_rejection(tree, &errors),
            (_, Some(tree), _) => self.show(tree),
            (_, None, None) => Answer::line("accept"),
            (_, None, Some(error)) if is_rejection(error) => Answer::line("reject"),
            (_, None, Some(_)) => Answer::line("error"),
        })
    }

    fn show(&self, tree: Tree<'a>) -> Answer<'a> {
        if io::stdout().is_terminal() && !self.arguments.lines {
            Answer::IndentedTree(tree)
        } else {
            Answer::Tree(tree)
        }
    }

    /// An ambiguous input is accepted, so it gets its first tree and a warning.
    fn tree(&mut self) -> Result<Tree<'a>, ParseError> {
        if !matches!(self.interpreter.plan().choice, Choice::Earley) {
            match self.interpreter.parse(self.bytes) {
                Err(error) if is_ambiguity(&error) => {}
                result => return result,
            }
        }
        let forest = self.interpreter.forest(self.bytes)?;
        if !self.interpreter.grammar.settings.ambiguous.picks_one()
            && let Some(ambiguity) = forest.ambiguity()
        {
            self.report(&ambiguity, Some(FIRST_TREE));
        }
        Ok(forest.tree(&lrgen_runtime::Reading::default()))
    }

    fn report(&mut self, error: &ParseError, warning: Option<&str>) {
        let (severity, level) = match warning {
            Some(_) => (Severity::Warning, "warning"),
            None if is_rejection(error) => (Severity::Conflict, "error"),
            None => (Severity::Error, "error"),
        };
        let rendered = error.render(self.name, self.bytes).placed(level, self.lines_before);
        let mut text =
            if self.console.is_colored { format!("{rendered:#}") } else { rendered.to_string() };
        let margin = " ".repeat((self.lines_before + error.line()).to_string().len());
        if let Some(warning) = warning {
            text += &format!("\n{margin} |\n{margin} = note: {warning}");
        }
        if let ErrorKind::Limit { name, .. } = error.kind() {
            text +=
                &format!("\n{margin} |\n{margin} = help: {}", lrgen_core::settings::raise(name));
        }
        self.console.show(severity, &text);
    }
}
