(EMIT    Add a value to the item being collected, or punch it if no call is open.
 DECIML  Likewise, the decimal spelling of a binary number.
 BINWRD  Likewise, one word.
 Call    11 EMIT, then 8 EMIT+1, 8 DECIML or 8 BINWRD
 In      A)
[EMIT DECIML BINWRD]
EMIT    +0
SMALL   5 VALUE
        4 ITEM
        7 ONLY          (an item of one piece is not copied)
        2 =/0 PUNCH
        7 SHOW
        4 ITEM
        2 GROWS
        7 GROW
SLOWLY  0 VALUE
        4 VALUE
        9 STRING
        4 +6            (the most that a number can take)
        8 ;+3
STRING  /4 HEAD
        /2 TAIL
        11 ROOM
        8 ROOM+1
        4 VALUE
        11 SPELL
        8 SPELL+1
APPEND  11 COPY
        8 COPY+1
        0 EMIT
        /8 1
GROW    4 VALUE         (the usual pieces, a digit or a string, need no more than a test for room)
        9 PIECE
        1 -16384
        9 SLOWLY
        1 -10
        9 ;+2
        8 SLOWLY
        4 HEAP
        2 FENCE
        7 SLOWLY
        4 VALUE
        1 -16336
        0 HEAP
        /5 0
        10 HEAP
        0 ITEM
        /10 TAIL
        0 EMIT
        /8 1
PIECE   5 1
        /4 HEAD
        5 FROM
        /2 TAIL
        1 HEAP
        2 FENCE
        9 SLOWLY
        /4 TAIL
        5 UPTO
        8 APPEND
ONLY    4 VALUE
        5 ITEM
        0 EMIT
        /8 1
DECIML  5 RAW
        1 +16384
        9 LARGE
        7 LARGE
        8 SMALL
LARGE   4 +7
        11 ROOM
        8 ROOM+1
        4 RAW
        11 DIGITS
        8 DIGITS+1
        8 SEND
BINWRD  5 RAW
        4 +1
        11 ROOM
        8 ROOM+1
        4 =0 RAW
        5 FROM
        1 +1
        5 UPTO
SEND    4 ITEM
        2 =/0 PUNCH
        7 MORE
        8 APPEND
NEWLIN  4 +141          (the 900 code's carriage return)
        15 6144
        4 +10
        8 PUT
NUMBER  1 -16384
        11 DIGITS
        8 DIGITS+1
        8 MORE
SHOW    4 VALUE
        9 ;+2
        8 NUMBER
        5 1
        /4 HEAD
        5 FROM
        /4 TAIL
        5 UPTO
        8 MORE+1
NEXT    0 FROM
        /4 0
        6 +127
        5 1
        /4 CODES
        9 NEWLIN
PUT     15 6144
        10 FROM
MORE    4 UPTO
        2 FROM
        9 NEXT
        0 EMIT
        /8 1
RAW     +0

(ROOM  Make ITEM a string that can grow: unfinished, and last on the heap. PUNCH is left as it is.
 Call  11 ROOM, then 8 ROOM+1
 In    A, the number of characters to come)
[ROOM]
ROOM    +0
        5 WANTED
AGAIN   4 ITEM
        7 FRESH
        9 STRING
        8 MOVE
STRING  2 =/0 PUNCH
        7 DONE
        0 ITEM
        /4 ENTRY
        1 -1
        9 OPENED
MOVE    4 +0            (a finished value may be shared, so it is copied)
        8 RENEW
OPENED  /4 TAIL
        2 HEAP
        7 LAST
        /4 ENTRY
RENEW   5 MARK
        4 ITEM
        11 SPELL
        8 SPELL+1
        4 FROM
        2 UPTO
        8 CREATE
FRESH   5 MARK
CREATE  1 WANTED
        1 +4
        1 HEAP
        2 FENCE
        9 SHORT
        0 HEAP
        4 MARK
        /5 ENTRY
        4 HEAP
        1 +4
        5 HEAP
        /5 HEAD
        /5 TAIL
        0 ITEM
        1 &377774       (back to the header, with the sign bit)
        5 ITEM
        5 GROWS
        4 1
        7 DONE
        11 COPY
        8 COPY+1
        8 DONE
LAST    4 ITEM
        5 GROWS
        4 WANTED
        1 HEAP
        2 FENCE
        9 SHORT
DONE    0 ROOM
        /8 1
SHORT   2 FENCE
        2 HEAP
        2 +0            (the words asked for)
        11 GATHER
        8 GATHER+1
        8 AGAIN
WANTED  +0
MARK    +0

(COPY  Add the characters between FROM and UPTO to ITEM, for which ROOM has made room.
 Call  11 COPY, then 8 COPY+1)
[COPY]
COPY    +0
        4 UPTO
        2 FROM
        7 DONE
NEXT    0 FROM
        /4 0
        0 HEAP
        /5 0
        10 FROM
        10 HEAP
        4 UPTO
        2 FROM
        9 NEXT
        4 HEAP
        0 ITEM
        /5 TAIL
DONE    0 COPY
        /8 1

(SPELL  Set FROM and UPTO to the characters of a value.
 Call   11 SPELL, then 8 SPELL+1
 In     A)
[SPELL]
SPELL   +0
        9 STRING
        1 -16384
        11 DIGITS
        8 DIGITS+1
        8 DONE
STRING  5 1
        /4 HEAD
        5 FROM
        /4 TAIL
        5 UPTO
DONE    0 SPELL
        /8 1

(TYPE  Punch the rows that follow the call, and go on after them.
 Call  11 TYPE, then 8 TYPE+1)
[TYPE]
TYPE    +0
        4 TYPE
        1 +1
        11 ROWS
        8 ROWS+1
        5 1
        /8 1

(ROWS  Punch rows that are packed two to a word, low row first. The last word is negative, and has one or none.
 Call  11 ROWS, then 8 ROWS+1
 In    A, the address of the first word
 Out   A, the address of the last)
[ROWS]
ROWS    +0
        5 1
NEXT    /4 0
        9 LAST
        15 6144
        14 8184
        15 6144
        10 1
        8 NEXT
LAST    6 +255
        7 ;+2
        15 6144
        4 1
        0 ROWS
        /8 1
