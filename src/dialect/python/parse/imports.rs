//! Import statements, and the modules that they bring into the program.

use super::expression::attribute;
use super::{Pair, Parser, Result, Rule, next};
use crate::ast::python_names::{BUILTINS, PROVIDED, exists_elsewhere, is_standard, members_of};
use crate::ast::*;
use crate::dialect::python::bindings::Bindings;
use crate::dialect::python::modules::text_of;
use crate::source::{File, Problem, SourceMap, Span, did_you_mean};

/// The offset of text that has no place in the program.
pub(in crate::dialect::python) const NOWHERE: usize = usize::MAX / 2;

/// Finds the modules that a program imports. Each is parsed later, so that a long chain of them takes no
/// stack.
pub(super) struct Modules<'a> {
    sources: &'a mut SourceMap,
    main: Span,
    known: rustc_hash::FxHashSet<Name>,
    /// Each module's name, its package, and its file.
    waiting: Vec<(Name, String, File)>,
    findings: Vec<Problem>,
    /// The refusal of a module whose names the file takes, which stands if it uses a name that nothing else gives.
    star_refusal: Option<Problem>,
}

impl<'a> Modules<'a> {
    pub fn new(sources: &'a mut SourceMap, main: &File) -> Modules<'a> {
        Modules {
            sources,
            main: main.start(),
            known: Default::default(),
            waiting: Vec::new(),
            findings: Vec::new(),
            star_refusal: None,
        }
    }

    pub fn finish(mut self, body: Block) -> Result<Script> {
        let mut modules = Vec::new();
        while let Some((name, package, file)) = self.waiting.pop() {
            modules.push((name, super::module(&file, &package, &mut self)?));
        }
        Ok(Script { body, modules, findings: self.findings, ..Script::default() })
    }

    /// The import of a module that the parser's own statements need.
    pub fn hidden(&mut self, name: &str) -> Expr {
        self.find(name);
        module(name, Span::NONE)
    }

    /// Gives the body of a file the built-in names that it uses and the machine lacks.
    pub fn complete(&mut self, file: &File, mut body: Block) -> Result<Block> {
        for name in ["open", "frozenset", "__file__"] {
            if file.text.contains(name) && scope::reads(&body, name) && !Bindings::of(&body).binds(name) {
                let value = match name {
                    "__file__" => Expr::text(self.sources.path_from_main(file), Span::NONE),
                    _ => attribute(self.hidden("_builtins"), name, Span::NONE),
                };
                body.insert(0, Stmt::assign(name.into(), value));
            }
        }
        let Some(refusal) = self.star_refusal.take() else { return Ok(body) };
        let bindings = Bindings::of(&body);
        let is_unknown =
            |name: &Name| !bindings.binds(name) && BUILTINS.supported().all(|known| known != &**name);
        if walk::any(&body, |expr| expr.as_variable().is_some_and(is_unknown)) {
            Err(refusal)
        } else {
            Ok(body)
        }
    }

    /// Whether there is such a module.
    fn find(&mut self, name: &str) -> bool {
        if members_of(name).is_some() || self.known.contains(name) {
            return true;
        }
        let (path, parent) = (name.replace('.', "/"), name.rsplit_once('.').map_or("", |parts| parts.0));
        let provided = text_of(name).map(|text| (parent, placeless(text)));
        let mut own = [(parent, format!("{path}.py")), (name, format!("{path}/__init__.py"))]
            .into_iter()
            .filter_map(|(package, path)| Some((package, self.sources.include(&path, self.main).ok()?)));
        provided.or_else(|| own.next()).map(|(package, file)| self.add(name, package, file)).is_some()
    }

    fn add(&mut self, name: &str, package: &str, file: File) {
        self.known.insert(name.into());
        self.waiting.push((name.into(), package.into(), file));
    }

    /// A folder without a file of its own is an empty package.
    fn find_package(&mut self, name: &str) {
        if !self.find(name) {
            self.add(name, name, placeless(""));
        }
    }
}

fn missing(name: &str, span: Span) -> Problem {
    const REAL_PYTHON: &str =
        "`python -m turtlekit_rs` runs a script that you trust in your own Python, with its packages";
    if exists_elsewhere(name) {
        let help = format!(
            "there are {}, and the `.py` files beside the script; {REAL_PYTHON}",
            PROVIDED.join(", ")
        );
        return Problem::error(span, format!("the module `{name}` is not supported")).help(help);
    }
    let problem =
        Problem::error(span, format!("there is no `{}.py` beside this file", name.replace('.', "/")));
    problem.maybe_help(
        did_you_mean(name, PROVIDED).filter(|_| name.len() > 4).or_else(|| Some(REAL_PYTHON.into())),
    )
}

pub(super) fn placeless(text: &str) -> File {
    File { name: "".into(), text: text.into(), offset: NOWHERE }
}

fn module(name: &str, span: Span) -> Expr {
    Expr::builtin(Access::Import, vec![Expr::text(name, span)], span)
}

impl<'a> Parser<'a, '_> {
    /// Says whether the import that binds `variable` is needed: that of a known module which is not supported is harmless
    /// unless it is used. A missing module stops the run before it starts, unless its import may never be reached.
    fn require(&mut self, name: &str, variable: &str, span: Span) -> Result<bool> {
        if self.modules.find(name) {
            return Ok(true);
        }
        let mut code = self
            .all_lines
            .iter()
            .filter(|line| !["import", "from"].contains(&line.first_word()) || line.code.contains(';'));
        let is_apart = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let is_used = code.any(|line| line.code.split(is_apart).any(|word| word == variable));
        match missing(name, span) {
            problem if exists_elsewhere(name) && !is_used => {
                let note = Problem::note(
                    span,
                    format!("the module `{name}` is not supported, and is not used either"),
                );
                self.modules.findings.extend((!is_standard(name)).then_some(note));
                self.modules.star_refusal =
                    self.modules.star_refusal.take().or((variable == "*").then_some(problem));
                return Ok(false);
            }
            problem if self.depth == 0 => return Err(problem),
            problem => self.modules.findings.push(problem),
        }
        Ok(true)
    }

