# Non-plane binary trees by leaves: the Wedderburn-Etherington numbers.
Binary = Z + Set(Binary, card = 2)

count Binary size 1..15 format seq
list Binary size 5
