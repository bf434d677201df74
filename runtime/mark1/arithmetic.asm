; Floating arithmetic. Each result is the true one rounded to 40 bits, halves away from zero.

; IN_RANGE  the last step of any floating routine
; In/out  M, B2: a number, which becomes zero if it is too small and a fault if it is too large
; Spoils  B3
.routine in_range
        [brief] = B2
        B3 = [=minus - 2]
        B3 -= [brief]
        B3 -= [brief]           ; doubling drops the sign, and brings bit 18 to the top
        jump [0+B7] if B>=0
        B3 -= [=-508]           ; no product is further above the range than this
either_end:
        skip overflow if B>=0
zero:   A = 0
        B2 = [=0]
        jump [0+B7]
overflow:
        B5 = [=too_large]
        jump alarm

; NORMALISE  shifts a mantissa up until its top bit is set
; In/out  M, B2
; Out     D: the power of two that it was multiplied by; L: zero
.routine normalise
        [x] = M
        A = 0
        M += top U[x]
        [first] = M
        B3 = [=39]
        B3 -= [first]
        skip _some if B>=0
        jump zero
_some:  [brief] = B3
        B2 -= [brief]
        B3 -= [first]
        skip _shift if B>=0
        B3 -= [=-41]            ; a short shift is in the table's other half
_shift: D = U[powers-1+B3]
        A = 0
        A += D*U[x]
        swap
        jump in_range

; MULTIPLY  x * y
; In      D, B2: x; B1: y
; Keeps   B1
.routine multiply
        [x_exponent] = B2
        B2 = [=bias]
        Bx -= [2+B1]            ; B-lines can only subtract; the signs add with the exponents
        [brief] = B2
        B2 = [x_exponent]
        B2 -= [brief]
        A = U[=2^38]            ; half of the rounding, until the last place is known
        A += D*U[0+B1]
        skip _small if A>=0
_round: A += U[=2^38]
        [brief] = B2            ; as in_range, without the jump to it
        B3 = [=minus - 2]
        B3 -= [brief]
        B3 -= [brief]
        jump [0+B7] if B>=0
        jump in_range
_small: A += D*U[0+B1]
        jump zero if A>=0
        B2 -= [=1]
        skip _round

; SUBTRACT  x - y, as ADD
.routine subtract
        [x_exponent] = B2
        B2 -= [=minus]
        jump add_unlike

; ADD  x + y
; In      L, B2: x; B1: y
; Keeps   B1
; Edge    a number whose exponent is more than 40 below the other's is ignored
.routine add
        [x_exponent] = B2
add_unlike:
        [x] = L
        Bx -= [2+B1]
        [first] = B2            ; the difference of the exponents, and of the signs
        B2 = [x_exponent]
        B3 = [=0]
        B3 -= [first]
        B3 -= [first]
        skip _y_leads if B>=0
        D = U[0+B1]
_align: B3 -= [=-40]            ; `x` is now the larger, and D the smaller
        skip _sum if B>=0
        B3 -= [=-41]
        skip _sum if B>=0
        A = 0
        M += U[x]
        jump [0+B7]
_sum:   B4 = [=2^18]
        B4 -= [first]
        skip _like if B>=0
        A = U[=2^38]
        M += U[x]
        A -= D*U[powers+B3]
        skip _borrow if A>=0
        A += U[=2^38]
        jump [0+B7]
_borrow: M += U[x]              ; double the difference by forming it again
        A -= D*U[powers+B3]
        A += U[=2^38]
        B2 -= [=1]
        jump normalise if A>=0  ; figures have cancelled, so M is exact
        jump in_range
_like:  A = U[=2^39]
        M += U[x]
        A += D*U[powers+B3]
        skip _carry if A>=0
        jump [0+B7]
_carry: [x] = M, M = 0          ; what is left in L makes the second rounding right
        D = U[x]
        M += U[=2^39]
        A += D*U[=2^39]
_halved: B2 -= [=-1]
        jump in_range
