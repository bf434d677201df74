"""The EDSAC (Cambridge, 1949-51 order code)."""
