// The reader and the teleprinter. kernel.asm has the conventions.
// O sends the top five bits of a word, so a code is held as a function letter.

// KEY  ( -- row )
.routine key
            I y F
            E push_y F

// (SEND)  ( code -- )  Send the low five bits, whatever the shift.
.routine send
            A x F
            L 1024 F
            T t F
            O t F
            E discard F

// PCD  ( name -- )  Send three packed codes.
.routine packed
            A x F
            L 1 F
            U t F
            O t F
            L 8 F
            U t F
            O t F
            L 8 F
            T t F
            O t F
            E discard F

// (SAY)  ( -- )  Send the words that follow in the thread, up to a negative one. y is the first.
.routine say
            A y F
            L 1 F
            U t F
            O t F
            L 8 F
            U t F
            O t F
            L 8 F
            T t F
            O t F
            A y F
            G say.done F
            T t F
            A jump F
            E operand F
say.done:   T t F
            E next F

// .R  ( n width -- )
.routine signed_number
            A x F
            T z F
signed.here: A signed.here F
            G print_signed F
            E discard F

// (U.R)  ( u width -- )
.routine unsigned_number
            A x F
            T z F
unsigned.here: A unsigned.here F
            G print_unsigned F
            E discard F

// PRINT_UNSIGNED  As PRINT_SIGNED, for y read as 0 to 131071.
.routine print_unsigned
            A "U 2 F" F
            T print.link F
            T print.sign F
            E print.size F

// PRINT_SIGNED  Print a number in the present base, with spaces before it to fill a width.
// There is no division: each digit counts how often the highest power goes into what is left,
// and the remainder is then multiplied by the base.
// Call    A here F, G print_signed F
// In      y, the number; z, the width
// Spoils  y, t, the work words, the multiplier register
.routine print_signed
print.rest = long1                      // both are held 8 places down, so that they cannot overflow
print.power = long2
print.count = long3
print.sign = long3 + 1
            A "U 2 F" F
            T print.link F
            A y F
            R F
            R D
            U print.sign F
            E print.size F
            T t F
            S y F
            U y F
print.size: T t F
            T print.count F
            A y F
            R 64 F
            E print.base F
            A "512" F                   // read the sign digit as 65536
print.base: T print.rest D
            H base F
            A "1" F
            R 64 F
print.grow: T print.power D
            A print.count F
            A "1" F
            T print.count F
            V print.power D
            L 64 F
            L 64 F
            T t D
            A print.rest D
            S t D
            G print.pad F
            T y F
            A t D
            E print.grow F
print.pad:  T t F
            A z F
            G print.start F
            A print.sign F
            S print.count F
print.space: S "1" F
            G print.start F
            O "! F" F
            E print.space F
print.start: O "# F" F
            T t F
            A print.sign F
            E print.digit F
            O "A F" F                   // the minus sign
print.digit: T y F
print.count_up: T y F
            A print.rest D
            S print.power D
            G print.send F
            T print.rest D
            A y F
            A "Q F" F
            E print.count_up F
print.send: O y F
            T t F
            V print.rest D
            L 64 F
            L 64 F
            T print.rest D
            A print.count F
            S "1" F
            U print.count F
            S "1" F
            E print.digit F
            O "* F" F
            T t F
print.link: (E * F)
