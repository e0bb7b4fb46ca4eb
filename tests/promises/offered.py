"""What Soilbench offers to programs: commands, flags, the keys of their JSON, and `acquire.api`.

Run from a release's own folder, this file prints what that release offers:
`python path/to/offered.py > release-N.json`. It uses nothing but the public interfaces.
"""

import inspect
import json
import shlex
import shutil
import tempfile
from datetime import datetime, timedelta
from pathlib import Path

import click
from click.testing import CliRunner

from acquire import api
from acquire.cli import main

_SHEETS = (
    "moisture sieve liquid-limit plastic-limit shrinkage-limit specific-gravity density "
    "sand-replacement relative-density proctor typed-results description"
)
_FLAGS = {"proctor": "--volume-cm3 944", "sieve": "--dry-mass 451.2"}
_START = "--started-at '2026-03-09 09:00'"
SCRIPT = [
    "compute hydrometer {examples}/hydrometer.csv --dry-mass 50",
    "compute grading {examples}/grading.csv",
    "compute phase --gs 2.7 --void-ratio 0.6 --water-content 15",
    "classify --passing 4.75=100 --passing 0.075=58 --ll 30 --pl 20",
    *(f"compute {kind} {{examples}}/{kind}.csv {_FLAGS.get(kind, '')}" for kind in _SHEETS.split()),
    "import moisture {examples}/moisture.csv --sample New",
    "sample add Added --project P --location BH9 --depth 2",
    "sample list",
    f"hydrometer start Running --dry-mass 50 {_START}",
    "hydrometer record Running 40 --temperature 21 --at '2026-03-09 09:01'",
    "hydrometer amend Running --gs 2.7",
    "hydrometer plan --cylinders 2",
    "status",
    "show Corrected --history",
    "export Corrected -o {folder}/out.csv",
    "replay {folder}/replay.json",
    "backup {folder}/copy.db",
    "merge {folder}/copy.db",
    "check",
    "train",
    "train {folder}/scenario.toml --autopilot -o {folder}/training/attempt.json",
    "attempts",
]


def flags(group=main, prefix=""):
    """For each command, its options and how many arguments it needs."""
    ctx = click.Context(group)
    found = {prefix.strip(): _parameters(group)}
    for name in group.list_commands(ctx):
        command = group.get_command(ctx, name)
        is_group = isinstance(command, click.Group)
        found |= (
            flags(command, f"{prefix}{name} ")
            if is_group
            else {prefix + name: _parameters(command)}
        )
    return found


def _parameters(command):
    options = [each for each in command.params if isinstance(each, click.Option)]
    return {
        "options": " ".join(sorted(o for each in options for o in each.opts + each.secondary_opts)),
        "required": sum(each.required for each in command.params),
    }


def keys(value, path=""):
    """Each path through a JSON value that ends in something other than null, with its type."""
    if isinstance(value, dict):
        return {found for key, each in value.items() for found in keys(each, f"{path}.{key}")}
    if isinstance(value, list):
        return {f"{path}:list"} | {found for each in value for found in keys(each, f"{path}[]")}
    kind = {int: "number", float: "number", str: "text", bool: "bool"}.get(type(value))
    return {f"{path}:{kind}" if kind else path}


def _next_sunday():
    today = datetime.now().astimezone().date()
    return today + timedelta(days=13 - today.weekday())


def json_keys(root, folder):
    shutil.copytree(root / "tests/stored/format-1", folder, dirs_exist_ok=True)
    (folder / "training").mkdir()
    places = {"examples": (root / "examples").as_posix(), "folder": folder.as_posix()}
    environment = {"SOILBENCH_DB": str(folder / "lab.db"), "SOILBENCH_CONFIG": str(folder / "none")}
    found = {}
    for line in SCRIPT:
        words = [word.format(**places) for word in shlex.split(line)]
        if line.startswith("hydrometer plan"):  # within working hours it would offer no other time
            words += ["--from", f"{_next_sunday()} 09:00"]
        done = CliRunner().invoke(main, [*words, "--json"], env=environment)
        assert done.exit_code == 0, f"{line}: {done.output}"
        found[line] = " ".join(sorted(keys(json.loads(done.stdout))))
    return found


def signatures():
    members = {name: getattr(api, name) for name in ("classify", "read_balance", "reduce_readings")}
    members |= {
        f"Database.{n}": getattr(api.Database, n) for n in ("__init__", "close", "samples", "show")
    }
    return {
        name: [
            f"{each.name} {each.kind.name} {'' if each.default is each.empty else each.default!r}"
            for each in inspect.signature(function).parameters.values()
        ]
        for name, function in members.items()
    } | {"__all__": sorted(api.__all__)}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        offered = {
            "flags": flags(),
            "json": json_keys(Path.cwd(), Path(scratch)),
            "api": signatures(),
        }
    print(json.dumps(offered, indent=1))
