# An α-iron foil at a synchrotron Mössbauer source. It gives the source's width, and checks the drive's scale.
stack: 57Fe $thickness | vacuum
materials:
  57Fe:
    resonance:
      sites:
      - {magnetic_field: $field, field_direction: in-plane}
parameters:
  thickness: {value: 500, min: 100, max: 2000}
  field: {value: 31, min: 28, max: 36}
  width: {value: 2, min: 0.5, max: 8}
  baseline: {value: 9000, min: 5000, max: 20000}
measurements:
- {kind: spectrum, data: foil.dat, signal: transmission, source: "lorentzian2:$width", scale: $baseline}
