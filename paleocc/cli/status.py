"""Exit statuses."""

OK = 0
REFUSED = 1
USAGE = 2
FAULT = 3
INTERRUPTED = 130
