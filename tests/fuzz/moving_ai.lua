-- Seeds: a .map, and a .3dmap of each kind.
local check = require "check"

check.write("plane", "type octile\nheight 3\nwidth 10\nmap\n..@@..TT..\nGS.W..O...\n..........\n")
check.write("blocked", "voxel 10 9 3\n0 0 0\n9 8 2\n")
check.write("free", "rev_voxel 10 9 3\r\n1 1 1\r\n")
return { "movingai2d/arena.map", "movingai3d/Simple.3dmap" }
