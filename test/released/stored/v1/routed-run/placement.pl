UCLA pl 1.0

p1 -18 80 : FW /FIXED
p2 62 80 : FW /FIXED
g1 0 20 : N
g2 24 20 : N
g3 72 20 : FN
q -48 40 : N /FIXED
feed_0 56 20 : N
feed_1 64 20 : N
