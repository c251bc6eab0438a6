//! Switches for each optimisation. None of them changes what a parser does, and tests compare
//! parsers with each on and off.

macro_rules! optimizations {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Which optimisations are on.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct Optimizations {
            $($(#[$doc])* pub $name: bool,)*
        }

        impl Optimizations {
            /// What users get.
            pub const ALL: Self = Self { $($name: true,)* };
            /// The plainest parser.
            pub const NONE: Self = Self { $($name: false,)* };

            /// All but one, for each one, with the name of that one.
            pub const EACH_OFF: &[(&str, Self)] = &[$((stringify!($name), Self { $name: false, ..Self::ALL }),)*];
        }
    };
}

optimizations! {
    /// A state reduces by its commonest rule on any token that it has no action for.
    default_reductions,
    /// A state whose only action is one reduction is folded into the moves that lead to it.
    fused_reductions,
    /// A rule that only renames a symbol is never reduced.
    skipped_units,
    /// A small table has full rows.
    dense_rows,
    /// In one of middle size, each row of terminals is kept whole, and not in part as a bit set.
    whole_rows,
    /// With a small table, the parser has a short loop for the tokens that it only shifts.
    quick_shifts,
    /// A value that no action uses is not pushed.
    dropped_values,
    /// Only the symbols that some span depends on have one.
    dropped_spans,
    /// The span of a rule is made where that of its first symbol lies.
    merged_spans,
    /// Rules whose reductions do the same share their code.
    shared_reductions,
    /// In a large grammar, reductions and what they share are called, and not inlined.
    called_reductions,
    /// Among many terminals, a shift finds in a table what it must keep of its token.
    token_sets,
    /// A list's items wait on their type's stack, and become a `Vec` when the list is used.
    flat_lists,
    /// States of the lexer that do the same are merged.
    minimal_lexer,
    /// Keywords are matched as names, and then looked up in a hash table.
    hashed_keywords,
    /// The common paths of the lexer are written out as code.
    coded_lexer,
    /// That code finds a token of one byte in a table, and does not jump on it.
    byte_tokens,
    /// A loop of the lexer takes eight bytes at a time.
    wide_runs,
    /// One over the inside of a string or a comment takes sixteen.
    long_runs,
    /// One over white space takes the spaces of indentation eight at a time.
    space_runs,
}
