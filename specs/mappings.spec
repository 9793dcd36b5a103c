# Mapping patterns: the graphs of functions from a set to itself. Each component is a cycle of trees.
Tree = Z * Set(Tree)
Mapping = Set(Cycle(Tree))

count Mapping size 0..12 format seq
list Mapping size 3

# With labels they are the functions themselves, n^n of them.
count Mapping size 0..8 labelled format seq
