# A maze of 6 by 6 cells, after scenario S4 of the FS-Planner's paper.
# The paper gives no sizes, so these are ours. Try 2,2,1.5 to 22,22,1.5.
version: 1
size: [24, 24, 3]
resolution: 0.2
shapes:
  - box: { from: [0, 0, 0], to: [24, 24, 0.2] } # the ground
  - box: { from: [3.8, 0, 0], to: [4.2, 4.2, 3] }
  - box: { from: [3.8, 7.8, 0], to: [4.2, 16.2, 3] }
  - box: { from: [7.8, 3.8, 0], to: [8.2, 12.2, 3] }
  - box: { from: [11.8, 3.8, 0], to: [12.2, 8.2, 3] }
  - box: { from: [11.8, 15.8, 0], to: [12.2, 20.2, 3] }
  - box: { from: [15.8, 11.8, 0], to: [16.2, 16.2, 3] }
  - box: { from: [19.8, 7.8, 0], to: [20.2, 12.2, 3] }
  - box: { from: [3.8, 3.8, 0], to: [8.2, 4.2, 3] }
  - box: { from: [15.8, 3.8, 0], to: [24, 4.2, 3] }
  - box: { from: [0, 7.8, 0], to: [4.2, 8.2, 3] }
  - box: { from: [11.8, 7.8, 0], to: [20.2, 8.2, 3] }
  - box: { from: [7.8, 11.8, 0], to: [12.2, 12.2, 3] }
  - box: { from: [7.8, 15.8, 0], to: [16.2, 16.2, 3] }
  - box: { from: [3.8, 19.8, 0], to: [12.2, 20.2, 3] }
  - box: { from: [15.8, 19.8, 0], to: [24, 20.2, 3] }
