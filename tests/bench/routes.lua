-- The default planner and grid A*, against the textbook A* of textbook.c and against Lazy Theta*.
local courses = require "courses"

local ALL, FEW = 20, 6

local function length_rows(group)
  local sum, count, worst = 0, 0, 0
  for _, course in ipairs(group) do
    local _, ours = courses.plan(course, ALL)
    local _, theirs = courses.plan(course, ALL, { planner = "lazy_theta" })
    for i, path in ipairs(ours) do
      local ratio = path.length / theirs[i].length
      sum, count, worst = sum + ratio, count + 1, math.max(worst, ratio)
    end
  end
  return { work = "Mean length of auto, " .. group.name, against = "Lazy Theta*", ratios = { sum / count },
    goal = "at most 0.995" },
    { work = "Worst length of auto, " .. group.name, against = "Lazy Theta*", ratios = { worst },
      goal = "at most 1.02" }
end

return function()
  local rows = {}
  for _, group in ipairs(courses.groups) do
    rows[#rows + 1] = { work = "Speed of auto, " .. group.name, against = "textbook A*", goal = "at least 300",
      ratios = courses.repeated(group, 3, function(course)
        return courses.peer("textbook", course, ALL, course.clearance) / courses.plan(course, ALL)
      end) }
    rows[#rows + 1], rows[#rows + 2] = length_rows(group)
    rows[#rows + 1] = { work = "Speed of astar, " .. group.name, against = "textbook A*", goal = "at least 3",
      ratios = courses.repeated(group, 3, function(course)
        return courses.peer("textbook", course, FEW, 0)
          / courses.plan(course, FEW, { planner = "astar", clearance = 0 })
      end) }
  end
  return rows
end
