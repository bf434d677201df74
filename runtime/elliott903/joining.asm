(JOIN  Set ITEM aside in HELD, and start a string of which compiled code will emit the pieces.
 Call  11 JOIN, then 8 JOIN+1
 In    A, the number of words to hide between its header and its characters)
[JOIN]
JOIN    +0
        1 +4
        5 SIZE
        4 ITEM
        5 HELD
AGAIN   4 SIZE
        1 HEAP
        2 FENCE
        9 SHORT
        4 HEAP
        5 1
        1 &400000
        5 ITEM
        5 GROWS
        4 SIZE
        1 HEAP
        5 HEAP
        /5 HEAD
        /5 TAIL
        4 +0
        /5 ENTRY
        0 JOIN
        /8 1
SHORT   4 SIZE
        11 GATHER
        8 GATHER+1
        8 AGAIN
SIZE    +0

(JOINED  Finish the string that JOIN started, and take up the item in HELD again.
 Call    11 JOINED, then 8 JOINED+1
 Out     A)
[JOINED]
JOINED  +0
        11 TAKE
        8 TAKE+1
        5 RESULT
        4 HELD
        5 ITEM
        4 +0
        5 HELD
        4 RESULT
        0 JOINED
        /8 1
RESULT  +0

(SEALED  As JOINED, for a body with holes in it, whose hidden words are the values that fill them. If each is a
         number or a SOLID string, the body has the shape that the compiler foresaw, and is given its code.
 Call    11 SEALED, then 8 SEALED+1
 In      A, the address of the code
 Out     A)
[SEALED]
SEALED  +0
        5 CODE
        4 ITEM
        5 BODY
        11 JOINED
        8 JOINED+1
        5 RESULT
        2 BODY
        7 ;+2
        8 DONE          (it spelt a known name)
        4 BODY
        1 &400004
NEXT    5 HOLE
        0 BODY
        /2 HEAD
        7 SEAL
        0 HOLE
        /4 0
        9 STRING
PASS    4 HOLE
        1 +1
        8 NEXT
STRING  5 1
        1 &400000
        2 FLOOR
        1 -1
        9 DONE          (on the heap)
        /4 ENTRY
        2 =0 SOLID
        7 PASS
        8 DONE
SEAL    4 CODE
        /5 ENTRY
DONE    4 RESULT
        0 SEALED
        /8 1
CODE    +0
BODY    +0
HOLE    +0
RESULT  +0
