"""Finds the packages, and compiles each module that has a `.pxd` file, if there is a C compiler."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_namespace_packages, setup
from setuptools.command.build_ext import build_ext

PACKAGES = ("paleocc", "compilers", "runtime", "targets", "grammars")
# The annotations are for mypy; the C types are all in the .pxd files.
DIRECTIVES = {"language_level": 3, "annotation_typing": False}
FLAGS = [] if sys.platform == "win32" else ["-O2", "-g0", "-fwrapv"]


class OptionalBuild(build_ext):
    """Compiles every module or none, since they share C structures. The same source runs uncompiled."""

    def run(self) -> None:
        if self.editable_mode:
            self.extensions = []
            return
        self.parallel = os.cpu_count()
        try:
            super().run()
        except Exception as problem:
            print(f"paleocc: the simulators will run uncompiled: {problem}", file=sys.stderr)
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)


def extensions() -> list[Extension]:
    modules = sorted(path.with_suffix("") for path in Path("targets").rglob("*.pxd"))
    wanted = [Extension(".".join(module.parts), [f"{module}.py"], extra_compile_args=FLAGS) for module in modules]
    return cythonize(wanted, build_dir="build/c", compiler_directives=DIRECTIVES, quiet=True)


found = find_namespace_packages(include=[f"{name}*" for name in PACKAGES], exclude=["*.__pycache__"])
setup(
    packages=[*found, "paleocc.bundled"],
    package_dir={"paleocc.bundled": "samples"},
    ext_modules=extensions(),
    cmdclass={"build_ext": OptionalBuild},
)
