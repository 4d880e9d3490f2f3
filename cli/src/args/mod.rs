//! The command line.

pub mod serve;

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::slice;
use std::time::Duration;

use abox_api::{Builder, DocumentSyntax, EngineChoice, Optimisation};
use abox_kb::Settings;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{ArgAction, CommandFactory, FromArgMatches, Parser, Subcommand, ValueHint};
use clap_complete::Shell;

use self::serve::Flags;
use crate::format::Format;
use crate::memory::Size;

/// More threads than this only exhaust the system.
pub const MOST_THREADS: usize = 1024;

const AFTER_HELP: &str = "\
Names:
  EXPR is a class expression in Manchester syntax.
  A name is <IRI>, prefix:name, a bare local name or a 'quoted label'.

Exit status:
  0  answered, and a yes-or-no answer is yes
  1  the answer is no or unknown, there is nothing to explain,
     a class is unsatisfiable, or the knowledge base is inconsistent
  2  bad usage, or a file that cannot be read or written
  3  an axiom that OWL 2 DL or the engine does not decide
  4  a time, memory or size limit was reached

Example:
  abox instances schema.owl data.ttl --class 'Student and not Employee'";

#[derive(Parser)]
#[command(name = "abox", bin_name = "abox", version, about, after_help = AFTER_HELP, max_term_width = 120)]
pub struct Args {
    #[command(subcommand)]
    pub action: Action,
    #[command(flatten)]
    pub options: Options,
}

impl Action {
    /// The formats that the command writes.
    pub fn formats(&self) -> &'static [Format] {
        use Format::*;
        match self {
            Self::Reason(Command::Realize { .. } | Command::Classify { class: None, .. }) => {
                &[Text, Tsv, Json, Turtle, NTriples, Functional]
            }
            Self::Reason(Command::Explain { .. }) => &[Text, Tsv, Json, Html],
            Self::Query { .. } => &[Text, Tsv, Json, Csv, Xml, Turtle, NTriples],
            Self::Serve { .. } | Self::Completions { .. } | Self::Manual | Self::Optimisations => &[Text],
            _ => &[Text, Tsv, Json],
        }
    }
}

impl Args {
    /// The definitions. A command that reads no knowledge base takes every common flag, but lists just those that matter to it.
    pub fn definitions() -> clap::Command {
        let mut all = Self::command();
        all.build();
        all.mut_subcommands(|command| {
            let shown: &[_] = match command.get_name() {
                "engines" => &["format", "output"],
                "completions" | "manual" => &["output"],
                "optimisations" => return command.override_help(optimisations()),
                "serve" => return command.mut_args(as_in_serve),
                _ => return command,
            };
            command.mut_args(|flag| {
                let is_idle = flag.is_global_set() && !shown.contains(&flag.get_id().as_str());
                flag.hide(is_idle)
            })
        })
    }

    /// Reads the command line. The error may be a request for help or for the version.
    pub fn read(arguments: Vec<OsString>) -> Result<Self, clap::Error> {
        Self::from_arg_matches(&Self::definitions().try_get_matches_from(arguments)?)
    }

    /// Every file that the command line names to be read.
    pub fn inputs(&self) -> Vec<&Path> {
        let (files, further): (&[PathBuf], &[PathBuf]) = match &self.action {
            Action::Reason(command) => (command.files(), command.further_files()),
            Action::Query { input, sparql } => (&input.files, slice::from_ref(sparql)),
            Action::Serve { input, flags } => (&input.files, flags.token_file.as_slice()),
            Action::Engines | Action::Completions { .. } | Action::Manual | Action::Optimisations => (&[], &[]),
        };
        files
            .iter()
            .chain(further)
            .chain(&self.options.catalog)
            .chain(&self.options.journal)
            .map(PathBuf::as_path)
            .collect()
    }
}

