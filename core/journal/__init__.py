"""The record of everything observed, and the only code that knows SQL."""

import sys
from importlib.util import LazyLoader, find_spec, module_from_spec


def import_sqlite_utils_alone() -> None:
    """For a quick launch: left to itself it imports numpy and pandas, only to know their types.

    It then lacks them for the whole process, so a library must not call this.
    """
    _import_on_first_use("dateutil", "parser")  # only for its recipes, which Soilbench never uses
    hidden = {"numpy", "pandas"} - sys.modules.keys()
    sys.modules.update(dict.fromkeys(hidden))  # type: ignore[arg-type]
    try:
        import sqlite_utils  # noqa: F401
    finally:
        for name in hidden:
            del sys.modules[name]


def _import_on_first_use(package: str, module: str) -> None:
    name = f"{package}.{module}"
    if name in sys.modules or not find_spec(package):
        return
    if (spec := find_spec(name)) and spec.loader:
        spec.loader = LazyLoader(spec.loader)
        sys.modules[name] = lazy = module_from_spec(spec)
        spec.loader.exec_module(lazy)
        setattr(sys.modules[package], module, lazy)
