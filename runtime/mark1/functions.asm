; The functions. Each takes its argument in L and B2, and works in fixed point.
; The series are Chebyshev fits, scaled by 2^40, with the lowest power first.

; ROOT  the square root, rounded to the nearest
.routine root
        [x] = L
        [x_exponent] = B2
        skip _possible if B>=0
        B5 = [=negative_root]
        jump alarm
_possible: swap
        jump zero if A>=0
        A = 2*S[x]
        [first] = L, A = 0
        D = U[first]
        M += U[=-143147030640]  ; 1 / (2 root m), always a little too small
        A += D*S[=38635140667]
        [first] = M, M = 0
        M += U[=262289884599]
        A += D*S[first]
        [first] = M, M = 0
        M += U[=-385393828147]
        A += D*S[first]
        [first] = M, M = 0
        M += U[=777345459736]
        A += D*S[first]
        [_slope] = M
        B2 -= [=-1 - bias]
        [_count] = B2
        D = U[=2^39]
        A = 0
        A += D*U[_count]
        [first] = M
        B2 = [first]
        swap
        skip _odd if A>=0
        A = 0
        M += U[x]
        skip _start
_odd:   D = U[_slope]
        A = 0
        M += U[_slope]
        A += D*U[=455432628212] ; root 2, less 1
        [_slope] = M
        D = U[x]
        A = 0
        A += D*U[=2^39]
_start: [x] = M                 ; `x` and `second` are the 80 bits whose root is wanted
        [second] = L, A = 0
        D = U[x]
        A += D*U[_slope]
        A += D*U[_slope]
        B3 = [=2]
        skip _residue
_improve: [first] = M
        D = U[_slope]
        A = 0
        M += U[_root]
        A += D*U[first]
_residue: [_root] = M
        D = U[_root]
        A = U[second]
        M += U[x]
        A -= D*U[_root]
        B3 -= [=1]
        skip _improve if B>=0
        A -= D*U[=1]            ; go up while the square of the root plus a half is not too large
        A -= S[=1]
        skip _count_up
_short: A -= D*U[=2]
        A -= S[=2]
        A -= S[_count]
        A -= S[_count]
_count_up: B3 -= [=-1]
        [_count] = B3
        skip _short if A>=0
        A = 0
        M += U[_root]
        M += U[_count]
        jump [0+B7]
_slope: .long 0
_root:  .long 0
_count: .long 0

; COSINE  cos 2 pi x, as the sine of what x lacks of a quarter turn
.routine cosine
        call fix via B5
        [first] = L
        A = S[first]
        skip _half_turn if A>=0
        A ^= S[=-1]
        A += S[=1]
_half_turn: B2 = [=bias + 1 + minus]
        A -= S[=2^38]
        skip _quarter if A>=0
        B2 = [=bias + 1]
        A ^= S[=-1]
        A += S[=1]
_quarter: [first] = L
        A -= S[=2^38]
        skip _one if A>=0
        D = U[first]
        A = 0
        A += D*U[=4]
        [x] = L, A = 0
        D = U[x]
        A += D*U[x]
        [first] = M, M = 0
        D = U[first]
        B3 = [=10]
_term:  M += U[_series+B3]
        [first] = M, M = 0
        A += D*S[first]
        B3 -= [=2]
        skip _term if B>=0
        M += U[=863554413086]   ; pi / 4, made a little small so that no cosine passes 1
        [first] = M, M = 0
        D = U[x]
        A += D*U[first]
        jump normalise
_one:   A = U[=2^39]
        swap
        jump [0+B7]
_series: .long -355122518163, 43811484535, -2573821145, 88202302, -1976760, 30031

; EXPONENTIAL  e^x, as 2 to a whole power times 2 to a fraction
; Edge    zero from x = -2^17 down
.routine exponential
        call fix via B5
        B2 -= [=bias + 18]
        skip _huge if B>=0
        [second] = L
        [x] = M
        D = U[x]                ; multiply by 1 / ln 2, less 1, held to 80 bits
        A = 0
        A += D*U[=205646167312]
        D = U[second]
        A += D*U[=486748345016]
        [first] = L, A >>= 40
        D = U[x]
        A += D*U[=486748345016]
        A += U[second]
        M += U[x]
        B2 = [x_exponent]
        skip _split if B>=0
        A ^= S[=-1]
        A += S[=1]
