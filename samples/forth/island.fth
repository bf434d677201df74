\ A small adventure: get strong enough to swim off the island.
VARIABLE HEALTH  VARIABLE LUCK

: ROLL ( -- 0..3 )  LUCK @ 13 * 7 + 255 AND DUP LUCK !  6 RSHIFT ;

: WAKE
  ." YOU WAKE UP ON A BEACH ON A SMALL ISLAND" CR
  ." AND SEE A LARGER ISLAND IN THE DISTANCE." CR
  ." YOU FEEL TOO WEAK TO SWIM THERE." CR ;

\ Each gives the change in health.
: FORAGE ( -- n )
  ROLL 0> IF ." FOUND BERRIES." 2 ELSE ." GOT LOST AND TIRED." -1 THEN ;
: FISH ( -- n )
  ROLL 0> IF ." CAUGHT A FISH." 3 ELSE ." FISH ATE YOU." -99 THEN ;
: REST ( -- n )
  ROLL 1 > IF ." SLEPT WELL." 1 ELSE ." MOSQUITOES." -1 THEN ;

\ Tape has no line ends, so wait for a letter that only one
\ of the three words has.
: ACT ( -- n )
  BEGIN
    KEY CASE
      [CHAR] G OF FORAGE EXIT ENDOF
      [CHAR] H OF FISH EXIT ENDOF
      [CHAR] T OF REST EXIT ENDOF
    ENDCASE
  AGAIN ;

: TURN
  ." YOUR HEALTH IS " HEALTH @ 0 .R ." . DO WHAT? FORAGE, FISH, REST" CR
  ACT HEALTH +! CR ;

: PLAY
  3 HEALTH !  12 LUCK !  WAKE
  BEGIN TURN  HEALTH @ 1 10 WITHIN INVERT UNTIL
  HEALTH @ 0> IF
    ." YOU FEEL GOOD ENOUGH AND FINALLY SWIM TO THE MAINLAND."
  ELSE ." THE END." THEN CR ;

PLAY
