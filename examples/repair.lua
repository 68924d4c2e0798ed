-- Checks a mission drawn without a thought for the towers, and repairs it.
local wend = require "wend"

local map = assert(wend.open(wend.city "city.las"))
assert(wend.files.write("theirs.waypoints", [[
QGC WPL 110
0 1 0 16 0 0 0 0 47.85027 9.00040 423.6 1
1 0 3 22 0 0 0 0 0        0       50    1
2 0 3 16 0 0 0 0 47.85081 9.00521 50    1
3 0 3 16 5 0 0 0 47.85243 9.00602 50    1
4 0 2 20 0 0 0 0 0        0       0     1
]]))

local theirs = assert(wend.read_mission "theirs.waypoints")
local report = theirs:check(map, { clearance = 5 })
print(report)
assert(report:save "theirs.png")

local safe = assert(theirs:repair(map, { clearance = 5 }))
print("\n" .. table.concat(safe.changes, "\n"))
print(safe.report:headline())
assert(safe:save "safe.waypoints")
