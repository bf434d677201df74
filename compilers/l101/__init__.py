"""L101, a small structured language for the Olivetti Programma 101."""
