# Rooted unlabelled trees: a root, and a multiset of subtrees.
Tree = Z * Set(Tree)

count Tree size 1..15 format seq
list Tree size 4
unrank Tree size 12 at 4000
gf Tree
