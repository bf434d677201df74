[The tape dialect: only what the EDSAC's perforator can punch.
 A full stop is blank tape and ends a word, & is the colon, and a
 number stands between # and *. Spaces mean nothing.]

[ : SQ  DUP * ; ]
&.SQ.  DUP.MUL.  END.

[ : TAB  11 1 DO I . ." SQUARED IS " I SQ . CR LOOP ; ]
&.TAB.  #11*.#1*.DO.  I.DOT.  SAY.SQUARED!IS!.  I.SQ.DOT.CR.  LOP.  END.

TAB.
