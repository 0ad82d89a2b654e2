import doctest
import importlib
import pkgutil

import pytest

from pvtherm.solvers import correlations, log_law

NAMES = [module.name for module in pkgutil.iter_modules(correlations.__path__)]
MODULES = [log_law.__name__, *(f"{correlations.__name__}.{name}" for name in NAMES)]


@pytest.mark.parametrize("name", MODULES)
def test_the_docstrings_worked_examples(name):
    module = importlib.import_module(name)
    failed, attempted = doctest.testmod(module)
    assert attempted and not failed
