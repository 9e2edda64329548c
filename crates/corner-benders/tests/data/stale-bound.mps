* HiGHS 1.16.0 ends this model as optimal, with its bound left at -173.04. The optimum is -173.1.
NAME          
OBJSENSE
    MAX
ROWS
 N  objective
 L  r0
 L  r1
 L  r2
 E  r3
 E  r4
 E  r5
 E  r6
 E  r7
 E  r8
 E  r9
 E  r10
 E  r11
 E  r12
 E  r13
 E  r14
 E  r15
 E  r16
 E  r17
 G  r18
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    c0        objective  -2.8000000000000003
    c0        r0        30
    c0        r3        1
    c0        r18       1
    c1        objective  -3.6
    c1        r0        24
    c1        r4        1
    c1        r18       1
    c2        objective  -6
    c2        r0        5
    c2        r5        1
    c2        r18       3
    c3        objective  -3.2
    c3        r0        32
    c3        r6        1
    c3        r18       2
    c4        objective  -2.7
    c4        r0        28
    c4        r7        1
    c4        r18       2
    c5        objective  -4.2
    c5        r0        23
    c5        r8        1
    c6        objective  -4.7
    c6        r0        16
    c6        r9        1
    c6        r18       3
    c7        objective  -2.8000000000000003
    c7        r0        35
    c7        r10       1
    c7        r18       1
    c8        objective  -3.2
    c8        r0        33
    c8        r11       1
    c8        r18       2
    c9        objective  -3.2
    c9        r0        24
    c9        r12       1
    c9        r18       3
    c10       objective  -3.2
    c10       r0        24
    c10       r13       1
    c10       r18       3
    c11       objective  -3.9000000000000004
    c11       r0        24
    c11       r14       1
    c11       r18       2
    c12       objective  -3.7
    c12       r0        22
    c12       r15       1
    c12       r18       3
    c13       objective  -3
    c13       r0        25
    c13       r16       1
    c13       r18       1
    c14       objective  -3
    c14       r0        27
    c14       r17       1
    c14       r18       1
    c15       objective  -3.4000000000000004
    c15       r1        31
    c15       r3        1
    c15       r18       1
    c16       objective  -3.1
    c16       r1        27
    c16       r4        1
    c16       r18       1
    c17       objective  -4.6000000000000005
    c17       r1        14
    c17       r5        1
    c17       r18       3
    c18       objective  -2.9000000000000004
    c18       r1        27
    c18       r6        1
    c18       r18       3
    c19       objective  -3.3000000000000003
    c19       r1        25
    c19       r7        1
    c19       r18       2
    c20       objective  -4.9
    c20       r1        7
    c20       r8        1
    c20       r18       2
    c21       objective  -4.800000000000001
    c21       r1        9
    c21       r9        1
    c21       r18       2
    c22       objective  -4.6000000000000005
    c22       r1        15
    c22       r10       1
    c22       r18       3
    c23       objective  -3.2
    c23       r1        26
    c23       r11       1
    c24       objective  -3
    c24       r1        27
    c24       r12       1
    c24       r18       1
    c25       objective  -2.4000000000000004
    c25       r1        39
    c25       r13       1
    c26       objective  -4.2
    c26       r1        16
    c26       r14       1
    c26       r18       3
    c27       objective  -4.4
    c27       r1        12
    c27       r15       1
    c28       objective  -3.4000000000000004
    c28       r1        22
    c28       r16       1
    c28       r18       1
    c29       objective  -3.1
    c29       r1        25
    c29       r17       1
    c29       r18       3
    c30       objective  -5.5
    c30       r2        6
    c30       r3        1
    c31       objective  -3.5
    c31       r2        23
    c31       r4        1
    c32       objective  -3.1
    c32       r2        32
    c32       r5        1
    c33       objective  -4.5
    c33       r2        15
    c33       r6        1
    c33       r18       2
    c34       objective  -4.5
    c34       r2        11
    c34       r7        1
    c34       r18       2
    c35       objective  -2.4000000000000004
    c35       r2        39
    c35       r8        1
    c36       objective  -2.4000000000000004
    c36       r2        37
    c36       r9        1
    c36       r18       1
    c37       objective  -3.7
    c37       r2        18
    c37       r10       1
    c38       objective  -4
    c38       r2        16
    c38       r11       1
    c39       objective  -1.6
    c39       r2        39
    c39       r12       1
    c40       objective  -4.2
    c40       r2        14
    c40       r13       1
    c41       objective  -5.2
    c41       r2        11
    c41       r14       1
    c41       r18       1
    c42       objective  -3.9000000000000004
    c42       r2        23
    c42       r15       1
    c43       objective  -5.1000000000000005
    c43       r2        6
    c43       r16       1
    c44       objective  -2.5
    c44       r2        33
    c44       r17       1
    c44       r18       3
    c45       objective  -40
    c45       r0        -197
    c46       objective  -40
    c46       r1        -162
    c47       objective  -40
    c47       r2        -140
    c48       objective  -2
    c49       objective  -76
    c49       r4        1
    MARKER    'MARKER'                 'INTEND'
    c50       objective  -71
    c50       r3        1
RHS
    RHS       r3        3
    RHS       r4        1
    RHS       r5        1
    RHS       r6        1
    RHS       r7        1
    RHS       r8        1
    RHS       r9        1
    RHS       r10       3
    RHS       r11       3
    RHS       r12       1
    RHS       r13       1
    RHS       r14       1
    RHS       r15       1
    RHS       r16       1
    RHS       r17       1
    RHS       r18       27
RANGES
    RNG       r18       8
BOUNDS
 UP BND       c0        3
 UP BND       c1        1
 UP BND       c2        1
 UP BND       c3        1
 UP BND       c4        1
 UP BND       c5        1
 UP BND       c6        1
 UP BND       c7        3
 UP BND       c8        3
 UP BND       c9        1
 UP BND       c10       1
 UP BND       c11       1
 UP BND       c12       1
 UP BND       c13       1
 UP BND       c14       1
 UP BND       c15       3
 UP BND       c16       1
 UP BND       c17       1
 UP BND       c18       1
 UP BND       c19       1
 UP BND       c20       1
 UP BND       c21       1
 UP BND       c22       3
 UP BND       c23       3
 UP BND       c24       1
 UP BND       c25       1
 UP BND       c26       1
 UP BND       c27       1
 UP BND       c28       1
 UP BND       c29       1
 UP BND       c30       3
 UP BND       c31       1
 UP BND       c32       1
 UP BND       c33       1
 UP BND       c34       1
 UP BND       c35       1
 UP BND       c36       1
 UP BND       c37       3
 UP BND       c38       3
 UP BND       c39       1
 UP BND       c40       1
 UP BND       c41       1
 UP BND       c42       1
 UP BND       c43       1
 UP BND       c44       1
 UP BND       c45       1
 UP BND       c46       1
 UP BND       c47       1
 UP BND       c48       2
 UP BND       c49       2
 UP BND       c50       1
ENDATA
