//! The shell completions and the manual page, both made from the definitions of the command line.

use std::io::{self, Write};

use abox_tbox_engine::catalogue;
use clap::builder::PossibleValuesParser;
use clap::{Arg, Command};
use clap_complete::Shell;
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

use crate::args::Args;
use crate::keep;

const DESCRIPTION: &str = "abox reads the given files as one OWL 2 DL knowledge base and answers a question about it. \
    The files may come in any order and any mix of syntaxes, which are found from their content. \
    A terminal gets short names, and anything else gets tab-separated rows of full IRIs.";

pub fn completions(shell: Shell) -> Vec<u8> {
    // `--engine` takes more than a list of names, so its definition has none.
    let engines = || keep(catalogue()).iter().map(|engine| engine.name.trim_end_matches("URL"));
    let offering_engines = |flag: Arg| match flag.get_id().as_str() {
        "engine" => flag.value_parser(PossibleValuesParser::new(engines())),
        _ => flag,
    };
    let mut abox = Args::definitions().mut_subcommands(|command| command.mut_args(offering_engines));
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut abox, "abox", &mut script);
    script
}

/// Writes one page for all commands, in which the common flags stand once.
pub fn write(out: &mut impl Write) -> io::Result<()> {
    let abox = Args::definitions().long_about(DESCRIPTION);
    let commands = || abox.get_subcommands().filter(|command| command.get_name() != "help" && !command.is_hide_set());
    let (man, mut page) = (Man::new(abox.clone()).title("ABOX"), Page::default());
    page.add(|out| man.render_title(out))?;
    page.add(|out| man.render_name_section(out))?;
    page.section("SH", "SYNOPSIS", &commands().map(usage).collect::<Vec<_>>().join("\n"))?;
    page.add(|out| man.render_description_section(out))?;
    page.section("SH", "COMMANDS", "")?;
    for command in commands() {
        page.add(|out| {
            let about = command.get_about().map(|about| format!("{about}.")).unwrap_or_default();
            Roff::new().control("SS", [&*format!("abox {}", command.get_name())]).text([roman(about)]).to_writer(out)
        })?;
        page.flags(command.get_arguments().filter(|flag| !flag.is_global_set() && flag.get_id() != "help"))?;
        page.section("PP", "", &after_help(command))?;
    }
    page.section("SH", "COMMON OPTIONS", "")?;
    page.flags(abox.get_arguments())?;
    for (heading, text) in after_help(&abox).split("\n\n").filter_map(|part| part.split_once(":\n")) {
        page.section("SH", &heading.to_uppercase(), &text.replace("\n  ", "\n")[2..])?;
    }
    out.write_all(page.0.as_bytes())
}

fn usage(command: &Command) -> String {
    command.clone().render_usage().to_string().trim_start_matches("Usage: ").into()
}

fn after_help(command: &Command) -> String {
    command.get_after_help().map(ToString::to_string).unwrap_or_default()
}

/// The source of a page.
#[derive(Default)]
struct Page(String);

impl Page {
    /// Each part is rendered with the same preamble, which the page needs once.
    fn add(&mut self, render: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let mut part = Vec::new();
        render(&mut part)?;
        let part = String::from_utf8_lossy(&part);
        let preamble = if self.0.is_empty() { String::new() } else { Roff::new().render() };
        self.0.push_str(part.strip_prefix(&preamble).unwrap_or(&part));
        Ok(())
    }

    /// A request with its heading, and then text whose lines stay as they are.
    fn section(&mut self, request: &str, heading: &str, text: &str) -> io::Result<()> {
        let mut roff = Roff::new();
        roff.control(request, Some(heading).filter(|heading| !heading.is_empty()));
        if !text.is_empty() {
            roff.control("nf", []).text([roman(text)]).control("fi", []);
        }
        self.add(|out| roff.to_writer(out))
    }

    /// The list of these flags, without a heading.
    fn flags<'a>(&mut self, flags: impl Iterator<Item = &'a Arg>) -> io::Result<()> {
        let flags = flags.map(|flag| match flag.clone().help_heading(None) {
            flag if flag.get_id() == "without" => flag.hide_possible_values(false),
            flag => flag,
        });
        let man =
            Man::new(Command::new("abox").version("").disable_help_flag(true).disable_version_flag(true).args(flags));
        let mut list = Vec::new();
        man.render_options_section(&mut list)?;
        self.add(|out| out.write_all(String::from_utf8_lossy(&list).replace(".SH OPTIONS\n", "").as_bytes()))
    }
}
