* A search of one block can follow its unbounded integers for ever. The optimum is -25.35.
NAME          
ROWS
 N  objective
 G  r0
 G  r1
 G  r2
 G  r3
 L  r4
 G  r5
 G  r6
 E  r7
 G  r8
 E  r9
COLUMNS
    c0        objective  -0.15
    c0        r0        0.00009
    c0        r1        0.0004
    c0        r2        -0.1
    c0        r6        0.02
    c0        r7        0.0002
    c0        r9        0.04
    c1        objective  -8
    c1        r0        -0.002
    c1        r1        -0.01
    c1        r6        1
    c1        r7        -0.01
    c1        r8        0.2
    c2        objective  -10
    c2        r0        -0.05
    c2        r1        -0.4
    c2        r8        3.0000000000000004
    MARKER    'MARKER'                 'INTORG'
    c3        objective  4
    c3        r0        -0.005
    c3        r8        0.4
    c3        r9        -1
    c4        objective  1
    c4        r1        0.03
    c4        r8        0.1
    c5        objective  -14
    c5        r2        -10
    c5        r3        1000
    c5        r8        -0.2
    c5        r9        -1
    c6        objective  18
    c6        r2        10
    c6        r3        -1000
    c6        r7        -0.02
    c6        r8        0.30000000000000004
    MARKER    'MARKER'                 'INTEND'
    c7        objective  1.1
    c7        r4        0.0001
    c7        r5        10
    c7        r6        0.2
    c7        r7        0.001
    MARKER    'MARKER'                 'INTORG'
    c8        objective  11
    c8        r0        0.002
    c8        r6        3
    c8        r7        0.02
    c8        r8        0.4
    c9        objective  12
    c9        r6        -3
    c9        r7        0.01
    c9        r8        -0.2
    MARKER    'MARKER'                 'INTEND'
RHS
    RHS       r0        -0.009000000000000001
    RHS       r1        -0.06
    RHS       r2        -50
    RHS       r4        0.004
    RHS       r5        -400
    RHS       r6        -5
    RHS       r7        0.01
    RHS       r8        -0.2
    RHS       objective  -7.25
RANGES
    RNG       r1        0.06
    RNG       r2        100
    RNG       r6        3
BOUNDS
 UP BND       c0        300
 LO BND       c1        -3
 UP BND       c1        -2
 MI BND       c2
 UP BND       c2        0.5
 PL BND       c3
 PL BND       c4
 UP BND       c5        2
 PL BND       c6
 UP BND       c7        10
 LO BND       c8        -2
 PL BND       c8
 UP BND       c9        4
ENDATA
