; Variables that live on the drum are brought down a block at a time, into one or two slots of the store.
;
; The compiler supplies the constants named `cache_...`, and nine lines about each slot:
;   0  a long line c, such that c + n * stride is negative for n below the end of the slot's block
;   2  the transfer that read the block
;   3  negative until the block is changed; the program then stores an address here
;   4  the long line c for a block that would start at v4096
;   6  the long line 2 for that block
;   8  the address of the other slot's lines, if there are two
; The stride is 2^21 + 3. Its upper part decides the sign, and its lower part steps through the block.

; ELEMENT_OF_ONE, ELEMENT_OF_TWO  the address of a variable, with one slot or two
; In      D: its number; with two, B3: the slot that it is likely to be in, and goes into if it is in neither
; Out     B1: the variable; with two, B3: its slot
; Keeps   B2, `x`
.routine element_of_one
        A = S[slot0]
        A += D*U[=2^21 + 3]
        skip _elsewhere if A>=0
        A += S[cache_span]
        jump found if A>=0
_elsewhere: B3 = [=slot0]
        jump fetch

.routine element_of_two
        A = S[0+B3]
        A += D*U[=2^21 + 3]
        skip _other if A>=0
        A += S[cache_span]
        jump found if A>=0
_other: Bx = [8+B3]
        A = S[0+B3]
        A += D*U[=2^21 + 3]
        skip _neither if A>=0
        A += S[cache_span]
        jump found if A>=0
_neither: Bx = [8+B3]
        jump fetch

; FETCH  the rest of ELEMENT, for a variable that is in no slot
.routine fetch
        A = 0
        A += D*U[=2^21 + 3]
        [second] = L
        A += S[cache_lowest]    ; the lowest variables never leave the store
        skip _drum if A>=0
        A += S[cache_lowest_span]
        skip found if A>=0
_fault: B5 = [=bad_subscript]
        jump alarm
_drum:  A = U[cache_offset]
        A += D*U[cache_reciprocal]
        M += U[cache_top]       ; blocks are counted back from v4096
        skip _fault if A>=0
        [first] = M
        D = S[first]
        A = S[2+B3]
        A ^= S[=2^13 - 2^20]    ; make the read a write, and reverse the sign
        skip _read if A>=0
        [first] = L
        obey [first]
_read:  A = S[6+B3]
        A += D*U[=1]
        A |= S[=128]            ; after 128 left halves, the count carries on into the right halves
        [2+B3] = L
        obey [2+B3]
        A = S[4+B3]
        A -= D*U[cache_span]
        [0+B3] = L
        A += S[second]
        A += S[cache_span]
found:  [first] = L
        B1 = [first]
        jump [0+B7]
