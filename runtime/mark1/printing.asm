; Printing. The teleprinter is in figure shift throughout, and takes its code from the top five bits of A.
; A number is printed by two calls, since the two routines together would not fit in one track.

.routine printer
print_code = 16 * 2^10

; UNPACK_STAR, UNPACK_PLAIN  take a floating number apart for PRINT_PARTS, as `*` and `P` print it
; In      L, B2
; Out     `x`: the whole part; `second`: the fraction; `x_exponent`: the sign; B4: the decimals, less 1;
;         B1: positive if B2 is a power of two to print next, negative if only the space is left to print
.routine unpack_star
        call fix via B5
        B1 = [=0]
        [second] = L
        [first] = M
        [_switches] = H
        A = U[_switches]
        A &= S[=2^16]
        A -= S[=1]
        B2 -= [=bias + 39]
        skip _scaled if A>=0
        skip _scaled if B>=0
        A = U[first]
        [x] = L
        B2 -= [=-80]
        jump decimals if B>=0
        [x_exponent] = B1       ; too small to have a sign
        jump decimals
_scaled: B1 = [=1]
        B2 -= [=-40]
        D = U[x]
        A = 0
        [x] = L
        A += D*U[=2^39]
        [second] = M
        M += U[=-1]
        jump decimals if A>=0
        A = U[=2^38 + 1]        ; zero, as Brooker held it
        [second] = L
        B2 = [=-65536]
        jump decimals
_switches: .long 0

.routine unpack_plain
        call fix via B5
        B1 = [=0]
        [second] = L
        [x] = M
        A = U[=8 * 2^35]
        B2 -= [=bias + 39]
        skip _large if B>=0
        B2 -= [=-80]
        jump decimals if B>=0
        A = 0
        obey [=print_code]
        skip _done
_large: swap
        obey [=21 * 2^10]       ; the sign for a large number is in letter shift
        obey [=print_code]
        obey [=20 * 2^10]
_done:  B1 = [=-1]
        jump [0+B7]

; DECIMALS  how many decimals bits 8 and 9 of the hand switches ask for
; Out     B4: that number, less 1
.routine decimals
        [first] = H
        A = U[first]
        A &= S[=3 * 2^8]
        [first] = L, A = 0
        D = U[first]
        A += D*U[=2^32]
        [first] = M
        B4 = [first]
        Bx = [_counts+B4]
        jump [0+B7]
_counts: .line 4, 7, 9, 11

; PRINT_INDEX  prints a whole number, a point and a space
; In      A
.routine print_index
        B1 = [=0]
        skip _size if A>=0
        A ^= S[=-1]
        A += S[=1]
        B1 = [=-1]
_size:  [x_exponent] = B1
        [x] = L, A = 0
        [second] = L
        B1 = [=0]
        jump print_parts

; PRINT_PARTS  prints the sign, the whole part, a point, the decimals and a space
; In      as UNPACK_STAR leaves it
; Edge    the whole part must be below 10^12
.routine print_parts
        [brief] = B1
        skip _sign if B>=0
        skip _space
_sign:  A = U[=22 * 2^35]
        B3 = [x_exponent]
        skip _signed if B>=0
        A = U[=28 * 2^35]
_signed: swap
        obey [=print_code]
        D = U[x]                ; make the whole part a fraction of 10^3 or of 10^12, rounded up
        B3 = [=2]
        A = S[x]
        A -= S[=1000]
        skip _wide if A>=0
        A = 0
        A += D*U[=1099511628]
        skip _leading
_wide:  B3 = [=11]
        A = 0
        A += D*U[=691784905344]
        [first] = L, A >>= 40
        A += D*U[=109414191838]
        M += U[x]
        [first] = L, A >>= 40
        A += S[=1]
_leading: [first] = L
        D = U[first]
        A -= S[=109951162778]   ; a tenth
        skip _figure if A>=0
        A = 0
        A += D*U[=10]
        B3 -= [=1]
        skip _leading if B>=0
        skip _point
_figure: A = 0
        A += D*U[=10 * 2^35]
        obey [=print_code]
        A = 0
        A += D*U[=10]
        [first] = L
        D = U[first]
        B3 -= [=1]
        skip _figure if B>=0
_point: A = U[=13 * 2^35]
        swap
        obey [=print_code]
_decimal: A = U[second]
        A -= S[=1]
        skip _more if A>=0
        skip _space
_more:  D = U[second]
        A = 0
        A += D*U[=10 * 2^35]
        obey [=print_code]
        A = 0
        A += D*U[=10]
        [second] = L
        B4 -= [=1]
        skip _decimal if B>=0
_space: A = U[=17 * 2^35]
        swap
        obey [=print_code]      ; unlike the function Z, this does not hold the machine up
        B1 -= [=1]
        skip _power if B>=0
        jump [0+B7]
_power: A = 0
        [second] = L
        [x_exponent] = B2
        [x] = B2                ; the whole part was zero, so its upper line is clear
        skip _sign if B>=0
        B3 = [=0]
        B3 -= [x]
        [x] = B3
        skip _sign
