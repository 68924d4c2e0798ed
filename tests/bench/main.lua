-- Runs the benchmarks, or those that are named, and prints one table. Run from the project's root.
local wend = require "wend"

local FOLDER = arg[0]:match "^(.*)/"
package.path = FOLDER .. "/support/?.lua;" .. package.path

local names = { ... }
for _, file in ipairs(#names == 0 and wend.files.list(FOLDER) or {}) do
  if file ~= "main.lua" then names[#names + 1] = file:match "^(.*)%.lua$" end
end

local function figure(ratio)
  return (ratio >= 100 and "%.0f" or ratio >= 10 and "%.1f" or ratio >= 2 and "%.2f" or "%.3f"):format(ratio)
end

print "| Work | Against | Ratio | Spread | Goal |\n|---|---|---|---|---|"
for _, name in ipairs(names) do
  for _, row in ipairs(dofile(("%s/%s.lua"):format(FOLDER, name))()) do
    local ratios = row.ratios
    table.sort(ratios)
    local median = (ratios[(#ratios + 1) // 2] + ratios[#ratios // 2 + 1]) / 2
    local spread = ratios[1] == ratios[#ratios] and "" or figure(ratios[1]) .. " to " .. figure(ratios[#ratios])
    print(("| %s | %s | %s | %s | %s |"):format(row.work, row.against, figure(median), spread, row.goal or ""))
    io.stdout:flush()
  end
end
