//! Tells a MiniZinc model, given by mistake, from FlatZinc that is merely broken.

use super::cursor::Cursor;

/// How many tokens are looked at. A model shows its language long before that.
const HORIZON: usize = 20_000;

/// A token, as coarse as the guess needs it.
#[derive(Clone, Copy, PartialEq)]
enum Token<'s> {
    Word(&'s str),
    Number,
    String,
    Range,
    Symbol(u8),
}

use Token::{Number, Range, String, Symbol, Word};

/// Whether something that only MiniZinc has occurs at or after the item at `offset`.
pub(super) fn shows_from(text: &str, offset: usize) -> bool {
    let mut cursor = Cursor::new(text, offset);
    let tokens: Vec<_> = std::iter::from_fn(|| next_token(&mut cursor)).take(HORIZON).collect();
    // Cut at keywords too, lest a missing semicolon make two items look like one of MiniZinc's.
    let mut items = tokens.chunk_by(|&last, &next| {
        last != Symbol(b';')
            && !matches!(next, Word("constraint" | "solve"))
            && (last != Symbol(b')') || !matches!(next, Word("var" | "array")))
    });
    items.any(is_minizinc_item)
}

fn next_token<'s>(cursor: &mut Cursor<'s>) -> Option<Token<'s>> {
    let first = cursor.peek()?;
    Some(if let Some(word) = cursor.word() {
        Word(word)
    } else if cursor.accept_number() {
        Number
    } else if cursor.accept_string() {
        String
    } else if cursor.accept("..") {
        Range
    } else {
        cursor.skip_character();
        Symbol(first)
    })
}

fn is_minizinc_item(item: &[Token<'_>]) -> bool {
    match item {
        [Word("include"), String, ..]
        | [Word("output"), Symbol(b'[' | b'(' | b':') | String, ..]
        | [Word("output"), Word(_), Symbol(b'('), ..]
        | [Word("enum"), Word(_), Symbol(b'=' | b';'), ..]
        | [Word("function"), Word("var" | "int" | "bool" | "float" | "set" | "array"), ..]
        // A parameter that awaits its data.
        | [Word("int" | "bool" | "float"), Symbol(b':'), Word(_), Symbol(b';')] => true,
        [Word("predicate"), ..] => item.windows(2).any(|pair| pair == [Symbol(b')'), Symbol(b'=')]),
        [Word("constraint" | "solve"), ..] => item.contains(&Symbol(b'=')) || computes(item),
        [Word("var" | "array" | "set" | "int" | "bool" | "float" | "par"), ..] => computes(item),
        _ => false,
    }
}

/// Whether an item has operators, generators or named bounds.
fn computes(item: &[Token<'_>]) -> bool {
    item.windows(3).any(|tokens| match *tokens {
        [Word(_) | Number | Symbol(b')' | b']'), Symbol(operator), next]
            if b"+-*/\\<>!|".contains(&operator) =>
        {
            !matches!(next, Symbol(b',' | b';' | b')' | b']'))
        }
        [_, Word("forall" | "exists" | "sum"), Symbol(b'(')]
        | [_, Word("let"), Symbol(b'{')]
        | [Word(_), Word("in"), _] => true,
        [_, Range, Word(bound)] => bound != "infinity",
        _ => false,
    })
}
