"""Imports FiPy without its side effects on the program that has called us."""

import logging
import os
import sys
import threading
from typing import Any

_IMPORTING = threading.Lock()


def import_fipy() -> Any:
    """On import FiPy parses the command line, obeys FIPY_ variables, and logs the environment."""
    with _IMPORTING:
        if "fipy" in sys.modules:
            return sys.modules["fipy"]
        argv, log = sys.argv, logging.getLogger("fipy")
        level = log.level
        hidden = {name: os.environ.pop(name) for name in [*os.environ] if name.startswith("FIPY_")}
        sys.argv = argv[:1]
        os.environ["FIPY_SOLVERS"] = "scipy"
        log.setLevel(logging.WARNING)
        try:
            import fipy
        finally:
            del os.environ["FIPY_SOLVERS"]
            os.environ.update(hidden)
            sys.argv = argv
            log.setLevel(level)
        return fipy
