-- Seeds: each kind of PGM and PPM, and PNGs that are grey, have a palette, or have alpha.
local check = require "check"
local png = require "png"

check.write("text", "P2\n# saved\n3 2\n255\n0 205 254\n1 2 3\n")
check.write("bytes", "P5\n3 2\n255\n\0\205\254\1\2\3")
check.write("words", "P5 2 1 65535\n\0\1\255\255")
check.write("colour text", "P3 1 1 15 1 2 3")
check.write("colour", "P6 1 2 255\n\1\2\3\4\5\6")
check.write("grey", png(3, { "\0\205\254", "\1\2\3" }, 8, 0))
check.write("palette", png(2, { "\x40" }, 1, 3, "\0\0\0\255\255\255"))
check.write("alpha", png(1, { "\1\2\3\4\5\6\255\255" }, 16, 6))
return { "rosmap/*.png", "rosmap/test.pgm" }
