# A nearly closed U, after scenario S3 of the FS-Planner's paper.
# The paper gives no sizes, so these are ours. Try 10,12,2 to 10,18,2.
version: 1
size: [20, 20, 4]
resolution: 0.2
shapes:
  - box: { from: [0, 0, 0], to: [20, 20, 0.2] } # the ground
  - box: { from: [6, 4, 0], to: [6.4, 16, 4] } # the two uprights
  - box: { from: [13.6, 4, 0], to: [14, 16, 4] }
  - box: { from: [6, 15.6, 0], to: [14, 16, 4] } # the top
  - box: { from: [6, 4, 0], to: [9, 4.4, 4] } # the bottom, with a gap of 2 m
  - box: { from: [11, 4, 0], to: [14, 4.4, 4] }
