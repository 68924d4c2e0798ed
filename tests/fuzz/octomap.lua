-- Seeds: a .bt with and without its text header, and an .ot with and without colour.
local check = require "check"
local wend = require "wend"

local map = wend.new_map { size = { 20, 18, 17 }, origin = { -3, -2, -1 } }
assert(map:sphere { centre = { 2, 2, 2 }, radius = 2 }:save "map.bt")
local nodes, records = check.read "map.bt":match "size (%d+).-data\n(.*)"
check.write("headless", ("<i4dI4"):pack(3, 0.25, tonumber(nodes)) .. records)

for kind, colour in pairs { OcTree = "", ColorOcTree = "rgb" } do
  local function node(log_odds, children) return ("<f"):pack(log_odds) .. colour .. string.char(children) end
  check.write(kind, ("# Octomap OcTree file\nid %s\nsize 19\nres 0.1\ndata\n"):format(kind)
    .. node(1, 0x80) .. node(1, 1):rep(13) .. node(1, 3) .. node(1, 0x81) .. node(-1, 0) .. node(2, 0) .. node(-2, 0))
end
return { "octomap/velma_map.bt", "octomap/casoplonv2_5mill.bt" }
