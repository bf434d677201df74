(DEFINE  A call of DEF whose items are at hand. It makes no frame, unless the program has a DEF of its own.
 BIND    Make a definition of NAME as VALUE.
 Call    11 DEFINE, then 8 DEFINE+1 or 8 BIND
 In      NAME, and for DEFINE the value in A)
[DEFINE BIND]
DEFINE  +0
        5 VALUE
        4 SDEF+CELL
        2 =0 DDEF
        9 HIDDEN
BIND    4 DEFS
        2 LIMIT
        9 FULL
        0 DEFS
        4 +0
        /5 DROOM
        4 VALUE
        /5 DVALUE
        4 NAME
        /5 DNAME
        9 STRING
        6 +63
        1 =0 CHAINS
CHAIN   /5 DHOME
        5 1
        /4 0
        0 DEFS
        /5 DOLDER
        4 DEFS
        /0 DHOME
        /5 0
        1 +5
        5 DEFS
        0 DEFINE
        /8 1
STRING  5 1
        /4 HOME
        0 DEFS
        8 CHAIN
FULL    4 +0
        11 GATHER
        8 GATHER+1
        8 BIND
HIDDEN  0 FRAME         (a frame 87 words down clears any that is being filled)
        4 =/0 SDEF
        /5 ITEM0-87
        4 NAME
        /5 ITEM0-88
        4 VALUE
        /5 ITEM0-89
        4 DEFINE
        /5 LOW-87
        4 +471          (three items, and 87)
        /11 LINK-87
        8 CALL
        4 FRAME
        5 1
        1 +87
        5 FRAME
        /0 LOW
        /8 1

(FIND  The newest definition of NAME. Error 7 if there is none.
 Call  11 FIND, then 8 FIND+1
 Out   A)
[FIND]
FIND    +0
        4 NAME
        9 STRING
        6 +63
        5 1
        /4 CHAINS
        8 TRY
STRING  5 1
        /0 HOME
        /4 0
TRY     5 THIS
        2 =0 NONE
        7 ERR7
        0 THIS
        /4 DNAME
        2 NAME
        7 FOUND
        /4 DNAME
        6 NAME
        9 TEXTS         (two strings may be equal and yet apart)
OLDER   0 THIS
        /4 DOLDER
        8 TRY
TEXTS   /4 DNAME
        0 NAME
        11 SAME
        8 SAME+1
        7 FOUND
        8 OLDER
FOUND   4 THIS
        0 FIND
        /8 1
THIS    +0

(DEF  The built-in macro. What its own items defined lasts as long as this definition.)
[DEF]
DEF     /4 SHAPE
        1 -384
        9 ERR4
        /4 HIGH
        /5 LOW
        /4 ITEM0-1
        5 NAME
        /4 ITEM0-2
        5 VALUE
        11 DEFINE
        8 BIND
        8 RETURN

(UPDATE  The built-in macro. The first use fixes the capacity, at the length of the value that DEF gave.)
[UPDATE]
UPDATE  /4 SHAPE
        1 -384
        9 ERR4
        /4 ITEM0-1
        5 NAME
        11 FIND
        8 FIND+1
        5 THIS
        4 FLOOR
        2 THIS
        9 ERR9          (built in)
        0 THIS
        /4 DROOM
        7 FIX
CHECK   0 FRAME
        /4 ITEM0-2
        5 VALUE
        11 SIZE
        8 SIZE+1
        0 THIS
        /2 DROOM
        9 ERR9
        4 VALUE
        /5 DVALUE
        8 RETURN
FIX     /4 DVALUE
        11 SIZE
        8 SIZE+1
        0 THIS
        /5 DROOM
        8 CHECK
SIZE    +0              (a value's length plus one)
        11 SPELL
        8 SPELL+1
        4 FROM
        2 UPTO
        1 +1
        0 SIZE
        /8 1
THIS    +0

(VAL  The built-in macro.)
[VAL]
VAL     /4 SHAPE
        1 -256
        9 ERR4
        /4 ITEM0-1
        5 NAME
        11 FIND
        8 FIND+1
        5 1
        4 FLOOR
        2 1
        9 RETURN        (built in)
        /4 DVALUE
        5 TEXT
        8 SOLID
