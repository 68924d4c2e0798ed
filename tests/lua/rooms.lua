local wend = require "wend"
local check = require "check"

local ROOMS = { "base", "map", "geo", "io", "sense", "field", "path", "search" }

-- The room that each public header belongs to.
local HEADERS = {
  base = "base", geometry = "base", reading = "base", map = "map", octree = "map", survey = "map", airspace = "map",
  open = "io", output = "io", points = "io", save = "io", yaml = "io", mavlink = "io",
  sense = "sense", field = "field", clearance = "field", path = "path",
  plan = "search", plugin = "search", plugin_host = "search", visibility = "search",
}

local function each_source(folder, visit)
  for _, name in ipairs(wend.files.list(folder)) do
    local file = folder .. "/" .. name
    if wend.files.kind(file) == "folder" then each_source(file, visit) else visit(file, check.read(file)) end
  end
end

check.test("a room of the core includes only rooms above it, and none includes io", function()
  local rank = {}
  for i, room in ipairs(ROOMS) do rank[room] = i end
  for _, room in ipairs(ROOMS) do
    each_source(check.root .. "/core/" .. room, function(file, source)
      for folder, name in source:gmatch '#include [<"](%l+)/([%w_/]+)%.h' do
        local used = folder == "wend" and assert(HEADERS[name], name .. ".h has no room") or folder
        assert(used == room or not rank[used] or rank[used] < rank[room] and used ~= "io", file .. " includes " .. used)
      end
    end)
  end
end)

check.test("the bindings and the plugins keep to the public headers", function()
  each_source(check.root .. "/lua/bind", function(file, source) assert(not source:find '#include "%l+/', file) end)
  each_source(check.root .. "/plugins", function(file, source)
    for header in source:gmatch "#include <wend/(.-)>" do check.equal(header, "plugin.h", file) end
  end)
end)
