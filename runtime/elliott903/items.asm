(TAKE  Finish the item being collected. A number, or a name that the compiler knew, gives up its string.
 Call  11 TAKE, then 8 TAKE+1
 Out   A, its value; ITEM is 0. A string that commas split is given as it is, for UNFOLD.)
[TAKE]
TAKE    +0
        4 ITEM
        7 NONE
        9 STRING
DONE    0 +0
        3 ITEM
        0 TAKE
        /8 1
NONE    4 =/0 EMPTY
        0 TAKE
        /8 1
STRING  5 1
        /4 ENTRY
        7 FINISH
KEEP    4 ITEM
        8 DONE
FINISH  5 GROWS
        /4 HEAD
        5 FROM
        /2 TAIL
        7 VOID
        /5 HOME         (the length, where the hash of a single character will find it)
        5 LENGTH
        /4 TAIL
        5 UPTO
        0 FROM
        /4 0
        5 FIRST
        1 -58
        9 NUMBER
HASH    4 UPTO          (length, first character, last, and ten times the last but one)
        1 -2
        5 1
        /4 0
        12 +10
        3 FOUND
        /4 1
        1 FOUND
        1 FIRST
        1 LENGTH
        6 +63
        1 =0 CHAINS
        0 ITEM
        /5 HOME
        5 FOUND
        4 =0 SCAN
        /5 ENTRY
        0 FOUND
        /4 64           (KNOWN follows CHAINS)
TRY     7 KEEP
        5 FOUND
        0 ITEM
        11 SAME
        8 SAME+1
        7 FREE
        0 FOUND
        /4 ALIKE
        8 TRY
NUMBER  1 +13           (minus?)
        7 MINUS
        1 -3
        9 HASH
        7 ZERO
SIZE    4 LENGTH
        1 -6
        9 VALUE
        7 ;+2
        8 HASH
        4 FIRST         (six digits could wrap round, unless the first is 1)
        2 +49
        9 HASH
VALUE   11 PARSE
        8 PARSE+1
        8 HASH
        1 +16384
        9 HASH
        7 HASH
        8 GIVE
ZERO    4 LENGTH        (only 0 itself starts with 0)
        1 -1
        7 VALUE
        8 HASH
MINUS   4 LENGTH
        1 -1
        7 HASH
        /4 1
        1 -48
        7 HASH
        8 SIZE
VOID    4 =/0 EMPTY
GIVE    5 FOUND
FREE    0 ITEM
        /4 TAIL
        2 HEAP
        7 ;+2
        8 ;+4
        4 ITEM          (it was last on the heap)
        6 &177777
        5 HEAP
        4 FOUND
        8 DONE
FIRST   +0
LENGTH  +0
FOUND   +0

(SAME  Compare two strings.
 Call  11 SAME, then 8 SAME+1
 In    A and B
 Out   A, zero if they are equal)
[SAME]
SAME    +0
        5 OTHER
        /4 HEAD
        5 ONE
        /4 TAIL
        5 END
        2 ONE
        0 OTHER
        /1 TAIL
        /2 HEAD
        7 ;+2
        8 DONE
        /4 HEAD
        5 OTHER
MORE    4 END
        2 ONE
        7 DONE
        0 ONE
        /4 0
        0 OTHER
        /2 0
        10 ONE
        10 OTHER
        7 MORE
DONE    0 SAME
        /8 1
ONE     +0
OTHER   +0
END     +0

(COMMA  A comma that a body leaves to its caller: emit it if no call is open, or else split the item.
 SPLIT  Split the item. The mark is room for a header, whose ENTRY leads to the mark before.
 Call   11 COMMA, then 8 COMMA+1 or 8 SPLIT
 In     A, for COMMA: the comma with any spaces that a separator would drop)
[COMMA SPLIT]
COMMA   +0
        5 VALUE
        4 ITEM
        2 =/0 PUNCH
        7 COPIED
SPLIT   4 +4
        11 ROOM
        8 ROOM+1
        0 ITEM
        /4 ENTRY
        0 HEAP
        /5 ENTRY
        4 HEAP
        0 ITEM
        2 ITEM
        1 &400000       (minus the distance to the mark)
        /5 ENTRY
        4 HEAP
        1 +4
        5 HEAP
        /5 TAIL
        10 SPLITS
DONE    0 COMMA
        /8 1
COPIED  4 VALUE
        11 EMIT
        8 EMIT+1
        8 DONE

(UNFOLD  Cut each split item of the innermost frame at its marks, last mark first, and move the later items along.
 Call    11 UNFOLD, then 8 UNFOLD+1)
[UNFOLD]
UNFOLD  +0
        4 FRAME
        5 SLOT
LOOK    0 FRAME
        /4 SHAPE
        14 8185
        2 FRAME
        5 SPARE         (the slot after the last item)
        2 SLOT
        7 DONE
        0 SLOT
        /4 ITEM0
        9 STRING
NEXT    4 SLOT
        1 -1
        5 SLOT
        8 LOOK
STRING  5 WHOLE
        5 1
        /4 ENTRY
        9 CUT
        7 FINISH
        8 NEXT
FINISH  4 WHOLE         (what is left when all its marks are gone)
        5 ITEM
        11 TAKE
        8 TAKE+1
        0 SLOT
        /5 ITEM0
        8 NEXT
CUT     2 WHOLE
        5 ITEM          (the mark becomes the header of the last part)
        /4 TAIL
        0 ITEM
        /5 TAIL
        /4 ENTRY
        0 WHOLE
        /5 ENTRY
        4 ITEM
        6 &177777
        /5 TAIL
        5 1
        1 +4
        /5 HEAD
        4 +0
        /5 ENTRY
        4 SPLITS
        1 -1
        5 SPLITS
SHIFT   10 SPARE
        4 SPARE
        2 SLOT
        7 INSERT
        0 SPARE
        /4 ITEM0
        /5 ITEM0-1
        8 SHIFT
INSERT  11 TAKE
        8 TAKE+1
        0 SLOT
        /5 ITEM0-1
        0 FRAME
        /4 SHAPE
        1 -10240        (80 items)
        9 COUNT
        4 +0            (there is no room for the last)
        /5 ITEM0-80
        8 LOOK
COUNT   1 +10368
        /5 SHAPE
        8 LOOK
DONE    0 UNFOLD
        /8 1
SLOT    +0
SPARE   +0
WHOLE   +0
