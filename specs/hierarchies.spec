# Unlabelled hierarchies: every inner node has at least two children, in no order.
Hierarchy = Z + Set(Hierarchy, card >= 2)

count Hierarchy size 1..12 format seq
list Hierarchy size 4
