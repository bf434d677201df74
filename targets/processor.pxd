cimport cython

cdef class Processor:
    cdef public long long instructions, clock, io_time, drum_time

    cpdef int run(self, long long budget) except -1
    cpdef int site(self) noexcept
    cpdef long long peek(self, long long address) noexcept
    cpdef poke(self, long long address, long long word)
    @cython.locals(address=cython.longlong)
    cpdef list words(self, long long count)
