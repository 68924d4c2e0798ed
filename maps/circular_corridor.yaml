# After the circular corridor of Faria, Maza and Viguria: a loop 24 by 14 m, with one opening 0.8 m wide
# to the area inside.
#   wend explore maps/circular_corridor.yaml --from 12,1.5,1.5 --clearance 0.4 --range 6
version: 1
origin: [-0.4, -0.4, -0.2]
size: [24.8, 14.8, 3.4]
resolution: 0.2
state: occupied
shapes:
  - cylinder: { from: [7, 7, 0], to: [7, 7, 3], radius: 7, state: free }
  - cylinder: { from: [17, 7, 0], to: [17, 7, 3], radius: 7, state: free }
  - box: { from: [7, 0, 0], to: [17, 14, 3], state: free }
  # The inner wall, and the area that it encloses.
  - cylinder: { from: [7, 7, 0], to: [7, 7, 3], radius: 4 }
  - cylinder: { from: [17, 7, 0], to: [17, 7, 3], radius: 4 }
  - box: { from: [7, 3, 0], to: [17, 11, 3] }
  - cylinder: { from: [7, 7, 0], to: [7, 7, 3], radius: 3.8, state: free }
  - cylinder: { from: [17, 7, 0], to: [17, 7, 3], radius: 3.8, state: free }
  - box: { from: [7, 3.2, 0], to: [17, 10.8, 3], state: free }
  - box: { from: [11.6, 10.8, 0], to: [12.4, 11, 2.2], state: free } # the opening
