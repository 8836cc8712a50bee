//! One cause of conflicts, with its two derivations side by side.

use grammar_analysis::Analysis;
use grammar_analysis::fixes::Offers;
use grammar_analysis::problem::Explained;
use grammar_core::Budget;

use super::{Linker, escaped, link, message, tree};
use crate::show::example;

/// `fixes` is HTML, to stand above the pictures.
pub(crate) fn section(
    analysis: &Analysis,
    explained: &Explained,
    fixes: &str,
    budget: &Budget,
    linker: Linker<'_>,
) -> String {
    let (cause, description) = (&explained.cause, example::description(analysis, explained).text());
    let lines: Vec<String> = description.lines().map(message).collect();
    let mut html =
        format!("<section><h2>{}</h2><p>{}</p>{fixes}<div class=\"pair\">", lines[0], lines[1..].join("<br>"));
    for ((example, caption), production) in
        cause.examples.iter().flatten().zip(example::captions(analysis, cause)).zip([cause.reduction, cause.rival])
    {
        let picture = tree::picture(analysis, example, &|_| None, &mut |span| Some(linker(span)));
        let picture = picture.unwrap_or_else(|| {
            format!(
                "<pre>{}</pre>",
                escaped(&example::derivations(analysis, &[example], example::WHOLE_EXAMPLES).concat())
            )
        });
        html += &format!(
            r#"<div class="card"><p class="mono">{}</p>{picture}</div>"#,
            link(&linker(analysis.model().origin(production)), &caption)
        );
    }
    let input = example::input(analysis, cause, budget)
        .map(|text| format!("<p>An input that gets here: <code>{}</code></p>", escaped(&text)));
    let state = link(&format!("#state-{}", cause.state()), &format!("state {}", cause.state()));
    html + &format!(
        r#"</div>{}<p class="faint">{}; the example is in {state}</p></section>"#,
        input.unwrap_or_default(),
        escaped(&example::tally(analysis, cause))
    )
}

/// The buttons are numbered from `first`.
pub(crate) fn offers(offers: &Offers, first: usize) -> String {
    let mut html = String::new();
    for (remedy, number) in offers.remedies.iter().zip(first..) {
        html += &format!(
            r##"<div class="offer"><a class="fix" href="#fix-{number}">{}</a>{}</div>"##,
            escaped(&remedy.fix.title),
            link(&format!("#preview-{number}"), "Preview")
        );
    }
    for sketch in &offers.sketches {
        html += &format!(
            "<p>Sketch: {}; {}</p><pre>{}</pre>",
            message(&sketch.title),
            message(sketch.left),
            escaped(&sketch.rules)
        );
    }
    for withheld in &offers.withheld {
        html +=
            &format!(r#"<p class="faint">Withheld: {}; {}</p>"#, message(&withheld.title), message(&withheld.reason));
    }
    html
}
