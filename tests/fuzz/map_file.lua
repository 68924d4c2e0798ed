-- Seeds: the kept file of each version, and the unpacked form of a map with a surface and an anchor.
local check = require "check"

check.write("version1", check.read(check.root .. "/tests/files/version1.wend"))

local notes = '{"warnings":["bare earth"]}'
local header = ("<c8I4I4ddddddi4i4i4I4I8"):pack("\x89WEND\r\n\x1A", 1, 27, 0, 0, 0, 1, 48, 9, 9, 2, 9, #notes, 2)
local heights = ("\0"):rep(4 * 18)
local arrays = { notes, "\2\0\1\8", ("\x0F\x33"):rep(64), heights, heights, heights, ("\1"):rep(18) }
for i, array in ipairs(arrays) do arrays[i] = ("<s2"):pack(array) end
check.write("raw", "raw" .. header .. table.concat(arrays))
