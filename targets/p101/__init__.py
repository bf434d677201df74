"""The Olivetti Programma 101 (Ivrea, 1965)."""
