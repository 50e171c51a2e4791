C     Column-major arrays, a COMMON block and formatted output: heat
C     spreads over a square plate from one hot edge.
      PROGRAM HEAT
      INTEGER N, I, J, ISWEEP
      PARAMETER (N = 60)
      DOUBLE PRECISION T(N, N), CHANGE, RELAX
      COMMON /PLATE/ T
      DO 20 J = 1, N
         DO 10 I = 1, N
            T(I, J) = 0.0D0
   10    CONTINUE
         T(1, J) = 100.0D0
   20 CONTINUE
      DO 30 ISWEEP = 1, 1200
         CHANGE = RELAX(T, N)
         IF (MOD(ISWEEP, 400) .EQ. 0) WRITE (*, 90) ISWEEP, CHANGE
   30 CONTINUE
      WRITE (*, 91) (T(I, N / 2), I = 10, 50, 10)
   90 FORMAT ('SWEEP', I5, ' CHANGED', F12.8)
   91 FORMAT (5F11.6)
      END

      DOUBLE PRECISION FUNCTION RELAX(T, N)
      INTEGER N, I, J
      DOUBLE PRECISION T(N, N), FRESH
      RELAX = 0.0D0
      DO 20 J = 2, N - 1
         DO 10 I = 2, N - 1
            FRESH = (T(I-1,J) + T(I+1,J) + T(I,J-1) + T(I,J+1)) / 4
            RELAX = MAX(RELAX, ABS(FRESH - T(I, J)))
            T(I, J) = FRESH
   10    CONTINUE
   20 CONTINUE
      END
