      SUBROUTINE SEEK(F, X, N, *)
      DIMENSION X(N)
      EXTERNAL F
      COMMON /TALLY/ NCALLS, WORST(2)
      NCALLS = NCALLS + 1
      CALL F(N, X)
      IF (RATE(X(1)) .LT. 0) RETURN 1
      END
