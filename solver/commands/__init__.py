"""The command line. Exit status: 0 done; 1 no plan exists, or no limit; 2 bad input."""

import io
import os
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from contextlib import redirect_stdout
from typing import Any

from solver import startup
from solver.commands.files import add_convert_command
from solver.commands.improve import add_improve_commands
from solver.commands.output import IsolatingNames
from solver.commands.planning import add_planning_commands
from solver.commands.study import add_study_command
from solver.commands.time import add_time_commands
from solver.errors import InfeasibleError, StowflowError, UnboundedError


def build_parser(program: str, *more_commands: Callable[[Any], None]) -> ArgumentParser:
    parser = ArgumentParser(
        program, description="How much can get out, by which routes and at what cost, when capacities are estimates."
    )
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    own = add_planning_commands, add_time_commands, add_improve_commands, add_study_command, add_convert_command
    for add in (*own, *more_commands):
        add(commands)
    parser.set_defaults(run=lambda args: parser.error("choose a command"))
    return parser


def run(parser: ArgumentParser, arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a pipe on Windows has no β, and no arrows
            stream.reconfigure(encoding="utf-8", errors="replace")
    args = parser.parse_args(arguments)
    try:
        startup.loaded()
        with redirect_stdout(IsolatingNames(sys.stdout)):
            status = args.run(args) or 0
        sys.stdout.flush()
    except StowflowError as error:
        print(error, file=sys.stderr)
        return 1 if isinstance(error, InfeasibleError | UnboundedError) else 2
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except OSError as error:
        print(f"{error.filename or 'Stowflow'}: {error.strerror or error}.", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return status