#[derive(Subcommand)]
pub enum Action {
    #[command(flatten)]
    Reason(Command),
    /// Answer a SPARQL query over what the knowledge base entails
    #[command(after_help = "Example:\n  abox query schema.owl data.ttl --sparql students.rq --output students.csv")]
    Query {
        #[command(flatten)]
        input: Input,
        /// A file with a SELECT, ASK or CONSTRUCT query, or - for standard input
        #[arg(long, value_name = "FILE")]
        sparql: PathBuf,
    },
    /// Answer over HTTP: a SPARQL endpoint, JSON routes and a page to explore
    #[command(after_help = "Examples:\n  abox serve schema.owl data.ttl\n  \
                            abox serve schema.owl data.ttl --journal changes.rdfp --port 8080")]
    Serve {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        flags: Flags,
    },
    /// List the engines, what each decides and whether it can run here
    #[command(after_help = "Example:\n  abox engines")]
    Engines,
    /// Write the script that completes commands and flags in a shell
    #[command(
        after_help = "Examples:\n  abox completions bash --output ~/.local/share/bash-completion/completions/abox\n  \
                            abox completions fish --output ~/.config/fish/completions/abox.fish"
    )]
    Completions {
        /// The shell
        shell: Shell,
    },
    /// Write the manual page, for `man`
    #[command(after_help = "Example:\n  abox manual --output ~/.local/share/man/man1/abox.1")]
    Manual,
    /// A help topic.
    #[command(hide = true)]
    Optimisations,
}

#[derive(Subcommand)]
pub enum Command {
    /// Decide whether the knowledge base is consistent
    #[command(after_help = "Examples:\n  abox check schema.owl data.ttl\n  abox check schema.owl --each models/*.ttl")]
    #[command(override_usage = "abox check [OPTIONS] <FILE>... [--each <FILE>...]")]
    Check {
        #[command(flatten)]
        input: Input,
        /// Check each of these with the other files, on its own; a folder stands for its files, and - for a list on standard input
        #[arg(long, num_args = 1.., value_name = "FILE")]
        each: Vec<PathBuf>,
    },
    /// List the individuals that are certainly in a class
    #[command(after_help = "Example:\n  abox instances schema.owl data.ttl --class 'Student and takes some Course'")]
    Instances {
        #[command(flatten)]
        input: Input,
        #[command(flatten)]
        classes: Classes,
        /// Read the class as a database would: what is not entailed is false
        #[arg(long)]
        closed_world: bool,
    },
    /// Say whether an individual is in a class: yes, no or unknown
    #[command(after_help = "Example:\n  abox ask schema.owl data.ttl --individual ann --class Student")]
    Ask {
        #[command(flatten)]
        input: Input,
        /// The individual: <IRI>, prefix:name, a local name or a 'quoted label'
        #[arg(long, value_name = "NAME", value_hint = ValueHint::Other)]
        individual: String,
        /// A class expression in Manchester syntax
        #[arg(long, value_name = "EXPR", value_hint = ValueHint::Other)]
        class: String,
        /// Read the class as a database would: what is not entailed is false
        #[arg(long)]
        closed_world: bool,
    },
    /// List the named classes of every individual
    #[command(after_help = "Example:\n  abox realize schema.owl data.ttl --direct --output types.tsv")]
    Realize {
        #[command(flatten)]
        input: Input,
        /// Keep only the most specific classes
        #[arg(long)]
        direct: bool,
        /// List the entailed property assertions and equalities instead
        #[arg(long, conflicts_with = "direct")]
        properties: bool,
        /// Leave out what an axiom states outright
        #[arg(long)]
        new: bool,
    },
    /// List the superclasses of every named class
    #[command(after_help = "Examples:\n  abox classify schema.owl --direct\n  \
                            abox classify schema.owl --class 'takes some Course'")]
    Classify {
        #[command(flatten)]
        input: Input,
        /// Keep only the equivalent classes and the nearest superclasses
        #[arg(long)]
        direct: bool,
        /// List the hierarchy of the object and data properties instead
        #[arg(long)]
        properties: bool,
        /// List the named classes below, equal to and above this expression instead
        #[arg(long, value_name = "EXPR", value_hint = ValueHint::Other, conflicts_with_all = ["properties", "disjoint"])]
        class: Option<String>,
        /// List the pairs of disjoint classes instead
        #[arg(long, conflicts_with_all = ["properties", "direct"])]
        disjoint: bool,
        /// Leave out what an axiom states outright
        #[arg(long)]
        new: bool,
    },
    /// Decide whether a class can have an instance, or list the classes that cannot
    #[command(after_help = "Examples:\n  abox sat schema.owl\n  abox sat schema.owl --class 'Student and not Person'")]
    Sat {
        #[command(flatten)]
        input: Input,
        /// A class expression in Manchester syntax; without it, list the unsatisfiable named classes
        #[arg(long, value_name = "EXPR", value_hint = ValueHint::Other)]
        class: Option<String>,
    },
    /// Decide whether every logical axiom of a file follows from the knowledge base
    #[command(after_help = "Example:\n  abox entails schema.owl data.ttl --axioms expected.ofn")]
    Entails {
        #[command(flatten)]
        input: Input,
        /// The axioms, which are read with the knowledge base's declarations
        #[arg(long, value_name = "FILE")]
        axioms: PathBuf,
    },
    /// Say why the knowledge base is inconsistent, a class is unsatisfiable, or something follows or does not
    #[command(after_help = "Examples:\n  abox explain schema.owl data.ttl --max all\n  \
                            abox explain schema.owl data.ttl --individual ann --class Student")]
    Explain {
        #[command(flatten)]
        input: Input,
        /// Explain why this individual is in the class
        #[arg(long, value_name = "NAME", value_hint = ValueHint::Other, requires = "class")]
        individual: Option<String>,
        /// A class expression in Manchester syntax; without --individual, explain why it is unsatisfiable
        #[arg(long, value_name = "EXPR", value_hint = ValueHint::Other)]
        class: Option<String>,
        /// Explain each unsatisfiable class that has a fault of its own
        #[arg(long, conflicts_with_all = ["class", "individual", "axioms"])]
        unsatisfiable: bool,
        /// Explain why each axiom of this file follows
        #[arg(long, value_name = "FILE", conflicts_with_all = ["class", "individual"])]
        axioms: Option<PathBuf>,
        /// Explain why the individual need not be in the class
        #[arg(long, requires = "individual", conflicts_with = "max")]
        why_not: bool,
        /// How many explanations to give: a number, or `all`
        #[arg(long, value_name = "N", value_hint = ValueHint::Other, default_value = "1", value_parser = count)]
        max: usize,
    },
}

