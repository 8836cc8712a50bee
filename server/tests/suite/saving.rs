//! Which files `fmt`, `fix` and `generate` write, and what they keep of them.

use std::fs;

use crate::support::Folder;

const MESSY: &str = "s:\"a\" s|\"b\";";
const TIDY: &str = "s : \"a\" s | \"b\" ;\n";
/// Its safe fix takes a rule out.
const FIXABLE: &str = "s : a \"x\" \"y\" | b \"x\" \"z\" ;\na : \"w\" ;\nb : \"w\" ;\n";

fn text(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn a_file_that_is_no_grammar_is_left_alone() {
    let strangers = [
        ("Makefile", "all: main\n\tcc main\n"),
        ("Makefile.in", "all:\n\t\"./run\";\n"),
        ("loop", "all: all\n"),
        ("phony", "all: a | b\na: ;\nb:\n"),
        ("twins", "s: a c c\ns: b c\na:\nb:\nc: \"x\"\n"),
        ("a.yml", "name: x\nsteps:\n  run: y\n"),
        ("quoted", "a: \"b\"\nc:\n  d: 'e'\n"),
        ("block", "a: |\n  \"b\"\n"),
        ("empty", ""),
        ("comments.c", "  // only\n\n\n/* this */"),
        ("notes.txt", "Note:   it works\n"),
        ("scan.l", "%%\n\"a\"   { return A; }\n%%\n"),
        ("idle.l", "%%\n\n\n\n%%\n"),
        ("undefined.txt", "s:\"a\" t;"),
    ];
    let folder = Folder::with(&strangers);
    for command in ["fmt", "fix"] {
        let run = folder.run(&Vec::from_iter([command].into_iter().chain(strangers.map(|it| it.0))));
        assert_eq!((run.status, run.err.matches("is left alone").count()), (1, strangers.len()), "{}", run.err);
        strangers.iter().for_each(|(name, old)| assert_eq!(text(&folder, name), *old));
    }
}

#[test]
fn a_grammar_under_any_name_is_formatted() {
    let folder = Folder::with(&[("g.txt", MESSY), ("g", "%token A\ns:A"), ("h", "S->\"a\""), ("faulty.lr", "s:t")]);
    assert_eq!(folder.run(&["fmt", "g.txt", "g", "h", "faulty.lr"]).status, 0);
    let expected = [TIDY, "%token A\ns : A\n", "S -> \"a\"\n", "s : t\n"];
    assert_eq!(["g.txt", "g", "h", "faulty.lr"].map(|name| text(&folder, name)), expected);
}

#[test]
fn each_character_keeps_its_encoding_when_others_go() {
    let folder = Folder::with(&[]);
    folder.write("a.lr", b"s\xa0: \"\xe2\x82\xac\" ; // \xe9\n");
    assert_eq!(folder.run(&["fmt", "a.lr"]).status, 0);
    assert_eq!(fs::read(folder.path("a.lr")).unwrap(), b"s : \"\xe2\x82\xac\" ; // \xe9\n");
}

#[test]
fn fix_leaves_alone_a_file_that_another_includes() {
    let folder = Folder::with(&[("a.lr", FIXABLE), ("top.lr", "top : s b ;\n%include \"a.lr\"\n")]);
    let run = folder.run(&["fix", "a.lr"]);
    assert!(run.status == 1 && run.err.contains("top.lr") && text(&folder, "a.lr") == FIXABLE, "{}", run.err);
}

#[cfg(target_os = "linux")]
mod on_linux {
    use std::fs::{self, Permissions};
    use std::io::Write;
    use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
    use std::process::{Command, Output, Stdio};

    use super::{FIXABLE, MESSY, TIDY, text};
    use crate::support::{Folder, binary};

    fn in_shell(folder: &Folder, script: &str) -> Output {
        Command::new("sh").args(["-c", script]).arg(binary()).current_dir(folder.path("")).output().unwrap()
    }

    #[test]
    fn all_but_the_text_is_kept() {
        let folder = Folder::with(&[("a.lr", MESSY), ("b.lr", &format!("{MESSY}        ")), ("c.lr", MESSY)]);
        symlink("a.lr", folder.path("soft.lr")).unwrap();
        fs::hard_link(folder.path("b.lr"), folder.path("shrinks.lr")).unwrap();
        fs::hard_link(folder.path("c.lr"), folder.path("grows.lr")).unwrap();
        // Only root may give a file away, and not every file system has attributes.
        _ = chown(folder.path("a.lr"), Some(1234), Some(5678));
        _ = rustix::fs::setxattr(folder.path("a.lr"), "user.note", b"kept", rustix::fs::XattrFlags::empty());
        fs::set_permissions(folder.path("a.lr"), Permissions::from_mode(0o2751)).unwrap();
        let facts = || {
            let (metadata, mut note) = (fs::metadata(folder.path("a.lr")).unwrap(), [0; 4]);
            _ = rustix::fs::getxattr(folder.path("a.lr"), "user.note", &mut note[..]);
            (metadata.uid(), metadata.gid(), metadata.mode(), note)
        };
        let before = facts();
        assert_eq!(folder.run(&["fmt", "soft.lr", "shrinks.lr", "grows.lr"]).status, 0);
        assert_eq!(["a.lr", "b.lr", "c.lr"].map(|name| text(&folder, name)), [TIDY; 3]);
        assert!(facts() == before && folder.path("soft.lr").is_symlink());
        assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 6);
    }

    #[test]
    fn a_write_that_fails_leaves_the_file_and_nothing_else() {
        for (old, is_linked) in [(MESSY.repeat(200), false), (MESSY.repeat(35), true), ("s   : ;\n".repeat(200), true)]
        {
            let folder = Folder::with(&[("a.lr", &old)]);
            if is_linked {
                fs::hard_link(folder.path("a.lr"), folder.path("b.lr")).unwrap();
            }
            let output = in_shell(&folder, "ulimit -f 1; exec \"$0\" fmt a.lr");
            assert_eq!(String::from_utf8_lossy(&output.stderr), "lr-lsp: cannot write a.lr: file too large\n");
            assert_eq!((output.status.code(), text(&folder, "a.lr")), (Some(2), old));
            assert_eq!(fs::read_dir(folder.path("")).unwrap().count(), 1 + usize::from(is_linked));
        }
    }

    #[test]
    fn a_file_that_changes_meanwhile_is_not_overwritten() {
        let grammar = format!("%include \"part.lr\"\n{FIXABLE}");
        for changed in ["a.lr", "part.lr"] {
            // The settings are wrong at such length that telling so fills the pipe, after the grammar has been read.
            let settings = format!("{} = 1", "x".repeat(200_000));
            let folder = Folder::with(&[("a.lr", &grammar), ("part.lr", "// part\n"), ("lr-lsp.toml", &settings)]);
            let mut command = Command::new(binary());
            command.args(["fix", "a.lr"]).current_dir(folder.path("")).stdout(Stdio::null()).stderr(Stdio::piped());
            let mut child = command.spawn().unwrap();
            std::io::Read::read_exact(child.stderr.as_mut().unwrap(), &mut [0]).unwrap();
            fs::File::options().append(true).open(folder.path(changed)).unwrap().write_all(b"// new\n").unwrap();
            let expected = text(&folder, "a.lr");
            let output = child.wait_with_output().unwrap();
            assert!(output.stderr.ends_with(b"has changed since it was read\n"));
            assert_eq!((output.status.code(), text(&folder, "a.lr")), (Some(2), expected));
        }
    }

    #[test]
    fn generate_touches_neither_its_grammar_nor_an_output_that_is_the_same() {
        let folder = Folder::with(&[("a.json", TIDY), ("b.lr", TIDY)]);
        let generate =
            |name: &str| in_shell(&folder, &format!("OUT_DIR=. \"$0\" generate {name} --to json --build-script"));
        assert_eq!((generate("a.json").status.code(), &*text(&folder, "a.json")), (Some(2), TIDY));
        assert!(generate("b.lr").status.success());
        let modified = || fs::metadata(folder.path("b.json")).unwrap().modified().unwrap();
        let first = modified();
        assert!(generate("b.lr").status.success() && modified() == first);
    }
}
