# A flying lab with a partition, benches, columns and hanging lamps: for comparing the spaces.
version: 1
size: [12, 10, 4]
resolution: 0.1
shapes:
  - box: { from: [0, 0, 0], to: [12, 10, 0.1] }        # the floor
  - box: { from: [5.8, 0, 0], to: [6, 6.5, 4] }        # the partition, with a hatch
  - box: { from: [5.8, 1, 2.4], to: [6, 2, 3.4], state: free }
  - box: { from: [4, 6.3, 0], to: [6, 6.5, 2.2] }      # a screen
  - box: { from: [1, 1, 0.7], to: [4, 2, 0.8] }        # benches
  - box: { from: [8, 1, 0.7], to: [11, 2, 0.8] }
  - box: { from: [0.5, 8.5, 0], to: [3.5, 9.5, 2] }    # cupboards
  - box: { from: [10.5, 5, 0], to: [11.5, 9, 2] }
  - cylinder: { from: [3, 4.5, 0], to: [3, 4.5, 4], radius: 0.3 }
  - cylinder: { from: [7.5, 6, 0], to: [7.5, 6, 4], radius: 0.3 }
  - sphere: { centre: [7, 3, 0.7], radius: 0.7 }
  - sphere: { centre: [4.5, 3, 3.2], radius: 0.4 }
  - sphere: { centre: [6, 8, 3.2], radius: 0.4 }
  - sphere: { centre: [9, 4, 3.2], radius: 0.4 }
