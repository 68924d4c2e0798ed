# After the Z corridor of Faria, Maza and Viguria: 22 by 13.8 m, with an opening 0.8 m wide at each end.
#   wend explore maps/z_corridor.yaml --from 1.5,12,1.5 --clearance 0.4 --range 6
version: 1
origin: [-2.4, -0.4, -0.2]
size: [26.8, 14.6, 3.4]
resolution: 0.2
state: occupied
shapes:
  - box: { from: [0, 10.8, 0], to: [12.6, 13.8, 3], state: free }
  - box: { from: [9.4, 0, 0], to: [12.6, 13.8, 3], state: free }
  - box: { from: [9.4, 0, 0], to: [22, 3, 3], state: free }
  # Each opening, and the passage outside it.
  - box: { from: [-0.2, 11.8, 0], to: [0, 12.6, 2.2], state: free }
  - box: { from: [-2, 0, 0], to: [-0.2, 13.8, 3], state: free }
  - box: { from: [22, 1.2, 0], to: [22.2, 2, 2.2], state: free }
  - box: { from: [22.2, 0, 0], to: [24, 13.8, 3], state: free }
