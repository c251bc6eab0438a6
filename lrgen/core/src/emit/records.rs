//! The fields of each of the runtime's table types, with the line that tells a reader of a generated
//! file what their cells mean.

use super::statics::{Constant, Statics};
use lrgen_runtime::__private::{
    EarleyTables, FloydTables, GeneralTables, IndentTables, Keywords, Layout, LexerTables, Limits,
    Lists, LookTables, LrTables, PackedRows, Strings, Symbols, ViewTables, Wording,
};

/// Tables share one, so they only name it.
impl Constant for Symbols<'_> {
    fn write(&self, out: &mut Statics<'_>) {
        out.refer_to(out.symbols);
    }
}

/// The value of `__SYMBOLS` itself.
pub struct SymbolsInFull<'a>(pub Symbols<'a>);

/// Writes the struct or variant that `$value` is. The comment on each field goes into the file.
/// The pattern names every field, so a field that the runtime gains cannot be forgotten here.
macro_rules! write_record {
    ($out:ident, $value:expr, $($($path:ident)::+ { $($(#[doc = $line:literal])* $field:ident,)* })+) => {
        match $value {$(
            $($path)::+ { $($field),* } => $out.record(
                &[$(stringify!($path)),+],
                &[$((stringify!($field), &[$($line),*], $field)),*],
            ),
        )+}
    };
}

/// Makes each type a [`Constant`] that is written by `write_record!`.
macro_rules! records {
    ($($kind:ty => { $($shapes:tt)* })*) => {$(
        impl Constant for $kind {
            fn write(&self, out: &mut Statics<'_>) {
                write_record!(out, self, $($shapes)*);
            }
        }
    )*};
}

impl Constant for SymbolsInFull<'_> {
    fn write(&self, out: &mut Statics<'_>) {
        write_record! { out, &self.0, Symbols {
            /// Symbols are numbered terminals first, and this many are terminals.
            terminals,
            /// By symbol, and then by named skip: its name.
            names,
            /// By symbol: 1 for a terminal that is named by its text, 2 for a nonterminal that trees leave out.
            flags,
            /// By terminal, for repairs: 1 to never insert it, 2 to never delete it, 4 to prefer it, 8 to synchronise on it, 16 if it carries nothing, 128 if it is soft.
            steering,
            wording,
            /// By rule: its left side.
            rule_symbols,
            /// By rule: the length of its right side.
            rule_lengths,
            views,
        }}
    }
}

records! {
    Lists<'_> => { Lists {
        /// List n runs from cell n of these to cell n + 1.
        bounds,
        /// The items of all lists, end to end.
        items,
    }}
    Strings<'_> => { Strings {
        /// String n runs from cell n of these to cell n + 1, in bytes of the text.
        bounds,
        text,
    }}
    ViewTables<'_> => { ViewTables {
        fingerprint,
        /// By rule, under `%ast`: the class of its node.
        classes,
        /// By rule, under `%ast`: twice what each of its symbols adds to the roles of its nodes, plus 1 if those can be several.
        roles,
    }}
    Wording<'_> => { Wording {
        /// By terminal: 1 if it ends something, 2, 4 or 6 if `%indent` makes it, 8 if it closes a bracket, 16 if that is a word, 32 if it is an infix, and 64 times the bracket's kind.
        traits,
        follows_brackets,
        labels,
        keywords,
        headings,
        /// By heading: twice the number of the set of its first tokens, plus 1 if it is a label.
        heading_sets,
        set_width,
        /// Those sets, each in `set_width` bytes, with a bit for each terminal.
        sets,
        messages,
        /// By message: the way in which its example fails.
        message_ways,
        /// By message: twice its example's wrong terminal, plus 1 if it is also for the others.
        message_tokens,
    }}
    Limits => { Limits { stack_depth, earley_items, earley_work, repair_steps, recovery_errors, tree_nodes, } }
    Keywords<'_> => { Keywords {
        /// The outcome of the pattern that also matches the keywords, or 0.
        host,
        /// Whether the keywords match in any case, and whether also with the long s and the Kelvin sign.
        ignore_case,
        folds_unicode,
        multiplier,
        shift,
        /// By the hash of a key: the one keyword that can have it, or 0.
        buckets,
        /// By keyword: its key, in 8 bytes.
        keys,
        /// By keyword: its outcome.
        outcomes,
        /// By keyword: its text, for those that are too long to be told by their key.
        texts,
    }}
    PackedRows<'_> => { PackedRows {
        first_state,
        /// By row: the state whose full row it equals outside its ranges.
        templates,
        /// By row: where its ranges begin.
        bounds,
        /// By range: its first class.
        firsts,
        /// By range: its last class.
        lasts,
        /// By range: the next state.
        targets,
    }}
    LexerTables<'_> => { LexerTables {
        /// The outcome of a match is a terminal, or this for a skip, or more for a special pattern. 0 is no match.
        skip,
        utf8,
        contextual,
        class_count,
        /// By byte: its class. No state tells the bytes of one class apart.
        classes,
        /// By state and class: the next state. State 0 is dead.
        transitions,
        /// In a large lexer, the rows of the later states.
        packed,
        starts_per_mode,
        /// By mode: the start anywhere, at the beginning of the input, and perhaps after a line feed, an ASCII word and another word.
        starts,
        /// By state: the winning outcome.
        outcomes,
        /// By state without one: the terminal that it is on its way to, for errors.
        goals,
        /// By state: all outcomes, best first. Only for contextual lexing, and for looks.
        candidates,
        /// The outcomes that depend on the text ahead.
        looks,
        /// The keywords that are found by a hash, not by states.
        keywords,
        /// By special pattern: its terminal, or `skip`.
        special_terminals,
        /// By special pattern: 0 to stay in the mode, 1 to leave it, or twice a mode plus 2 to enter that and plus 3 to switch to it.
        special_switches,
        /// By special pattern: 0 first if the next match goes on with its text, and then its further switches.
        special_sequels,
        /// Whether `%nested` counts from the token's start, and passes over openers that cannot be closed.
        nests_loosely,
        /// By mode: the outcome of a match of no characters within the text, and at its end.
        empty_matches,
        /// By special pattern: 1 plus the number of its finisher, or 0.
        special_finishers,
        /// By special pattern: the opener and the closer of its `%nested`.
        special_delimiters,
        /// By special pattern: 1 if it enters a mode that must be closed, 2 if it closes all, or 0.
        special_brackets,
        /// By special pattern: 1 plus the number of its named skip, or 0.
        special_names,
        mode_names,
        indent,
    }}
    LookTables<'_> => { LookTables {
        /// The outcome of the first look.
        first,
        /// By look: its true outcome.
        outcomes,
        /// By look: its condition. 0 fails, 1 holds, and all others need more text.
        conditions,
        word,
        class_count,
        /// By byte: its class.
        classes,
        /// By condition and class: the condition on the rest.
        transitions,
        /// By condition: 1 if it holds at the end of input.
        at_end,
    }}
    IndentTables<'_> => { IndentTables {
        /// The three terminals of `%indent`, or 0.
        newline,
        indent,
        dedent,
        /// By terminal: 1 if it opens a bracket, 2 if it closes one, or 0.
        nesting,
    }}
    Layout<'_> => {
        Layout::Dense {
            height,
            /// By symbol and state, in columns of `height`: the action.
            cells,
        }
        Layout::Sparse {
            /// By state: where its row begins in `checks` and `cells`. Rows overlap.
            bases,
            /// By base plus terminal: that terminal, if the cell is this row's.
            checks,
            /// By base plus terminal: the action.
            cells,
            /// By terminal, in a large table: its usual action, which rows leave out.
            usual,
            /// By state: the number of the set of terminals that have their usual action.
            set_of_state,
            set_width,
            /// Those sets, each in `set_width` bytes, with a bit for each terminal.
            sets,
            /// By state: the action for all other terminals.
            defaults,
            /// By state: where its row begins in `gotos`. These rows overlap too.
            goto_bases,
            /// By base plus nonterminal: the goto.
            gotos,
        }
    }
    LrTables<'_> => { LrTables {
        symbols,
        limits,
        states,
        shifts_end,
        shifts_quickly,
        /// By start rule: the first state.
        starts,
        /// Actions are numbered in this order: shift to each state, shift and then reduce by each
        /// rule, reduce by each rule, accept, error, and any forks.
        layout,
        /// By state: the symbol that leads to it. Only for recovery, and for the error of an ambiguity.
        state_symbols,
        /// By state: what an error there can name. The terminals, the headings and the ways of messages are numbered in turn.
        hints,
    }}
    FloydTables<'_> => { FloydTables {
        symbols,
        limits,
        goal,
        /// By start rule: the stack symbol at the bottom. Start n begins at label n.
        bottoms,
        /// By label: its name.
        label_names,
        /// Bounds of ranges of rows. Range 2n has label n's rows for one token, and 2n + 1 those for any.
        label_rows,
        /// By label and terminal: the first row that can match. Empty in a large grammar.
        first_rows,
        /// By row: the token that it wants on top.
        row_tokens,
        /// By row: the stack symbols that it wants below the token, topmost first.
        row_patterns,
        /// By row: 0 for no routine, 1 for an error, 2 for the exit, or 3 plus the rule to reduce by.
        row_routines,
        /// By row: the stack symbol that it leaves on top, if it scans or reduces.
        row_results,
        /// By row: twice the next label, plus 1 if it scans.
        row_moves,
        /// By stack symbol: the same without its mark.
        unmarked,
        /// By symbol: the LR state that it mostly leads to. Only errors need those states.
        usual_targets,
        /// By LR state: each symbol that leads elsewhere, and then that state.
        other_targets,
        /// By LR state: what an error there can name.
        hints,
    }}
    EarleyTables<'_> => { EarleyTables {
        symbols,
        limits,
        picks_first,
        restricted,
        symbol_count,
        /// By start rule: its goal.
        starts,
        /// By position, which is a rule with a dot: the symbol after the dot, or `symbol_count` at the end.
        next,
        /// By position: the left side of its rule.
        owners,
        /// By position: its rule.
        rules,
        /// By position: 1 if the next symbol can be empty, plus 2 if it ends a right-recursive rule.
        flags,
        /// By position: the one terminal that can come next, or the number of terminals plus that of a set.
        lookaheads,
        set_width,
        /// Those sets, each in `set_width` bytes, with a bit for each terminal.
        sets,
        /// By symbol: where its part of `corner_positions` begins.
        corner_bounds,
        /// For each symbol, the positions just before it that only nullable symbols precede.
        corner_positions,
        /// By symbol: the nonterminals that its rules can begin with.
        predictions,
        /// By symbol: 1 if some position before it is right-recursive.
        right_recursive_symbols,
        /// By node of the forest of empty derivations: its label.
        empty_labels,
        /// Three cells for each link of that forest: its node, and its left and right child.
        empty_links,
        /// By label: its node in that forest.
        empty_nodes,
        /// By terminal: 4 times its level, plus 0 for left, 1 for right, 2 for nonassoc or 3 for neither. 0 is none.
        terminal_precedence,
        /// By rule: its precedence, in the same form.
        rule_precedence,
        /// By rule: its `%dprec`.
        rule_ranks,
        /// By rule, for `%ambiguous greedy`: two cells for each of its choices, the symbols before it and its way.
        rule_choices,
        /// By rule, for the same: 0 unless it is left-recursive, 1 if its order ranks it, 2 if it is greedy, or 3 if lazy.
        left_recursive_rules,
        /// By nonterminal, for `%antlr`: 1 plus the position at which it begins, and the same for going on after itself.
        openings,
        /// By position, for the same: 1 plus the position to try where it fails, or 0.
        fallbacks,
        /// By position: what an error there can name.
        hints,
        /// By start rule: the same before the first token.
        start_hints,
    }}
}

