//! Writes the lexer: its tie to the tables, and its common paths as code.
//!
//! The code never backs up. Where it has no path, or ends in a state that accepts nothing, it
//! leaves the block `'__coded`, and the table reads that one token again from its start.

use super::context::Context;
use super::flow::{DfaState, Edge, Jump, Node, NodeId, structure};
use super::spelling::{mentions, number, range_pattern, ranges};
use super::tokens::TokenNames;
use crate::grammar::TerminalId;
use crate::support::{BitSet, IdVec};
use lrgen_runtime::__private::{LexerTables, behind};
use proc_macro2::{Literal, Punct, Spacing, TokenStream};
use quote::{format_ident, quote};

/// A run is read several bytes at once only if its set has at most this many ranges.
const MOST_RANGES: usize = 5;
/// Runs of a set with at most this many bytes, such as digits or white space, are too short for that.
const MOST_FEW: usize = 16;
/// A set with this much of ASCII is the inside of a string or a comment, and no name.
const FEWEST_MANY: usize = 80;
/// In the table of first bytes, this is added to the outcome of a token of one byte.
const WHOLE: u8 = 128;

/// The type `__Scanner`, which holds the input.
pub fn write(context: &Context<'_>) -> TokenStream {
    let text = &context.text_type;
    let bytes = if context.code.reads_bytes { quote!(self.0) } else { quote!(self.0.as_bytes()) };
    let scan = context.optimizations.coded_lexer.then(|| {
        quote! {
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(clippy::inline_always)]
            fn scan(&self, __mode: __rt::u32, __at: __rt::usize) -> __rt::Result<__rt::Token, __rt::usize> {
                __coded::scan(__rt::Scanner::bytes(self), __mode, __at)
            }
        }
    });
    let finish = (!context.code.finishers.is_empty()).then(|| finish_method(context));
    quote! {
        #[derive(Clone, Copy)]
        struct __Scanner<'input>(&'input #text);

        impl<'input> __rt::Scanner<'input> for __Scanner<'input> {
            #[inline]
            fn tables(&self) -> &__rt::LexerTables<'_> {
                &__LEXER
            }

            #[inline]
            fn bytes(&self) -> &'input [__rt::u8] {
                #bytes
            }

            #scan
            #finish
        }
    }
}

