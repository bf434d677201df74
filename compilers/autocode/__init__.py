"""Brooker's Mark 1 Autocode (1955), for the Ferranti Mark I."""
