# The arrays are plain C arrays, private to the simulator: every index into them is masked.
cimport cython

from targets.cep.arithmetic cimport ArithmeticUnit, number

cdef int _ALT, _ZA, _NEG_ZA, _A_ADD_Z, _A_SUB_Z, _AZ, _NEG_AZ, _Z_ADD_A, _Z_SUB_A, _ZB, _NEG_ZB, _B_ADD_Z, _B_SUB_Z
cdef int _BZ, _A_ADD_MZ, _A_SUB_MZ, _CA, _NEG_CA, _C_ADD_A, _C_SUB_A, _CB, _NEG_CB, _C_ADD_B, _C_SUB_B, _OZ, _ZAAB
cdef int _ZXA, _ZXB, _CP, _NEG_CP, _P_ADD_C, _P_SUB_C, _ZP, _NEG_ZP, _P_ADD_Z, _P_SUB_Z, _PXQ, _PZ, _NEG_A, _NEG_B
cdef int _NEG_Z, _A_ADD_CP, _B_ADD_CP, _ZBBA, _MOE, _MOA, _MOU, _DCA, _DLA, _DLE, _VS, _WS, _NOR, _VD, _VDA, _WD, _ZAB
cdef int _ABZ, _AB_ADD_Z, _AB_SUB_Z, _NEG_ZAB, _COR, _RAZ, _RAC, _RZP, _RCP, _S, _SA_GE, _SA_LT, _SA_EQ, _SA_NE
cdef int _SB_GE, _SB_LT, _SB_EQ, _SB_NE, _SAB_EQ, _SAB_NE, _SGI, _SGO, _SR_GE, _SR_LT, _SR_EQ, _SR_NE, _IP_GE, _IP_LT
cdef int _DP_GE, _DP_LT, _CHO, _CHU, _PLA, _SLA, _NEA, _NZA, _PLB, _PLAB, _PLZ, _BIT, _WLS, _WLD, _WLO, _WLN, _ZIBI
cdef int _BIZI, _ZIPI, _PIZI, _F_ADD_Z, _F_SUB_Z, _NEG_ZF, _NEG_F, _F_ADD_MZ, _F_SUB_MZ, _MOF, _DIF, _EAP, _ELZ, _EQZ
cdef int _EAU, _ESP, _ITM, _EZT, _ETZ, _EZK, _EKZ, _BNM, _EZN, _ENZ, _UNUSED
cdef int _RUNNING, _TVF, _TVM, _ICP, _SAL, _FIRST_PSEUDO
cdef int _MODIFICATION_TIME, _LINK_TIME, _SHIFT_TIME, _PSEUDO_TIME, _CHECK_TIME, _CHECKED_JUMP_TIME
cdef number _SIGN, _LOW, _WORD, _CHECK_BIT

cdef class Simulator(ArithmeticUnit):
    cdef number store[8192]
    cdef int operations[128]
    cdef int times[128]
    cdef int ordinary[128]
    cdef int checks[128]
    cdef public number n, h0, h1, r0, r1, keyboard, keys, last
    cdef public object devices, problem

    @cython.locals(store=cython.p_longlong, status=int, count=number, clock=number, site=number, word=number)
    cpdef int run(self, long long budget) except -1
    @cython.locals(code=int, address=number, slot=int, status=int)
    cdef inline int _obey_marked(self, number word) except -1
    cdef inline int _key_down(self, int slot) noexcept
    @cython.locals(word=number)
    cdef int _obey_table(self, int slot, int time) except -1
    @cython.locals(store=cython.p_longlong, head=int, code=int, c=number, op=int, p=int, time=int)
    cdef inline int _obey(self, number word) except -1
    cdef inline number _modifier(self, int cell) noexcept
    cdef inline number _cell(self, int cell) noexcept
    cdef inline void _set_cell(self, int cell, number value) noexcept
    @cython.locals(store=cython.p_longlong, at=number, z=number)
    cdef inline void _single(self, int op, number c) noexcept
    @cython.locals(store=cython.p_longlong)
    cdef inline void _immediate(self, int op, number c, number at) noexcept
    @cython.locals(store=cython.p_longlong, at=number, value=number)
    cdef inline void _parametric(self, int op, int p, int q, number c) noexcept
    @cython.locals(value=number, difference=number)
    cdef inline void _compare(self, int op, int p, int q, number c) noexcept
    @cython.locals(value=number)
    cdef inline void _jump(self, int op, int p, number c) noexcept
    @cython.locals(value=number, test=int)
    cdef inline bint _condition(self, int op) noexcept
    @cython.locals(store=cython.p_longlong, at=number, after=number, high=number, low=number, carry=number)
    cdef inline void _double(self, int op, int p, number c) noexcept
    @cython.locals(store=cython.p_longlong, at=number, z=number)
    cdef inline void _logical(self, int op, int p, number c) noexcept
    cdef inline void _shift(self, int op, int p, number places) noexcept
    cdef inline void _floating(self, int op, number z) noexcept
    cdef int _transfer(self, int op, int p, number c) except -1
    cdef _use_device(self, int op, int p, number c)
    @cython.locals(offset=number)
    cdef list _block(self, number start, number length)
    cdef _receive(self, words, int length_cell, number start)
    cpdef int site(self) noexcept
    cpdef long long peek(self, long long address) noexcept
    cpdef poke(self, long long address, long long word)
