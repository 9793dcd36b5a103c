# 2-3 trees by leaves. Replacing every leaf by two or three keeps all the leaves on one level.
Tree = Z + Subst(Z^2 + Z^3, Tree)

count Tree size 1..20 format seq
list Tree size 7
