# After the offshore platform of Faria, Maza and Viguria: four pillars in the sea under a deck. The sizes, the
# braces and all on the deck are ours.
#   wend explore maps/platform.yaml --from 2,2,3 --clearance 0.5 --range 30
version: 1
origin: [0, 0, -0.4]
size: [80, 64, 32.4]
resolution: 0.4
shapes:
  - box: { from: [0, 0, -0.4], to: [80, 64, 0] } # the sea
  # Pillars.
  - cylinder: { from: [22, 18, 0], to: [22, 18, 16], radius: 3 }
  - cylinder: { from: [58, 18, 0], to: [58, 18, 16], radius: 3 }
  - cylinder: { from: [22, 46, 0], to: [22, 46, 16], radius: 3 }
  - cylinder: { from: [58, 46, 0], to: [58, 46, 16], radius: 3 }
  # Braces.
  - cylinder: { from: [22, 18, 3], to: [40, 18, 16], radius: 0.5 }
  - cylinder: { from: [58, 18, 3], to: [40, 18, 16], radius: 0.5 }
  - cylinder: { from: [22, 46, 3], to: [40, 46, 16], radius: 0.5 }
  - cylinder: { from: [58, 46, 3], to: [40, 46, 16], radius: 0.5 }
  - cylinder: { from: [22, 18, 5], to: [22, 46, 5], radius: 0.5 }
  - cylinder: { from: [58, 18, 5], to: [58, 46, 5], radius: 0.5 }
  # The deck, with a well in the middle.
  - box: { from: [16, 12, 16], to: [64, 52, 17.2] }
  - box: { from: [38, 30, 16], to: [42, 34, 17.2], state: free }
  # Living quarters, with a helipad on top.
  - box: { from: [18, 36, 17.2], to: [30, 50, 24] }
  - cylinder: { from: [20, 46, 24], to: [20, 46, 24.4], radius: 8 }
  # A shed with one door.
  - box: { from: [46, 36, 17.2], to: [62, 50, 23.2] }
  - box: { from: [46.4, 36.4, 17.2], to: [61.6, 49.6, 22.8], state: free }
  - box: { from: [48, 36, 17.2], to: [52, 36.4, 21.2], state: free }
  # Tanks, and a crane.
  - sphere: { centre: [24, 19, 20], radius: 3.2 }
  - sphere: { centre: [32, 19, 20], radius: 3.2 }
  - cylinder: { from: [58, 18, 17.2], to: [58, 18, 27], radius: 1 }
  - cylinder: { from: [58, 18, 26], to: [73, 7, 30], radius: 0.5 }
