//! Hover, as Markdown.

mod comment;
mod symbol;

use grammar_analysis::model::actions::Referent;
use grammar_analysis::wording::shortened;
use grammar_syntax::{DirectiveInfo, TextRange, TextSize, TokenKind};

use comment::documentation;

use super::navigation::{ActionReference, action_reference};
use super::{Context, markdown};

pub(crate) struct Hover {
    pub(crate) range: TextRange,
    pub(crate) markdown: String,
}

pub(crate) fn hover(context: &Context<'_>, offset: TextSize) -> Option<Hover> {
    let (range, sections) = match context.names().at(context.id, offset) {
        Some(occurrence) => (occurrence.span.range, symbol::describe(context, occurrence.name)),
        None => directive(context, offset).or_else(|| Some(reference(context, &action_reference(context, offset)?)))?,
    };
    Some(Hover { range, markdown: sections.join("\n\n") })
}

fn directive(context: &Context<'_>, offset: TextSize) -> Option<(TextRange, Vec<String>)> {
    let (item, token) =
        context.file().tree().token_at(offset).filter(|(_, token)| token.kind == TokenKind::Directive)?;
    let info = DirectiveInfo::find(item.text(token.range))?;
    Some((
        item.range(token.range),
        vec![markdown::block("lr", &format!("{} {}", info.name, info.usage)), info.summary.to_owned()],
    ))
}

fn reference(context: &Context<'_>, reference: &ActionReference) -> (TextRange, Vec<String>) {
    let written = context.text(reference.span);
    let what = if written.starts_with('@') { "location" } else { "value" };
    let name = reference.target.and_then(|target| context.names().spelled_at(target));
    let target = markdown::code(&shortened(reference.target.map_or("", |target| context.text(target)), 60));
    let meaning = match reference.referent {
        Referent::Result if name.is_none() => "this action".to_owned(),
        Referent::Result => format!("the {target} that this alternative makes"),
        Referent::Part(index) => format!("{target}, symbol {} of this alternative", index + 1),
        Referent::Outside => "a symbol that lies on the stack before this alternative".to_owned(),
    };
    let mut sections = vec![format!("{} is the {what} of {meaning}.", markdown::code(written))];
    sections.extend(name.into_iter().flat_map(|name| symbol::describe(context, name)));
    (reference.span.range, sections)
}
