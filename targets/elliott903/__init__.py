"""The Elliott 903 (1965), which is the 920B in civil dress."""