impl Command {
    /// The files of the knowledge base.
    pub fn files(&self) -> &[PathBuf] {
        let (Self::Check { input, .. }
        | Self::Instances { input, .. }
        | Self::Ask { input, .. }
        | Self::Realize { input, .. }
        | Self::Classify { input, .. }
        | Self::Sat { input, .. }
        | Self::Explain { input, .. }
        | Self::Entails { input, .. }) = self;
        &input.files
    }

    /// The files of the question.
    fn further_files(&self) -> &[PathBuf] {
        match self {
            Self::Check { each, .. } => each,
            Self::Instances { classes, .. } => classes.class_file.as_slice(),
            Self::Entails { axioms, .. } => slice::from_ref(axioms),
            Self::Explain { axioms, .. } => axioms.as_slice(),
            _ => &[],
        }
    }
}

#[derive(clap::Args)]
pub struct Input {
    /// The files of one knowledge base, in any order and any mix of syntaxes; a folder stands for its ontology files, and - for standard input
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<PathBuf>,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Classes {
    /// A class expression in Manchester syntax
    #[arg(long, value_name = "EXPR", value_hint = ValueHint::Other)]
    pub class: Option<String>,
    /// A file with one class expression a line, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub class_file: Option<PathBuf>,
}

/// The flags that every command takes.
#[derive(clap::Args)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// How to write the answer [default: by the extension of --output, else text on a terminal, else tsv]
    #[arg(long, global = true)]
    pub format: Option<Format>,
    /// Write the answer to a file, which is replaced only by a complete answer
    #[arg(short, long, global = true, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The engine that decides concept satisfiability; `abox engines` lists them
    #[arg(long, global = true, value_name = "NAME", value_hint = ValueHint::Other, default_value = "auto")]
    pub engine: EngineChoice,
    /// How many threads to use [default: one for each core]
    #[arg(short = 'j', long, global = true, value_name = "N", value_hint = ValueHint::Other, value_parser = threads)]
    pub threads: Option<usize>,
    /// Give up after this long, with status 4; with --each, on that file
    #[arg(long, global = true, value_name = "SECONDS", value_hint = ValueHint::Other, value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Give up with status 4 beyond this much memory, such as 512M or 1.5G
    #[arg(long, global = true, value_name = "SIZE", value_hint = ValueHint::Other)]
    pub max_memory: Option<Size>,
    /// Assume that different names denote different individuals
    #[arg(long, global = true)]
    unique_names: bool,
    /// The syntax of the files that are given [default: by their content]
    #[arg(long, global = true, value_name = "NAME", value_parser = syntax())]
    syntax: Option<DocumentSyntax>,
    /// An XML catalog that maps imports to files [default: catalog-v001.xml beside the importing file]
    #[arg(long, global = true, value_name = "FILE")]
    catalog: Option<PathBuf>,
    /// Read the updates that `abox serve` has kept in this file too
    #[arg(long, global = true, value_name = "FILE")]
    pub journal: Option<PathBuf>,
    /// Read just the files that are given, and go on without the ontologies that they import
    #[arg(long, global = true)]
    ignore_imports: bool,
    /// Read the imports that are found, and go on without the others; answers may then be missing
    #[arg(long, global = true)]
    ignore_missing_imports: bool,
    /// Go on without the axioms that cannot be decided; answers may then be missing
    #[arg(long, global = true)]
    ignore_unsupported: bool,
    /// Switch optimisations off; no answer depends on them, and `abox help optimisations` lists them
    #[arg(long, global = true, hide_possible_values = true, value_name = "OPTIMISATION", value_delimiter = ',', value_parser = optimisation())]
    without: Vec<Optimisation>,
    /// Print the reasoner's counters on standard error
    #[arg(long, global = true)]
    pub stats: bool,
    /// Print each phase and its time on standard error; twice for more
    #[arg(short, long, global = true, action = ArgAction::Count)]
    pub verbose: u8,
}

