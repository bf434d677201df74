"""Measures the generated code, the simulators and the compilers: `python -m benchmarks --help`."""
