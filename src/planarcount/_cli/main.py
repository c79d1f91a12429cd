"""Finds the command, runs it, and turns every failure into one line and an exit status."""

import os
import sys
import warnings
from functools import partial
from importlib import import_module
from typing import Any

import click

from planarcount._errors import Error, InputWarning, LimitReached
from planarcount._version import VERSION

# Each command's module and summary. A module loads only when its command runs.
_COMMANDS = {
    "count": ("count", "Count the copies of a pattern."),
    "find": ("find", "Print one copy."),
    "list": ("copies", "Print every copy."),
    "sample": ("copies", "Print uniformly random copies."),
    "census": ("census", "Count all the connected induced graphs of one size."),
    "graphlets": ("graphlets", "Count the orbits of small induced graphs at each vertex or edge."),
    "plan": ("plan", "Show how a count would run, and what it would cost."),
    "draw": ("draw", "Draw the host with sampled copies, or as a heat map."),
    "info": ("info", "Describe a graph."),
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _COMMANDS:
            import difflib

            close = difflib.get_close_matches(cmd_name, _COMMANDS, 1)
            mend = f"did you mean {close[0]}?" if close else f"the commands are {', '.join(_COMMANDS)}"
            raise click.UsageError(f"there is no command {cmd_name!r}; {mend}")
        module = import_module(f"planarcount._cli.{_COMMANDS[cmd_name][0]}")
        return next(c for c in vars(module).values() if isinstance(c, click.Command) and c.name == cmd_name)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(name, summary) for name, (_, summary) in _COMMANDS.items()])


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(VERSION, prog_name="planarcount")
def _planarcount() -> None:
    """Count, find and uniformly sample the copies of a pattern graph in a host graph, exactly.

    \b
    A HOST or PATTERN is a file, - for standard input, or a name:
      path:K  cycle:K  clique:K  star:K  grid:RxC  matching:K  triangles:K  independent-set:K
      triangular:RxC  honeycomb:RxC  cylinder:RxC  torus:RxC  aztec:N
      cycle:4-6, path:2-21 or matching:0-5: a pattern of every size in the range
      unions such as '3*cycle:6+matching:21'
      tree:K, connected:K, 'any*cycle', 'any*cycle:6+matching': a pattern of many shapes
      path, cycle, matching, triangles or independent-set alone: a pattern of every size

    \b
    Examples:
      planarcount count streets.graphml cycle:12 --undirected
      planarcount count grid:100x100 independent-set:30
      planarcount sample grid:10x10 path --between 0 99 -n 5
    """


def _complain(kind: str, message: object) -> None:
    print(f"planarcount: {kind}: {' '.join(str(message).split())}", file=sys.stderr)


def _show_warning(shown: set[str], message: Warning | str, *_: Any, **__: Any) -> None:
    """Once, though each graph of a file may draw it."""
    if str(message) not in shown:
        shown.add(str(message))
        _complain("warning", message)


def _invoked(context: click.Context) -> object:
    """An error names the graph that the command was at, if that is not the first of its file."""
    try:
        return _planarcount.invoke(context)
    except Error as error:
        place = context.meta.get("place", "")
        if place in str(error):
            raise
        raise type(error)(f"{place}: {error}") from None


def run(arguments: list[str]) -> int:
    """The exit status: 0 done, 1 nothing found, 2 bad input, 3 limit reached, 130 interrupted."""
    sys.set_int_max_str_digits(0)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = partial(_show_warning, set())
            with _planarcount.make_context("planarcount", arguments) as context:
                status = _invoked(context)
        sys.stdout.flush()
        return status if isinstance(status, int) else 0
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        _complain("error", error.format_message())
        return 2
    except (LimitReached, MemoryError) as error:
        _complain("limit reached", str(error) or "the memory ran out; try a smaller host or pattern")
        return 3
    except BrokenPipeError:
        # The reader has all that it wants. Without this, Python would fail again as it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except (Error, OSError) as error:
        _complain("error", error)
        return 2
    except KeyboardInterrupt:
        _complain("stopped", "interrupted")
        return 130
