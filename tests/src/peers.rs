//! Random grammars for the generators other than Bison, and those generators' own counts of conflicts.

use std::path::Path;
use std::process::Command;

use fastrand::Rng;

const TOKENS: [&str; 4] = ["A", "B", "C", "D"];
const RULES: [&str; 4] = ["p", "q", "r", "t"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Peer {
    Lrama,
    Lemon,
    Racc,
    Happy,
    Grmtools,
}

impl Peer {
    /// Small and full of conflicts, with the forms that only this notation has.
    pub fn random_grammar(self, seed: u64) -> String {
        let random = &mut Rng::with_seed(seed);
        let mut unranked = TOKENS.to_vec();
        random.shuffle(&mut unranked);
        let (mut levels, mut ranked) = (Vec::new(), Vec::new());
        while !unranked.is_empty() && random.usize(..5) > 0 {
            let tokens = unranked.split_off(unranked.len().saturating_sub(random.usize(1..3)));
            levels.push(format!("{} {}", pick(random, &["left", "right", "nonassoc"]), tokens.join(" ")));
            ranked.extend(tokens);
        }
        let mut text = self.opening(&levels, random);
        for rule in RULES {
            let alternatives: Vec<String> =
                (0..random.usize(2..5)).map(|_| self.alternative(&ranked, random)).collect();
            text += &match self {
                Peer::Lemon => alternatives.iter().map(|it| format!("{rule} ::= {it}\n")).collect(),
                _ => format!("{rule} : {} ;\n", alternatives.join("\n  | ")),
            };
        }
        text
    }

    /// All in front of the random rules.
    fn opening(self, levels: &[String], random: &mut Rng) -> String {
        let ladder = |mark: &str, end: &str| levels.iter().map(|it| format!("{mark}{it}{end}\n")).collect::<String>();
        match self {
            Peer::Lrama => format!(
                "%token A B C D\n{}%rule pair(X, Y) : X Y | Y ;\n%rule %inline sign : A | B C | ;\n%%\ns : p ;\n",
                ladder("%", "")
            ),
            Peer::Lemon => format!("%token A B C D.\n%token_class cd C|D.\n{}s ::= p.\n", ladder("%", ".")),
            Peer::Racc if levels.is_empty() => "class G\nrule\ns : p\n".to_owned(),
            Peer::Racc => {
                let [top, bottom] = if random.bool() { ["prechigh", "preclow"] } else { ["preclow", "prechigh"] };
                format!("class G\n{top}\n{}{bottom}\nrule\ns : p\n", ladder("", ""))
            }
            Peer::Happy => format!(
                "%name whole s\n{}%tokentype {{ T }}\n%token A {{ A }} B {{ B }} C {{ C }} D {{ D }}\n{}%%\n\
                 s : p {{ () }}\nopt(x) : x {{ () }} | {{ () }}\n",
                if random.bool() { "%name part q\n" } else { "" },
                ladder("%", "")
            ),
            Peer::Grmtools => format!("%actiontype ()\n%token A B C D\n{}%%\ns : p ;\n", ladder("%", "")),
        }
    }

    fn alternative(self, ranked: &[&str], random: &mut Rng) -> String {
        let own: &[&str] = match self {
            Peer::Lrama => {
                &["A?", "q*", "B+", "pair(A, r)", "sign", "ioption(C)", "separated_list(D, t)", "{ }", "error"]
            }
            Peer::Lemon => &["cd", "A|B", "C|D", "error"],
            Peer::Racc => &["{ }", "error"],
            Peer::Happy => &["opt(A)", "opt(r)", "error"],
            Peer::Grmtools => &["'A'", "\"B\""],
        };
        let symbol = |random: &mut Rng| {
            let kind = [&TOKENS[..], &TOKENS, &TOKENS, &RULES, &RULES, &RULES, own][random.usize(..7)];
            pick(random, kind)
        };
        let symbols = (0..random.usize(..4)).map(|_| symbol(random)).collect::<Vec<_>>().join(" ");
        let rank = (!ranked.is_empty() && random.usize(..4) == 0).then(|| pick(random, ranked));
        match (self, rank) {
            (Peer::Lemon, Some(rank)) => format!("{symbols}. [{rank}]"),
            (Peer::Lemon, None) => format!("{symbols}."),
            (Peer::Racc, Some(rank)) => format!("{symbols} ={rank}"),
            (Peer::Happy, Some(rank)) => format!("{symbols} %prec {rank} {{ () }}"),
            (Peer::Happy, None) => format!("{symbols} {} {{ () }}", if random.usize(..8) == 0 { "%shift" } else { "" }),
            (_, Some(rank)) => format!("{symbols} %prec {rank}"),
            (_, None) => symbols,
        }
    }

    /// The shift/reduce and reduce/reduce conflicts that the installed generator reports for `g.y` in `folder`.
    /// Lemon has one total, which comes first. `None` if it writes no parser.
    ///
    /// `LRAMA` names Lrama's program. grmtools is no program.
    pub fn conflicts(self, folder: &Path) -> Option<[u64; 2]> {
        let lrama = std::env::var("LRAMA").unwrap_or("lrama".to_owned());
        let command: &[&str] = match self {
            Peer::Lrama => &[&lrama, "-W", "-o", "g.c"],
            Peer::Lemon => &["lemon", "-q"],
            Peer::Racc => &["racc", "-o", "g.c"],
            Peer::Happy => &["happy", "-o", "g.c"],
            Peer::Grmtools => return None,
        };
        let run = Command::new(command[0]).args(&command[1..]).arg("g.y").current_dir(folder).output();
        let run = run.unwrap_or_else(|error| panic!("{} must be installed: {error}", command[0]));
        let said = String::from_utf8_lossy(&[run.stdout, run.stderr].concat()).into_owned();
        let count = |kind: &str| {
            let line = said.lines().find(|line| line.contains(&format!("{kind} conflict")))?;
            line.split_whitespace().find_map(|word| word.parse().ok())
        };
        let counts = [count("shift/reduce").or(count("parsing")), count("reduce/reduce")];
        folder.join("g.c").exists().then(|| counts.map(Option::unwrap_or_default))
    }
}

fn pick<'a>(random: &mut Rng, words: &[&'a str]) -> &'a str {
    words[random.usize(..words.len())]
}
