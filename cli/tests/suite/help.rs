//! The help, the completions and the manual page.

use super::Folder;

/// The commands that `abox --help` lists.
fn commands(folder: &Folder) -> Vec<String> {
    let help = folder.run("-h").out;
    let list = help.lines().skip_while(|&line| line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let names = list.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    let names: Vec<_> = names.filter(|name| !["", "help"].contains(name)).map(String::from).collect();
    assert!(names.len() >= 12, "{help}");
    names
}

fn examples(help: &str) -> Vec<&str> {
    help.lines().skip_while(|line| !line.starts_with("Example")).skip(1).map(str::trim).collect()
}

#[test]
fn every_command_has_an_example_that_parses() {
    let folder = Folder::new();
    for command in commands(&folder).into_iter().chain([String::new()]) {
        let help = folder.run(format!("{command} --help").trim()).out;
        assert!(!examples(&help).is_empty(), "{help}");
        for example in examples(&help) {
            assert!(example.starts_with(&format!("abox {command}")), "{example}");
            let words = shlex::split(example).unwrap();
            let run = super::Run::from(folder.command(&words[1]).args(&words[2..]).output().unwrap());
            // An example that parses goes on to look for its files, which do not exist here.
            assert!(run.status == 0 || run.err.contains("(os error"), "{example}: {run:#?}");
        }
    }
}

#[test]
fn a_command_without_a_knowledge_base_takes_the_common_flags_but_does_not_list_them() {
    let folder = Folder::new();
    assert_eq!(folder.run("engines --threads 1 --unique-names").status, 0);
    let lists_it = |command| folder.run(&format!("{command} --help")).out.contains("--unique-names");
    assert!(lists_it("check") && !lists_it("engines"));
}

#[test]
fn the_manual_page_has_every_command_with_its_flags_and_examples() {
    let folder = Folder::new();
    let page = folder.run("manual").out.replace("\\-", "-").replace("\\*(Aq", "'");
    for command in commands(&folder) {
        let help = folder.run(&format!("{command} -h")).out;
        let flags = help.split_whitespace().filter(|word| word.starts_with("--"));
        for part in flags.map(|flag| flag.trim_end_matches(|c: char| !c.is_alphabetic())).chain(examples(&help)) {
            assert!(page.contains(part), "{part}");
        }
        assert!(page.contains(&format!(".SS \"abox {command}\"")), "{command}");
    }
    assert!(page.contains(".TH ABOX 1") && page.contains(".SH \"EXIT STATUS\""), "{page}");
}

#[test]
fn each_shell_gets_a_script() {
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let run = Folder::new().run(&format!("completions {shell}"));
        assert!(run.status == 0 && run.out.contains("class-file"), "{shell}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bash_completes_commands_flags_and_values() {
    let folder = Folder::new();
    for (words, expected) in [
        ("abox rea", "realize"),
        ("abox check --max-m", "--max-memory"),
        ("abox realize --format tu", "turtle"),
        ("abox sat --engine tab", "tableau"),
        ("abox query --sparql pe", "pets.ofn"),
    ] {
        let script = format!(
            "source <(abox completions bash); COMP_WORDS=({words}); COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
             _abox abox ${{COMP_WORDS[-1]}} ${{COMP_WORDS[-2]}}; echo ${{COMPREPLY[@]}}"
        );
        folder.shell(&script).gives(0, &[expected]);
    }
}

#[test]
fn the_optimisations_have_a_help_topic_of_their_own() {
    let folder = Folder::new();
    let lists_them = |command| folder.run(command).out.replace("\\-", "-").contains("precise-caching");
    assert!(lists_them("help optimisations") && lists_them("optimisations") && lists_them("manual"));
    assert!(!lists_them("--help") && !lists_them("check --help"));
    assert!(folder.run("check pets.ofn --without none").err.contains("precise-caching"));
}
