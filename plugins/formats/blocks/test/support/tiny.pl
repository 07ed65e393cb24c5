UCLA pl 1.0
rom 0 0 : N /FIXED
in 0 10
out 20 0
