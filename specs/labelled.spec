# Labelled classics. An object of size n carries the labels 1..n.
labelled

Blocks = Set(Set(Z, card >= 1))         # set partitions: the Bell numbers
Derangement = Set(Cycle(Z, card >= 2))
Involution = Set(Cycle(Z, card <= 2))
Surjection = Seq(Set(Z, card >= 1))     # ordered set partitions: the Fubini numbers
Cayley = Z * Set(Cayley)                # rooted trees: n^(n-1)

count Blocks size 0..10 format seq
count Derangement size 0..10 format seq
count Involution size 0..10 format seq
count Surjection size 0..10 format seq
count Cayley size 1..8 format seq
list Blocks size 3
list Derangement size 3
