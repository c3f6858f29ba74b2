//! `turtle convert`

use std::path::Path;

use super::arguments::Convert;
use super::reporter::Reporter;
use super::{Outcome, batch, load, output};
use crate::ConvertOptions;

pub(super) fn convert(arguments: &Convert, reporter: &Reporter) -> Outcome {
    let options = ConvertOptions {
        input: load::input(arguments.input.as_deref(), &arguments.reading, reporter)?,
        strict: arguments.strict,
        verify: !arguments.no_verify,
        seed: arguments.seed,
        language: arguments.language.clone(),
        limits: arguments.reading.limits.limits(),
    };
    let convert_file = |input: &Path, output: Option<&Path>, reporter: &Reporter| {
        let program = load::program(input, &arguments.reading, arguments.entry.as_deref(), reporter)?;
        if let Some(pass) = &arguments.print_after {
            let tree =
                program.tree_after(pass, arguments.to, &options).map_err(|error| reporter.fail(&error))?;
            return output::print(tree.as_bytes(), reporter);
        }
        let is_in_place = output::is_same_file(input, output);
        let conversion = if is_in_place {
            program.tidy_as(arguments.to, &options)
        } else {
            Some(program.convert(arguments.to, &options))
        };
        let conversion = conversion
            .ok_or_else(|| output::overwriting(input, reporter))?
            .map_err(|error| reporter.fail(&error))?;
        let is_told = conversion.notices.iter().any(|notice| notice.message() == conversion.reason.message());
        let details = (!is_told).then_some(&conversion.reason).into_iter().chain(&conversion.details);
        reporter.report(details.filter(|_| arguments.verbose).chain(&conversion.notices));
        if arguments.verbose && conversion.is_verified {
            reporter.note("verified: the result draws and prints what the source does");
        }
        let folder = |path: &Path| Path::new(".").join(path.parent().unwrap_or(path)).canonicalize().ok();
        let has_inset = crate::ast::walk::any_statement(&program.script.body, |stmt| {
            matches!(stmt.kind, crate::ast::StmtKind::Inset(_))
        });
        if has_inset
            && conversion.route == crate::Route::Translate
            && output.is_some_and(|output| folder(output) != folder(input))
        {
            reporter.note("the result finds its overlays beside itself, so copy their files to its folder");
        }
        output::deliver(output, conversion.text.as_bytes(), reporter)
    };
    if !arguments.file.is_dir() {
        return convert_file(&arguments.file, arguments.output.as_deref(), reporter);
    }
    let each = |input: &Path, output: &Path, reporter: &Reporter| convert_file(input, Some(output), reporter);
    batch::run(
        &arguments.file,
        arguments.output.as_deref(),
        arguments.to.extension(),
        arguments.reading.from,
        reporter,
        each,
    )
}
