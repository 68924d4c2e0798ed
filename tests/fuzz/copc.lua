local check = require "check"
local laz = require "laz"

math.randomseed(1)
for _, step in ipairs { 50, 25 } do
  local cube = { 0, 0, 0, 100 }
  check.write(step .. ".copc.laz", laz.copc(laz.ground(cube, step, 1), cube))
end
return { "las/[1as]*.copc.laz", "las/example.copc.laz" }
