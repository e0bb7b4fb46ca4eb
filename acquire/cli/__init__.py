"""The `soilbench` command. Heavy imports happen inside the commands, so that each starts fast."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click

from acquire import faults
from acquire.cli import old_console, streams
from acquire.cli.database import database_option
from acquire.cli.lazy import LazyGroup
from core.errors import SoilbenchError

_MODULES = {
    "screens": "demo",
    "hydrometer": "hydrometer",
    "samples": "status show sample",
    "projects": "project approve",
    "compute": "compute",
    "doubts": "doubts",
    "classify": "classify",
    "instruments": "ports read listen simulate",
    "records": "import backup check merge",
    "sync": "sync take-over",
    "exporting": "report export",
    "training": "train attempts replay",
}


@contextmanager
def _in_two_lines(ctx: click.Context) -> Iterator[None]:
    try:
        yield
    except SoilbenchError as error:
        raise click.ClickException(str(error)) from error
    except click.exceptions.NoArgsIsHelpError:
        raise
    except click.UsageError as error:
        command = (error.ctx or ctx).command_path
        # Without its context, click leaves out the lines of usage.
        raise click.UsageError(f"{error.format_message()} See '{command} --help'.") from error
    except (click.ClickException, click.Abort, click.exceptions.Exit, BrokenPipeError):
        raise
    except Exception as error:
        if streams.is_closed_pipe(error):
            raise BrokenPipeError(errno.EPIPE, "The pipe is closed") from error
        raise click.ClickException(faults.report(error)) from error


class Soilbench(LazyGroup):
    def main(self, *arguments: Any, **options: Any) -> Any:
        streams.never_fail_on_a_letter()
        old_console.keep_legible()
        # On Windows, click would put paths and variables in place of ~, * and % in users' text.
        options["windows_expand_args"] = False
        return super().main(*arguments, **options)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        with _in_two_lines(ctx):
            return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        with _in_two_lines(ctx):
            return super().invoke(ctx)


@click.group(
    cls=Soilbench,
    homes={name: module for module, names in _MODULES.items() for name in names.split()},
    invoke_without_command=True,
)
@click.version_option(package_name="soilbench", prog_name="soilbench")
@database_option
@click.option("--balance", metavar="PORT", help="Read an MT-SICS balance on this port.")
@click.option("--thermometer", metavar="PORT", help="Read a text thermometer on this port.")
@click.pass_context
def main(ctx: click.Context, balance: str | None, thermometer: str | None) -> None:
    """Bench software for a soil laboratory. With no command, it opens the Bench."""
    # Our arrays are tiny, and starting numpy's pool of threads would take longer than the sums.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # At its usual 60, Textual holds the second frame of an answer back for up to 33 ms.
    os.environ.setdefault("TEXTUAL_FPS", "240")
    if ctx.invoked_subcommand is None:
        from acquire.cli.screens import open_bench_screen

        open_bench_screen(balance, thermometer)
