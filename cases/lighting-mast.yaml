title: 25 m tapered lighting mast, 25 years of EN wind
model: ../models/lighting-mast.yaml
uncertain:
  - {members: shafts, property: thickness, deviation: [-8 %, +4 %], together: true}
  - {nodes: lamps, property: mass, range: [240 kg, 400 kg]}    # as the floodlights are replaced
  - {nodes: base, property: spring, deviation: [-50 %, +100 %]}
  - {property: damping, range: [0.5 %, 1 %]}
load:
  wind:
    weibull: {shape: 2, scale: 5.5 m/s}
    rose:    # where the wind blows to
      - {direction: 0, share: 35 %}
      - {direction: 90, share: 25 %}
      - {direction: 180, share: 20 %}
      - {direction: 270, share: 20 %}
    profile: {type: EN1991-1-4, terrain: II}
    spectrum: {type: EN1991-1-4}
    members:
      shafts: {drag: 1.0}
    nodes:
      lamps: {area: 1.8 m2, drag: 1.2}
    aerodynamic_damping: true
    cross_wind: true
    vortex: {members: shafts, approach: 1}
frequency: {max: 25 Hz}
fatigue:
  estimator: ladder
  sn: {code: EN1993-1-9, detail: 100}    # the seam weld
  details:
    - {members: lower_shaft, at: start, sn: {code: EN1993-1-9, detail: 50}}    # the weld to the base plate
  gamma_Mf: {method: safe-life, consequence: low}
  design_life: 25 years