_y_leads: B2 -= [first]
        D = U[x]
        [brief] = B3
        B3 = [=0]
        B3 -= [brief]
        A = U[0+B1]
        [x] = L
        skip _level if B>=0
        skip _align
_level: B4 = [=2^18]
        B4 -= [first]
        skip _level_like if B>=0
        A -= D*U[=1]
        skip _exact if A>=0
        A ^= S[=-1]
        A += U[=1]
        B2 -= [=minus]
_exact: swap
        jump normalise
_level_like: A = U[=2^39]
        A += D*U[=2^39]
        D = U[x]
        A += D*U[=2^39]
        jump zero if A>=0
        skip _halved

; RESCALE  finishes a multiplication by a power of two, which the program has made in the exponent
; In      L, B2
; Keeps   B1
.routine rescale
        swap
        jump zero if A>=0
        jump in_range

; COMPARE  x against y
; In      D: the first two lines of x; A: its last two; B1: y
; Out     A: -1 if they are equal, more if x is the greater, and less if y is
; Keeps   B1
.routine compare
        skip _in_order if A>=0
        Bx = [2+B1]
        skip _in_order if B>=0
        A -= S[1+B1]            ; both are negative, which reverses their order
        A ^= S[=-1]
        jump [0+B7] if A>=0
        A += U[=1]
        skip _close_below if A>=0
_less:  A -= S[=1]
        jump [0+B7]
_in_order: A -= S[1+B1]         ; the sign, the exponent and the mantissa's upper half nearly always decide
        skip _not_less if A>=0
        A -= S[=1]
        jump [0+B7]
_not_less: A -= S[=1]
        jump [0+B7] if A>=0
        A += D*U[=1]
        D = U[=1]
        A -= D*U[0+B1]
        jump [0+B7]
_close_below: A -= D*U[=1]
        A += U[0+B1]
        skip _less

; RECIPROCAL  2^79 / y, by Newton's rule, from a straight line good to one part in 17
; Call    via B5
; In      `second`: y, with its top bit set
; Out     M: too small by at most 3
; Keeps   B2, B4, `x`
.routine reciprocal
        D = U[=1034834473201]   ; 16/17
        A = 0
        M += U[=452740082025]   ; 24/17, less the 1 that does not fit
        A -= D*U[second]
        B3 = [=3]
_step:  [first] = M
        D = U[first]
        A = 0
        A -= D*U[second]
        [first] = M
        A = 0
        A += D*U[first]
        A += D*U[first]
        B3 -= [=1]
        skip _step if B>=0
        jump [0+B5]

; DIVIDE_UP  x / y, as DIVIDE, but an inexact result is rounded away from zero, as constants are
.routine divide_up
        B4 = [=powers+1]
        jump divide_by_rule

; DIVIDE  x / y
; In      L, B2: x; D, B3: y
.routine divide
        B4 = [=second]          ; the quotient goes up if twice the remainder reaches this
divide_by_rule:
        [x] = L, A = 0
        [brief] = B3
        B2 -= [brief]
        B2 -= [=-bias]
        A += D*U[=1]
        [second] = L
        A -= S[=1]
        skip _possible if A>=0
        B5 = [=division_by_zero]
        jump alarm
_possible: call reciprocal via B5
        [first] = M
        A = U[x]
        D = U[second]
        A -= D*U[=1]
        D = U[x]
        skip _large if A>=0
        A = 0
        A += D*U[first]
        A += D*U[first]
        [first] = M
        A = 0
        M += U[x]
        skip _remainder
_large: A = 0
        A += D*U[first]
        [first] = M
        A = 0
        B2 -= [=-1]
_remainder: M += U[x]
        D = U[=1]
        A -= D*U[0+B4]
        D = U[second]
        A -= D*U[first]
        A -= D*U[first]
        B3 = [=0]
        skip _test
_short: B3 -= [=-1]             ; the estimate is a few units too small
        A -= D*U[=2]
