title: 24-bar truss, rse against vertex from 0 to 10 % deviation
model: ../models/truss24.yaml
uncertain:
  - {members: diagonals, property: A, deviation: 10 %}
load:
  wind:
    speed: 15
    direction: x
    air_density: 1.25
    profile: {type: power, exponent: 0.3}
    spectrum: {type: davenport, roughness: 0.03}
    coherence: {vertical: 10}
    nodes:
      1: {area: 9, drag: 1.2}
      4: {area: 9, drag: 1.2}
      7: {area: 4.5, drag: 1.2}
frequency: {max: 100}
fatigue:
  sn: {k: 3, C: 3.26e12, stress: amplitude}
sweep: {deviation: "0:0.1:0.02", method: "rse,vertex"}
