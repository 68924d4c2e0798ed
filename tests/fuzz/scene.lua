-- Seeds: a scene with every key, and a ROS map.
local check = require "check"

check.write("scene", [[
version: 1
size: [12, 9, 6]
origin: [-1, 0, 0.5]
resolution: 0.5
state: unknown
unknown: blocked
open_sky: true
shapes:
  - box: &room { from: [0, 1, 1], to: [9, 8, 5], state: free }
  - box: { <<: *room, to: [2, 2, .inf], state: occupied }
  - cylinder: { from: [1, 1, 1], to: [8, 7, 4], radius: 0.3 }
  - sphere:
      centre: [5, 5, 3]
      radius: 2
]])
check.write("ros", [[
image: "image.pgm"
mode: scale
resolution: 0.05
origin: [-1.0, 2.0, 0.4]
negate: 0
occupied_thresh: 0.65
free_thresh: 0.196
]])
