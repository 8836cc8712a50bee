//! Settles reduce/reduce conflicts for the productions that the grammar prefers.
//!
//! Precedence comes first, so a preferred reduction that has lost a token to the shift takes it from no other.

use super::table::{Overruled, Table};
use crate::base::bits;
use crate::{Budget, Grammar, Stop, Token};

impl Table {
    /// Takes the tokens of preferred reductions from the others, and notes in `overruled` what the live states lose.
    pub(super) fn apply_preferences(&mut self, grammar: &Grammar, budget: &Budget) -> Result<(), Stop> {
        for state in self.machine.states() {
            let rows = self.lookaheads.rows(&self.machine, state);
            if !rows.clone().any(|(production, _)| grammar.is_preferred(production)) {
                continue;
            }
            let mut claimed = bits::empty_row(grammar.token_count());
            for (_, row) in rows.clone().filter(|&(production, _)| grammar.is_preferred(production)) {
                bits::union(&mut claimed, self.lookaheads.sets.row(row));
            }
            for (production, row) in rows.filter(|&(production, _)| !grammar.is_preferred(production)) {
                let contested = bits::common(self.lookaheads.sets.row(row), &claimed).map(Token::new);
                // A hidden token is in no conflict, so there is nothing to settle.
                let lost: Vec<Token> = contested.filter(|&token| !grammar.is_hidden(token)).collect();
                budget.reserve(lost.len() * size_of::<Overruled>())?;
                for token in lost {
                    bits::remove(self.lookaheads.sets.row_mut(row), token);
                    if self.is_live(state) {
                        self.overruled.push(Overruled { state, token, production });
                    }
                }
            }
        }
        Ok(())
    }
}
