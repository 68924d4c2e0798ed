local check = require "check"
local laz = require "laz"

math.randomseed(1)
for format = 0, 10 do
  for version = 1, 2 do
    local options = { format = format, version = version + (format >= 6 and 2 or 0), extra = version, chunk = 9 }
    if format == 5 then options.chunk = 0 end
    options.streamed = format % 3 == 0
    check.write(("%d-%d.laz"):format(format, version), laz.encode(laz.random_points(20, format >= 6), options))
  end
end
check.write("groups.laz", laz.encode_groups { laz.random_points(5), laz.random_points(1), {} })
return { "las/twins/*.laz", "las/synthetic/pdrf[457]*.laz", "las/*point*.laz", "las/simple-*.laz" }
