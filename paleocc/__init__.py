"""Cross-compilers for five early languages, with a simulator for each machine.

>>> import paleocc
>>> paleocc.compile("6 7 * .", language="forth").run().output
'42\\n'
"""

from importlib import import_module
from typing import TYPE_CHECKING

from paleocc.version import __version__

__all__ = ["CompileError", "Console", "Diagnostic", "Program", "Result", "UsageError", "__version__", "compile", "load"]

if TYPE_CHECKING:
    from paleocc.api import CompileError, Console, Diagnostic, Program, Result, UsageError, compile, load
else:
    # Loaded on first use, so that the command can set Python up before anything heavy is imported.
    def __getattr__(name):
        if name not in __all__:
            raise AttributeError(f"module 'paleocc' has no attribute {name!r}")
        return getattr(import_module("paleocc.api"), name)

    def __dir__():
        return __all__
