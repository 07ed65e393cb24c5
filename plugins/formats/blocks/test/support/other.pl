UCLA pl 1.0
soft 0 5 DIMS = (5, 3.2)
hard 3 1
ell 2 0
rom 0 0
