(DEEPEN  Bring FENCE down to FRAME. The words that the stack gains are cleared, so that none looks like a string.
 Call    11 DEEPEN, then 8 DEEPEN+1)
[DEEPEN]
DEEPEN  +0
        4 HEAP
        2 FRAME
        9 SHORT
MORE    4 FENCE
        2 FRAME
        9 CLEAR
        0 DEEPEN
        /8 1
CLEAR   4 FENCE
        1 -1
        5 FENCE
        5 1
        4 +0
        /5 0
        8 MORE
SHORT   4 FRAME
        2 FENCE
        11 GATHER
        8 GATHER+1
        8 MORE

(GATHER  Collect the heap's garbage. A quarter of the free space then goes to the definitions. Error 13 if
         there is no room for one of them and for the words asked for.
         Strings hold no pointers, so one pass can close them up: each has its users threaded on its HEAD,
         and they are told its new address as it moves. A second pass lifts the heap off the definitions.
 Call    11 GATHER, then 8 GATHER+1
 In      A, the words wanted above HEAP)
[GATHER]
GATHER  +0
        1 +5
        5 TAKEN
        4 +0
        5 GROWS
        4 FENCE
        2 FRAME
        9 ;+3
        4 FRAME
        5 FENCE
        4 =0 ITEM
        0 =0 FRAME
        11 THREAD
        8 THREAD+1
        4 FLOOR
        0 DEFS
        11 THREAD
        8 THREAD+1
        4 FENCE
        0 TOP
        11 THREAD
        8 THREAD+1
        4 TAKEN
        1 DEFS
        2 FENCE
        5 SPARE
        9 FULL
        14 8190
        1 +5
        8 ;+2
FULL    4 +0            (close up all the same, so that the state can be read)
        5 GAP
        4 DEFS
        5 TARGET
        4 BASE
WALK    5 SOURCE
        2 HEAP
        7 LIFT
        0 SOURCE
        /4 HEAD
        9 USED
        /4 TAIL
        8 WALK
USED    5 1
        /4 0
        5 AFTER
        4 TARGET
        1 GAP
        1 &400000
        /5 0
        4 AFTER
        9 USED
        0 SOURCE
        /5 HEAD
        /4 TAIL
        5 END
        4 SOURCE
        2 TARGET
        1 GAP
        5 AFTER         (how far it moves in all)
        /1 TAIL
        /5 TAIL
        4 AFTER
        /1 HEAD
        /5 HEAD
MOVE    0 SOURCE
        /4 0
        0 TARGET
        /5 0
        10 SOURCE
        10 TARGET
        4 END
        2 SOURCE
        9 MOVE
        4 END
        8 WALK
LIFT    4 DEFS
        1 GAP
        5 BASE
        1 -5
        5 LIMIT
        4 TARGET
        1 GAP
        5 HEAP
RAISE   4 TARGET
        2 DEFS
        7 DONE
        4 TARGET
        1 -1
        5 TARGET
        1 GAP
        5 END
        0 TARGET
        /4 0
        0 END
        /5 0
        8 RAISE
DONE    4 SPARE
        9 ERR13
        0 GATHER
        /8 1

THREAD  +0              (thread every word from A up to B that points into the heap)
        5 ROOT
        4 1
        5 END
        8 MORE
LOOK    0 ROOT
        /4 0
        9 POINTS
PASS    10 ROOT
MORE    4 END
        2 ROOT
        9 LOOK
        0 THREAD
        /8 1
POINTS  1 &400000
        5 SOURCE
        4 BASE
        2 SOURCE
        9 PASS
        4 HEAP
        2 SOURCE
        9 ;+2
        8 PASS
        0 SOURCE
        /4 HEAD
        9 SHARED
        4 SOURCE
        /2 TAIL
        1 TAKEN
        5 TAKEN
SHARED  /4 HEAD
        0 ROOT
        /5 0
        4 ROOT
        1 &400000
        0 SOURCE
        /5 HEAD
        8 PASS

TAKEN   +0
SPARE   +0
GAP     +0
ROOT    +0
SOURCE  +0
TARGET  +0
AFTER   +0
END     +0
