"""The `pvtherm` command's entry point.

It imports nothing at first, so that Ctrl-C is handled from the moment that the command starts.
"""

import sys

INTERRUPTED = 130
COMMANDS = ("new", "check", "run", "plot", "sweep", "size", "weather", "verify", "export")


def main(arguments: list[str] | None = None) -> None:
    """Run the command line, and exit with its status."""
    try:
        from pvtherm.runtime.interrupt import interruptible

        with interruptible():
            from pvtherm.commands.dispatch import dispatch

            dispatch(COMMANDS, arguments)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
