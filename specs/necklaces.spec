# Necklaces, Lyndon words and bracelets with a fixed number of beads of each colour.
atoms r, g, b
Bead = r + g + b

list Cycle(Bead) content r=2, g=2, b=1 format word
count Lyndon(Bead) content r=2, g=2, b=2
count Bracelet(Bead) content r=2, g=2, b=2
count Cycle(Bead) content r=20, g=20, b=20

# The partitions of the multiset {r, r, g}.
list Set(Set(Bead, card >= 1)) content r=2, g=1, b=0

# Colours that are interchangeable.
list Cycle(Bead) size 4 swap r, g, b format word
