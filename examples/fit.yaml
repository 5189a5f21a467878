stack: Pt $top | C $upper | 57Fe 0.6 | C $lower | Pt 13 | Si
materials:
  57Fe:
    resonance:
      sites:
      - {magnetic_field: $field, field_direction: [0, 0, 1]}
globals: {roughness: 0.3}
parameters:
  top: {value: 3, min: 1, max: 5}
  upper: {value: 17, min: 10, max: 25}
  lower: {value: 17, min: 10, max: 25}
  field: {value: 30, min: 25, max: 38}
  flux: {value: 5e4, min: 1e4, max: 1e5}
  delayed: {value: 500, min: 10, max: 1000}
measurements:
- {kind: rocking, data: rocking.dat, energy: 14.4125, divergence: 0.04, scale: $flux, background: 20, cost: poisson}
- {kind: time, data: time.dat, angle: 2.5, scale: $delayed, background: 0.5, cost: poisson}
