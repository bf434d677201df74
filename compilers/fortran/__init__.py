"""Fortran CEP (Pisa, 1963): FORTRAN II with more modes and devices, compiled for the CEP."""
