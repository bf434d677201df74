\ A first program. Words take their operands from the stack,
\ and leave their results there.
: SQUARE ( n -- n*n )  DUP * ;

." HELLO FROM THE EDSAC" CR
." 12 SQUARED IS " 12 SQUARE . CR
