--- wend plans safe 3D routes for drones. Lengths are metres, and z is up.

-- `wend.NAME` is the module `wend/NAME.lua`, loaded on first use.
local base = require "wend.core.base"
local modules = require "wend.modules"

require("wend.settings").read_environment()

---@class wend
---@field version string
local wend = { version = base.version }

return setmetatable(wend, { __index = modules.finder(wend, "wend") })
