"""The `census` command."""

import sys
import time
from typing import Any

import click

from planarcount._census.api import census
from planarcount._census.shapes import readable
from planarcount._cli.options import file_flags, hosts_with_run_options, json_flag, run_flags
from planarcount._cli.output import print_lines
from planarcount._cli.spelling import json_line


@click.command("census")
@click.argument("host")
@click.argument("k", type=int)
@json_flag
@file_flags
@run_flags
def command(**flags: Any) -> None:
    """Count the induced copies of every connected graph on K vertices, for K from 3 to 7.

    A line has the shape's graph6 name, then its usual name if it has one, a tab, and the count.

    \b
    Example:
      planarcount census roads.gr.xz 5
    """
    started = time.monotonic()
    for host, options in hosts_with_run_options(flags):
        counts = census(host, flags["k"], directed=flags["directed"], **options)
        usual = {name: text for name in counts if (text := readable(name))}
        if flags["as_json"]:
            print_lines([json_line({"census": {name: str(n) for name, n in counts.items()}, "names": usual})])
        else:
            print_lines(f"{name}{f' {usual[name]}' if name in usual else ''}\t{n}" for name, n in counts.items())
        if not flags["quiet"]:
            shapes = f"the {len(counts)} connected graphs on {flags['k']} vertices"
            print(
                f"counted induced copies of {shapes} by census in {time.monotonic() - started:.2f} s", file=sys.stderr
            )
        started = time.monotonic()
