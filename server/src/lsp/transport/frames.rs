//! Reads messages from a client. One that is malformed costs an error, and the next is read as usual.

use std::io::{self, BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

use super::initialize;

const MAX_MESSAGE_LEN: u64 = 128 << 20;
/// How much of the end of a header line is looked at. After a wrong length, a header follows a body's rest.
const MAX_HEADER_LEN: usize = 256;

pub(super) enum Incoming {
    Request(Request),
    Response(Response),
    /// The answer to a message that could not be understood.
    Malformed(Response),
}

/// `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let line = String::from_utf8_lossy(&line_tail(input).ok()??).trim().to_ascii_lowercase();
        if let Some((_, number)) = line.rsplit_once("content-length:") {
            length = number.trim().parse::<u64>().ok();
        } else if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
    }
    let length = match length {
        Some(length @ ..=MAX_MESSAGE_LEN) => length,
        Some(_) => {
            return Some(unreadable(format!("the message is larger than the limit of {} MB", MAX_MESSAGE_LEN >> 20)));
        }
        None => return Some(unreadable("the message has no valid Content-Length".to_owned())),
    };
    let mut body = Vec::with_capacity(length.min(1 << 20) as usize);
    (input.take(length).read_to_end(&mut body).ok()? as u64 == length).then(|| decode(&body))
}

fn line_tail(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut tail = Vec::new();
    while input.take(1 << 16).read_until(b'\n', &mut tail)? > 0 {
        tail.drain(..tail.len().saturating_sub(MAX_HEADER_LEN));
        if tail.ends_with(b"\n") {
            return Ok(Some(tail));
        }
    }
    Ok(None)
}

fn unreadable(reason: String) -> Incoming {
    Incoming::Malformed(Response::from_error(Id::Null, Error { message: reason.into(), ..Error::parse_error() }))
}

fn decode(body: &[u8]) -> Incoming {
    let parsed = serde_json::from_slice(body)
        .or_else(|_| serde_json::from_str(&without_lone_surrogates(&String::from_utf8_lossy(body))));
    let mut message: Value = match parsed {
        Ok(message) => message,
        Err(error) => return unreadable(error.to_string()),
    };
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let understood = match message.as_object_mut() {
        Some(fields) if fields.contains_key("method") => {
            // Clients send `null` or `{}` for "no parameters", and tower-lsp takes neither.
            if fields.get("params").is_some_and(Value::is_null) || fields["method"] == "shutdown" {
                fields.remove("params");
            }
            if fields["method"] == "initialize"
                && let Some(Value::Object(params)) = fields.get_mut("params")
            {
                initialize::make_readable(params);
            }
            serde_json::from_value(message).ok().map(Incoming::Request)
        }
        Some(_) => serde_json::from_value(message).ok().map(Incoming::Response),
        None => None,
    };
    understood.unwrap_or_else(|| Incoming::Malformed(Response::from_error(id, Error::invalid_request())))
}

/// JavaScript strings can hold half of a pair, which Rust's cannot. U+FFFD is as wide in UTF-16.
fn without_lone_surrogates(json: &str) -> String {
    let unit =
        |at: usize| json.get(at..at + 6)?.strip_prefix("\\u").and_then(|digits| u16::from_str_radix(digits, 16).ok());
    let mut mended = json.to_owned();
    let mut next = 0;
    while let Some(at) =
        json.as_bytes().get(next..).and_then(|rest| rest.iter().position(|&byte| byte == b'\\')).map(|at| next + at)
    {
        next = match (unit(at), unit(at + 6)) {
            (Some(0xd800..=0xdbff), Some(0xdc00..=0xdfff)) => at + 12,
            (Some(0xd800..=0xdfff), _) => {
                mended.replace_range(at..at + 6, "\\ufffd");
                at + 6
            }
            _ => at + 2,
        };
    }
    mended
}