/// Calls the user's `%finish` functions by number.
fn finish_method(context: &Context<'_>) -> TokenStream {
    let text = &context.text_type;
    let count = number(context.code.finishers.len() as u64);
    let finishers = context.code.finishers.iter().map(|written| &written.tokens);
    quote! {
        fn finish(&self, __function: __rt::u32, __matched: __rt::Span)
            -> __rt::Result<__rt::usize, __rt::BadToken>
        {
            let __functions: [__rt::Finisher<#text>; #count] = [#(#finishers),*];
            __functions[__function as __rt::usize](&self.0[__matched.range()], &self.0[__matched.end..])
        }
    }
}

/// The function that reads the next token, and the skips before it. In a module of its own, and on lines
/// that an edit of the rules does not move, it is not compiled again after such an edit.
pub fn coded_module(
    context: &Context<'_>,
    tables: &LexerTables<'_>,
    names: &mut TokenNames<'_>,
) -> TokenStream {
    if !context.optimizations.coded_lexer {
        return TokenStream::new();
    }
    let mut modes = Vec::new();
    for mode in 0..tables.mode_count() {
        let start = DfaState(tables.start(mode, behind::OTHER));
        let nodes = structure(tables, start);
        modes.push(Coder { context, tables, mode, nodes: &nodes, names }.node(NodeId::START));
    }
    let mut lints = quote!(
        clippy::inline_always,
        clippy::too_many_lines,
        clippy::match_same_arms,
        clippy::needless_continue,
    );
    if modes.len() == 2 {
        lints.extend(quote!(clippy::single_match_else));
    }
    let coded = by_mode(modes);
    let has_skips = mentions(&coded, "__token");
    let attempt = quote! {
        let __start = __at;
        let __rt::Some(__first) = __rt::byte_at(__input, __at) else {
            return __rt::end_of_text(__input, __at);
        };
        __at += 1;
        '__coded: { #coded }
    };
    let by_table = quote!(__rt::Err(__start));
    let body = if has_skips {
        quote!('__token: loop { #attempt return #by_table; })
    } else {
        quote!(#attempt #by_table)
    };
    let comment = context.route.comment(|| {
        "The common tokens, as code. `break '__coded` leaves a token to the table.".into()
    });
    quote! {
        mod __coded {
            #[allow(clippy::wildcard_imports)]
            use super::*;

            #comment
            #[cfg_attr(not(debug_assertions), inline(always))]
            #[allow(#lints)]
            pub(super) fn scan(__input: &[__rt::u8], __mode: __rt::u32, mut __at: __rt::usize)
                -> __rt::Result<__rt::Token, __rt::usize>
            {
                #body
            }
        }
    }
}

fn by_mode(mut modes: Vec<TokenStream>) -> TokenStream {
    let last = modes.pop();
    if modes.is_empty() {
        return quote!(#last);
    }
    let numbers = (0..modes.len() as u64).map(number);
    quote!(match __mode { #(#numbers => { #modes })* _ => { #last } })
}

/// Writes the code of one mode.
struct Coder<'a, 'names> {
    context: &'a Context<'a>,
    tables: &'a LexerTables<'a>,
    mode: u32,
    nodes: &'a IdVec<NodeId, Node>,
    names: &'a mut TokenNames<'names>,
}

impl Coder<'_, '_> {
    /// The code of a node and of all that it dominates. Their number bounds the recursion.
    fn node(&mut self, id: NodeId) -> TokenStream {
        let node = &self.nodes[id];
        let mut code =
            if id == NodeId::START { self.first_byte(node) } else { self.next_byte(node) };
        for &follower in &node.followers {
            let label = label("before", follower);
            let following = self.node(follower);
            code = quote!(#label: { #code } #following);
        }
        if node.is_loop {
            let label = label("loop", id);
            code = quote!(#label: loop { #code });
        }
        code
    }

    /// One indexed jump on the first byte, whatever ranges its sets are made of.
    fn first_byte(&mut self, start: &Node) -> TokenStream {
        if start.edges.is_empty() {
            return self.jump(Jump::Table);
        }
        let mut arm_of_byte = [start.edges.len() as u8; 256];
        let mut arms = TokenStream::new();
        let mut has_whole_tokens = false;
        for (arm, edge) in start.edges.iter().enumerate() {
            let whole = self.whole_token(edge).filter(|_| start.edges.len() < WHOLE.into());
            for byte in edge.bytes.ones() {
                arm_of_byte[byte] = whole.unwrap_or(arm as u8);
            }
            if whole.is_some() {
                has_whole_tokens = true;
                continue;
            }
            let comment = self.context.route.comment(|| show_bytes(&edge.bytes));
            let arm = number(arm as u64);
            let guard = self.depends_on_behind(edge).then(|| {
                quote!(if __rt::may_follow_word_or_line(__input, __start) {
                    break '__coded;
                })
            });
            let code = if self.is_blank(edge) {
                quote!(__at = __rt::pass_spaces(__input, __at); continue '__token)
            } else {
                self.jump(edge.jump)
            };
            arms.extend(quote!(#comment #arm => { #guard #code }));
        }
        let whole = number(WHOLE);
        let comment = self.context.route.comment(|| {
            format!("By first byte: its arm, or {WHOLE} plus the token that it is by itself.")
        });
        let arm_of_byte = Literal::byte_string(&arm_of_byte);
        let finish = has_whole_tokens.then(|| {
            quote!(if __arm >= #whole {
                return __rt::Ok(__rt::Token::new(__rt::u32::from(__arm - #whole), __start, __at));
            })
        });
        let dispatch = if arms.is_empty() {
            quote!(break '__coded;)
        } else {
            quote!(match __arm { #arms _ => break '__coded, })
        };
        let space = start.edges.iter().any(|edge| self.is_blank(edge)).then(|| {
            quote!(if __first == b' ' {
                __at = __rt::pass_spaces(__input, __at);
                continue '__token;
            })
        });
        quote! {
            #space
            #comment
            let __arm = #arm_of_byte[__rt::usize::from(__first)];
            #finish
            #dispatch
        }
    }

    /// The cell for first bytes that are a token by themselves, and so need no jump and no code.
    fn whole_token(&self, edge: &Edge) -> Option<u8> {
        let Jump::Finish(outcome) = edge.jump else { return None };
        let is_plain = outcome != self.tables.skip && outcome != self.tables.keywords.host;
        if !is_plain || self.depends_on_behind(edge) || !self.context.optimizations.byte_tokens {
            return None;
        }
        u8::try_from(outcome).ok()?.checked_add(WHOLE)
    }

    /// Whether these first bytes begin a skip of just such bytes, with the space among them, as `[ \n]+` is. Its
    /// run may then end anywhere, since the rest is skipped in its turn.
    fn is_blank(&self, edge: &Edge) -> bool {
        let Jump::Inline(target) = edge.jump else { return false };
        let Node { run, edges, otherwise, .. } = &self.nodes[target];
        let skips = matches!(*otherwise, Jump::Finish(outcome) | Jump::FinishBefore(outcome) if outcome == self.tables.skip);
        self.context.optimizations.space_runs
            && skips
            && edges.is_empty()
            && run.as_ref() == Some(&edge.bytes)
            && edge.bytes.has(b' '.into())
            && edge.bytes.count() <= MOST_FEW
            && !self.depends_on_behind(edge)
    }

    /// Whether a first byte leads elsewhere after a word or a line break, as under `\bif`.
    fn depends_on_behind(&self, edge: &Edge) -> bool {
        let after = |kind, byte| self.tables.step(self.tables.start(self.mode, kind), byte as u8);
        let mut kinds = behind::LINE_FEED..self.tables.starts_per_mode;
        kinds.any(|kind| {
            edge.bytes.ones().any(|byte| after(kind, byte) != after(behind::OTHER, byte))
        })
    }

    /// Passes over the node's run, and branches on the byte after it.
    fn next_byte(&mut self, node: &Node) -> TokenStream {
        let run = node.run.as_ref().map(|bytes| self.run(bytes));
        let mut arms = TokenStream::new();
        let mut taken = BitSet::new(256);
        // The widest arm comes last, where the others leave it the fewest ranges.
        let mut edges: Vec<&Edge> = node.edges.iter().collect();
        if let Some(widest) = (0..edges.len()).max_by_key(|&edge| edges[edge].ascii_count()) {
            edges[widest..].rotate_left(1);
        }
        for edge in edges {
            let advance = match (edge.jump, node.otherwise) {
                // The last arm does the same.
                (Jump::Table, Jump::Table) => continue,
                (Jump::Table | Jump::FinishBefore(_), _) => TokenStream::new(),
                _ => quote!(__at += 1;),
            };
            let pattern = range_pattern(bridged(&edge.bytes, &taken).ones(), byte_literal);
            taken.add(&edge.bytes.0);
            let code = self.jump(edge.jump);
            arms.extend(quote!(__rt::Some(#pattern) => { #advance #code }));
        }
        let otherwise = self.jump(node.otherwise);
        if arms.is_empty() {
            quote!(#run #otherwise;)
        } else {
            quote!(#run match __rt::byte_at(__input, __at) { #arms _ => #otherwise, })
        }
    }

    /// Passes over all bytes of a set.
    fn run(&self, bytes: &BitSet) -> TokenStream {
        let members: Vec<u8> = (0..256).map(|byte| u8::from(bytes.has(byte))).collect();
        let members = Literal::byte_string(&members);
        let optimizations = self.context.optimizations;
        let is_few = bytes.count() <= MOST_FEW;
        let call = if !optimizations.wide_runs {
            quote!(__rt::run_in(__input, __at, #members))
        } else if let Some(stops) = few_stops(bytes).filter(|_| optimizations.long_runs) {
            quote!(__rt::run_long(__input, __at, #members, #stops))
        } else if is_few && bytes.has(b' '.into()) && optimizations.space_runs {
            quote!(__rt::run_spaces(__input, __at, #members))
        } else if let Some(arguments) = wide_arguments(bytes).filter(|_| !is_few) {
            quote!(__rt::run_wide(__input, __at, #members, #arguments))
        } else {
            quote!(__rt::run_unrolled(__input, __at, #members))
        };
        let comment = self.context.route.comment(|| {
            format!("By byte: 1 if the run goes on, which is for {}", show_bytes(bytes))
        });
        quote!(#comment __at = #call;)
    }

    fn jump(&mut self, jump: Jump) -> TokenStream {
        match jump {
            Jump::Inline(node) => self.node(node),
            Jump::Forward(node) => {
                let label = label("before", node);
                quote!(break #label)
            }
            Jump::Back(node) => {
                let label = label("loop", node);
                quote!(continue #label)
            }
            Jump::Finish(outcome) | Jump::FinishBefore(outcome) if outcome == self.tables.skip => {
                quote!(continue '__token)
            }
            Jump::Finish(outcome) | Jump::FinishBefore(outcome) => {
                let mut token = self.outcome_name(outcome);
                if outcome == self.tables.keywords.host {
                    token = quote!(__LEXER.keywords.refine(#token, __input, __start, __at));
                }
                quote!(return __rt::Ok(__rt::Token::new(#token, __start, __at)))
            }
            Jump::Table => quote!(break '__coded),
        }
    }

    /// The outcomes below `skip` are terminals, and those above it special patterns.
    fn outcome_name(&mut self, outcome: u32) -> TokenStream {
        let skip = self.tables.skip;
        if outcome < skip {
            return self.names.terminal(TerminalId(outcome));
        }
        let terminal = self.tables.special_terminals.get(outcome - skip - 1);
        self.names.special(outcome, (terminal != skip).then_some(TerminalId(terminal)))
    }
}

/// The bytes, and each gap between them that earlier arms have taken: `a-c` and `e-z` become `a-z`
/// after an arm for `d`.
fn bridged(bytes: &BitSet, taken: &BitSet) -> BitSet {
    let mut bridged = bytes.clone();
    for pair in ranges(bytes.ones()).windows(2) {
        let gap = pair[0].end() + 1..*pair[1].start();
        if gap.clone().all(|byte| taken.has(byte)) {
            for byte in gap {
                bridged.insert(byte);
            }
        }
    }
    bridged
}

fn label(kind: &str, node: NodeId) -> TokenStream {
    let tick = Punct::new('\'', Spacing::Joint);
    let name = format_ident!("__{kind}_{}", node.0);
    quote!(#tick #name)
}

fn byte_literal(value: usize) -> Literal {
    let byte = value as u8;
    if byte.is_ascii_graphic() { Literal::byte_character(byte) } else { number(byte) }
}

/// As in a regular expression: `[0-9_a-z]`.
fn show_bytes(bytes: &BitSet) -> String {
    let mut shown = String::from('[');
    for range in ranges(bytes.ones()) {
        shown += &(*range.start() as u8).escape_ascii().to_string();
        if range.start() != range.end() {
            shown += &format!("-{}", (*range.end() as u8).escape_ascii());
        }
    }
    shown + "]"
}

fn treats_non_ascii_alike(bytes: &BitSet) -> bool {
    (0x80..0x100).all(|byte| bytes.has(byte) == bytes.has(0x80))
}

/// The last arguments of `run_wide`, if that suits the set: the bounds of some ranges of ASCII,
/// and whether those are the members or all the others.
fn wide_arguments(bytes: &BitSet) -> Option<TokenStream> {
    let members = ranges((0..0x80).filter(|&byte| bytes.has(byte)));
    let others = ranges((0..0x80).filter(|&byte| !bytes.has(byte)));
    let are_members = members.len() <= others.len();
    let fewer = if are_members { members } else { others };
    if !treats_non_ascii_alike(bytes) || fewer.len() > MOST_RANGES {
        return None;
    }
    let mut bounds = Vec::new();
    for range in fewer {
        bounds.extend([*range.start() as u8, *range.end() as u8]);
    }
    let bounds = Literal::byte_string(&bounds);
    Some(quote!(#bounds, #are_members))
}

/// The last argument of `run_long`, if that suits the set: the bounds of the ranges of ASCII outside it.
fn few_stops(bytes: &BitSet) -> Option<Literal> {
    let stops = ranges((0..0x80).filter(|&byte| !bytes.has(byte)));
    let ascii_members = bytes.ones().filter(|&byte| byte < 0x80).count();
    let bounds: Vec<u8> =
        stops.iter().flat_map(|range| [*range.start() as u8, *range.end() as u8]).collect();
    (stops.len() <= MOST_RANGES && ascii_members >= FEWEST_MANY && treats_non_ascii_alike(bytes))
        .then(|| Literal::byte_string(&bounds))
}
