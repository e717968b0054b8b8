# The two-bay, three-storey truss of Zhu and Tian (2017), reconstructed from its damping constants.
dimension: 2
materials:
  steel: {E: 210 GPa, density: 0}
sections:
  bar: {A: 5 cm2}
nodes:
  1: [0, 3]
  2: [3, 3]
  3: [6, 3]
  4: [0, 6]
  5: [3, 6]
  6: [6, 6]
  7: [0, 9]
  8: [3, 9]
  9: [6, 9]
  10: [0, 0]
  11: [3, 0]
  12: [6, 0]
members:
  1: {nodes: [10, 1], type: truss, section: bar, material: steel}
  2: {nodes: [11, 2], type: truss, section: bar, material: steel}
  3: {nodes: [12, 3], type: truss, section: bar, material: steel}
  4: {nodes: [1, 4], type: truss, section: bar, material: steel}
  5: {nodes: [2, 5], type: truss, section: bar, material: steel}
  6: {nodes: [3, 6], type: truss, section: bar, material: steel}
  7: {nodes: [4, 7], type: truss, section: bar, material: steel}
  8: {nodes: [5, 8], type: truss, section: bar, material: steel}
  9: {nodes: [6, 9], type: truss, section: bar, material: steel}
  10: {nodes: [1, 2], type: truss, section: bar, material: steel}
  11: {nodes: [2, 3], type: truss, section: bar, material: steel}
  12: {nodes: [4, 5], type: truss, section: bar, material: steel}
  13: {nodes: [5, 6], type: truss, section: bar, material: steel}
  14: {nodes: [7, 8], type: truss, section: bar, material: steel}
  15: {nodes: [8, 9], type: truss, section: bar, material: steel}
  16: {nodes: [10, 2], type: truss, section: bar, material: steel}
  17: {nodes: [11, 1], type: truss, section: bar, material: steel}
  18: {nodes: [12, 2], type: truss, section: bar, material: steel}
  19: {nodes: [1, 5], type: truss, section: bar, material: steel}
  20: {nodes: [2, 4], type: truss, section: bar, material: steel}
  21: {nodes: [3, 5], type: truss, section: bar, material: steel}
  22: {nodes: [5, 7], type: truss, section: bar, material: steel}
  23: {nodes: [5, 9], type: truss, section: bar, material: steel}
  24: {nodes: [6, 8], type: truss, section: bar, material: steel}
groups:
  diagonals: [16, 17, 18, 19, 20, 21, 22, 23, 24]
supports: {10: pinned, 11: pinned, 12: pinned}
masses: {1: 500, 2: 500, 3: 500, 4: 500, 5: 500, 6: 500, 7: 500, 8: 500, 9: 500}
damping:
  rayleigh: {ratio: 0.05, modes: [1, 3]}