_split: [first] = M
        B2 = [first]
        B2 -= [=256]
        jump overflow if B>=0
        B2 -= [=-258 - bias]
        [second] = L, A = 0
        D = U[second]
        B3 = [=14]
_term:  M += U[_series+B3]
        [first] = M, M = 0
        A += D*S[first]
        B3 -= [=2]
        skip _term if B>=0
        M += U[=2^38]
        jump normalise
_huge:  B2 = [x_exponent]
        jump overflow if B>=0
        jump zero
_series: .long 190530846195, 66032959570, 15256850189, 2643835294, 366416217, 42538216, 3965315, 495946

; LOGARITHM  ln x, as n ln 2 + ln (1 + u), where 1 + u is within a factor of root 2 of 1
.routine logarithm
        [x] = L
        swap
        [x_exponent] = B2
        B5 = [=bad_logarithm]
        jump alarm if A>=0
        skip _possible if B>=0
        jump alarm
_possible: A = S[x]
        A += S[=322039499782]   ; 1 less root a half
        skip _near if A>=0
        A = 2*S[x]
        [x] = L
        B2 -= [=1]
_near:  D = S[x]
        A = 0
        B3 = [=22]
_term:  M += U[_series+B3]
        [first] = M, M = 0
        A += D*S[first]
        B3 -= [=2]
        skip _term if B>=0
        [first] = M, M = 0      ; the first two terms are too large for the loop
        A += D*S[first]
        A -= D*U[=2^39]
        [first] = M, M = 0
        A += D*S[first]
        M += U[x]
        [first] = M
        [_exponent] = B2
        A = U[_exponent]
        A -= S[=2^18 - 255]     ; less the bias, it is n
        [second] = L
        D = S[second]
        A = S[first]
        A += D*U[=762123384786] ; ln 2
        B2 = [=bias + 40]
        skip _size if A>=0
        A ^= S[=-1]
        A += S[=1]
        B2 -= [=minus]
_size:  [second] = L
        M += U[=-1]
        skip _above_one if A>=0
        swap
        B2 -= [=40]
        jump normalise
_above_one: M += U[=1]
        [_link] = B7
        call normalise
        A += D*U[second]
        jump [_link]
_link:  .line 0
_exponent: .long 0
_series: .long 366503875971, -274877909881, 219902301901, -183251333967, 157074699281, -137474355046
        .long 122150044871, -109102759454, 99296974448, -100165261920, 99361965109, -55038691774

; ARCTANGENT  arctan x / pi. From 1 up it is a half less that of 1 / x.
.routine arctangent
        [second] = L
        [x_exponent] = B2
        skip _size if B>=0
        B2 -= [=minus]
_size:  B2 -= [=bias + 1]
        [brief] = B2
        skip _invert if B>=0
        swap
        B4 = [=-1]
        B4 -= [brief]
        [brief] = B4
        skip _shift
_invert: call reciprocal via B5
_shift: [x] = M                 ; t is this mantissa, `brief` places down
        D = U[x]
        B3 = [=0]
        B3 -= [brief]
        B3 -= [brief]
        skip _square if B>=0
        A = 0
        B3 -= [=-40]
        skip _scale if B>=0
        B3 -= [=-41]
        skip _scale if B>=0
        skip _square
_scale: A += D*U[powers+B3]
_square: [second] = M
        D = U[second]
        A = 0
        A += D*U[second]
        [first] = M, M = 0
        D = U[first]
        B3 = [=22]
_term:  M += U[_series+B3]
        [first] = M, M = 0
        A += D*S[first]
        B3 -= [=2]
        skip _term if B>=0
        M += U[=349985421087]   ; 1 / pi, made a little small so that F5(1) is no less than a quarter
        [first] = M, M = 0
        D = U[first]
        [brief] = B2
        B2 = [x_exponent]
        B3 = [brief]
        skip _complement if B>=0
        A += D*U[x]
        jump normalise
_complement: M += U[=2^39]
        A -= D*U[second]
        B2 -= [brief]
        B2 -= [=1]
        jump normalise
_series: .long -116661805696, 69997008399, -49996206999, 38866954531, -31670807557, 26232325596
        .long -21076809387, 15275669986, -9101719453, 3999505045, -1118352248, 146723639
