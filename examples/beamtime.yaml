stack: Pt $top | C $upper | 57Fe $iron | C $lower | Pt $mirror | Si
materials:
  57Fe:
    resonance:
      sites:
      - {magnetic_field: $field, field_direction: [1, 0, 1]}
globals: {roughness: $sigma}
parameters:
  top: {value: 3, min: 1, max: 5}
  upper: {value: 20, min: 8, max: 25}
  iron: {value: 1.5, min: 0.3, max: 2.5}
  lower: {value: 12, min: 8, max: 25}
  mirror: {value: 10, min: 6, max: 20}
  sigma: {value: 0.5, min: 0.05, max: 0.8}
  field: {value: 28, min: 20, max: 40}
  angle: {value: 2.5, min: 2.35, max: 2.6}
  flux: {value: 1e4, min: 1e3, max: 1e6}
  delayed: {value: 10, min: 1, max: 1e4}
measurements:
- {kind: rocking, data: beamtime-rocking.dat, energy: 14.4125, divergence: 0.04, scale: $flux, background: 20}
- kind: time
  data: beamtime-time.dat
  angle: $angle
  divergence: 0.04
  time_resolution: 1
  scale: $delayed
  background: 0.5
