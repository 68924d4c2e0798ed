--- No avoidance: the planned route, whatever is seen.
---@private
local course = require "wend.avoid.course"

---@param briefing wend.Briefing
---@return fun(situation: wend.Situation): wend.Point
return function(briefing)
  local points, done = course.from_rest(briefing.route, briefing.limits), 0
  return function(situation)
    done = math.min(done + 1, #points)
    return course.velocity_to(situation.position, points[done], briefing.limits)
  end
end
