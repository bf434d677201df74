(The scanner, for every text that is not compiled.

 SCAN    Expand the body in TEXT.
 READER  Expand the tape in the reader.
 Two jumps are planted: NEXT fetches a character from the one or the other, and SINK disposes of a plain
 one. After a separating comma SINK is SPACES, which the compiler makes DROP or DECIDE.)
[SCAN READER DROP DECIDE PLACE RESUME]
SCAN    0 TEXT
        /4 TAIL
        /2 HEAD
        1 -1
        5 PLACE
        4 =8 BODY
        8 BEGIN
READER  4 BOTTOM
        5 FRAME
        5 1
        4 =/0 PUNCH
        5 ITEM
        4 +0
        /5 SHAPE
        5 TEXT
        4 =8 TAPE
BEGIN   5 NEXT
        4 FRAME
        5 PARAMS
        4 +0
        5 DEPTH
AFRESH  4 =8 DECIDE
        5 SINK
NEXT    8 BODY

BODY    10 PLACE
        4 PLACE
        7 ENDED
        0 TEXT
        /1 TAIL
        5 1
        /4 0
        5 CHAR
        6 -128
        7 ;+2
        8 SINK          (a binary number)
        0 CHAR
        /4 CODES
        6 &3400
        7 SINK
        8 WARN

TAPE    4 +0
        15 2048
        5 1
        /4 MEANS
        5 CHAR
        9 UNLIKE
SINK    8 DECIDE
UNLIKE  6 +127
        5 CHAR
        /4 MEANS
        6 &7400
WARN    14 8184
        5 1
        4 DEPTH
        /7 BARE-1
        /8 QUOTED-1
BARE    8 QUOTE         (by the class of the character)
        8 FINISH
        8 STAR
        8 PART
        8 SEMI
        8 PARAM
        8 NEXT
        8 PARITY
        8 ALIEN
QUOTED  8 DEEPER
        8 HIGHER
        8 SINK
        8 SINK
        8 SINK
        8 SINK
        8 NEXT
        8 PARITY
ALIEN   4 +103
        8 MISERR
PARITY  4 +101
        8 MISERR

DROP    4 CHAR          (the sinks)
        1 -32
        7 NEXT
DECIDE  4 ITEM
        7 FIRST
        2 =/0 PUNCH
        7 PRINTS
        4 ITEM
        2 GROWS
        7 STORES
BUFFER  4 +1
        11 ROOM
        8 ROOM+1
STORES  4 =8 STORE
        5 SINK
STORE   4 HEAP
        2 FENCE
        7 BUFFER
        4 CHAR
        0 HEAP
        /5 0
        10 HEAP
        0 ITEM
        /10 TAIL
        8 NEXT
FIRST   4 CHAR          (one digit needs no string)
        1 -48
        9 BUFFER
        1 -10
        9 ;+2
        8 BUFFER
        1 +16394
        5 ITEM
        8 AFRESH
PRINTS  4 =8 PRINT
        5 SINK
PRINT   4 CHAR
        6 +127
        5 1
        /4 CODES
        9 NEWLIN
PUT     15 6144
        8 NEXT
NEWLIN  4 +141
        15 6144
        4 +10
        8 PUT

QUOTE   10 DEPTH        (the warning characters)
        8 AFRESH
DEEPER  10 DEPTH
        8 SINK
HIGHER  1 -1
        5 DEPTH
        7 NEXT
        8 SINK
FINISH  4 TEXT
        7 ;+2
        8 ;+4
        4 FRAME
        2 PARAMS
        7 STOP
        4 +8
        8 MISERR
STAR    0 FRAME
        /4 SHAPE
        14 8185
        1 +7
        11 OPEN
        8 OPEN+1
        8 AFRESH
PART    4 FRAME
        2 PARAMS
        7 CALLER
        11 ADD
        8 ADD+1
PARTED  4 =8 SPACES
        5 SINK
        8 NEXT
CALLER  4 ITEM
        2 =/0 PUNCH
        7 SINK
        11 COMMA
        8 SPLIT
        8 PARTED
SEMI    4 FRAME
        2 PARAMS
        7 STRAY
        11 ADD
        8 ADD+1
        0 FRAME
        4 TEXT
        /5 OUTER
        4 PLACE
        /5 OUTER-1
        4 PARAMS
        /5 OUTER-2
        /11 LINK
RESUME  8 CLOSE
        0 FRAME
        /4 OUTER-2
        5 PARAMS
        /4 OUTER-1
        5 PLACE
        /4 OUTER
        5 TEXT
        7 ONTAPE
        4 =8 BODY
        8 ;+2
ONTAPE  4 =8 TAPE
        5 NEXT
        11 LEAVE
        8 LEAVE+1
        8 AFRESH
STRAY   4 TEXT
        7 SINK
        4 +1
        8 MISERR
PARAM   4 TEXT
        7 LOOSE
        10 PLACE
        4 PLACE
        7 LACKS
        0 TEXT
        /1 TAIL
        5 1
        /4 0
        9 UNFIT
        1 -48
        9 UNFIT
        5 CHAR
        0 PARAMS
        /4 SHAPE
        14 8185
        2 CHAR
        9 ;+3
LACKS   4 +4
        8 MISERR
        4 CHAR
        2 PARAMS
        5 1
        /4 ITEM0
        11 EMIT
        8 EMIT+1
        8 AFRESH
UNFIT   4 +3
        8 MISERR
LOOSE   4 FRAME
        2 PARAMS
        7 SINK
        4 +2
        8 MISERR
ENDED   4 FRAME         (neither a call nor a quote may be open)
        2 PARAMS
        1 DEPTH
        7 RETURN
        4 +5
        8 MISERR

ADD     +0              (put the finished item in the frame, if it has fewer than 80)
        11 TAKE
        8 TAKE+1
        5 CHAR
        0 FRAME
        /4 SHAPE
        1 -10240
        9 ;+2
        8 ADDED
        1 +10368
        /5 SHAPE
        14 8185
        2 FRAME
        5 1
        4 CHAR
        /5 ITEM0+1
ADDED   0 ADD
        /8 1

CHAR    +0
PLACE   +0              (of the last character read, counted back from the end of TEXT)
PARAMS  +0              (the frame of the body being scanned)
DEPTH   +0              (of quotes)
