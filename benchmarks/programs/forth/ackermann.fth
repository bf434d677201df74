\ Ackermann's function: little but calls.
: ACK ( m n -- a )
  OVER 0= IF NIP 1+ EXIT THEN
  DUP 0= IF DROP 1- 1 RECURSE EXIT THEN
  OVER SWAP 1- RECURSE SWAP 1- SWAP RECURSE ;
2 9 ACK . 3 3 ACK . CR
