(The state of a FRED program, and the shapes of its data.

 VALUES. Every text is one word. A number from -16383 to 114687, spelt as DEC spells it, is held as
 that number plus 16384. Any other text is a string: its address, with the sign bit set. A text that
 the compiler knew as a name is always that name's own string, so equal names are mostly equal words.

 THE WORKSPACE, from the bottom up: the definitions, a gap, the heap of strings, a gap, and the stack of
 frames, which grows down.

 All routines may spoil A, B and Q. The compiler supplies the tables, the strings and PROGRM.)

(A string. On the heap its characters follow, a word each.)
HEAD=0    (address of its first character)
TAIL=1    (address just past its last)
ENTRY=2   (the code that expands it; 0 while it is being collected, negative if commas split it)
HOME=3    (the word that leads to the newest definition of this name, or of one that hashes alike)
CELL=4    (a known name only: its own HOME)
ALIKE=5   (a known name only: the next that hashes alike)

(A definition.)
DNAME=0
DVALUE=1
DOLDER=2  (what its HOME held before)
DHOME=3
DROOM=4   (its capacity plus one, or 0 until the first UPDATE)

(A frame, counted from FRAME. Item n is at ITEM0-n, and there are 80 at most.)
OUTER=98  (three words of the scanner that opened the call: its TEXT, PLACE and PARAMS)
HIGH=95   (until the semicolon, the enclosing item; then the height of the definitions)
LOW=94    (the height of the definitions at the star)
SHAPE=93  (128 times the number of items, plus the distance to the enclosing frame)
LINK=92   (0 while the call is open)
ITEM0=91

[STATE ITEM NAME VALUE TEXT HELD FRAME FENCE HEAP BASE LIMIT GROWS SPLITS FROM UPTO]
STATE
ITEM    +0      (the item being collected: 0 if it is empty so far, PUNCH if no call is open)
NAME    +0      (the name being defined or looked up)
VALUE   +0      (the value being emitted or defined)
TEXT    +0      (the body being scanned, or 0 for the tape)
HELD    +0      (ITEM, set aside while a value is joined together)
FRAME   +0      (the innermost frame; the five words above this one are the collector's roots)
FENCE   +0      (the lowest word of the stack; from here up, every word is sound)
HEAP    +0      (the first free word of the heap)
BASE    +0      (the first word of the heap)
LIMIT   +0      (the last place for a definition)
GROWS   +0      (an unfinished string that is known to be last on the heap, or 0)
SPLITS  +0      (commas that have split an item and wait for its semicolon)
FROM    +0      (the characters being read)
UPTO    +0

(PUNCH  Not a string: its address, in ITEM, means that text goes straight to the punch.
 NONE   The definition at the end of every chain. Calling it is error 7.)
[NONE PUNCH]
NONE    +0
        /0 NONE         (as a string, these three words have ERR7 for their ENTRY)
        0 ERR7
PUNCH=NONE
