"""A case's inputs, and the command that repeats it."""

import shlex
from collections.abc import Iterator, Sequence

from lifebounds.report.exports.cases import INPUTS, to_yaml
from lifebounds.report.page.blocks import Block, Facts, Listing, Paragraph
from lifebounds.report.page.files import files_table
from lifebounds.results.run import CaseResult, RunResult

#: A listing longer than this is left to its file.
_CHARACTERS = 600_000
#: And one longer than this is folded away, and printed only if the reader unfolds it.
_UNFOLDED_LINES = 120


def run_options(result: RunResult) -> list[str]:
    options = ["--method", ",".join(result.methods)]
    if len(result.members) < result.size.members:
        options += ["--members", ",".join(sorted(result.members))]
    for name, value in result.options.items():
        options += [f"--{name.replace('_', '-')}", str(value)]
    return options


def case_inputs(result: CaseResult, command: str, options: Sequence[str]) -> Iterator[Block]:
    yield Facts({"Program": f"lifebounds {result.version}", "SHA-256 of the inputs": result.inputs_sha256})
    yield Listing("To repeat it, in this report's folder", shlex.join(["lifebounds", command, INPUTS, *options]))
    yield Paragraph(f"{INPUTS} holds the inputs as they were read, with every mesh and table inside.")
    if result.tables:
        yield files_table(result.tables)

    parts = {"The model": result.inputs}
    if "model" in result.inputs:
        rest = {key: value for key, value in result.inputs.items() if key != "model"}
        parts = {"The case": rest, "The model": {"model": result.inputs["model"]}}
    for title, data in parts.items():
        listed = to_yaml(data)
        if len(listed) <= _CHARACTERS:
            yield Listing(title, listed, listed.count("\n") <= _UNFOLDED_LINES)
        else:
            yield Paragraph(f"{title} is too long to list here; it stands in {INPUTS}.")
