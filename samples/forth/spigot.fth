\ Pi to 50 places, by the spigot of Rabinowitz and Wagon. Pi is
\ 2.2222... in the mixed base 1/3, 2/5, 3/7 ...; multiplying that
\ by ten pushes the next decimal digit out at the top.
52 CONSTANT DIGITS
DIGITS 10 * 3 / CONSTANT PLACES
CREATE MIXED PLACES CELLS ALLOT
VARIABLE HELD  VARIABLE NINES

: PLACE ( i -- addr )  CELLS MIXED + ;
: DIGIT ( n -- )  [CHAR] 0 + EMIT ;

: TIMES-TEN ( -- digit )  \ 10 means a carry into the digits before
  0  1 PLACES 1- DO
    I PLACE @ 10 * +  I 2* 1+ /MOD  SWAP I PLACE !  I *
  -1 +LOOP
  0 PLACE @ 10 * +  10 /MOD  SWAP 0 PLACE ! ;

\ A digit is held back, with any nines after it, until it is known
\ whether a carry will reach it.
: RELEASE ( carry -- )
  DUP HELD @ + DIGIT
  NINES @ 0 ?DO DUP 9 + 10 MOD DIGIT LOOP DROP  0 NINES ! ;

: TAKE ( digit -- )
  DUP 9 = IF DROP 1 NINES +! EXIT THEN
  10 /MOD RELEASE HELD ! ;

: PI
  PLACES 0 DO 2 I PLACE ! LOOP
  TIMES-TEN DIGIT ." ."  TIMES-TEN HELD !
  DIGITS 2 DO TIMES-TEN TAKE LOOP CR ;

PI
