C     LEAST SQUARES LINE THROUGH POINTS READ FROM CARDS.
C     A DECK IN THE IBM MANNER, WITH CARRIAGE CONTROL.
      DIMENSION X(50), Y(50), TITLE(5)
      READ 100, TITLE, N, (X(I), Y(I), I = 1, N)
      SX = 0.
      SY = 0.
      SXX = 0.
      SXY = 0.
      DO 10 I = 1, N
      SX = SX + X(I)
      SY = SY + Y(I)
      SXX = SXX + X(I)**2
   10 SXY = SXY + X(I)*Y(I)
      B = (N*SXY - SX*SY)/(N*SXX - SX**2)
      A = (SY - B*SX)/N
      PRINT 200, TITLE, A, B
      DO 20 I = 1, N
      R = Y(I) - A - B*X(I)
   20 PRINT 210, X(I), Y(I), R
      STOP
  100 FORMAT (5A6/I2/(2F8.2))
  200 FORMAT (1H ,5A6/4H0Y =, F7.3, 2H +, F7.3, 2H X/
     1        1H0, 7X, 1HX, 7X, 1HY, 10H  RESIDUAL)
  210 FORMAT (1H , 2F8.2, F10.3)
      END
