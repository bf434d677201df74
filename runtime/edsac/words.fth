\ The words that are written in FORTH. Only those that a program reaches are linked.
\ Where the kernel has machine code for one of them, threaded code uses that. The optimiser
\ always reads the definition here. A name in brackets is not offered to programs.

\ The stack
: NIP    ( a b -- b )            SWAP DROP ;
: TUCK   ( a b -- b a b )        SWAP OVER ;
: ROT    ( a b c -- b c a )      >R SWAP R> SWAP ;
: -ROT   ( a b c -- c a b )      ROT ROT ;
: 2DUP   ( a b -- a b a b )      OVER OVER ;
: 2DROP  ( a b -- )              DROP DROP ;
: 2SWAP  ( a b c d -- c d a b )  ROT >R ROT R> ;
: 2OVER  ( a b c d -- a b c d a b )  3 PICK 3 PICK ;

\ Comparisons
: >      ( a b -- f )  SWAP < ;
: <=     ( a b -- f )  > INVERT ;
: >=     ( a b -- f )  < INVERT ;
: =      ( a b -- f )  - 0= ;
: <>     ( a b -- f )  = INVERT ;
: 0<>    ( n -- f )    0= INVERT ;
: 0<     ( n -- f )    0 < ;
: 0>     ( n -- f )    0 > ;
: U<     ( a b -- f )  -65536 + SWAP -65536 + > ;
: WITHIN ( n low high -- f )  OVER - >R - R> U< ;

\ Arithmetic. Whatever wraps in working out a remainder wraps back again.
: NEGATE ( n -- n )  0 SWAP - ;
: 1+     ( n -- n )  1 + ;
: 1-     ( n -- n )  1 - ;
: 2*     ( n -- n )  2 * ;
: ABS    ( n -- n )  DUP IF NEGATE THEN ;
: MIN    ( a b -- n )  2DUP > IF SWAP THEN DROP ;
: MAX    ( a b -- n )  2DUP < IF SWAP THEN DROP ;
: MOD    ( a b -- r )  OVER OVER / * - ;
: /MOD   ( a b -- r q )  OVER OVER / DUP >R * - R> ;
: */MOD  ( a b c -- r q )  >R 2DUP R@ */ >R * R> DUP R> * ROT SWAP - SWAP ;

\ Bits
: XOR    ( a b -- x )  2DUP AND 2* - + ;
: NAND   ( a b -- x )  AND INVERT ;
: <<     ( x n -- x )  NEGATE BEGIN DUP WHILE SWAP DUP + SWAP 1 + REPEAT DROP ;
: >>     ( x n -- x )  NEGATE BEGIN DUP WHILE SWAP 2/ SWAP 1 + REPEAT DROP ;
: RSHIFT ( x n -- x )  DUP 0> IF SWAP 2/ 65535 AND SWAP 1- THEN >> ;

\ The store
: CELLS  ( n -- n )  DUP DROP ;
: +!     ( n addr -- )  SWAP OVER @ + SWAP ! ;
: DECIMAL  10 BASE ! ;

\ Printing. 11 and 15 are the figure and letter shifts.
: EMIT   ( char -- )  DUP 32 - IF (SEND) EXIT THEN 11 (SEND) (SEND) 15 (SEND) ;
: RET    18 (SEND) ;
: CR     RET 24 (SEND) ;
: SPACE  BL (SEND) ;
: SPACES ( n -- )  BEGIN DUP 0> WHILE SPACE 1- REPEAT DROP ;
: HI     16040 PCD ;  \ letter shift, H, I
: .      ( n -- )  0 .R SPACE ;
: U.     ( u -- )  0 (U.R) SPACE ;
: ?      ( addr -- )  @ . ;

\ Reading. 16 is blank tape, and 16896 is two packed blanks.
: NAM    ( -- name )
  0 BEGIN DROP KEY DUP 16 - 0= INVERT UNTIL  16896 +
  BEGIN KEY DUP 16 - 0= INVERT WHILE SWAP 32 * + REPEAT
  DROP 32767 AND ;
