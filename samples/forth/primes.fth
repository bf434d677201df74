\ The primes below 400, by the sieve of Eratosthenes. A table of
\ primes was among the EDSAC's first programs, in 1949.
\ Cell i stands for the odd number 2i + 1.
200 CONSTANT SIZE
CREATE STRUCK SIZE CELLS ALLOT
VARIABLE COLUMN

: STRUCK? ( i -- addr )  CELLS STRUCK + ;

: SHOW ( n -- )
  5 .R  1 COLUMN +!
  COLUMN @ 10 = IF CR 0 COLUMN ! THEN ;

: STRIKE ( i -- )  \ every third, fifth, seventh ... cell after it
  DUP 2* 1+ TUCK +
  BEGIN DUP SIZE < WHILE  TRUE OVER STRUCK? !  OVER +  REPEAT
  2DROP ;

: SIEVE
  2 SHOW
  SIZE 1 DO
    I STRUCK? @ 0= IF I 2* 1+ SHOW  I STRIKE THEN
  LOOP CR ;

SIEVE
