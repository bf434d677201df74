"""What the front door knows about a language."""

from collections.abc import Callable, Mapping, Sequence

from attrs import frozen

from grammars.source import Source
from targets.settings import Setting, Settings
from targets.target import Build


@frozen
class Job:
    """One program to compile. `will_run` is false for `check` and `list`, which may forgive a missing part."""

    sources: Sequence[Source]
    settings: Settings
    optimise: bool = True
    will_run: bool = True


@frozen
class SourceFormat:
    """A file made from the source itself, not from its image."""

    name: str
    extension: str
    about: str
    write: Callable[[Job], bytes]


@frozen(kw_only=True)
class Language:
    """Each compiler's `language` module has one, named LANGUAGE.

    `compile` raises CompileError. `has_prompt` says whether, with these settings, the machine itself
    reads the source, so that a user can type it a line at a time.
    """

    name: str
    title: str
    about: str
    settings: Sequence[Setting]
    limits: Mapping[str, str]
    compile: Callable[[Job], Build]
    formats: Sequence[SourceFormat] = ()
    has_prompt: Callable[[Settings], bool] = lambda settings: False
