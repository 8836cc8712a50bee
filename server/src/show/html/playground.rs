//! What the parsers made of an input: verdict, errors, tokens, tree and trace.

use std::fmt::Write;

use grammar_analysis::wording;
use grammar_core::{Derivation, Piece};

use super::{Linker, advice, escaped, home, link, message, tree};
use crate::show::attempt::Tried;
use crate::show::tree::Shown;

const MAX_ROWS: usize = 500;

fn drawn(shown: Shown<'_>, linker: Linker<'_>) -> Option<String> {
    tree::picture(shown.analysis, shown.tree, &|piece| Some(shown.label(piece)), &mut |span| Some(linker(span)))
}

pub(crate) fn result(tried: &Tried<'_>, linker: Linker<'_>) -> String {
    let (analysis, attempt) = (tried.analysis, tried.attempt);
    let class = if attempt.accepted == Some(true) { "token" } else { "error" };
    let mut html = format!(r#"<h2 class="verdict {class}">{}</h2><ul class="plain">"#, tried.verdict());
    for error in &attempt.errors {
        let (line, column) = tried.line_and_column(error.range.start);
        let repair = wording::recovery(analysis.model(), error).map_or_else(String::new, |repair| {
            format!(r#" <span class="faint">(to go on: {})</span>"#, escaped(&repair))
        });
        _ = write!(
            html,
            r#"<li><span class="error">{line}:{column}</span> {}{repair}</li>"#,
            message(&wording::input_error(analysis.model(), error, wording::Ending::InWords))
        );
    }
    if let Some(loss) = &attempt.loss {
        let place = tried.place_of_loss().map_or_else(String::new, |place| link(&linker(place), "Show the rule"));
        let reason = wording::misstep(analysis.model(), loss, wording::Ending::InWords);
        _ = write!(html, r#"<li class="alarm">{}. {place}</li>"#, message(&reason));
    }
    tried.notes().iter().for_each(|note| _ = write!(html, r#"<li class="faint">{}</li>"#, escaped(note)));

    html += "</ul><h3>Tokens</h3><p>";
    let none = Derivation::default();
    for (index, &token) in attempt.scanned.tokens.iter().enumerate().take(MAX_ROWS) {
        let label = tried.tree(&none).label(Piece::Read(token, index));
        let chip = home(analysis, token.into()).map_or_else(|| escaped(&label), |place| link(&linker(place), &label));
        _ = write!(html, r#"<span class="chip">{chip}</span>"#);
    }
    html += "</p>";
    html.extend(rest(attempt.scanned.tokens.len(), "token", "--tokens"));

    for (title, shown) in tried.trees() {
        let title = title.map_or("Tree".to_owned(), |it| it[..1].to_uppercase() + &it[1..]);
        let picture = drawn(shown, linker).unwrap_or_else(|| format!("<pre>{}</pre>", escaped(&shown.text(MAX_ROWS))));
        _ = write!(html, "<details open><summary>{title}</summary>{picture}</details>");
    }
    if let Some((ambiguity, range, said)) = tried.ambiguity() {
        let (line, column) = tried.line_and_column(range.start);
        _ = write!(html, r#"<details open><summary>{line}:{column} {}</summary><div class="pair">"#, message(&said));
        for (parse, text) in ambiguity.parses.iter().zip(tried.parses_of(ambiguity, MAX_ROWS)) {
            let picture = drawn(tried.tree(parse), linker).unwrap_or_else(|| format!("<pre>{}</pre>", escaped(&text)));
            _ = write!(html, r#"<div class="card">{picture}</div>"#);
        }
        html += "</div></details>";
    }

    html += r#"<details open><summary>Trace</summary><div class="picture"><table><tr><th>state</th><th>stack</th><th>next</th><th>action</th></tr>"#;
    for line in attempt.trace.iter().take(MAX_ROWS) {
        let [stack, next, action] = [
            wording::trace_stack(analysis.model(), line),
            analysis.model().spell(line.next).into_owned(),
            wording::trace_action(analysis.model(), line),
        ]
        .map(|text| escaped(&text));
        _ = write!(
            html,
            r#"<tr><td class="faint">{}</td><td class="stack">{stack}</td><td class="token">{next}</td><td>{action}</td></tr>"#,
            line.state
        );
    }
    html += "</table></div>";
    html.extend(rest(attempt.trace.len(), "step", "--trace"));
    html + "</details>"
}

fn rest(count: usize, noun: &str, flag: &str) -> Option<String> {
    (count > MAX_ROWS).then(|| advice(&format!("… {count} {noun}s in all; `lr-lsp parse {flag}` lists them")))
}
