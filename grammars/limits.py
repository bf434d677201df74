"""Limits on what is read, the same for every language. Each is far above any real use."""

SOURCE_BYTES = 512 * 1024
"""A source or an assembly file."""

FILE_BYTES = 4 * 1024 * 1024
"""A data tape or a native image."""

NESTING = 100
"""Brackets, calls or control structures inside one another. This many always compile."""

TOKEN_LENGTH = 1000
"""Characters in one name or number."""

DIAGNOSTICS = 50
"""Errors, and apart from them warnings, reported for one program."""
