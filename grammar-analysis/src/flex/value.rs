//! What is known of a value in an action, and the operators and library functions that need no more than that.

use std::cmp::Ordering;

use grammar_core::Token;

/// Bison numbers named tokens from here, unless the grammar says otherwise.
const FIRST_NAMED: i64 = 258;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Value<'t> {
    Unknown,
    /// Matched text that is not known, and a character of it.
    SomeText,
    SomeCharacter,
    Number(i64),
    /// A named token, whose number only the generator knows.
    Token(Token),
    /// A string, without its final zero.
    Text(&'t [u8]),
}

impl From<bool> for Value<'_> {
    fn from(truth: bool) -> Self {
        Value::Number(truth.into())
    }
}

impl<'t> Value<'t> {
    pub(super) fn truth(self) -> Option<bool> {
        match self {
            Value::Number(number) => Some(number != 0),
            Value::Token(_) | Value::Text(_) => Some(true),
            _ => None,
        }
    }

    pub(super) fn size(self) -> Option<usize> {
        if let Value::Number(number) = self { number.try_into().ok() } else { None }
    }

    pub(super) fn at(self, index: Value<'t>) -> Value<'t> {
        match (self, index.size()) {
            (Value::Text(text), Some(index)) if index <= text.len() => {
                Value::Number(text.get(index).map_or(0, |&it| it.into()))
            }
            (Value::SomeText, _) => Value::SomeCharacter,
            _ => Value::Unknown,
        }
    }

    pub(super) fn apply(self, operator: &str, other: Value<'t>) -> Value<'t> {
        let known = match (self, operator, other) {
            (_, ",", _) => Some(other),
            (Value::Number(left), _, Value::Number(right)) => arithmetic(left, operator, right).map(Value::Number),
            (Value::Token(left), "==" | "!=", Value::Token(right)) => {
                Some(((left == right) == (operator == "==")).into())
            }
            (Value::Token(_), _, Value::Number(..FIRST_NAMED)) | (Value::Text(_), _, Value::Number(0))
                if operator != "+" =>
            {
                compares(Ordering::Greater, operator).map(Value::from)
            }
            (Value::Number(..FIRST_NAMED), _, Value::Token(_)) => compares(Ordering::Less, operator).map(Value::from),
            (Value::Text(text), "+", _) => other.size().and_then(|it| text.get(it..)).map(Value::Text),
            _ => None,
        };
        known.unwrap_or(Value::Unknown)
    }
}

fn compares(order: Ordering, operator: &str) -> Option<bool> {
    Some(match operator {
        "==" => order.is_eq(),
        "!=" => order.is_ne(),
        "<" => order.is_lt(),
        "<=" => order.is_le(),
        ">" => order.is_gt(),
        ">=" => order.is_ge(),
        _ => return None,
    })
}

fn arithmetic(left: i64, operator: &str, right: i64) -> Option<i64> {
    let result = match operator {
        "+" => left.checked_add(right),
        "-" => left.checked_sub(right),
        "*" => left.checked_mul(right),
        "/" => left.checked_div(right),
        "%" => left.checked_rem(right),
        "&" => Some(left & right),
        "|" => Some(left | right),
        "^" => Some(left ^ right),
        _ => compares(left.cmp(&right), operator).map(i64::from),
    };
    // Past this, the result depends on types that are not read.
    result.filter(|&it| i32::try_from(it).is_ok())
}

/// `None` for a function that is not one of C's own, or whose arguments are not known.
pub(super) fn call_library<'t>(name: &str, arguments: &[Value<'t>]) -> Option<Value<'t>> {
    use Value::{Number, Text};
    let from = |text: &'t [u8], start: Option<usize>| start.map_or(Number(0), |it| Text(&text[it..]));
    Some(match (name, arguments) {
        ("strlen", [Text(text)]) => Number(text.len() as i64),
        ("strcmp", [Text(left), Text(right)]) => Number(left.cmp(right) as i64),
        ("strcasecmp", [Text(left), Text(right)]) => {
            Number(left.to_ascii_lowercase().cmp(&right.to_ascii_lowercase()) as i64)
        }
        ("strncmp", [Text(left), Text(right), most]) => {
            Number(left.iter().take(most.size()?).cmp(right.iter().take(most.size()?)) as i64)
        }
        ("strchr", &[Text(text), Number(byte @ 1..)]) => from(text, text.iter().position(|&it| i64::from(it) == byte)),
        ("strstr", &[Text(text), Text(part @ [_, ..])]) => {
            from(text, text.windows(part.len()).position(|it| it == part))
        }
        ("tolower", &[Number(byte)]) => Number(u8::try_from(byte).ok()?.to_ascii_lowercase().into()),
        ("toupper", &[Number(byte)]) => Number(u8::try_from(byte).ok()?.to_ascii_uppercase().into()),
        // The casts and the constructor of Bison's C++ parsers.
        ("token_type" | "token_kind_type" | "yytokentype" | "symbol_type" | "int", &[first, ..]) => first,
        (_, &[text @ Text(_)]) if name.ends_with("strdup") => text,
        _ => return None,
    })
}
