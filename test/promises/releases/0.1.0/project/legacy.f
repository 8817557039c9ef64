      SUBROUTINE SQUARES(A, N)
Cf2py intent(out) a
      DOUBLE PRECISION A(N)
      COMMON /TALLY/ NCALLS
      NCALLS = NCALLS + 1
      DO 10 I = 1, N
   10 A(I) = I*I
      END

      SUBROUTINE GROW(X, Y)
      DOUBLE PRECISION X, Y, RATE
      EXTERNAL RATE
      Y = X*RATE(X)
      END

      SUBROUTINE SPARE
      END
