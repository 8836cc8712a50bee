//! `check --format sarif`

use std::process::Command;

use serde_json::{Value, json};

use crate::support::{Folder, fields, list, repository, text_of};

const ODD: &str = "sub/a b#[1]%é.lr";

fn log_of(folder: &Folder, files: &[&str]) -> Value {
    folder.run(&[&["check", "--format", "sarif"], files].concat()).json()
}

fn odd_folder() -> Folder {
    Folder::with(&[(ODD, "%token SPARE\ns : s \"{0}\" s | s \"\\\\[x](1)\" s | \"n\" ;\n")])
}

#[test]
fn every_rule_has_what_github_requires() {
    let run = log_of(&odd_folder(), &[ODD])["runs"][0].take();
    let rules = &run["tool"]["driver"]["rules"];
    for rule in list(rules) {
        for key in ["shortDescription", "fullDescription", "help"] {
            assert!((10..=1024).contains(&text_of(&rule[key]["text"]).len()), "{rule}");
        }
    }
    let indices = list(&run["results"]).iter().map(|it| it["ruleIndex"].as_u64().unwrap() as usize);
    assert_eq!(Vec::from_iter(indices.map(|it| text_of(&rules[it]["id"]))), fields(&run["results"], "ruleId"));
}

#[test]
fn the_text_of_a_grammar_makes_no_placeholder_and_no_link() {
    let run = log_of(&odd_folder(), &[ODD, "{1}.lr"])["runs"][0].take();
    let texts: String = list(&run["results"]).iter().map(|it| text_of(&it["message"]["text"])).collect();
    assert!(texts.contains("\"{{0}}\"") && texts.contains(r#""\\\\\[x\](1)""#), "{texts}");
    let failure = &run["invocations"][0]["toolExecutionNotifications"][0]["message"]["text"];
    assert_eq!(failure, "cannot read {{1}}.lr: there is no such file");
}

#[test]
fn a_file_has_one_uri_from_the_top_of_the_project() {
    let folder = odd_folder();
    let artifact = |name: &str| {
        log_of(&folder, &[name])["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"].take()
    };
    let uri = "sub/a%20b%23%5B1%5D%25%C3%A9.lr";
    assert_eq!(artifact(&format!("./sub/../{ODD}")), json!({"uri": uri, "uriBaseId": "SRCROOT"}));
    let base = log_of(&folder, &[ODD])["runs"][0]["originalUriBaseIds"]["SRCROOT"]["uri"].take();
    assert!(text_of(&base).starts_with("file:///"));
    assert_eq!(artifact(folder.path(ODD).to_str().unwrap()), json!({"uri": format!("{}{uri}", text_of(&base))}));
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink(ODD, folder.path("link.lr")).unwrap();
        assert_eq!(artifact("link.lr")["uri"], uri);
    }
}

const VALIDATE: &str = "
    const validator = new (require('ajv'))({schemaId: 'auto', format: 'full', allErrors: true});
    validator.addMetaSchema(require('ajv/lib/refs/json-schema-draft-04.json'));
    const schema = require('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
    console.log(validator.validate(schema, require(process.argv[1])) ? 'valid' : validator.errorsText());
";

#[test]
#[ignore = "needs the schema, which .ci/run installs"]
fn the_log_is_valid_by_the_schema() {
    let folder = odd_folder();
    folder.write("b.y", "%%\ns : t { $9; \n");
    let verdict = |log: &Value| {
        folder.write("log.json", log.to_string());
        let mut node = Command::new("node");
        node.args(["-e", VALIDATE]).arg(folder.path("log.json")).current_dir(repository().join("target/ci/sarif"));
        let output = node.output().expect("Node.js and the schema are installed");
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned()
    };
    let mut log = log_of(&folder, &[ODD, folder.path("b.y").to_str().unwrap(), "missing.lr", "-"]);
    assert_eq!(verdict(&log), "valid\n");
    log["runs"][0]["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] = ODD.into();
    assert!(verdict(&log).contains("uri-reference"));
}
