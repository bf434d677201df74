"""The ways to look at a program and its run, each written once for all five toolchains."""
