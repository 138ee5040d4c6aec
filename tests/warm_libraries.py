"""Importing this in a shared fork server loads the built-in solvers and their libraries."""

from importlib import import_module

from crossval.execution import in_sandbox
from solvers import registry

for name in registry.DEFAULT_NAMES:
    in_sandbox.unavailable(name)
for module in ("numpy", "crossval.judging.examination"):
    import_module(module)
