use super::{Error, Options, Rules};
use lrgen_core::interpret::Interpreter;
use lrgen_core::settings::Engine;
use lrgen_runtime::{Error as ParseError, Forest, Tree};
use std::fmt;
use std::path::Path;

/// A grammar that is prepared once, to be asked about many inputs. It is `Send` and `Sync`.
///
/// ```
/// let parser = lrgen::Parser::from_text("E -> E + E | n")?;
/// assert!(parser.recognize("n + n").is_ok());
/// assert_eq!(parser.parse("n + n")?.to_string(), r#"(E (E "n") "+" (E "n"))"#);
/// assert_eq!(parser.forest("n + n + n + n")?.count().to_u128(), Some(5));
/// assert_eq!(parser.longest_prefix("n+n+")?, Some(3));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Parser {
    /// Boxed, since it takes some kilobytes and a parser is often moved.
    pub(super) interpreter: Box<Interpreter>,
    pub(super) warnings: Vec<String>,
}

impl Parser {
    /// [`Options::parser_from_text`] with the default options.
    ///
    /// # Errors
    ///
    /// The grammar's errors.
    pub fn from_text(grammar: &str) -> Result<Self, Error> {
        Options::new().parser_from_text(grammar)
    }

    /// [`Options::parser_from_file`] with the default options.
    ///
    /// # Errors
    ///
    /// The grammar's errors, or the file cannot be read.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Options::new().parser_from_file(path)
    }

    /// [`Options::parser_from_rules`] with the default options.
    ///
    /// # Errors
    ///
    /// The grammar's errors.
    pub fn from_rules(rules: &Rules) -> Result<Self, Error> {
        Options::new().parser_from_rules(rules)
    }

    /// The engine that runs, which is never [`Engine::Auto`].
    #[must_use]
    pub fn engine(&self) -> Engine {
        self.interpreter.engine()
    }

    /// The grammar's warnings, each with its place.
    #[must_use]
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Whether the input is a sentence. An ambiguous one is.
    ///
    /// # Errors
    ///
    /// Where it is not, or a passed limit.
    #[inline]
    pub fn recognize(&self, input: &str) -> Result<(), ParseError> {
        self.interpreter.recognize(input.as_bytes())
    }

    /// The input's tree.
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize), or the input is ambiguous and the grammar has no
    /// `%ambiguous first` or `greedy`.
    #[inline]
    pub fn parse<'a>(&'a self, input: &'a str) -> Result<Tree<'a>, ParseError> {
        self.interpreter.parse(input.as_bytes())
    }

    /// All of the input's trees. Earley finds them, whichever engine runs otherwise.
    ///
    /// # Errors
    ///
    /// As for [`recognize`](Self::recognize).
    #[inline]
    pub fn forest<'a>(&'a self, input: &'a str) -> Result<Forest<'a>, ParseError> {
        self.interpreter.forest(input.as_bytes())
    }

    /// The length in bytes of the longest prefix that is a sentence, up to the end of its last token.
    ///
    /// # Errors
    ///
    /// A passed limit.
    #[inline]
    pub fn longest_prefix(&self, input: &str) -> Result<Option<usize>, ParseError> {
        self.interpreter.longest_prefix(input.as_bytes())
    }
}

impl fmt::Debug for Parser {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Parser").field("engine", &self.engine()).finish_non_exhaustive()
    }
}
