# A 25 m floodlighting mast: two twelve-sided tapered shafts with a slip joint, and a head frame to one side.
dimension: 3
materials:
  S355: {E: 210 GPa, density: 7850, poisson: 0.3}
sections:    # across the flats
  foot: {shape: polygon, sides: 12, diameter: 520 mm, thickness: 6 mm}
  under_joint: {shape: polygon, sides: 12, diameter: 360 mm, thickness: 6 mm}
  over_joint: {shape: polygon, sides: 12, diameter: 360 mm, thickness: 4 mm}
  head: {shape: polygon, sides: 12, diameter: 200 mm, thickness: 4 mm}
nodes:
  base: [0, 0, 0]
  joint: [0, 0, 12.5]
  top: [0, 0, 25]
  lamps: [0.4, 0, 25.3]
members:    # the line mass is cables and climbing rungs
  lower_shaft: {nodes: [base, joint], type: beam, section: [foot, under_joint], material: S355, divisions: auto, line_mass: 6}
  upper_shaft: {nodes: [joint, top], type: beam, section: [over_joint, head], material: S355, divisions: auto, line_mass: 6}
  head_frame: {nodes: [top, lamps], type: rigid}
groups:
  shafts: [lower_shaft, upper_shaft]
supports: {base: [x, y, z, rz]}
springs:
  base: {rx: 120 MN*m/rad, ry: 120 MN*m/rad}
masses:
  lamps: {mass: 320 kg, inertia: [90, 30, 100]}
damping: {ratio: 0.75 %}
