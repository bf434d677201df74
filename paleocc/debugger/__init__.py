"""The debugger: one for all five machines, and it runs backwards too."""
