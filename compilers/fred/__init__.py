"""FRED (1971), a macro processor after Strachey's GPM, compiled for the Elliott 903."""
