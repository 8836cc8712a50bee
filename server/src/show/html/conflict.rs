//! One cause of conflicts, with its two derivations side by side.

use grammar_analysis::Analysis;
use grammar_analysis::wording::Description;
use grammar_core::Budget;
use grammar_core::lr::Table;
use grammar_core::search::Cause;

use super::{Linker, escaped, link, message, tree};
use crate::show::example;

/// `fixes` is HTML, to stand above the pictures.
pub(crate) fn section(
    analysis: &Analysis,
    table: &Table,
    cause: &Cause,
    fixes: &str,
    budget: &Budget,
    linker: Linker<'_>,
) -> String {
    let Description { headline, outcome, advice } = example::description(analysis, table, cause, budget);
    let mut html = format!(
        "<section><h2>{}</h2><p>{}<br>{}</p>{fixes}<div class=\"pair\">",
        message(&headline),
        message(&outcome),
        message(&advice)
    );
    for ((example, caption), production) in
        cause.examples.iter().flatten().zip(example::captions(analysis, cause)).zip([cause.reduction, cause.rival])
    {
        let picture = tree::picture(analysis, example, &|_| String::new(), linker);
        let picture =
            picture.unwrap_or_else(|| format!("<pre>{}</pre>", escaped(&example::aligned(analysis, example))));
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
