# The finite families. Their size is the number of parts or chosen items, and may be left out.
list Combination([a,a,b]) size 2
list Permutation([a,b,b]) format word
list Composition(3)
list SetPartition(4) size 3
count Partition(100)

# In Tymofiyeva's order, each permutation is one exchange away from the last.
list Permutation(3) order periodic format word
