# A Maple combstruct program: polya runs it as it is.
with(combstruct):
trees := [T, {T = Prod(Z, Set(T))}, unlabeled]:
seq(count(trees, size = n), n = 1 .. 12);
allstructs(trees, size = 3);
