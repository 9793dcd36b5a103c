# Cycles of positive integers: the experiment of Martínez and Molinero's paper.
Integer = Set(Z, card >= 1)
Necklace = Cycle(Integer)

count Necklace size 25
list Necklace size 4
