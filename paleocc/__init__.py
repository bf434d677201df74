"""Cross-compilers for five early languages, with a simulator for each machine.

>>> import paleocc
>>> paleocc.compile("6 7 * .", language="forth").run().output
'42\\n'
"""

from grammars.diagnostics import CompileError, Diagnostic, UsageError
from paleocc.console import Console
from paleocc.loading import compile, load
from paleocc.program import Program
from paleocc.result import Result
from paleocc.version import __version__

__all__ = ["CompileError", "Console", "Diagnostic", "Program", "Result", "UsageError", "__version__", "compile", "load"]
