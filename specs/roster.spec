# A rotating roster for five teams, after Flener and Pearson: day, evening and night shifts, and days off.
# Each team works one row a week, then moves to the next row.
atoms d, e, n, x
Roster = Cycle(d + e + n + x)

count Roster columns 7: d=1, e=1, n=1, x=2
  runs 2..7                               # two to seven days on one shift, or off
  avoid d e, d n, e d, e n, n d, n e      # a change of shift needs days off

list Roster columns 7: d=1, e=1, n=1, x=2
  runs 2..7
  avoid d e, d n, e d, e n, n d, n e
  swap d, e, n                            # the three shifts can stand for each other
  take 2 format grid
