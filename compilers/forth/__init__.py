"""Token-threaded FORTH for the EDSAC: a cross-compiler, and a system that lives in the machine."""
