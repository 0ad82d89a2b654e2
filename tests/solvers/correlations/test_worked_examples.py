import doctest
import importlib
import pkgutil

import pytest

from pvtherm.solvers import correlations


@pytest.mark.parametrize("name", [m.name for m in pkgutil.iter_modules(correlations.__path__)])
def test_the_docstrings_worked_examples(name):
    module = importlib.import_module(f"{correlations.__name__}.{name}")
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
