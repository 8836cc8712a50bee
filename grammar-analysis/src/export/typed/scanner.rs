//! Prints the tables of a scanner: one automaton for each mode, and one for each piece of a delimited token.

use std::fmt::Write;

use grammar_core::Budget;

use super::types::Obstacle;
use crate::export::rust_text::{array, integer_type};
use crate::input::{Scanner, Winner};
use crate::model::{ModeChange, Model};
use crate::pattern::{Machine, Row, build_piece};

/// For the part of the module that `scanner.rs.in` leaves open. `tokens` are the names of the variants of `Token`.
pub(super) fn tables(model: &Model, tokens: &[String], budget: &Budget) -> Result<String, Obstacle> {
    let (lexicon, scanner, mut printer) = (&model.lexicon, Scanner::new(model), Printer::default());
    let (mut delimited, mut numbers) = (Vec::new(), Vec::new());
    for written in &lexicon.patterns {
        numbers.push(written.pattern.closer.is_some().then_some(delimited.len()));
        if written.pattern.closer.is_some() {
            let pieces = (0..written.pattern.piece_count()).map(|piece| {
                Ok(printer.machine(&build_piece(&written.pattern, piece, budget)?.ok_or(Obstacle::TooLarge)?))
            });
            let pieces = pieces.collect::<Result<Vec<_>, Obstacle>>()?.join(", ");
            delimited.push(format!("Delimited {{ pieces: [{pieces}], is_nested: {} }}", written.pattern.is_nested));
        }
    }
    let mut modes = Vec::new();
    for mode in 0..lexicon.modes.count() {
        let (machine, winners) = scanner.machine(mode, budget)?.ok_or(Obstacle::TooLarge)?;
        let rule = |Winner { token, pattern }| {
            let change = match lexicon.modes.change(mode, token) {
                Some(ModeChange::Enter(mode)) => format!("Enter({mode})"),
                Some(ModeChange::Switch(mode)) => format!("Switch({mode})"),
                Some(ModeChange::Leave) => "Leave".to_owned(),
                None => "Stay".to_owned(),
            };
            let token = token.filter(|it| !lexicon.skipped.contains(it));
            let token = token.map_or_else(|| "None".to_owned(), |it| format!("Some(Token::{})", tokens[it.index()]));
            format!(
                "Rule {{ token: {token}, change: Change::{change}, delimited: {:?} }}",
                pattern.and_then(|it| numbers[it])
            )
        };
        printer.text += &array(&format!("RULES{mode}"), "Rule", winners.into_iter().map(rule));
        modes.push(format!("({}, &RULES{mode})", printer.machine(&machine)));
    }
    let cell = integer_type(printer.largest);
    Ok(format!("\ntype Cell = {cell};\n{}", printer.text)
        + &array("DELIMITED", "Delimited", delimited.into_iter())
        + &array("MODES", "(&Machine, &[Rule])", modes.into_iter()))
}

#[derive(Default)]
struct Printer {
    text: String,
    machines: usize,
    /// The largest number in any table.
    largest: usize,
}

impl Printer {
    /// Gives an expression that refers to it. A state is the offset of its row, which ends with its winner. The
    /// states are sorted so that one comparison tells the common case: no match ends here, and more may follow.
    fn machine(&mut self, machine: &Machine) -> String {
        let is_final = |row: &Row| row.next.iter().all(|&next| next == 0);
        let rank = |row: &Row| (row.winner.is_none() && !is_final(row), !is_final(row), row.winner.is_some());
        let mut order: Vec<usize> = (0..machine.rows.len()).collect();
        order.sort_by_key(|&state| rank(&machine.rows[state]));
        let (width, mut offsets) = (machine.starts.len() + 1, vec![0; order.len()]);
        order.iter().enumerate().for_each(|(place, &state)| offsets[state] = place * width);
        let end_of = |wanted: &dyn Fn(&Row) -> bool| machine.rows.iter().filter(|row| wanted(row)).count() * width;
        let cells: Vec<usize> = (order.iter().map(|&state| &machine.rows[state]))
            .flat_map(|row| row.next.iter().map(|&next| offsets[next]).chain([row.winner.unwrap_or(0)]))
            .collect();
        self.largest = cells.iter().fold(self.largest.max(cells.len()), |largest, &cell| largest.max(cell));

        let name = format!("MACHINE{}", self.machines);
        self.machines += 1;
        self.text += &array(&format!("{name}_CLASSES"), "u8", machine.classes.iter().map(usize::to_string));
        self.text +=
            &array(&format!("{name}_STARTS"), "Cell", machine.starts.iter().map(|&it| offsets[it].to_string()));
        self.text += &array(&format!("{name}_ROWS"), "Cell", cells.iter().map(usize::to_string));
        _ = writeln!(
            self.text,
            "static {name}: Machine = Machine {{ classes: &{name}_CLASSES, starts: &{name}_STARTS, rows: &{name}_ROWS, \
             idle: {}, finals: {}, winners: {} }};",
            end_of(&|row| is_final(row) && row.winner.is_none()),
            end_of(&is_final),
            end_of(&|row| is_final(row) || row.winner.is_some()),
        );
        format!("&{name}")
    }
}
