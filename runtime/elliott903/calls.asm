(OPEN  A star: start a frame, and its first item.
 Call  11 OPEN, then 8 OPEN+1
 In    A, the frame's SHAPE)
[OPEN]
OPEN    +0
        5 GIVEN
        6 +127
        2 FRAME
        5 FRAME
        5 1
        4 GIVEN
        /5 SHAPE
        4 ITEM
        /5 HIGH
        4 DEFS
        /5 LOW
        4 +0
        /5 LINK
        5 ITEM
        4 FENCE
        2 FRAME
        9 DEEPER
DONE    0 OPEN
        /8 1
DEEPER  11 DEEPEN
        8 DEEPEN+1
        8 DONE
GIVEN   +0

(CLOSE   A semicolon: look up the name and expand its body. LEAVE must follow.
 APPLY   The look-up alone.
 ENTER   The expansion alone, of the definition in B. A body starts with its frame in B and itself in TEXT.
 ITSELF  The body of a text with no warning character.
 SOLID   The same, for one that is neither empty nor starts with a space.
 RETURN  The end of every body.
 Call    /11 LINK, then 8 CLOSE, with FRAME in B)
[CLOSE APPLY ENTER ITSELF SOLID RETURN]
CLOSE   4 SPLITS
        7 WHOLE
        11 UNFOLD
        8 UNFOLD+1
        0 FRAME
WHOLE   /4 HIGH
        5 ITEM
        4 DEFS
        /5 HIGH
APPLY   /4 ITEM0
        5 NAME
        9 STRING
        6 +63
        5 1
        /0 CHAINS
        8 FIRST
STRING  5 1
        /0 HOME
        /0 0
FIRST   /4 DNAME        (the first of the chain is nearly always the one)
        2 NAME
        7 ENTER
        11 FIND
        8 FIND+1
        5 1
ENTER   /4 DVALUE
        5 TEXT
        9 CODE
SOLID   4 TEXT
        11 EMIT
        8 EMIT+1
RETURN  0 FRAME
        /0 LINK
        /8 1
CODE    5 1
        /4 ENTRY
        0 FRAME
        5 0
ITSELF  8 SOLID

(CALL  A whole call of a name that the compiler knew. Its items are in place, and defined nothing.
       The caller takes the frame off again. This is the hottest path, so it shares no code with OPEN or ENTER.
 Call  /11 LINK-distance, then 8 CALL
 In    A, the frame's SHAPE)
[CALL]
CALL    5 GIVEN
        6 +127
        2 FRAME
        5 FRAME
        5 1
        4 GIVEN
        /5 SHAPE
        4 FENCE
        2 FRAME
        9 DEEPER
NAMED   /0 ITEM0
        /0 CELL
        /4 DVALUE
        5 TEXT
        9 CODE
        8 SOLID
CODE    5 1
        /4 ENTRY
        0 FRAME
        5 0
DEEPER  11 DEEPEN
        8 DEEPEN+1
        0 FRAME
        8 NAMED
GIVEN   +0

(INVOKE  As CALL, for any name.)
[INVOKE]
INVOKE  5 GIVEN
        6 +127
        2 FRAME
        5 FRAME
        5 1
        4 GIVEN
        /5 SHAPE
        4 FRAME
        2 FENCE
        9 APPLY
        11 DEEPEN
        8 DEEPEN+1
        0 FRAME
        8 APPLY
GIVEN   +0

(LEAVE  Take off a frame that OPEN made. The definitions made in its items go; those made in its body stay.
 Call   11 LEAVE, then 8 LEAVE+1)
[LEAVE]
LEAVE   +0
        0 FRAME
        /4 SHAPE
        6 +127
        1 FRAME
        5 FRAME
        /4 LOW
        /2 HIGH
        7 DONE
        /4 LOW
        5 LOWEST
        /4 HIGH
        5 KEPT
        4 DEFS
        5 NEWEST
UNDO    1 -5
        5 DEFS
        5 1
        /4 DOLDER
        /0 DHOME
        /5 0
        4 DEFS
        2 LOWEST
        7 REDO
        4 DEFS
        8 UNDO
KEEP    0 KEPT
        /4 DNAME
        5 NAME
        /4 DVALUE
        5 VALUE
        11 DEFINE
        8 BIND
        0 KEPT
        /4 DROOM
        5 LOWEST
        4 DEFS
        1 -5
        5 1
        4 LOWEST
        /5 DROOM
        4 KEPT
        1 +5
        5 KEPT
REDO    4 NEWEST
        2 KEPT
        9 KEEP
DONE    0 LEAVE
        /8 1
LOWEST  +0
KEPT    +0
NEWEST  +0

(RESCAN  Compiled code assumed something that is not so: scan that call's text instead, in a copy of the body's frame.
 Call    11 RESCAN, then 8 RESCAN+1, then four words: the HEAD and TAIL of the text, the SHAPE of the copy,
         and the distance to the body's frame)
[RESCAN]
RESCAN  +0
        0 RESCAN
        /4 4
        1 FRAME
        5 SOURCE
        /4 3
        6 +127
        2 FRAME
        5 FRAME
        5 TARGET
        /4 3
        0 FRAME
        /5 SHAPE
        14 8185
        2 FRAME
        5 END
        4 +0
        /5 LINK
        4 RESCAN
        /5 LOW
        1 &400001
        5 TEXT
        11 DEEPEN
        8 DEEPEN+1
NEXT    0 SOURCE
        /4 ITEM0
        0 TARGET
        /5 ITEM0
        4 SOURCE
        1 -1
        5 SOURCE
        4 TARGET
        1 -1
        5 TARGET
        2 END
        9 NEXT
        0 FRAME
        /11 LINK
        8 SCAN
        0 FRAME
        /4 SHAPE
        6 +127
        1 FRAME
        5 FRAME
        /0 LOW
        /8 5
SOURCE  +0
TARGET  +0
END     +0
