\ The EDSAC compiles these lines itself. To type them, and your own,
\ at its prompt:
\     paleocc run - --set resident=on
2 3 + . CR

: SQUARE DUP * ;
12 SQUARE . CR

: GCD BEGIN DUP 0 > WHILE SWAP OVER MOD REPEAT DROP ;
1071 462 GCD . CR

VARIABLE TOTAL
: TALLY 1 + 1 DO I SQUARE TOTAL +! LOOP ;
: REPORT ." THE SQUARES ADD UP TO " TOTAL @ . CR ;
10 TALLY REPORT

1949 2 BASE ! . CR
