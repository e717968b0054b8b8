title: 12 m signal arm, with AASHTO's galloping and truck gusts
model: ../models/signal-arm.yaml
uncertain:
  - {members: post, property: thickness, deviation: [-8 %, +4 %]}
  - {members: arm, property: thickness, deviation: [-8 %, +4 %], together: true}
  - {nodes: heads, property: mass, deviation: 25 %, together: true}
  - {property: damping, range: [0.4 %, 0.8 %]}
load:
  wind:
    weibull: {shape: 2, scale: 5 m/s}
    rose:    # along the road, and across it
      - {direction: y, share: 40 %}
      - {direction: -y, share: 30 %}
      - {direction: x, share: 30 %}
    profile: {type: EN1991-1-4, terrain: II}
    spectrum: {type: EN1991-1-4}
    members:
      all: {drag: 1.1}
    nodes:
      heads: {area: 0.8 m2, drag: 1.2}    # with its backplate
    aerodynamic_damping: true
    cross_wind: true
    vortex: {members: all, approach: 1}
  ranges:
    # 1005 Pa upward on the face of each head. With no count of cycles, it must stay under the fatigue limit.
    - name: galloping
      forces: [{node: heads, direction: z, force: 804 N}]
    # 900 Pa times the drag coefficient on the underside of the outer 3.5 m, for 4,000 trucks a day.
    - name: truck gust
      forces:
        - {members: arm_tip, direction: z, line_load: 225 N/m}
        - {node: head_2, direction: z, force: 130 N}
        - {node: head_3, direction: z, force: 130 N}
      cycles_per_year: 1.5e6
frequency: {max: 25 Hz}
fatigue:
  estimator: ladder
  sn: {code: AASHTO, detail: B}    # the seam weld
  details:
    - {members: [post, arm_root], at: ends, sn: {code: AASHTO, detail: E}}    # base plate, knee and splice
  design_life: 25 years
