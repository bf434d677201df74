\ The towers of Hanoi: a word that calls itself.
\ The pegs are 1, 2 and 3.
VARIABLE MOVES

: SPARE ( from to -- other )  + 6 SWAP - ;

: SHOW ( from to disc -- )
  1 MOVES +!  MOVES @ 2 .R ." : DISC " . ." FROM " SWAP . ." TO " . CR ;

: MOVE ( from to discs -- )
  DUP 0= IF DROP 2DROP EXIT THEN  >R
  OVER 2 PICK 2 PICK SPARE R@ 1- RECURSE
  2DUP R@ SHOW
  TUCK SPARE SWAP R> 1- RECURSE ;

1 3 4 MOVE
