# Integer partitions: multisets of positive integers. A positive integer is a non-empty run of atoms.
Part = Seq(Z, card >= 1)
Partition = Set(Part)

count Partition size 0..15 format seq
list Partition size 5
rank Partition of {3,1,1}
