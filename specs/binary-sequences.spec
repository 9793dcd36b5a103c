# Binary sequences. The two branches of Z + Z look alike, so each carries its number.
Bits = Seq(Z + Z)

count Bits size 0..10 format seq
list Bits size 2

# Atoms with texts read better.
zero = Atom("0"); one = Atom("1")
list Seq(zero + one) size 3 format word
