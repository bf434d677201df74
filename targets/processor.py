"""What every simulator is: a fast loop and its clocks. The `.pxd` file gives the C types."""

RUNNING = 0
"""What `run` returns when it has spent its budget. A simulator's own reasons to stop are positive."""

TRAPPED = 1000
"""The status with which a probe interrupts its processor."""

TRAIL = 1024


class Processor:
    """Times are in the machine's own unit. `clock` is all of it, the two kinds of waiting included.

    A simulator too quick to be profiled an instruction at a time `keeps_trail`. While it is `trailing`, `run` notes
    the site and the starting time of up to TRAIL instructions, and returns early after any that may have waited.
    One that runs threaded code also notes the word at `trail_pointer`.
    """

    def __init__(self) -> None:
        self.instructions = 0
        self.clock = 0
        self.io_time = 0
        self.drum_time = 0
        self.keeps_trail = self.trailing = False
        self.trail_sites, self.trail_clocks = zeros(TRAIL), zeros(TRAIL + 1)
        self.trail_pointer, self.trail_words = 0, zeros(TRAIL)

    def run(self, budget: int) -> int:
        """Obey up to `budget` instructions, and say why it stopped.

        An instruction that finds no input changes nothing and is not counted, so it can be tried again.
        """
        raise NotImplementedError

    def site(self) -> int:
        """Where the next instruction stands in the image: its address, or an overlay's place on the drum."""
        raise NotImplementedError

    def peek(self, address: int) -> int:
        """One word of the store. The address wraps."""
        raise NotImplementedError

    def poke(self, address: int, word: int) -> None:
        raise NotImplementedError

    def words(self, count: int) -> list[int]:
        """The first words of the store."""
        return [self.peek(address) for address in range(count)]


def zeros(count: int) -> list[int]:
    """A cleared array. Cython fills a C array from a call, but not from `[0] * count` itself."""
    return [0] * count
