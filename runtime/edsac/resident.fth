\ The resident system: an outer interpreter and a colon compiler that run on the EDSAC.
\ The cross-compiler builds it. TAPE.X goes into the dictionary as X; a tape word that is not defined
\ here is the built-in word of that meaning, and every other word here gets a hidden entry.

\ The builder sets the first three.
VARIABLE POINTER   \ the first free word of the user area
VARIABLE LATEST    \ the token of the newest entry
VARIABLE HIGHEST   \ the last token that there is room for
VARIABLE HALF      \ minus the address of a word whose low token is still to come, or 0
CREATE ENTRIES     \ the dictionary follows the data space

\ Smaller than the kernel's machine code for the same words. Address 5 is the register z.
: TAPE.ROT ( a b c -- b c a )  5 ! SWAP 5 @ SWAP ;
: TAPE.GT  ( a b -- f )  SWAP < ;
: TAPE.LE  ( a b -- f )  TAPE.GT INVERT ;
: TAPE.OR  ( a b -- x )  OVER INVERT AND + ;
: TAPE.SHR ( x n -- x )  0 INVERT SWAP << SWAP OVER AND SWAP / NEGATE ;

\ Any trouble prints a question mark: 12207 is figure shift, ?, letter shift.
: NEED ( f -- )  IF EXIT THEN 12207 PCD (ABORT) ;

\ An entry is a name word and a code word. The system is compiling while the newest name is hidden,
\ and so negative.
: ENTRY  ( token -- addr )  DUP + ENTRIES + ;
: NEWEST ( -- addr )  LATEST @ ENTRY ;
: TOGGLE ( -- )  65536 NEWEST +! ;
: TAPE.FND ( name -- token )  (FIND) DUP INVERT NEED ;
: TAPE.IMM  NEWEST @ 32768 TAPE.OR NEWEST ! ;

\ Reading. Blank tape, 16, ends a word; PACK adds a row to a packed word, and reads on unless that was the end.
: BLANK? ( row -- row f )  DUP 16 = ;
: FIRST  ( -- row )  BEGIN KEY BLANK? WHILE DROP REPEAT ;
: PACK   ( packed row -- packed row )  SWAP 32 * OVER + SWAP BLANK? IF EXIT THEN DROP KEY ;
: NAME   ( row -- name )  528 SWAP BEGIN PACK BLANK? UNTIL DROP 32767 AND ;  \ 528 is two blanks
: TAPE.NAM ( -- name )  FIRST NAME ;

\ The digits after a #. 22 is the perforator's minus sign, and 15 the * that ends a number.
: NUMBER ( -- n )
  0 BEGIN KEY DUP 10 - WHILE SWAP 10 * + REPEAT
  DUP 22 = IF + DROP RECURSE NEGATE EXIT THEN  15 = NEED ;

: TAPE.BAS ( -- addr )  BASE ;

\ Printing works on the negative of the number, since -65536 has no positive. The digits wait on the
\ stack above a negative mark. 28 is the minus sign; 17039 is a space and letter shift.
: TAPE.DOT ( n -- )
  11 (SEND)  DUP IF 28 (SEND) NEGATE THEN NEGATE  0 INVERT SWAP
  BEGIN DUP BASE @ NEGATE / NEGATE DUP BASE @ * TAPE.ROT - SWAP DUP INVERT UNTIL DROP
  BEGIN (SEND) DUP UNTIL DROP  17039 PCD ;

\ The user area
: TAPE.HER ( -- addr )  POINTER @ ;
: TAPE.ALT ( n -- )
  DUP 1025 TAPE.HER - < NEED
  NEGATE BEGIN DUP WHILE  0 TAPE.HER !  1 POINTER +!  1 + REPEAT DROP ;
: TAPE.COM ( x -- )  TAPE.HER 1 TAPE.ALT ! ;

\ Compiling. A token starts a new word, or fills the half that the one before it left.
: TAPE.TOK ( byte -- )
  NEWEST @ NEED
  HALF @ IF HALF @ NEGATE +! 0 ELSE 256 * TAPE.HER SWAP TAPE.COM NEGATE THEN HALF ! ;
: LITERAL ( n -- )
  DUP DUP 255 AND = IF ['] (LIT8) TAPE.TOK TAPE.TOK EXIT THEN  ['] (LIT16) TAPE.TOK TAPE.COM ;

\ A jump's target is an A order for the start of a word; -16384 is A F.
: TAPE.BGN ( -- target )  HALF @ IF ['] (NOP) TAPE.TOK THEN  TAPE.HER DUP + -16384 + ;
: AHEAD    ( token -- addr )  TAPE.TOK TAPE.HER 0 TAPE.COM ;
: TAPE.IF  ( -- addr )  ['] (JGE) AHEAD ;
: TAPE.THN ( addr -- )  NEWEST @ NEED TAPE.BGN SWAP ! ;
: TAPE.ELS ( addr -- addr )  ['] (JMP) AHEAD SWAP TAPE.THN ;
: TAPE.UNT ( target -- )  TAPE.IF ! ;
: TAPE.WHL ( -- addr )  TAPE.IF ;
: TAPE.RPT ( target addr -- )  TAPE.ELS ! ;
: TAPE.DO  ( -- target )  ['] SWAP TAPE.TOK ['] >R DUP TAPE.TOK TAPE.TOK TAPE.BGN ;
: TAPE.LOP ( target -- )  ['] (LOOP) AHEAD ! ['] UNLOOP TAPE.TOK ;
: TAPE.REC  LATEST @ TAPE.TOK ;

\ A string is three codes to a word, and the sign digit marks the last.
: TAPE.SAY
  ['] (SAY) TAPE.TOK FIRST
  BEGIN 0 SWAP PACK PACK PACK BLANK? 65536 AND TAPE.ROT + DUP TAPE.COM UNTIL DROP ;

\ Defining. A new code word has the letter B, one after A, and so pushes its address.
\ Two letters more make it V, a colon word.
: TAPE.CRE
  TAPE.NAM  LATEST @ HIGHEST @ < NEED  1 LATEST +!
  NEWEST !  0 HALF !  TAPE.BGN 4096 + NEWEST 1 + ! ;
: TAPE.VAR  TAPE.CRE 0 TAPE.COM ;
: TAPE.&    TAPE.CRE TOGGLE 8192 NEWEST 1 + +! ;
: TAPE.END  ['] (EXIT) TAPE.TOK TOGGLE ;
: TAPE.CON ( n -- )  TAPE.& LITERAL TAPE.END ;

\ The outer interpreter. It first takes back any definition that an error cut short.
\ Doubling a name word brings its IMMEDIATE flag into the sign digit. The blank that is sent after a word
\ has run pushes its last character out of the printer's latch.
: INTERPRET
  NEWEST @ IF NEWEST 1 + @ 4096 + 2 / POINTER !  0 INVERT LATEST +! THEN
  BEGIN
    FIRST DUP 11 = IF
      DROP NUMBER NEWEST @ IF LITERAL THEN
    ELSE
      NAME TAPE.FND DUP ENTRY @ DUP + INVERT NEWEST @ AND
      IF TAPE.TOK ELSE EXECUTE 16 (SEND) THEN
    THEN
  AGAIN ;
