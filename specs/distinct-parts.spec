# Partitions without repetition: sets of positive integers.
Part = Seq(Z, card >= 1)
Distinct = PowerSet(Part)

count Distinct size 0..15 format seq
list Distinct size 8
