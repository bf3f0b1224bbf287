* How many tables and chairs to make in a week, for the most profit.
NAME          WORKSHOP
OBJSENSE
    MAX
ROWS
 N  PROFIT
 L  TIMBER
 L  HOURS
COLUMNS
    TABLES    PROFIT    70.0           TIMBER    4.0
    TABLES    HOURS     2.0
    CHAIRS    PROFIT    30.0           TIMBER    1.0
    CHAIRS    HOURS     1.5
RHS
    RHS       TIMBER    100.0          HOURS     90.0
BOUNDS
 UP BND       CHAIRS    50.0
ENDATA
