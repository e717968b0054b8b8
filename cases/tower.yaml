title: 90 m lattice tower, 1,020 uncertain areas
model: ../models/tower.yaml
uncertain:
  - {members: legs, property: A, deviation: 5 %}
  - {members: braces, property: A, deviation: 10 %}
load:
  wind:
    speed: 22
    direction: x
    air_density: 1.25
    profile: {type: power, exponent: 0.16}
    spectrum: {type: davenport, roughness: 0.005}
    coherence: {vertical: 10, lateral: 16}
    nodes:
      exposed: {area: 0.3, drag: 1.8}
frequency: {max: 15}
fatigue:
  sn: {k: 3, C: 3.26e12, stress: amplitude}
