// Calls with sums as their arguments. `Sum '+' Sum` has a conflict, which precedence ends.
%start Calls
%avoid_insert "NUMBER"
%epp NUMBER "a number"
%%
Calls -> Result<Vec<u64>, ()>:
      Calls Call { let mut all = $1?; all.push($2?); Ok(all) }
    | %empty { Ok(Vec::new()) }
    ;

Call -> Result<u64, ()>:
      'NAME' '(' Sum ')' { $3 }
    ;

Sum -> Result<u64, ()>:
      Sum '+' Sum { Ok($1? + $3?) }
    | '(' Sum ')' { $2 }
    | 'NUMBER' { number($lexer.span_str($span)) }
    ;
%%
fn number<'a>(text: &'a str) -> Result<u64, ()> {
    text.parse().map_err(|_| ())
}
