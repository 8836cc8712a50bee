//! Our counts of conflicts equal those of each notation's own generator.
//!
//! `PEER_SEEDS` asks for more random grammars, and `GRMTOOLS_GRAMMARS` names a folder of further grammars for grmtools.

use cfgrammar::yacc::{YaccGrammar, YaccKind, YaccOriginalActionKind};
use harness::peers::Peer;
use lrtable::Minimiser;

use crate::support::{Folder, example, list};

fn grmtools_conflicts(text: &str) -> Option<[u64; 2]> {
    let kinds = [YaccKind::Grmtools, YaccKind::Original(YaccOriginalActionKind::UserAction)];
    let grammar: YaccGrammar = kinds.into_iter().find_map(|kind| YaccGrammar::new(kind, text).ok())?;
    let (_, table) = lrtable::from_yacc(&grammar, Minimiser::Pager).ok()?;
    Some(table.conflicts().map_or([0, 0], |it| [it.sr_len() as u64, it.rr_len() as u64]))
}

/// Theirs and ours. `None` if the generator refuses the text.
fn counts(peer: Peer, text: &str) -> Option<[[u64; 2]; 2]> {
    let settings = format!("notations = {{ \"g.y\" = \"{}\" }}", format!("{peer:?}").to_lowercase());
    let folder = Folder::with(&[("g.y", text), ("lr-lsp.toml", &settings)]);
    let theirs = if peer == Peer::Grmtools { grmtools_conflicts(text) } else { peer.conflicts(&folder.path("")) }?;
    let checked = folder.check("g.y");
    let mut errors = list(&checked["diagnostics"]).iter().filter(|it| it["severity"] == "error");
    assert!(errors.all(|error| error["code"] == "expect-mismatch"), "{text}\n{checked}");
    let [shifts, reductions] = ["shift_reduce", "reduce_reduce"].map(|it| checked["summary"][it].as_u64().expect(text));
    Some([theirs, if peer == Peer::Lemon { [shifts + reductions, 0] } else { [shifts, reductions] }])
}

fn assert_agreement(peer: Peer, texts: impl Iterator<Item = String>, least: usize) {
    let compared: Vec<_> = texts.filter_map(|text| Some((counts(peer, &text)?, text))).collect();
    let mut differing: Vec<_> = compared.iter().filter(|([theirs, ours], _)| theirs != ours).collect();
    differing.sort_by_key(|(_, text)| text.len());
    if let Some(([theirs, ours], text)) = differing.first() {
        panic!("{} of {} differ, such as {theirs:?} beside our {ours:?} for\n{text}", differing.len(), compared.len());
    }
    println!("{} grammars agree with {peer:?}", compared.len());
    assert!(compared.len() >= least, "only {} were compared", compared.len());
}

fn assert_random_agreement(peer: Peer, seeds: u64) {
    let seeds = std::env::var("PEER_SEEDS").map_or(seeds, |it| it.parse().unwrap());
    let sample = example(&format!("notations/{}.y", format!("{peer:?}").to_lowercase()));
    assert_agreement(peer, (0..seeds).map(|seed| peer.random_grammar(seed)).chain([sample]), seeds as usize / 3);
}

#[test]
fn grmtools_counts_as_we_do() {
    assert_random_agreement(Peer::Grmtools, 150);
    if let Some(folder) = std::env::var_os("GRMTOOLS_GRAMMARS") {
        let files = std::fs::read_dir(folder).unwrap();
        assert_agreement(Peer::Grmtools, files.map(|it| std::fs::read_to_string(it.unwrap().path()).unwrap()), 1);
    }
}

#[test]
#[ignore = "needs Lemon"]
fn lemon_counts_as_we_do() {
    assert_random_agreement(Peer::Lemon, 100);
}

#[test]
#[ignore = "needs Happy"]
fn happy_counts_as_we_do() {
    assert_random_agreement(Peer::Happy, 100);
}

#[test]
#[ignore = "needs Racc"]
fn racc_counts_as_we_do() {
    assert_random_agreement(Peer::Racc, 30);
}

#[test]
#[ignore = "needs Lrama"]
fn lrama_counts_as_we_do() {
    assert_random_agreement(Peer::Lrama, 20);
}