impl Options {
    /// The files, to be read and reasoned with as the flags say.
    pub fn builder(&self, files: &[PathBuf], settings: Settings) -> Builder {
        let builder = files.iter().fold(Builder::new(), Builder::file).settings(settings).engine(self.engine.clone());
        let builder = builder.ignore_imports(self.ignore_imports).ignore_missing_imports(self.ignore_missing_imports);
        let builder = self.syntax.into_iter().fold(builder.only_labels(true), Builder::syntax);
        self.catalog.iter().fold(builder, Builder::catalog)
    }

    /// The reasoner's settings, with fresh counters.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        settings.unique_names = self.unique_names;
        settings.ignore_unsupported = self.ignore_unsupported;
        settings.without.clone_from(&self.without);
        settings
    }
}

/// A common flag, with what it means to a server.
fn as_in_serve(flag: clap::Arg) -> clap::Arg {
    match flag.get_id().as_str() {
        "format" | "output" => flag.hide(true),
        "journal" => flag.help("Take updates, and keep them in this file"),
        "timeout" => flag.help("Give up on a request after this long [default: 60]"),
        "max_memory" => {
            flag.help("Stop the long requests beyond this much memory [default: 2G and three times the load]")
        }
        _ => flag,
    }
}

/// The help topic that lists what `--without` takes.
pub fn optimisations() -> String {
    let lines = Optimisation::ALL.iter().map(|each| format!("  {:<20}{}\n", each.name(), each.help().trim()));
    format!("Optimisations that --without switches off, separated by commas:\n{}", lines.collect::<String>())
}

pub fn count(text: &str) -> Result<usize, &'static str> {
    let count = if text == "all" { Some(usize::MAX) } else { text.parse().ok() };
    count.filter(|&count| count > 0).ok_or("expected a positive number, or `all`")
}

fn threads(text: &str) -> Result<usize, String> {
    let count = text.parse().ok().filter(|count| (1..=MOST_THREADS).contains(count));
    count.ok_or_else(|| format!("expected a number from 1 to {MOST_THREADS}"))
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a positive number of seconds")
}

fn syntax() -> impl TypedValueParser<Value = DocumentSyntax> {
    let all = || DocumentSyntax::ALL.iter().copied();
    PossibleValuesParser::new(all().map(DocumentSyntax::name))
        .try_map(move |name| all().find(|each| each.name() == name).ok_or("no such syntax"))
}

fn optimisation() -> impl TypedValueParser<Value = Optimisation> {
    let all = || Optimisation::ALL.iter().copied();
    PossibleValuesParser::new(all().map(|each| PossibleValue::new(each.name()).help(each.help())))
        .try_map(move |name| all().find(|each| each.name() == name).ok_or("no such optimisation"))
}
