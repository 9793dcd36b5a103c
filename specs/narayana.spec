# Plane trees by nodes and leaves: Narayana's triangle.
leaf = Atom
Plane = leaf + Z * Seq(Plane, card >= 1)

count Plane size 2..5 by leaf
list Plane size 4 content leaf=2
