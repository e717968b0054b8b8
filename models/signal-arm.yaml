# A cantilevered traffic signal: a 12 m tapered arm with three heads. The traffic runs along y.
dimension: 3
materials:
  steel: {E: 200 GPa, density: 7850, poisson: 0.3}
sections:
  post_foot: {shape: tube, diameter: 440 mm, thickness: 10 mm}
  post_top: {shape: tube, diameter: 380 mm, thickness: 10 mm}
  arm_0: {shape: tube, diameter: 370 mm, thickness: 8 mm}
  arm_5: {shape: tube, diameter: 300 mm, thickness: 8 mm}
  thin_5: {shape: tube, diameter: 300 mm, thickness: 5 mm}
  thin_8: {shape: tube, diameter: 251 mm, thickness: 5 mm}
  thin_12: {shape: tube, diameter: 202 mm, thickness: 5 mm}
nodes:
  foot: [0, 0, 0]
  knee: [0, 0, 6]
  head_1: [5, 0, 6]
  head_2: [8.5, 0, 6]
  head_3: [12, 0, 6]
members:
  post: {nodes: [foot, knee], type: beam, section: [post_foot, post_top], material: steel, divisions: auto}
  arm_root: {nodes: [knee, head_1], type: beam, section: [arm_0, arm_5], material: steel, divisions: auto}
  arm_middle: {nodes: [head_1, head_2], type: beam, section: [thin_5, thin_8], material: steel, divisions: auto}
  arm_tip: {nodes: [head_2, head_3], type: beam, section: [thin_8, thin_12], material: steel, divisions: auto}
groups:
  arm: [arm_root, arm_middle, arm_tip]
node_groups:
  heads: [head_1, head_2, head_3]
supports: {foot: fixed}
masses: {heads: 30 kg}    # on each node
damping: {ratio: 0.5 %}
