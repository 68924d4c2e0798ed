# A building with windows, in place of the surveyed one of scenarios S5 and S6 of the FS-Planner's paper.
# Try 8,3,2 to 17,11,5 round its corner, or 10,3,2 to 10,9,5 through a window.
version: 1
size: [20, 18, 9]
resolution: 0.2
shapes:
  - box: { from: [0, 0, 0], to: [20, 18, 0.2] } # the ground
  - box: { from: [5, 5, 0], to: [15, 13, 7] } # the building
  - box: { from: [5.4, 5.4, 0.2], to: [14.6, 12.6, 3.4], state: free } # its lower storey
  - box: { from: [5.4, 5.4, 3.8], to: [14.6, 12.6, 6.6], state: free } # its upper storey
  - box: { from: [12, 10, 3.4], to: [14.6, 12.6, 3.8], state: free } # the stairwell
  - box: { from: [6.4, 5, 1], to: [8.4, 5.4, 2.8], state: free } # windows to the south
  - box: { from: [11.6, 5, 1], to: [13.6, 5.4, 2.8], state: free }
  - box: { from: [6.4, 5, 4.2], to: [8.4, 5.4, 6], state: free }
  - box: { from: [11.6, 5, 4.2], to: [13.6, 5.4, 6], state: free }
  - box: { from: [14.6, 7, 1], to: [15, 9, 2.8], state: free } # windows to the east
  - box: { from: [14.6, 7, 4.2], to: [15, 9, 6], state: free }
