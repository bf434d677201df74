"""The Ferranti Mark I (Manchester, 1951)."""
