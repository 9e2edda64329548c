Route #1: 2 4 6 3
Route #2: 8 1 5 7
Cost 474.2861369540975
