# After the room of Faria, Maza and Viguria: 24 by 8 m, with one opening 0.8 m wide. The furniture is ours.
#   wend explore maps/room.yaml --from 2,2,1.5 --clearance 0.4 --range 6
version: 1
origin: [-0.4, -0.4, -0.2]
size: [24.8, 10.8, 3.4]
resolution: 0.2
state: occupied
shapes:
  - box: { from: [0, 0, 0], to: [24, 8, 3], state: free }
  - box: { from: [0, 8.2, 0], to: [24, 10, 3], state: free }      # the passage outside
  - box: { from: [11.6, 8, 0], to: [12.4, 8.2, 2.2], state: free } # the opening
  - box: { from: [6, 0, 0], to: [6.4, 4.6, 2.4] }                 # shelves
  - box: { from: [17, 3.4, 0], to: [17.4, 8, 2.4] }
  - box: { from: [10, 3, 0.8], to: [14, 4.6, 1] }                 # a table
  - box: { from: [20, 1, 0], to: [22, 2.6, 1.6] }                 # a crate
