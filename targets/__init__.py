"""The machines, and what they share: images, the linker, the machine protocol and the run loop."""
