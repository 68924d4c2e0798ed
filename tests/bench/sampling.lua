-- The default planner against OMPL, which tests its edges with wend's exact segment test.
local courses = require "courses"

local QUERIES = 20

return function()
  local rows = {}
  for _, group in ipairs(courses.groups) do
    for _, course in ipairs(group) do
      local faster = { work = "Speed of auto, " .. course.name, against = "OMPL RRTConnect, simplified",
        ratios = {}, goal = "above 1" }
      local shorter = { against = "OMPL BIT* after 100 times as long", ratios = {}, goal = "below 1" }
      local unsolved, asked = 0, 0
      for seed = 1, 3 do
        local seconds, paths = courses.plan(course, QUERIES)
        faster.ratios[seed] = courses.peer("sampling", course, QUERIES, course.clearance, seed) / seconds
        local _, lengths = courses.peer("sampling", course, QUERIES, course.clearance,
          seed .. " " .. 100 * seconds / #paths)
        local ours, theirs = 0, 0
        for i, path in ipairs(paths) do
          asked = asked + 1
          if lengths[i] == math.huge then
            unsolved = unsolved + 1
          else
            ours, theirs = ours + path.length, theirs + lengths[i]
          end
        end
        shorter.ratios[#shorter.ratios + 1] = theirs > 0 and ours / theirs or nil
      end
      shorter.work = ("Length of auto, %s, where BIT* had a route (%d%%)"):format(
        course.name, 100 * (asked - unsolved) // asked)
      rows[#rows + 1], rows[#rows + 2] = faster, #shorter.ratios > 0 and shorter or nil
    end
  end
  return rows
end