/// The name of another `static`, as a value.
struct Named<'a>(&'a str);

impl Constant for Named<'_> {
    fn write(&self, out: &mut Statics<'_>) {
        out.refer_to(self.0);
    }
}

/// The general engine's tables, whose three parts are `static`s of these names.
pub struct GeneralWith<'a>(pub GeneralTables<'a>, pub [&'a str; 3]);

impl Constant for GeneralWith<'_> {
    fn write(&self, out: &mut Statics<'_>) {
        let GeneralTables {
            earley: _,
            fast: _,
            plain: _,
            decides_at_end,
            forks,
            first_marker,
            own_rules,
            first_positions,
            markers,
            position_rules,
            endings,
            empties,
        } = &self.0;
        let [earley, fast, plain] = &self.1.map(Named);
        out.record(
            &["GeneralTables"],
            &[
                ("earley", &[], earley),
                ("fast", &[], fast),
                ("plain", &[], plain),
                ("decides_at_end", &[], decides_at_end),
                ("forks", &[" By fork: its actions, as cells of `plain`."], forks),
                (
                    "first_marker",
                    &[" The rules from this one on are empty ones that carry precedence."],
                    first_marker,
                ),
                (
                    "own_rules",
                    &[" By rule of the LR tables: the grammar's rule that it copies."],
                    own_rules,
                ),
                (
                    "first_positions",
                    &[" By such a rule: its first position in `earley`."],
                    first_positions,
                ),
                (
                    "markers",
                    &[" By such a rule: the empty rule after its first symbol, or 0."],
                    markers,
                ),
                ("position_rules", &[" By position: its rule in the LR tables."], position_rules),
                (
                    "endings",
                    &[" By state: the rule and the dot of each item whose rest can be empty."],
                    endings,
                ),
                ("empties", &[" By state: the nullable symbols that it has a goto on."], empties),
            ],
        );
    }
}
