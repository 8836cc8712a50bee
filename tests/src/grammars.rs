//! Generated grammars, all valid yacc.

use std::fmt::Write;

use fastrand::Rng;

/// A small grammar with precedence, mid-rule actions, and now and then `%expect`.
pub fn random(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let tokens: Vec<String> = "abcd".chars().take(random.usize(2..=4)).map(|letter| format!("'{letter}'")).collect();
    let rules: Vec<String> = (0..random.usize(1..=5)).map(|number| format!("r{number}")).collect();
    let mut ranked = Vec::new();
    for token in &tokens {
        if random.bool() {
            ranked.push(token);
        }
    }
    let mut text = if random.usize(..5) == 0 { format!("%expect {}\n", random.usize(..3)) } else { String::new() };
    for token in &ranked {
        _ = writeln!(text, "%{} {token}", ["left", "right", "nonassoc", "precedence"][random.usize(..4)]);
    }
    text += "%%\n";
    let action = ["{ }".to_owned()];
    let symbols: Vec<&String> = tokens.iter().chain(&tokens).chain(&rules).chain(&rules).chain(&action).collect();
    for rule in &rules {
        for index in 0..random.usize(1..=3) {
            text += &if index == 0 { format!("{rule} :") } else { " |".to_owned() };
            (0..random.usize(..5)).for_each(|_| _ = write!(text, " {}", symbols[random.usize(..symbols.len())]));
            if let Some(token) = random.choice(&ranked)
                && random.usize(..8) == 0
            {
                _ = write!(text, " %prec {token}");
            }
        }
        text += " ;\n";
    }
    text
}

/// A query language with `forms` kinds of statement, whose keywords may also serve as names.
pub fn language(forms: usize) -> String {
    let keywords = forms / 2 + 8;
    let mut text: String = (0..keywords).map(|number| format!("%token KW{number}\n")).collect();
    text += "%token ID NUMBER\n%left OR\n%left AND\n%nonassoc '<' '='\n%left '+' '-'\n%left '*' '/'\n%%\nscript : %empty | script command ';' ;\n";
    for form in 0..forms {
        let (verb, object, option) = (form / 8, form % 8, (form * 7) % keywords);
        _ = writeln!(
            text,
            "command : KW{verb} KW{object} name '(' values ')' clause{form} {{ $$ = command({form}, $3, $5); }} ;"
        );
        _ = writeln!(text, "clause{form} : %empty | KW{option} value {{ $$ = $2; }} | clause{form} ',' name ;");
    }
    text += "values : value | values ',' value ;\nvalue : name | NUMBER | name '(' values ')' | '(' value ')'\n";
    for operator in ["OR", "AND", "'<'", "'='", "'+'", "'-'", "'*'", "'/'"] {
        _ = writeln!(text, "  | value {operator} value");
    }
    text + "  ;\nname : ID" + &(0..keywords).map(|number| format!("\n  | KW{number}")).collect::<String>() + "\n  ;\n"
}

/// About `size · 2^size` LR(0) states: each rule is a list that lacks another one of the tokens.
pub fn exploding(size: usize) -> String {
    let mut text: String =
        (0..size).map(|number| format!("%token item{number} end{number}\n")).collect::<String>() + "%%\n";
    for list in 0..size {
        _ = writeln!(text, "top : list{list} ;\nlist{list} : end{list} ;");
        (0..size)
            .filter(|&item| item != list)
            .for_each(|item| _ = writeln!(text, "list{list} : item{item} list{list} ;"));
    }
    text
}

/// A small `.lr` grammar over `a`, `b` and `c`, with precedence, sugar, actions, a template whose parameter hides a
/// rule, and now and then a second start symbol.
pub fn random_lr(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text = if random.usize(..3) == 0 { "%start r0 r1\n".to_owned() } else { String::new() };
    for token in ["'a'", "'b'", "'c'"] {
        _ = writeln!(text, "%{} {token}", ["left", "right", "token", "token"][random.usize(..4)]);
    }
    let symbol = |random: &mut Rng, rule: usize| match random.usize(..14) {
        0..6 => format!("'{}'", ['a', 'b', 'c'][random.usize(..3)]),
        6..8 => format!("r{rule}"),
        8..11 => format!("r{}", random.usize(rule.min(2) + 1..4)),
        11 => format!("'{}'{}", ['a', 'b'][random.usize(..2)], ['?', '*', '+'][random.usize(..3)]),
        12 => "wrap('c')".to_owned(),
        _ => "{ go(); }".to_owned(),
    };
    for rule in 0..4 {
        let mut alternatives = vec![format!("'{}'", ['a', 'b', 'c'][random.usize(..3)])];
        for _ in 0..random.usize(..3) {
            alternatives.push((0..random.usize(..5)).map(|_| symbol(&mut random, rule)).collect::<Vec<_>>().join(" "));
        }
        alternatives.dedup();
        _ = writeln!(text, "r{rule} : {} ;", alternatives.join(" | "));
    }
    text + "wrap(r3) : r3 r2 ;\n"
}

/// Three rules that often start with each other, or alike.
pub fn random_left_recursive_lr(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let mut text =
        ["%token 'a' 'b' 'c'\n", "%left 'a'\n%token 'b' 'c'\n"][usize::from(seed.is_multiple_of(4))].to_owned();
    for rule in 0..3 {
        let mut alternatives = vec![["'a'", "'b'", "'c'", "%empty"][random.usize(..4)].to_owned()];
        for _ in 0..random.usize(1..3) {
            let first = ["r0", "r1", "r2", "'a'", "'b'"][random.usize(..5)];
            let rest = ["'a'", "'b'", "'c'", "'c' r1", "'b' 'a'?", "'c' { go(); }", "r2"][random.usize(..7)];
            alternatives.push(format!("{first} {rest}"));
        }
        _ = writeln!(text, "r{rule} : {} ;", alternatives.join(" | "));
    }
    text
}
