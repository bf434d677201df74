"""The CEP (Calcolatrice Elettronica Pisana, 1961)."""
