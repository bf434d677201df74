\ The Mandelbrot set on the teleprinter. A number is a count of
\ 1024ths, and */ keeps the whole product while it rescales.
1024 CONSTANT ONE
VARIABLE X0  VARIABLE Y0

: F* ( a b -- a*b )  ONE */ ;
: ESCAPED? ( x y -- f )  DUP F* SWAP DUP F* +  4 ONE * > ;

: STEP ( x y -- x y )  \ z becomes z squared, plus the point
  2DUP F* 2* Y0 @ + >R
  DUP F* SWAP DUP F* SWAP - X0 @ +  R> ;

: STEPS ( -- n )
  0 0  16 0 DO
    STEP 2DUP ESCAPED? IF 2DROP I UNLOOP EXIT THEN
  LOOP 2DROP 16 ;

: SHADE ( n -- )
  DUP 16 = IF DROP ." M" EXIT THEN
  DUP 6 > IF DROP ." I" EXIT THEN
  3 > IF ." ." ELSE SPACE THEN ;

: PICTURE
  9 -8 DO
    I 140 * Y0 !
    12 -36 DO I 58 * X0 !  STEPS SHADE LOOP CR
  LOOP ;

PICTURE
