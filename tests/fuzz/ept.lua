-- An input is ept.json, the first page, a further page and a node, with a zero byte after each but the last.
local check = require "check"
local laz = require "laz"

math.randomseed(1)
local node = laz.encode { { 1, 1, 1 }, { 2, 1, 1 }, { 70, 1, 1 } }
local summary = [[{"bounds":[0,0,0,100,100,100],"boundsConforming":[0,0,0,90,90,9],"dataType":"laszip","points":3,%s}]]
local pages = [[{"0-0-0-0":3,"1-0-0-0":-1,"1-1-0-0":-1,"1-0-1-0":0}]] .. '\0{"1-0-0-0":3,"2-1-1-0":7}\0'
for i, more in ipairs {
  [["hierarchyType":"json","srs":{"authority":"EPSG","horizontal":"3857","vertical":"5703"}]],
  [["hierarchyType":"gzip","srs":{"wkt":"VERT_CS[]"}]],
  [["wendPart":{"version":1,"window":[0,0,0,30,30,100]}]],
} do
  check.write(i .. ".ept", summary:format(more) .. "\0" .. pages .. node)
end
