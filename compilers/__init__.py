"""The compilers, one folder for each language."""
