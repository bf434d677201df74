"""Generates 903 code and data, and links them with the run-time library."""
