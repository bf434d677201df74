(BIN  The built-in macro.)
[BIN]
BIN     /4 SHAPE
        1 -256
        9 ERR4
        /4 ITEM0-1
        11 BINARY
        8 BINARY+1
        8 ERR10
        11 EMIT
        8 BINWRD
        8 RETURN

(DEC  The built-in macro.)
[DEC]
DEC     /4 SHAPE
        1 -256
        9 ERR4
        /4 ITEM0-1
        11 SINGLE
        8 SINGLE+1
        8 ERR11
        11 EMIT
        8 DECIML
        8 RETURN

(BAR  The built-in macro.)
[BAR]
BAR     /4 SHAPE
        1 -512
        9 ERR4
        /4 ITEM0-2
        11 SINGLE
        8 SINGLE+1
        8 ERR11
        5 LEFT
        0 FRAME
        /4 ITEM0-3
        11 SINGLE
        8 SINGLE+1
        8 ERR11
        5 RIGHT
        0 FRAME
        /4 ITEM0-1
        11 SINGLE
        8 SINGLE+1
        8 ERR11
        1 -43
        7 ADD
        1 -2
        7 MINUS
        1 -1
        7 TIMES
        1 -1
        7 OVER
        1 -35
        7 REST
        8 ERR11
ADD     4 RIGHT
        1 LEFT
        8 DONE
MINUS   4 RIGHT
        2 LEFT
        8 DONE
TIMES   4 RIGHT
        12 LEFT
        14 17
        8 DONE
OVER    4 RIGHT
        7 ERR12
        11 DIVIDE
        8 DIVIDE+1
        8 DONE
REST    4 RIGHT
        7 ERR12
        11 DIVIDE
        8 DIVIDE+1
        12 RIGHT
        14 17
        2 LEFT
DONE    11 EMIT
        8 BINWRD
        8 RETURN

(DIVIDE  Floor division. Function 13 sees no negative operand, for emulators differ there.
 Call    11 DIVIDE, then 8 DIVIDE+1
 In      LEFT, and in A a divisor that is not zero
 Out     A, the quotient; RIGHT, the divisor)
[DIVIDE LEFT RIGHT]
DIVIDE  +0
        5 RIGHT
        5 SIZE
        9 NEGATE
        1 -1
        7 ONE
        4 LEFT
FLOORS  9 BELOW
        0 +0
        14 8176
        13 SIZE
        14 8191
DONE    0 DIVIDE
        /8 1
BELOW   2 -1            (the complement of the quotient of the complement)
        0 +0
        14 8176
        13 SIZE
        14 8191
        2 -1
        8 DONE
ONE     4 LEFT
        8 DONE
NEGATE  2 +0
        5 SIZE
        9 LEAST
        1 -1
        7 MINUS
        4 LEFT
        2 +0
        9 ;+2
        8 FLOORS
        2 &400000
        7 EDGE
        4 LEFT
        2 +0
        8 BELOW
EDGE    4 RIGHT         (-131072 has no negation: divide 131072 less the divisor, and add one)
        1 &400000
        0 +0
        14 8176
        13 SIZE
        14 8191
        1 +1
        8 DONE
MINUS   4 LEFT
        2 +0
        8 DONE
LEAST   2 LEFT          (by -131072: 1 for itself, -1 for a positive number, else 0)
        7 UNITY
        4 LEFT
        2 +0
        14 8175
        8 DONE
UNITY   4 +1
        8 DONE
LEFT    +0
RIGHT   +0
SIZE    +0

(BINARY  The number that a value spells.
 Call    11 BINARY, then 8 BINARY+1, then a jump that is taken if it spells none
 In/out  A)
[BINARY]
BINARY  +0
        9 STRING
        1 -16384
DONE    0 BINARY
        /8 2
STRING  11 SPELL
        8 SPELL+1
        11 PARSE
        8 PARSE+1
        8 ;+2
        8 DONE
        0 BINARY
        /8 1

(SINGLE  The only word of a value.
 Call    11 SINGLE, then 8 SINGLE+1, then a jump that is taken if it has more or none
 In/out  A)
[SINGLE]
SINGLE  +0
        11 SPELL
        8 SPELL+1
        4 FROM
        1 +1
        2 UPTO
        0 SINGLE
        7 ;+2
        /8 1
        0 FROM
        /4 0
        0 SINGLE
        /8 2

(PARSE  Read an optional sign and any digits, from FROM to UPTO. The number wraps to 18 bits.
 Call   11 PARSE, then 8 PARSE+1, then a jump that is taken if there is anything else
 Out    A)
[PARSE]
PARSE   +0
        4 +0
        5 TOTAL
        5 SIGN
        4 UPTO
        2 FROM
        7 DONE
        0 FROM
        /4 0
        1 -43
        7 STEP
        1 -2
        7 MINUS
DIGIT   0 FROM
        /4 0
        9 WRONG
        1 -48
        9 WRONG
        1 -10
        9 ADD
WRONG   0 PARSE
        /8 1
MINUS   10 SIGN
        8 STEP
ADD     4 TOTAL
        12 +10
        14 17
        /1 0
        1 -48
        5 TOTAL
STEP    10 FROM
        4 UPTO
        2 FROM
        9 DIGIT
DONE    0 PARSE
        4 SIGN
        7 PLUS
        4 TOTAL
        2 +0
        /8 2
PLUS    4 TOTAL
        /8 2
TOTAL   +0
SIGN    +0

(DIGITS  Spell a number in decimal, last digit first, and set FROM and UPTO to the spelling.
 Call    11 DIGITS, then 8 DIGITS+1
 In      A)
[DIGITS]
DIGITS  +0
        5 NUMBER
        9 ;+2
        8 ;+2
        2 +0
        5 REST
        4 =0 SPACE+7
        5 UPTO
NEXT    1 -1
        5 FROM
        4 REST
        9 MANY          (131072, with no sign)
        1 -10
        9 LAST
        4 REST
MANY    0 +0
        14 8176
        6 +3
        13 +10
        14 8191
        5 TENS
        12 -10
        14 17
        1 REST
        1 +48
        0 FROM
        /5 0
        4 TENS
        5 REST
        4 FROM
        8 NEXT
LAST    1 +58
        0 FROM
        /5 0
        4 NUMBER
        9 MINUS
DONE    0 DIGITS
        /8 1
MINUS   4 FROM
        1 -1
        5 FROM
        5 1
        4 +45
        /5 0
        8 DONE
NUMBER  +0
REST    +0
TENS    +0
SPACE   >7
