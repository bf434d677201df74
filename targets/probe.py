"""Watches a processor an instruction at a time, for the profile and the debugger. The `.pxd` gives the C types."""

from targets.processor import RUNNING, TRAIL, TRAPPED, Processor, zeros

SITES = 1 << 17
WATCHES = 64

_RUNNING, _SITE_MASK, _TRAIL = RUNNING, SITES - 1, TRAIL


class Probe:
    """Keeps accounts by site and by line, and traps at marked sites and on changes to watched words.

    Lines are numbered from 1 by whoever sets the probe up. A site that has no line, as in the library,
    is charged to the line last obeyed.
    """

    def __init__(self) -> None:
        self.owners, self.marks, self.dispatch_of = zeros(SITES), zeros(SITES), zeros(SITES)
        self.notable = zeros(SITES)  # Whether a site is in any of those three.
        self.site_count, self.line_count = zeros(SITES), zeros(SITES)
        self.site_time, self.line_time = zeros(SITES), zeros(SITES)
        self.site_io, self.line_io = zeros(SITES), zeros(SITES)
        self.site_drum, self.line_drum = zeros(SITES), zeros(SITES)
        self.watched, self.seen, self.watches = zeros(WATCHES), zeros(WATCHES), 0
        self.pointer, self.shifts, self.masks, self.bases = 0, zeros(16), zeros(16), zeros(16)
        self.dispatches = self.marked = 0
        self.line, self.place = 0, -1
        self.settled_count = self.settled_clock = 0
        self.passed = -1
        self.changed = -1

    def run(self, processor: Processor, budget: int) -> int:
        """As `Processor.run`. After a trap at a site, the next call goes on past it."""
        self.changed = -1
        self.settled_count, self.settled_clock = processor.instructions, processor.clock
        if processor.keeps_trail and not (self.marked or self.watches):
            status = self._follow_trail(processor, budget)
        else:
            status = self._step_through(processor, budget)
        self._settle_account(processor.instructions, processor.clock)
        return status

    def _follow_trail(self, processor: Processor, budget: int) -> int:
        status, site, processor.trail_pointer = _RUNNING, 0, self.pointer
        while budget > 0 and status == _RUNNING:
            first, io, drum = processor.instructions, processor.io_time, processor.drum_time
            processor.trailing = True
            status = processor.run(min(budget, _TRAIL))
            processor.trailing = False
            count = processor.instructions - first
            processor.trail_clocks[count] = processor.clock
            for index in range(count):
                site, clock = processor.trail_sites[index] & _SITE_MASK, processor.trail_clocks[index]
                if self.notable[site]:
                    place = self._place(site, processor.trail_words[index])
                    self._enter(place, first + index, clock)
                    self.site_count[place] += place != site
                self.site_count[site] += 1
                self.site_time[site] += processor.trail_clocks[index + 1] - clock
            self._charge_waits(site, processor.io_time - io, processor.drum_time - drum)
            budget -= count
        return status

    def _step_through(self, processor: Processor, budget: int) -> int:
        status, io, drum = _RUNNING, processor.io_time, processor.drum_time
        for _ in range(budget):
            site = processor.site() & _SITE_MASK
            if self.notable[site] and self._arrive(processor, site):
                status = TRAPPED
                break
            count, clock = processor.instructions, processor.clock
            status = processor.run(1)
            self.site_count[site] += processor.instructions - count
            self.site_time[site] += processor.clock - clock
            if processor.io_time != io or processor.drum_time != drum:
                self._charge_waits(site, processor.io_time - io, processor.drum_time - drum)
                io, drum = processor.io_time, processor.drum_time
            if self.watches and self._any_change(processor) and status == _RUNNING:
                status = TRAPPED
            if status != _RUNNING:
                break
        return status

    def _arrive(self, processor: Processor, site: int) -> bool:
        """Note the line that the next instruction belongs to. Returns whether to trap before it."""
        place = self._place(site, processor.peek(self.pointer) if self.dispatch_of[site] else 0)
        self._enter(place, processor.instructions, processor.clock)
        if (self.marks[site] or self.marks[place]) and self.passed != processor.instructions:
            self.passed = processor.instructions
            return True
        self.site_count[place] += place != site
        return False

    def _place(self, site: int, pointer: int) -> int:
        """The site itself, or that of the token which it starts."""
        if index := self.dispatch_of[site]:
            return self.bases[index] + (pointer >> self.shifts[index] & self.masks[index]) & _SITE_MASK
        return site

    def _enter(self, place: int, count: int, clock: int) -> None:
        if self.owners[place]:
            self.place = place
            if self.owners[place] != self.line:
                self._settle_account(count, clock)
                self.line = self.owners[place]

    def _settle_account(self, count: int, clock: int) -> None:
        """Charge the present line with all that has run since it began."""
        self.line_count[self.line] += count - self.settled_count
        self.line_time[self.line] += clock - self.settled_clock
        self.settled_count, self.settled_clock = count, clock

    def _charge_waits(self, site: int, io: int, drum: int) -> None:
        self.site_io[site] += io
        self.site_drum[site] += drum
        self.line_io[self.line] += io
        self.line_drum[self.line] += drum

    def _any_change(self, processor: Processor) -> bool:
        for index in range(self.watches):
            word = processor.peek(self.watched[index])
            if word != self.seen[index]:
                self.seen[index], self.changed = word, self.watched[index]
        return self.changed >= 0

    def look(self, processor: Processor) -> int:
        """Bring `line` and `place` up to date with a processor at rest. Returns the site or token next to run."""
        place = self._place(processor.site() & _SITE_MASK, processor.peek(self.pointer))
        if self.owners[place]:
            self.line, self.place = self.owners[place], place
        return place

    def own(self, site: int, line: int) -> None:
        self.owners[site & _SITE_MASK] = line & _SITE_MASK
        self.notable[site & _SITE_MASK] = True

    def mark(self, site: int, marked: bool) -> None:
        self.marked += marked - self.marks[site & _SITE_MASK]
        self.marks[site & _SITE_MASK] = marked
        self.notable[site & _SITE_MASK] = True

    def follow(self, site: int, pointer: int, shift: int, mask: int, base: int) -> None:
        """Add a `Dispatch`."""
        index = self.dispatches = self.dispatches + 1
        if index >= 16:
            raise ValueError("too many dispatches")
        self.dispatch_of[site & _SITE_MASK] = index
        self.notable[site & _SITE_MASK] = True
        self.pointer, self.shifts[index], self.masks[index], self.bases[index] = pointer, shift, mask, base

    def watch(self, processor: Processor, addresses: list[int]) -> None:
        """Watch these words, and no others, for a change from what they hold now."""
        self.watches = min(len(addresses), WATCHES)
        for index in range(self.watches):
            self.watched[index], self.seen[index] = addresses[index], processor.peek(addresses[index])

    def by_site(self) -> dict[int, tuple[int, int, int, int]]:
        """Count, time, device time and drum time of each site that ran. A token has only a count."""
        return {
            site: (self.site_count[site], self.site_time[site], self.site_io[site], self.site_drum[site])
            for site in range(_SITE_MASK + 1)
            if self.site_count[site] or self.site_time[site]
        }

    def by_line(self) -> dict[int, tuple[int, int, int, int]]:
        return {
            line: (self.line_count[line], self.line_time[line], self.line_io[line], self.line_drum[line])
            for line in range(_SITE_MASK + 1)
            if self.line_count[line] or self.line_time[line]
        }