_test:  skip _short if A>=0
        [_units] = B3
        A = 0
        M += U[first]
        M += U[_units]
        jump zero if A>=0
        [brief] = B2            ; as in_range, but a quotient may be far above the range and only just below
        B3 = [=minus - 2]
        B3 -= [brief]
        B3 -= [brief]
        jump [0+B7] if B>=0
        B3 -= [=508 - minus]
        jump either_end
_units: .long 0

; FIX  the size of x in fixed point
; Call    via B5
; In      L, B2: x
; Out     M: its whole part and L: its fraction, both zero from 2^39 up; B2: its exponent alone;
;         `x` and `x_exponent`: the argument
; Keeps   B1, B4, `second`
.routine fix
        [x] = L, A = 0
        D = U[x]
        [x_exponent] = B2
        skip _size if B>=0
        B2 -= [=minus]
_size:  [brief] = B2
        B3 = [=bias + 40]
        B3 -= [brief]
        [brief] = B3
        B3 = [=0]
        B3 -= [brief]
        B3 -= [brief]
        jump [0+B5] if B>=0
        B3 -= [=-40]
        skip _up if B>=0
        B3 -= [=-41]
        skip _up if B>=0
        B3 -= [=-39]
        skip _down if B>=0
        B3 -= [=-41]
        skip _down if B>=0
        jump [0+B5]
_down:  A += D*U[powers+B3]
        [first] = L, A >>= 40
        jump [0+B5]
_up:    A += D*U[powers+B3]
        jump [0+B5]

; INDEX_DIVIDE  x / y + 1/2, rounded down
; In      D: x; A: y
; Out     M
.routine index_divide
        [second] = L
        A -= S[=21]
        skip _large if A>=0
        A += S[=20]
        skip _small if A>=0
        A += S[=1]
        B5 = [=division_by_zero]
        jump alarm if A>=0
        A = 0
        A -= D*U[=1]
        [x] = L
        D = S[x]
        A = -S[second]
        skip index_divide
_large: A = 0
        A += D*U[=1]
        [x] = L, A = 0
        M += top U[second]      ; find 2^40 / y by Newton's rule, from the power of two below it
        [first] = M
        B3 = [=38]
        B3 -= [first]
        B3 -= [first]
        skip _seed if B>=0
        B3 -= [=-41]
_seed:  A = U[powers+B3]
        swap
        B3 = [=5]
_newton: [first] = M
        D = U[first]
        A = 0
        A -= D*U[second]
        [x_exponent] = L, A = 0 ; with `brief`, a spare long line
        M += U[first]
        A += D*U[x_exponent]
        B3 -= [=1]
        skip _newton if B>=0
        [first] = M
        D = S[x]
        A = U[=2^39]
        A += D*U[first]
        skip _check
_small: B3 = [=0]
        B3 -= [second]
        B3 -= [second]
        A = U[=2^39]
        A += D*U[_reciprocals+40+B3]
        skip _positive if A>=0
        skip _check
_positive: M += U[=-2^27]       ; a quotient from 0 to this is sure to be right
        skip _wide if A>=0
        M += U[=2^27]
        jump [0+B7]
_wide:  M += U[=2^27]
_check: [first] = M
        A = S[second]           ; twice the remainder, plus y, must be from 0 up to 2y
        A += D*U[=2]
        D = S[second]
        A -= D*S[first]
        A -= D*S[first]
        skip _enough if A>=0
        A = S[=-1]
        skip _mend
_enough: A -= D*U[=2]
        skip _more if A>=0
        A = 0
        skip _mend
_more:  A = U[=1]
        swap
_mend:  M += U[first]
        jump [0+B7]
_reciprocals:                   ; 2^40 / y, rounded up, for y from 20 down to 1
        .long 54975581389, 57869033041, 61083979321, 64677154576
        .long 68719476736, 73300775186, 78536544842, 84577817522, 91625968982, 99955602526
        .long 109951162778, 122167958642, 137438953472, 157073089683, 183251937963, 219902325556
        .long 274877906944, 366503875926, 549755813888, 2^40 - 1