    pub(super) fn import(&mut self, pair: Pair<'a>, block: &mut Block) -> Result<()> {
        let mut parts = pair.clone().into_inner();
        if pair.as_rule() == Rule::from {
            return self.import_from(&next(&mut parts), parts, block);
        }
        for imported in parts {
            let (span, mut names) = (self.span(&imported), imported.into_inner());
            let path = next(&mut names).as_str();
            let first = path.split('.').next().unwrap_or(path);
            let (variable, bound) =
                names.next().map_or((first.into(), first), |alias| (self.name(&alias), path));
            if !self.require(path, &variable, span)? {
                continue;
            }
            for (at, _) in path.match_indices('.') {
                let child = path[at + 1..].split('.').next().unwrap_or("");
                self.modules.find_package(&path[..at]);
                block.push(Stmt::new(
                    StmtKind::Store(
                        vec![attribute(module(&path[..at], span), child, span)],
                        module(&path[..at + 1 + child.len()], span),
                    ),
                    span,
                ));
            }
            block.push(Stmt::assign(variable, module(bound, span)));
        }
        Ok(())
    }

    fn import_from(&mut self, origin: &Pair, names: super::Pairs<'a>, block: &mut Block) -> Result<()> {
        let (origin_span, written) = (self.span(origin), origin.as_str().trim_start_matches('.'));
        let dots = origin.as_str().len() - written.len();
        let package: Vec<&str> =
            self.package.split('.').filter(|part| dots > 0 && !part.is_empty()).collect();
        let path =
            [&package[..(package.len() + 1).saturating_sub(dots.max(1))], &[written]].concat().join(".");
        let path = path.trim_matches('.');
        for imported in names.filter(|_| path != "__future__") {
            let (span, mut names) = (self.span(&imported), imported.into_inner());
            let Some(name) = names.next() else {
                if self.scope.is_function || self.scope.class.is_some() {
                    return Err(Problem::error(span, "`import *` cannot be inside a function or a class")
                        .help("move this line to the top of the file"));
                }
                if self.require(path, "*", origin_span)? {
                    block.push(Stmt::command(Access::ImportAll, vec![module(path, span)], span));
                }
                continue;
            };
            let inner = format!("{path}.{}", name.as_str());
            let inner = inner.trim_start_matches('.');
            let variable = self.name(&names.next().unwrap_or(name.clone()));
            if !PROVIDED.contains(&path) && self.modules.find(inner) {
                block.push(Stmt::assign(variable, module(inner, span)));
            } else if self.require(path, &variable, origin_span)? {
                block.push(Stmt::assign(variable, attribute(module(path, span), name.as_str(), span)));
            }
        }
        Ok(())
    }
}
