//! What can be folded: rules, declarations, host code and comments.

use grammar_analysis::SourceFile;
use grammar_syntax::ast::Node;
use grammar_syntax::{TextRange, TokenKind};

pub(crate) struct Fold {
    pub(crate) first_line: u32,
    pub(crate) last_line: u32,
    pub(crate) is_comment: bool,
}

pub(crate) fn folds(file: &SourceFile) -> Vec<Fold> {
    let (lines, mut folds) = (file.lines(), Vec::<Fold>::new());
    let fold = |range: TextRange, is_comment| Fold {
        first_line: lines.line_of(range.start()),
        last_line: lines.line_of(range.end()),
        is_comment,
    };
    for item in file.tree().items() {
        if matches!(item.node(), Node::Rule(_) | Node::Declaration(_)) {
            folds.push(fold(item.range(item.content()), false));
        }
        let mut follows_comment = false;
        for token in item.tokens().iter().filter(|token| token.kind != TokenKind::Whitespace) {
            let is_comment = token.kind == TokenKind::Comment;
            if is_comment || matches!(token.kind, TokenKind::Code | TokenKind::Prologue | TokenKind::Epilogue) {
                let next = fold(item.range(token.range), is_comment);
                match folds.last_mut() {
                    Some(run) if follows_comment && is_comment && run.last_line + 1 == next.first_line => {
                        run.last_line = next.last_line
                    }
                    _ => folds.push(next),
                }
            }
            follows_comment = is_comment;
        }
    }
    folds.retain(|fold| fold.first_line < fold.last_line);
    // Editors keep one fold for each line.
    folds.sort_by_key(|fold| fold.first_line);
    folds.dedup_by_key(|fold| fold.first_line);
    folds
}
